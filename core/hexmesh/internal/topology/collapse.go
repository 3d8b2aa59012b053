package topology

import (
	"slices"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/geom/nearest"
)

// Collapse returns the mesh without some sheets: the two ends of each of their edges become one vertex. It skips
// a sheet that touches itself or an earlier one, or whose ends are held apart by the model, and returns those that
// it took out.
func (s *Sheets) Collapse(sheets []int32) (*Mesh, []int32) {
	into, touched := []int32(sets.New(int(s.X.Len()))), make([]bool, s.X.Len())
	merged := s.Clone()
	var done []int32
	for _, sheet := range sheets {
		edges := s.edges(sheet)
		if s.pinches(sheet) || !s.collapsible(edges, touched) {
			continue
		}
		done = append(done, sheet)
		for _, e := range edges {
			keep, drop := e[0], e[1]
			if s.Anchors[drop].Kind > s.Anchors[keep].Kind {
				keep, drop = drop, keep
			}
			into[drop], touched[keep], touched[drop] = keep, true, true
			if s.Anchors[keep].Kind == s.Anchors[drop].Kind {
				merged.X.Set(keep, nearest.Lerp(s.X.At(keep), s.X.At(drop), 0.5))
				merged.Project(keep, s.Anchors[keep])
			}
		}
	}
	return merged.merged(into), done
}

// edges returns those of a sheet, each once.
func (s *Sheets) edges(sheet int32) (edges []Edge) {
	seen := map[Edge]bool{}
	for i, of := range s.of {
		for k := 0; of == sheet && k < 4; k++ {
			ends, c := cell.Ends[i%3][k], &s.Cells[i/3]
			if e := EdgeOf(c[ends[0]], c[ends[1]]); !seen[e] {
				seen[e], edges = true, append(edges, e)
			}
		}
	}
	return edges
}

// pinches reports whether the solid is just one cell of a sheet thick somewhere, or whether an edge would be left
// with too few cells: two inside the solid could never both be valid.
func (s *Sheets) pinches(sheet int32) bool {
	for i, of := range s.of {
		if of != sheet {
			continue
		}
		c, axis := i/3, i%3
		if ends := volume.Ends[axis]; s.Across[6*c+ends[0]] == volume.None && s.Across[6*c+ends[1]] == volume.None {
			return true
		}
		for _, pair := range [4][2]int{{0, 1}, {1, 3}, {3, 2}, {2, 0}} {
			first, second := cell.Ends[axis][pair[0]], cell.Ends[axis][pair[1]]
			low, lowInside := s.valence(s.Cells[c][first[0]], s.Cells[c][second[0]])
			high, highInside := s.valence(s.Cells[c][first[1]], s.Cells[c][second[1]])
			if lowInside && highInside && low+high-4 < 3 {
				return true
			}
		}
	}
	return false
}

// valence returns the number of cells round an edge, and whether it is off the boundary.
func (l *Links) valence(v, w int32) (cells int, inside bool) {
	for _, c := range l.Stars.Of(v) {
		if slices.Contains(l.Cells[c][:], w) {
			cells++
		}
	}
	for side := range l.Boundary.Spokes(v) {
		if l.Boundary.To(side) == w {
			return cells, false
		}
	}
	return cells, true
}

func (s *Sheets) collapsible(edges []Edge, touched []bool) bool {
	ends := map[int32]bool{}
	for _, e := range edges {
		a, b := e[0], e[1]
		if touched[a] || touched[b] || ends[a] || ends[b] {
			return false
		}
		ends[a], ends[b] = true, true
		outer := false
		for side := range s.Boundary.Spokes(a) {
			outer = outer || s.Boundary.To(side) == b
		}
		_, onCurve := s.Curve[e]
		if freer := min(s.Anchors[a].Kind, s.Anchors[b].Kind); freer == geometry.OnCorner || freer == geometry.OnCurve && !onCurve || freer == geometry.OnFace && !outer {
			return false
		}
	}
	return true
}

// merged returns the mesh with each vertex replaced by another or itself, and without what that flattens.
func (m *Mesh) merged(into []int32) *Mesh {
	out, number := &Mesh{Model: m.Model, Curve: map[Edge]int32{}, WallDepth: m.WallDepth}, make([]int32, len(into))
	for v, to := range into {
		if int32(v) == to {
			number[v] = out.X.Append(m.X.At(to))
			out.Anchors, out.States = append(out.Anchors, m.Anchors[v]), append(out.States, m.States[v])
		}
	}
	for v, to := range into {
		number[v] = number[to]
	}
	for c, corners := range m.Cells {
		renumber(corners[:], number)
		if !slices.Contains(corners[1:], corners[0]) {
			out.Cells, out.Sizes = append(out.Cells, corners), append(out.Sizes, m.Sizes[c])
		}
	}
	for q, quad := range m.Quads {
		renumber(quad[:], number)
		if !slices.Contains(quad[1:], quad[0]) {
			out.Quads, out.Region = append(out.Quads, quad), append(out.Region, m.Region[q])
		}
	}
	for e, c := range m.Curve {
		if number[e[0]] != number[e[1]] {
			out.Curve[EdgeOf(number[e[0]], number[e[1]])] = c
		}
	}
	return out
}
