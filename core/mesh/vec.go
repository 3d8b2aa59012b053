package mesh

import "math"

// Vec is a point or a direction, indexed by Axis. Its methods do not call each other: Go keeps no array in
// registers, so each Vec in between would go through memory.
type Vec [3]float64

// Add returns a + b.
func (a Vec) Add(b Vec) Vec { return Vec{a[0] + b[0], a[1] + b[1], a[2] + b[2]} }

// Sub returns a - b.
func (a Vec) Sub(b Vec) Vec { return Vec{a[0] - b[0], a[1] - b[1], a[2] - b[2]} }

// Scale returns s times a.
func (a Vec) Scale(s float64) Vec { return Vec{a[0] * s, a[1] * s, a[2] * s} }

// Dot returns a · b.
func (a Vec) Dot(b Vec) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// Cross returns a × b.
func (a Vec) Cross(b Vec) Vec {
	return Vec{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}

// Len returns the Euclidean length.
func (a Vec) Len() float64 { return math.Sqrt(a[0]*a[0] + a[1]*a[1] + a[2]*a[2]) }

// Dist returns the distance from a to b.
func (a Vec) Dist(b Vec) float64 {
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return math.Sqrt(x*x + y*y + z*z)
}

// Unit returns a at length 1. The zero vector stays zero.
func (a Vec) Unit() Vec {
	if l := math.Sqrt(a[0]*a[0] + a[1]*a[1] + a[2]*a[2]); l > 0 {
		s := 1 / l
		return Vec{a[0] * s, a[1] * s, a[2] * s}
	}
	return a
}

// Lerp returns a at t = 0 and b at t = 1. A coordinate that they share is kept exactly.
func (a Vec) Lerp(b Vec, t float64) Vec {
	return Vec{a[0] + (b[0]-a[0])*t, a[1] + (b[1]-a[1])*t, a[2] + (b[2]-a[2])*t}
}

// Bounds returns the corners of the smallest axis-aligned box around the points.
func Bounds(points []Vec) (lo, hi Vec) {
	if len(points) == 0 {
		return lo, hi
	}
	lo, hi = points[0], points[0]
	for _, p := range points {
		for k := range p {
			lo[k], hi[k] = min(lo[k], p[k]), max(hi[k], p[k])
		}
	}
	return lo, hi
}

// Frame is a rotation. Its rows are the polycube's X, Y and Z axes in the model's coordinates.
type Frame [3]Vec

// Identity returns the frame of the model's own axes.
func Identity() Frame { return Frame{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}} }

// Apply takes a vector from the model's coordinates into the frame's.
func (f Frame) Apply(v Vec) Vec { return Vec{f[0].Dot(v), f[1].Dot(v), f[2].Dot(v)} }

// Inverse returns the rotation that undoes f.
func (f Frame) Inverse() Frame {
	return Frame{{f[0][0], f[1][0], f[2][0]}, {f[0][1], f[1][1], f[2][1]}, {f[0][2], f[1][2], f[2][2]}}
}
