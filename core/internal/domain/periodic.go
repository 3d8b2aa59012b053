package domain

import (
	"fmt"
	"math"

	"loopcube/core/internal/frame"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// Period is the rotation or translation that takes one face of a solid onto another.
type Period struct {
	frame.Motion
	Axis *frame.Polar // of a rotation, with the angle 0 halfway between the faces
}

// faceShape is the triangles of one face.
type faceShape struct {
	triangles      []mesh.Face
	centre, normal mesh.Vec // means over the area
}

func (x *Index) shapeOf(face string) (s faceShape) {
	m, total := mesh.Mesh{Triangles: x.whole.Triangles}, 0.0
	for v := range x.whole.Points.Len() {
		m.Points = append(m.Points, nearest.Array(x.whole.Points.At(v)))
	}
	for f, name := range x.names {
		if f := mesh.Face(f); name == face {
			area := m.AreaNormal(f).Len()
			s.triangles, total = append(s.triangles, f), total+area
			s.centre, s.normal = s.centre.Add(m.Centroid(f).Scale(area)), s.normal.Add(m.AreaNormal(f))
		}
	}
	s.centre, s.normal = s.centre.Scale(1/total), s.normal.Unit()
	return s
}

// Period finds the motion that takes one face onto another, with the solid behind the first beyond the second.
func (x *Index) Period(from, to string) (Period, error) {
	const parallel = 1e-4 // the most that the normals of a translation's faces differ
	a, b := x.shapeOf(from), x.shapeOf(to)
	chord := b.centre.Sub(a.centre)
	p := Period{Motion: frame.Translation(chord)}
	if inward := a.normal.Add(b.normal); inward.Len() > parallel {
		// Neither the chord nor the change of the normal has a part along the axis.
		z := chord.Cross(inward).Unit()
		across := func(v mesh.Vec) mesh.Vec { return v.Sub(z.Scale(z.Dot(v))) }
		m, n := across(a.normal), across(b.normal).Scale(-1)
		if z.Cross(chord).Dot(m.Sub(n)) < 0 { // make the solid lie at rising angles from the first face
			z = z.Scale(-1)
		}
		angle := math.Mod(math.Atan2(z.Dot(m.Cross(n)), m.Dot(n))+2*math.Pi, 2*math.Pi)
		outward := chord.Cross(z).Unit()
		origin := a.centre.Lerp(b.centre, 0.5).Sub(outward.Scale(chord.Len() / 2 / math.Tan(angle/2)))
		p.Axis = &frame.Polar{Origin: origin, Axes: mesh.Frame{outward, z.Cross(outward), z}}
		p.Motion = p.Axis.Turn(angle)
	}
	for _, way := range []struct {
		from, to faceShape
		move     func(mesh.Vec) mesh.Vec
	}{{a, b, p.Apply}, {b, a, p.Undo}} {
		tree := nearest.NewTree(x.whole, way.to.triangles)
		for _, f := range way.from.triangles {
			for _, v := range x.whole.Triangles[f] {
				at := nearest.Array(x.whole.Points.At(int32(v)))
				if gap := math.Sqrt(tree.Closest(nearest.Vec(way.move(at))).Square); !(gap < SymmetryShare*x.Size) {
					return p, fmt.Errorf("no rotation or translation takes %s onto %s: they differ at %.6g", from, to, at)
				}
			}
		}
	}
	return p, nil
}
