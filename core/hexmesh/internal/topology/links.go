package topology

import (
	"slices"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/geom/quads"
)

// Stars lists the cells round each vertex.
type Stars struct{ first, cells []int32 }

// NewStars indexes cells over the given number of vertices.
func NewStars(cells [][8]int32, vertices int32) Stars {
	s := Stars{first: make([]int32, vertices+1), cells: make([]int32, 8*len(cells))}
	for c := range cells {
		for _, v := range cells[c] {
			s.first[v]++
		}
	}
	for v := range vertices {
		s.first[v+1] += s.first[v]
	}
	for c := len(cells) - 1; c >= 0; c-- {
		for _, v := range cells[c] {
			s.first[v]--
			s.cells[s.first[v]] = int32(c)
		}
	}
	return s
}

// Of returns the cells round v, in rising order.
func (s Stars) Of(v int32) []int32 { return s.cells[s.first[v]:s.first[v+1]] }

// Links is a mesh with its adjacency. It holds until the cells change; vertices may move.
type Links struct {
	*Mesh
	Stars    Stars
	Boundary *quads.Mesh   // open at the rim of a Patch
	Across   []volume.Side // per side of a cell, the neighbour's side, or volume.None
	Under    []volume.Side // per quad, the side of the cell that it is
}

// Link finds the adjacency of the present cells.
func (m *Mesh) Link() *Links {
	l := &Links{
		Mesh: m, Stars: NewStars(m.Cells, m.X.Len()), Boundary: quads.Open(m.Quads, m.X.Len()),
		Across: volume.Across(m.Cells, int(m.X.Len())), Under: slices.Repeat([]volume.Side{volume.None}, len(m.Quads)),
	}
	for q, quad := range m.Quads {
		for _, c := range l.Stars.Of(quad[0]) {
			for s := volume.Side(6 * c); s.Cell() == int(c); s++ {
				if l.Across[s] == volume.None && volume.Key(Face(&m.Cells[c], s.Index())) == volume.Key(quad) {
					l.Under[q] = s
				}
			}
		}
	}
	return l
}

// Owner returns the cell under a quad.
func (l *Links) Owner(q int32) int32 { return int32(l.Under[q].Cell()) }

// CurveOf returns the curve that a side of a quad follows, if any.
func (l *Links) CurveOf(s quads.Side) (int32, bool) {
	a, b := l.Boundary.From(s), l.Boundary.To(s)
	if l.Anchors[a].Kind < geometry.OnCurve || l.Anchors[b].Kind < geometry.OnCurve {
		return 0, false
	}
	c, on := l.Curve[EdgeOf(a, b)]
	return c, on
}

// Near marks the vertices of some cells, and of as many rings of cells round them.
func (l *Links) Near(cells []int32, rings int) []bool {
	marks := make([]bool, l.X.Len())
	for _, c := range l.Grow(cells, rings) {
		for _, v := range l.Cells[c] {
			marks[v] = true
		}
	}
	return marks
}

// Grow returns some cells, each once, followed by as many rings of cells that share a vertex with them.
func (l *Links) Grow(cells []int32, rings int) (grown []int32) {
	reached, passed := make([]bool, len(l.Cells)), make([]bool, l.X.Len())
	add := func(cells []int32) {
		for _, c := range cells {
			if !reached[c] {
				reached[c], grown = true, append(grown, c)
			}
		}
	}
	add(cells)
	for ring, from := 0, 0; ring < rings; ring++ {
		last := grown[from:]
		from = len(grown)
		for _, c := range last {
			for _, v := range l.Cells[c] {
				if !passed[v] {
					passed[v] = true
					add(l.Stars.Of(v))
				}
			}
		}
	}
	return grown
}

// OnSeam reports whether a pillow round some cells would change the quads of a face that has to match another.
func (l *Links) OnSeam(cells []int32) bool {
	for q, region := range l.Region {
		if l.Model.Seam[region] && slices.Contains(cells, l.Owner(int32(q))) {
			return true
		}
	}
	return false
}
