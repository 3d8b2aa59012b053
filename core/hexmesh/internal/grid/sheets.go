package grid

import (
	"slices"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/internal/sets"
)

// Sheets numbers the classes of edges that are opposite each other in a face. Cutting all edges of a class
// alike keeps the mesh conforming.
type Sheets struct {
	Stars Stars
	Cells []int // per sheet, how many it runs through
	cells [][8]int32
	of    []int32 // per cell and direction
}

// NewSheets finds those of a grid.
func NewSheets(g *Grid) *Sheets {
	s := &Sheets{Stars: NewStars(g.Cells, g.X.Len()), cells: g.Cells}
	classes := sets.New(3 * len(g.Cells))
	for c := range g.Cells {
		for a, edges := range cell.Ends {
			for _, ends := range edges {
				classes.Join(int32(3*c+a), s.direction(g.Cells[c][ends[0]], g.Cells[c][ends[1]]))
			}
		}
	}
	s.Cells, s.of = make([]int, classes.Number()), classes
	for _, sheet := range s.of {
		s.Cells[sheet]++
	}
	return s
}

// direction returns 3c+a for the first cell c that has an edge, along its direction a.
func (s *Sheets) direction(v, w int32) int32 {
	for _, c := range s.Stars.Of(v) {
		if k := slices.Index(s.cells[c][:], w); k >= 0 {
			from, to := &steps[slices.Index(s.cells[c][:], v)], &steps[k]
			return 3*c + int32(from[1]^to[1]+2*(from[2]^to[2]))
		}
	}
	panic("no cell has that edge")
}

// Of returns the sheet of an edge.
func (s *Sheets) Of(v, w int32) int32 { return s.of[s.direction(v, w)] }

// Through returns the sheets of a cell's three directions.
func (s *Sheets) Through(c int32) [3]int32 { return [3]int32(s.of[3*c:]) }

// Count returns the number of cells after each sheet is cut into so many parts.
func (s *Sheets) Count(parts []int) (cells int) {
	for through := range slices.Chunk(s.of, 3) {
		cells += parts[through[0]] * parts[through[1]] * parts[through[2]]
	}
	return cells
}
