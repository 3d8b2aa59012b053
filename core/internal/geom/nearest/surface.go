// Package nearest finds the point of a triangle surface that is closest to a given one.
package nearest

import (
	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/mesh"
)

// Coordinates holds x, y and z of each point in turn, as an optimizer wants them.
type Coordinates []float64

// Flatten copies points.
func Flatten(points []mesh.Vec) Coordinates {
	c := make(Coordinates, 0, 3*len(points))
	for _, p := range points {
		c = append(c, p[:]...)
	}
	return c
}

// At returns point i. The compiler keeps an r3.Vec in registers, and a mesh.Vec in memory.
func (c Coordinates) At(i int32) r3.Vec {
	p := (*[3]float64)(c[3*int(i):])
	return r3.Vec{X: p[0], Y: p[1], Z: p[2]}
}

// Set moves point i to p.
func (c Coordinates) Set(i int32, p r3.Vec) {
	q := (*[3]float64)(c[3*int(i):])
	q[0], q[1], q[2] = p.X, p.Y, p.Z
}

// Add moves point i by d.
func (c Coordinates) Add(i int32, d r3.Vec) {
	q := (*[3]float64)(c[3*int(i):])
	q[0] += d.X
	q[1] += d.Y
	q[2] += d.Z
}

// Vec converts a point.
func Vec(p mesh.Vec) r3.Vec { return r3.Vec{X: p[0], Y: p[1], Z: p[2]} }

// Hit is a point of a triangle.
type Hit struct {
	Face    mesh.Face
	Point   r3.Vec
	Weights r3.Vec  // of the triangle's corners
	Square  float64 // the squared distance from the query
}

// Surface is a list of triangles with positions that may change between queries.
type Surface struct {
	Points    Coordinates
	Triangles [][3]mesh.Vertex
}

// On returns the point of one triangle that is closest to p.
func (s *Surface) On(f mesh.Face, p r3.Vec) Hit {
	t := &s.Triangles[f]
	a := s.Points.At(int32(t[0]))
	ab, ac := r3.Sub(s.Points.At(int32(t[1])), a), r3.Sub(s.Points.At(int32(t[2])), a)
	w := weights(ab, ac, r3.Sub(p, a))
	q := r3.Add(a, r3.Add(r3.Scale(w.Y, ab), r3.Scale(w.Z, ac)))
	return Hit{Face: f, Point: q, Weights: w, Square: r3.Norm2(r3.Sub(p, q))}
}

// weights follows Ericson, Real-Time Collision Detection, 5.1.5. Off the interior, weights are exactly 0.
func weights(ab, ac, ap r3.Vec) r3.Vec {
	bb, bc, cc := r3.Dot(ab, ab), r3.Dot(ab, ac), r3.Dot(ac, ac)
	d1, d2 := r3.Dot(ab, ap), r3.Dot(ac, ap)
	d3, d4, d5, d6 := d1-bb, d2-bc, d1-bc, d2-cc
	// The conversions forbid fused multiply-adds, with which a triangle without area would seem to have some.
	va, vb, vc := float64(d3*d6)-float64(d5*d4), float64(d5*d2)-float64(d1*d6), float64(d1*d4)-float64(d3*d2)
	switch {
	case va > 0 && vb > 0 && vc > 0:
		return r3.Scale(1/(va+vb+vc), r3.Vec{X: va, Y: vb, Z: vc})
	case d3 >= 0 && d4 <= d3:
		return r3.Vec{Y: 1}
	case d6 >= 0 && d5 <= d6:
		return r3.Vec{Z: 1}
	case vc <= 0 && d1 > 0 && d3 < 0:
		return r3.Vec{X: 1 - d1/bb, Y: d1 / bb}
	case vb <= 0 && d2 > 0 && d6 < 0:
		return r3.Vec{X: 1 - d2/cc, Z: d2 / cc}
	case va <= 0 && d4 > d3 && d5 > d6:
		t := (d4 - d3) / (d4 - d3 + d5 - d6)
		return r3.Vec{Y: 1 - t, Z: t}
	}
	return r3.Vec{X: 1}
}

// Walk goes downhill from a triangle, over the connectivity of m, to a point that is locally closest to
// p. It never jumps to the far side of a thin wall.
func (s *Surface) Walk(m *mesh.Mesh, from mesh.Face, p r3.Vec) Hit {
	best := s.On(from, p)
	for {
		w, f := best.Weights, best.Face
		if w.X > 0 && w.Y > 0 && w.Z > 0 {
			return best
		}
		for k, weight := range [3]float64{w.X, w.Y, w.Z} {
			switch {
			case weight == 1:
				for h := m.Turn(f.HalfEdge(k)); h.Face() != f; h = m.Turn(h) {
					s.try(&best, h.Face(), p)
				}
			case weight == 0 && w.X != 1 && w.Y != 1 && w.Z != 1:
				s.try(&best, m.Twin(f.HalfEdge(k).Next()).Face(), p)
			}
		}
		if best.Face == f {
			return best
		}
	}
}

func (s *Surface) try(best *Hit, f mesh.Face, p r3.Vec) {
	if hit := s.On(f, p); hit.Square < best.Square {
		*best = hit
	}
}
