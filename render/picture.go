// Package render draws surfaces and thick lines into off-screen targets with OpenGL 4.1.
// Whatever calls OpenGL must run on the thread that holds the context.
package render

// Colour is red, green, blue and opacity.
type Colour [4]uint8

// Vertex is one corner of one triangle.
type Vertex struct {
	Position [3]float32
	Normal   [4]int16 // scaled to 32767; the last is padding
	Colour   Colour
	Sides    [4]uint8   // barycentric, scaled to 255: a mesh edge is drawn where one of the first three is 0
	UV       [2]float32 // in squares of the checkerboard
	Group    float32    // from 1, for Picture.Highlight
}

// Surface is a list of triangles, three vertices each. It is not changed once drawn.
type Surface struct{ Vertices []Vertex }

// Stroke is a straight line with round ends and a constant width on screen; a dot if From is To.
type Stroke struct {
	From, To    [3]float32
	Normal      [3]float32 // of the surface under it, or zero on a crease
	Left, Right Colour     // walking from From to To, seen from outside
	Width       float32    // in points
}

// Strokes are drawn in order, on top of the surface that they lie on. They are not changed once drawn.
type Strokes struct {
	List     []Stroke
	Outlined bool // with a dark rim
	XRay     bool // hidden parts show faintly through the surface
}

// Picture is all that decides a view's pixels, so a target redraws only when it differs.
type Picture struct {
	Camera        Camera
	Width, Height int32   // in pixels
	Density       float32 // pixels per point
	Surface       *Surface
	Edges         float32 // how dark mesh edges are, 0 to 1
	Checker       float32 // how dark the checkerboard is, 0 to 1
	Highlight     int32   // a group of the surface, or 0
	// Decals lie on the surface, and show it through their opacity. The first is drawn in stripes.
	Decals [2]*Surface
	// Glass is drawn over all that, by its opacity, whether it lies in front or not.
	Glass   [2]*Surface
	Strokes [8]*Strokes
	Clip    Plane // hides all that lies behind it
}

// Plane holds the points where ax + by + cz + d is 0; behind it that is negative. Nothing is behind the zero Plane.
type Plane [4]float32
