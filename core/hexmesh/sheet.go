package hexmesh

import (
	"errors"
	"maps"
	"slices"

	"loopcube/core/hexmesh/internal/edit"
	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
)

// Sheet is a layer of cells that runs through the mesh, with all that are parallel to it up to the nearest singular
// edge or curve of the model on either side. One count of cells holds for all its edges.
type Sheet struct {
	At, Along mesh.Vec // for an Edit
	Cells     int      // across it
	Grading   float64  // the length of the last cell on Edge over that of the first

	Edge   []mesh.Vec    // the line of edges across it, through the place that was asked for
	Rim    [][4]mesh.Vec // the quads where it reaches the boundary
	Middle [][4]mesh.Vec // a surface through it, of one quad per cell of a layer
}

// SheetAt returns the sheet of the edge nearest to a point, of those that run about along a direction. It needs
// the mesh's Origins.
func (m *Mesh) SheetAt(at, along mesh.Vec) (*Sheet, error) {
	for _, key := range slices.Sorted(maps.Keys(m.Origins)) {
		if s, err := m.Origins[key].stackAt(at, along); err == nil {
			return describeStack(s), nil
		} else if !errors.Is(err, ErrElsewhere) {
			return nil, err
		}
	}
	return nil, ErrElsewhere
}

func describeStack(s *edit.Stack) *Sheet {
	line, n := s.Line(0), s.Cells()
	at, along := edit.Along(line, 0.5)
	sheet := &Sheet{
		At: s.Model.Outward(at), Along: nearest.Array(along), Cells: n,
		Grading: nearest.Distance(line[n-1], line[n]) / nearest.Distance(line[0], line[1]),
	}
	for _, p := range line {
		sheet.Edge = append(sheet.Edge, s.Model.Outward(p))
	}
	between := func(low, high [4]int32) (q [4]mesh.Vec) {
		for k := range q {
			q[k] = s.Model.Outward(nearest.Lerp(s.X.At(low[k]), s.X.At(high[k]), 0.5))
		}
		return q
	}
	for q, onRim := range s.OnRim() {
		if onRim {
			sheet.Rim = append(sheet.Rim, between(s.Quads[q], s.Quads[q]))
		}
	}
	for i := range s.Base {
		sheet.Middle = append(sheet.Middle, between(s.Quad(n/2, i), s.Quad((n+1)/2, i)))
	}
	return sheet
}
