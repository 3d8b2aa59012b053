package domain

import (
	"errors"
	"fmt"
	"math"

	"loopcube/core/internal/frame"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// Prism is a solid that is extruded between two planes.
type Prism struct {
	Along     mesh.Vec // from the front to the back, of unit length
	Front     float64  // the front's coordinate along that
	Thickness float64
}

// Prism returns how a solid is extruded between some faces, which must be all of its front and its back.
func (s Solid) Prism(isEnd func(face string) bool) (Prism, error) {
	const (
		flat    = 1e-5 // of the diagonal
		upright = 0.02 // the most that the normal of a side may point along the prism
	)
	var p Prism
	for f, name := range namesOf(s[0]) {
		if n := s[0].Mesh.AreaNormal(mesh.Face(f)); isEnd(name) {
			p.Along = p.Along.Add(n.Scale(math.Copysign(1, n.Dot(p.Along))))
		}
	}
	if p.Along == (mesh.Vec{}) {
		return p, errors.New("none of them is on its outside")
	}
	p.Along = p.Along.Unit()
	if label := mesh.NearestLabel(p.Along); label.Vec().Dist(p.Along) < flat {
		p.Along = mesh.LabelOf(label.Axis(), false).Vec()
	}
	back := math.Inf(-1)
	p.Front = math.Inf(1)
	for _, x := range s[0].Mesh.Points {
		p.Front, back = min(p.Front, p.Along.Dot(x)), max(back, p.Along.Dot(x))
	}
	p.Thickness = back - p.Front
	lo, hi := Bounds(s)
	near := flat * lo.Dist(hi)
	for _, shell := range s {
		for f, name := range namesOf(shell) {
			at, n := shell.Mesh.Centroid(mesh.Face(f)), shell.Mesh.Normal(mesh.Face(f))
			if depth := p.Along.Dot(at) - p.Front; isEnd(name) && min(depth, p.Thickness-depth) > near {
				return p, fmt.Errorf("%s is not in one of two parallel planes at %.6g", name, at)
			} else if !isEnd(name) && math.Abs(n.Dot(p.Along)) > upright {
				return p, fmt.Errorf("%s is not empty, and does not run straight from the front to the back at %.6g", name, at)
			}
		}
	}
	return p, nil
}

// Slab returns a prism at another thickness, between StartFace and EndFace. Its front stays in place.
func (p Prism) Slab(s Solid, thickness float64) Piece {
	m, names := s[0].Mesh, namesOf(s[0])
	points := make([]mesh.Vec, len(m.Points))
	for v, x := range m.Points {
		points[v] = p.At(x, (p.Along.Dot(x)-p.Front)/p.Thickness*thickness)
	}
	for f := range names {
		if along := m.Normal(mesh.Face(f)).Dot(p.Along); along < -0.5 {
			names[f] = StartFace
		} else if along > 0.5 {
			names[f] = EndFace
		}
	}
	m = m.WithPoints(points)
	slab := Piece{Solid: Solid{part.New(m, names)}}
	if mesh.NearestLabel(p.Along).Vec() != p.Along {
		slab.Fields = []*frame.Field{frame.Mapped(m, frame.Along(p.Along).Apply)}
	}
	return slab
}

// At moves a point along the prism, to a depth behind its front.
func (p Prism) At(x mesh.Vec, depth float64) mesh.Vec {
	return x.Sub(p.Along.Scale(p.Along.Dot(x))).Add(p.Along.Scale(p.Front + depth))
}
