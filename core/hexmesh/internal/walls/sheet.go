package walls

import (
	"slices"

	"loopcube/core/hexmesh/internal/volume"
)

// sheet is a layer of cells, seen from one of its two sides.
type sheet struct {
	layers, above int
	lengths       float64 // of its columns under walls, summed
	columns       int
}

// foot is the lower end of a column: an edge that crosses a sheet.
type foot struct {
	*sheet
	// cosines sums, over the wall quads at the foot, the cosine between their normal and the column.
	cosines float64
	quads   int
	// taken is the height that the column is cut as if it had, if that is more than its own.
	taken float64
}

// height returns that of a column of some length, at right angles to its wall.
func (f *foot) height(length float64) float64 {
	if f.quads == 0 {
		return length
	}
	return length * max(f.cosines/float64(f.quads), leastCosine)
}

// feet has the columns, by their directed edges. A cell between two walls is in two sheets, one from each side.
type feet map[[2]int32]*foot

// rising returns a cell's four edges that leave one of its sides.
func rising(m *volume.Mesh, s volume.Side) (edges [4][2]int32) {
	axis, end := s.End()
	for k, e := range volume.Edges[axis] {
		edges[k] = [2]int32{m.Cells[s.Cell()][e[end]], m.Cells[s.Cell()][e[1-end]]}
	}
	return edges
}

// findSheets follows the sheets under the walls to their ends, which may be far from any wall.
func findSheets(m *volume.Mesh, under []volume.Side, layers []int, p spacing) feet {
	all, across, sheetOn := feet{}, m.Across(), map[volume.Side]*sheet{}
	var sheets []*sheet
	for quad, bottom := range under {
		n := layers[m.FaceOf[quad]]
		if n == 0 {
			continue
		}
		if sheetOn[bottom] == nil {
			sheets = append(sheets, &sheet{})
			sheetOn[bottom] = sheets[len(sheets)-1]
			all.spread(m, across, sheetOn, bottom)
		}
		s, normal := sheetOn[bottom], m.Normal(m.Quads[quad])
		s.layers = max(s.layers, n)
		for _, e := range rising(m, bottom) {
			down, f := m.Points[e[0]].Sub(m.Points[e[1]]), all[e]
			f.cosines, f.quads = f.cosines+down.Unit().Dot(normal), f.quads+1
			s.lengths, s.columns = s.lengths+down.Dot(normal), s.columns+1
		}
	}
	for _, s := range sheets {
		s.above = p.transition(s.layers, s.lengths/float64(s.columns))
	}
	return all
}

func (all feet) spread(m *volume.Mesh, across []volume.Side, sheetOn map[volume.Side]*sheet, first volume.Side) {
	s := sheetOn[first]
	for queue := []volume.Side{first}; len(queue) > 0; queue = queue[1:] {
		bottom := queue[0]
		edges := rising(m, bottom)
		for _, e := range edges {
			if all[e] == nil {
				all[e] = &foot{sheet: s}
			}
		}
		axis, _ := bottom.End()
		// Edge 0 lies in the low sides of the other two directions, and edge 3 in the high ones.
		for k := range 4 {
			end := k % 2
			beside := across[6*bottom.Cell()+volume.Ends[(axis+1+k/2)%3][end]]
			if beside == volume.None {
				continue
			}
			if next := sideBelow(m, beside.Cell(), edges[3*end]); sheetOn[next] == nil {
				sheetOn[next], queue = s, append(queue, next)
			}
		}
	}
}

// sideBelow returns the side of a cell that one of its edges leaves.
func sideBelow(m *volume.Mesh, cell int, e [2]int32) volume.Side {
	from, to := volume.Places[slices.Index(m.Cells[cell][:], e[0])], volume.Places[slices.Index(m.Cells[cell][:], e[1])]
	axis := 0
	for from[axis] == to[axis] {
		axis++
	}
	return volume.Side(6*cell + volume.Ends[axis][from[axis]/2])
}
