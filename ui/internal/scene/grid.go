package scene

import (
	"math"

	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
	"loopcube/render"
)

// GridSpot is a place on a hex mesh, in the model's coordinates.
type GridSpot struct {
	At       mesh.Vec
	From, To mesh.Vec // the nearest edge of the cell's side there
	Size     float64  // the mean length of that side's edges
}

// GridSpot returns the place under the cursor, if the main pane shows a hex mesh whose cells are in their places.
func (s *Scene) GridSpot(c Cursor) (spot GridSpot, ok bool) {
	hit, ok := s.Main.cast(c.ray())
	if !ok || s.Main.quads == nil {
		return spot, false
	}
	q, least := s.Main.quads[hit.Face/2*4:][:4], math.Inf(1)
	for k, from := range q {
		to := q[(k+1)%4]
		if d := toSegment(hit.At, from, to); d < least {
			least, spot.From, spot.To = d, s.Space.back(from), s.Space.back(to)
		}
		spot.Size += from.Dist(to) / s.Space.Scale / 4
	}
	spot.At = s.Space.back(hit.At)
	return spot, true
}

// Toward returns the point of the main pane's surface under the cursor, or beside it the one that is as deep as
// another. Both are in the model's coordinates.
func (s *Scene) Toward(c Cursor, other mesh.Vec) mesh.Vec {
	if at, ok := s.Main.Point(c); ok {
		return s.Space.back(at)
	}
	origin, direction := c.ray()
	back := c.Camera.Axes()[2]
	return s.Space.back(origin.Add(direction.Scale(s.Space.Point(other).Sub(origin).Dot(back) / direction.Dot(back))))
}

// SheetLook is a sheet that is lit.
type SheetLook struct {
	Rim    *render.Surface // a decal, where it reaches the boundary
	Middle *render.Surface // of glass
	Edge   []render.Stroke // across it, with a dot at its first cell
}

// Light returns how to draw a sheet in a colour.
func (s *Scene) Light(sheet *hexmesh.Sheet, colour uint32) SheetLook {
	surface := func(quads [][4]mesh.Vec, opacity uint8) *render.Surface {
		look, surface := paint{colour: RGB(colour)}, &render.Surface{}
		look.colour[3] = opacity
		for _, q := range quads {
			surface.Vertices = appendQuad(surface.Vertices, [4]mesh.Vec(s.Space.Points(q[:])), look)
		}
		return surface
	}
	const rimOpacity, glassOpacity = 150, 70
	edge := append(s.Line(sheet.Edge, RGB(colour), 3.5), Dot(s.Space.Point(sheet.Edge[0]), RGB(colour), 10))
	return SheetLook{surface(sheet.Rim, rimOpacity), surface(sheet.Middle, glassOpacity), edge}
}
