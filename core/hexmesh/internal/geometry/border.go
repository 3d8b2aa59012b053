package geometry

import (
	"loopcube/core/internal/feature"
	"loopcube/core/mesh"
)

// Border is a smooth curve between two faces, which cells follow only where that costs little.
type Border struct {
	Curve int32
	Ends  [2]Anchor // its corners, unless it is a ring
}

// AddBorders appends the curves between triangles of different faces, where the model has none yet. A face below 0
// has no borders. It must be called before the model is shared.
func (m *Model) AddBorders(faceOf []int32) {
	for i, s := range m.Shells {
		face := func(h mesh.HalfEdge) int32 { return faceOf[s.First.Triangle+int32(h.Face())] }
		sharp, on, found := feature.SharpEdges(s.Mesh), make([]bool, len(s.CurveOf)), false
		for h := range mesh.HalfEdge(len(on)) {
			left, right := face(h), face(s.Mesh.Twin(h))
			border := left != right && max(left, right) >= 0 && !s.On(h) && !sharp[h]
			on[h], found = border || s.On(h), found || border // A border ends where it meets a crease.
		}
		if !found {
			continue
		}
		corners := map[mesh.Vertex]int32{}
		for c, v := range s.Corners {
			corners[v] = s.First.Corner + int32(c)
		}
		for _, c := range feature.FromEdges(s.Mesh, on).Curves {
			if s.On(s.Mesh.Between(c.Vertices[0], c.Vertices[1])) {
				continue
			}
			b := Border{Curve: int32(len(m.Curves))}
			for k, v := range [2]mesh.Vertex{c.Vertices[0], c.Vertices[len(c.Vertices)-1]} {
				if _, known := corners[v]; !known {
					corners[v], m.Corners, m.Ends = int32(len(m.Corners)), append(m.Corners, m.Inward(s.Mesh.Points[v])), append(m.Ends, Anchor{})
				}
				b.Ends[k] = Anchor{Kind: OnCorner, Of: corners[v], At: m.Ends[corners[v]].At}
			}
			m.Borders, m.Curves = append(m.Borders, b), append(m.Curves, m.newCurve(s, c, i > 0))
		}
	}
}

// Creases returns the curves that are no Borders.
func (m *Model) Creases() []Curve { return m.Curves[:len(m.Curves)-len(m.Borders)] }
