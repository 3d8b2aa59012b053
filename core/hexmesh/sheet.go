package hexmesh

import (
	"errors"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/edit"
	"loopcube/core/internal/geom/nearest"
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
	if len(m.Origins) == 0 {
		return nil, errors.New("this mesh was not made from a polycube, so its sheets cannot be edited")
	}
	for _, key := range slices.Sorted(maps.Keys(m.Origins)) {
		if s, err := m.Origins[key].sheetAt(at, along); !errors.Is(err, ErrElsewhere) {
			return s, err
		}
	}
	return nil, ErrElsewhere
}

// sheetAt returns a sheet with its mirror images, which an edit changes too. Its Edge is on the side that was asked for.
func (o *Origin) sheetAt(at, along mesh.Vec) (*Sheet, error) {
	e, back := o.fold(Edit{Kind: EditSheet, At: at, Along: along})
	stack, err := o.stackAt(e.At, e.Along)
	if err != nil {
		return nil, err
	}
	s := describeStack(stack, func(p r3.Vec) mesh.Vec { return back(stack.Model.Outward(p)) })
	for _, m := range o.copies.Mirrors {
		for _, quads := range []*[][4]mesh.Vec{&s.Rim, &s.Middle} {
			for _, q := range *quads {
				*quads = append(*quads, [4]mesh.Vec{m.image(q[3]), m.image(q[2]), m.image(q[1]), m.image(q[0])})
			}
		}
		inPlane := func(q [4]mesh.Vec) bool {
			return math.Abs(q[0][m.Axis]-m.At)+math.Abs(q[2][m.Axis]-m.At) < 1e-6*q[0].Dist(q[2])
		}
		s.Rim = slices.DeleteFunc(s.Rim, inPlane)
	}
	return s, nil
}

func describeStack(s *edit.Stack, place func(r3.Vec) mesh.Vec) *Sheet {
	line, n := s.Line(0), s.Cells()
	at, along := edit.Along(line, 0.5)
	sheet := &Sheet{
		At: place(at), Along: place(r3.Add(at, along)).Sub(place(at)).Unit(), Cells: n,
		Grading: nearest.Distance(line[n-1], line[n]) / nearest.Distance(line[0], line[1]),
	}
	for _, p := range line {
		sheet.Edge = append(sheet.Edge, place(p))
	}
	between := func(low, high [4]int32) (q [4]mesh.Vec) {
		for k := range q {
			q[k] = place(nearest.Lerp(s.X.At(low[k]), s.X.At(high[k]), 0.5))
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
