// Package snap puts new points of a hex mesh's boundary on their own face or curve of the model.
package snap

import (
	"math"
	"slices"

	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// In lengths of the edge that a point is on.
const (
	// reach is the farthest that a point moves. The middle of a chord over a third of a circle is 0.29 from it.
	reach = 0.3
	// onCurve is how near to a curve both ends of an edge must be for it to follow that curve.
	onCurve = 0.02
)

// creaseCosine is that of 15°. An edge between flatter quads of one face follows no curve, however near: it may
// belong to a thin wall layer beside it.
const creaseCosine = 0.966

// Model finds the nearest points of faces and curves.
type Model struct {
	shells  []*part.Part
	faces   []*nearest.Tree // nil for a name that no shell has
	curves  []*nearest.Tree
	all     *nearest.Tree // the segments of all curves, as triangles without area; nil if there are none
	curveOf []int32       // per segment
}

// NewModel indexes the shells of a solid. Its faces are numbered like names.
func NewModel(shells []*part.Part, names []string) *Model {
	m := &Model{shells: shells, faces: make([]*nearest.Tree, len(names))}
	var surface, lines nearest.Surface
	triangles := make([][]mesh.Face, len(names))
	var segments [][]mesh.Face
	for _, p := range shells {
		first, index := mesh.Vertex(len(surface.Points)/3), make([]int, len(p.Faces))
		surface.Points = append(surface.Points, nearest.Flatten(p.Mesh.Points)...)
		for i, f := range p.Faces {
			index[i] = slices.Index(names, f.Name)
		}
		for f, t := range p.Mesh.Triangles {
			if i := index[p.FaceOf[f]]; i >= 0 {
				triangles[i] = append(triangles[i], mesh.Face(len(surface.Triangles)))
			}
			surface.Triangles = append(surface.Triangles, [3]mesh.Vertex{first + t[0], first + t[1], first + t[2]})
		}
		for _, line := range p.Curves() {
			v, own := mesh.Vertex(len(lines.Points)/3), make([]mesh.Face, len(line)-1)
			lines.Points = append(lines.Points, nearest.Flatten(line)...)
			for i := range mesh.Vertex(len(own)) {
				own[i] = mesh.Face(len(lines.Triangles))
				lines.Triangles = append(lines.Triangles, [3]mesh.Vertex{v + i, v + i + 1, v + i + 1})
				m.curveOf = append(m.curveOf, int32(len(segments)))
			}
			segments = append(segments, own)
		}
	}
	for i, own := range triangles {
		if own != nil {
			m.faces[i] = nearest.NewTree(surface, own)
		}
	}
	for _, own := range segments {
		m.curves = append(m.curves, nearest.NewTree(lines, own))
	}
	if segments != nil {
		m.all = nearest.NewTree(lines, nil)
	}
	return m
}

func closest(t *nearest.Tree, p mesh.Vec) (at mesh.Vec, distance float64) {
	if t == nil {
		return p, math.Inf(1)
	}
	hit := t.Closest(nearest.Vec(p))
	return mesh.Vec{hit.Point.X, hit.Point.Y, hit.Point.Z}, math.Sqrt(hit.Square)
}

// Distance returns how far a point is from a face.
func (m *Model) Distance(face int32, p mesh.Vec) float64 {
	_, distance := closest(m.faces[face], p)
	return distance
}

// Skin is the boundary of a mesh, on its model.
type Skin struct {
	model *Model
	mesh  *volume.Mesh
	left  map[[2]int32]int32 // the quad beside each directed edge
}

// Skin returns the boundary of a mesh whose FaceOf refers to the model's faces.
func (m *Model) Skin(v *volume.Mesh) *Skin {
	s := &Skin{model: m, mesh: v, left: make(map[[2]int32]int32, 4*len(v.Quads))}
	for i, q := range v.Quads {
		for k := range q {
			s.left[[2]int32{q[k], q[(k+1)%4]}] = int32(i)
		}
	}
	return s
}

// OnEdge moves a point of the edge from a to b onto that edge's curve or face. It leaves the point where it is if
// the edge is an inner one, or if the model is out of reach.
func (s *Skin) OnEdge(a, b int32, p mesh.Vec) mesh.Vec {
	left, outer := s.left[[2]int32{a, b}]
	if !outer {
		return p
	}
	m, right := s.mesh, s.left[[2]int32{b, a}]
	length := m.Points[a].Dist(m.Points[b])
	crease := m.FaceOf[left] != m.FaceOf[right] || m.Normal(m.Quads[left]).Dot(m.Normal(m.Quads[right])) < creaseCosine
	if crease && s.model.all != nil {
		curve := s.model.curves[s.model.curveOf[s.model.all.Closest(nearest.Vec(p)).Face]]
		_, toA := closest(curve, m.Points[a])
		_, toB := closest(curve, m.Points[b])
		if at, distance := closest(curve, p); max(toA, toB) < onCurve*length && distance < reach*length {
			return at
		}
	}
	return s.onFace(left, p, length)
}

// Beside returns the two quads at an edge of the boundary.
func (s *Skin) Beside(a, b int32) []int32 {
	return []int32{s.left[[2]int32{a, b}], s.left[[2]int32{b, a}]}
}

// OnQuad moves a point of a quad onto its face, unless that is out of reach.
func (s *Skin) OnQuad(quad int, p mesh.Vec) mesh.Vec {
	q, points := s.mesh.Quads[quad], s.mesh.Points
	return s.onFace(int32(quad), p, points[q[0]].Dist(points[q[2]]))
}

func (s *Skin) onFace(quad int32, p mesh.Vec, length float64) mesh.Vec {
	if at, distance := closest(s.model.faces[s.mesh.FaceOf[quad]], p); distance < reach*length {
		return at
	}
	return p
}
