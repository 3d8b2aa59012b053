package topology

import (
	"context"
	"slices"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/base/sets"
)

// Sheets numbers the classes of edges that are opposite each other in a face. Cutting all edges of a class
// alike keeps the mesh conforming.
type Sheets struct {
	*Links
	Extent []int   // per sheet, how many cells it runs through
	of     []int32 // per cell and direction
}

// Sheets finds those of the mesh.
func (l *Links) Sheets(ctx context.Context) *Sheets {
	s := &Sheets{Links: l}
	const chunk = 2048
	firsts := make([][4]int32, 3*len(l.Cells)) // per cell and direction, that of each of its edges
	chunks.Each(context.WithoutCancel(ctx), len(l.Cells), chunk, func(from, to int) {
		for c := from; c < to; c++ {
			for a, edges := range cell.Ends {
				for k, ends := range edges {
					firsts[3*c+a][k] = s.direction(l.Cells[c][ends[0]], l.Cells[c][ends[1]])
				}
			}
		}
	})
	classes := sets.New(len(firsts))
	for own := range firsts {
		for _, first := range firsts[own] {
			classes.Join(int32(own), first)
		}
	}
	s.Extent, s.of = make([]int, classes.Number()), classes
	for _, sheet := range s.of {
		s.Extent[sheet]++
	}
	return s
}

// direction returns 3c+a for the first cell c that has an edge, along its direction a.
func (s *Sheets) direction(v, w int32) int32 {
	for _, c := range s.Stars.Of(v) {
		if slices.Contains(s.Cells[c][:], w) {
			return 3*c + int32(s.Direction(c, v, w))
		}
	}
	panic("no cell has that edge")
}

// Direction returns that of a cell in which one of its edges runs.
func (m *Mesh) Direction(c, v, w int32) int {
	from, to := &steps[slices.Index(m.Cells[c][:], v)], &steps[slices.Index(m.Cells[c][:], w)]
	return from[1] ^ to[1] + 2*(from[2]^to[2])
}

// Of returns the sheet of an edge.
func (s *Sheets) Of(v, w int32) int32 { return s.of[s.direction(v, w)] }

// Through returns the sheets of a cell's three directions.
func (s *Sheets) Through(c int32) [3]int32 { return [3]int32(s.of[3*c:]) }

// Count returns the number of cells after each sheet is split into so many parts.
func (s *Sheets) Count(parts []int) (cells int) {
	for through := range slices.Chunk(s.of, 3) {
		cells += parts[through[0]] * parts[through[1]] * parts[through[2]]
	}
	return cells
}
