package hexmesh

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"loopcube/core/hexmesh/internal/adapt"
	"loopcube/core/hexmesh/internal/edit"
	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/internal/base/fault"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// EditKind is what an Edit does.
type EditKind string

// The kinds of edit.
const (
	EditSheet   EditKind = "sheet"   // gives a Sheet its cells, or collapses it if they are 0
	EditPadding EditKind = "padding" // adds layers under a face, which round a hole is an O-grid
	EditImprove EditKind = "improve" // runs the mesher's repair
)

// Edit is a change to the cells at a place. It names no cell, so it applies to any mesh of the model.
type Edit struct {
	Kind  EditKind `json:"kind"`
	At    mesh.Vec `json:"at"`
	Along mesh.Vec `json:"along,omitzero"` // the direction across a sheet
	Cells int      `json:"cells,omitempty"`
	// Grading is the length of a sheet's last cell over that of its first. With 0 the spacing stays as it is.
	Grading float64 `json:"grading,omitempty"`
}

// The limits of an edit.
const (
	mostAcross  = 1000
	mostPadding = 20
	mostGrading = 1000
)

// Validate returns an error if the edit is wrong for any mesh.
func (e Edit) Validate() error {
	switch {
	case !slices.Contains([]EditKind{EditSheet, EditPadding, EditImprove}, e.Kind):
		return fmt.Errorf("there is no edit of the kind %q", e.Kind)
	case !(e.At.Len()+e.Along.Len() < math.Inf(1)) || e.Kind == EditSheet && e.Along == mesh.Vec{}:
		return errors.New("an edit needs a finite place, and that of a sheet a direction")
	case e.Kind == EditPadding && (e.Cells < 1 || e.Cells > mostPadding):
		return fmt.Errorf("an O-grid can have 1 to %d layers, not %d", mostPadding, e.Cells)
	case e.Cells < 0 || e.Cells > mostAcross:
		return fmt.Errorf("a sheet can have up to %d cells across, not %d", mostAcross, e.Cells)
	case e.Grading != 0 && !(e.Grading >= 1.0/mostGrading && e.Grading <= mostGrading):
		return fmt.Errorf("a grading must be from 1/%d to %[1]d, not %v", mostGrading, e.Grading)
	}
	return nil
}

// Why an edit may not be made.
var (
	ErrNoGain    = errors.New("no change of the cells is better there")
	ErrElsewhere = edit.ErrElsewhere
)

// step is an edit that led to an Origin, or that left it as it was.
type step struct {
	from    *Origin
	edit    Edit
	refused error
}

// Edited returns the mesh of Build with some edits, in place of any that this origin has had. Those that both lists
// begin with are not made again. An edit that cannot be made is passed over, and Mesh.Unkept says why. The errors
// are those of Build. Preview, if set, gets the cells before they are measured, which takes longer than most edits.
func (o *Origin) Edited(ctx context.Context, edits []Edit, preview func(*Mesh)) (m *Mesh, err error) {
	path := []*Origin{o}
	for path[0].step != nil {
		path = slices.Insert(path, 0, path[0].step.from)
	}
	err = fault.Catch(func() error {
		for i, e := range edits {
			if i+1 < len(path) && path[i+1].step.edit == e {
				continue
			}
			next := &Origin{start: o.start, copies: o.copies, step: &step{from: path[i], edit: e}}
			if next.result, next.step.refused = path[i].apply(ctx, e); next.step.refused != nil {
				next.result = path[i].result
			}
			path = append(path[:i+1], next)
		}
		last := path[len(edits)]
		if preview != nil && last.result.Mesh != o.result.Mesh && ctx.Err() == nil {
			preview(o.start.mesh(last.result.Mesh))
		}
		m, err = last.mesh(ctx)
		return err
	})
	for i := 0; m != nil && i < len(edits); i++ {
		m.Unkept = append(m.Unkept, path[i+1].step.refused)
	}
	return m, err
}

func (o *Origin) apply(ctx context.Context, e Edit) (out adapt.Outcome, err error) {
	if err := e.Validate(); err != nil {
		return out, err
	}
	e, _ = o.fold(e)
	out = o.result
	switch at := out.Mesh.Model.Inward(e.At); e.Kind {
	case EditImprove:
		return o.improve(ctx, e)
	case EditPadding:
		out.Mesh, err = edit.Pad(ctx, out.Mesh, out.Options, at, e.Cells)
		return out, err
	}
	s, err := o.stackAt(e.At, e.Along)
	switch {
	case err != nil:
	case len(out.Mesh.Cells)+(e.Cells-s.Cells())*len(s.Base) > MaxCells:
		err = fmt.Errorf("it would make more than %d cells", MaxCells)
	case e.Cells == 0:
		out.Mesh, err = s.Collapse(ctx, out.Options)
	default:
		out.Mesh, err = s.Recount(ctx, out.Options, e.Cells, e.Grading)
	}
	return out, err
}

// improve refuses a repair that would not be seen.
func (o *Origin) improve(ctx context.Context, e Edit) (adapt.Outcome, error) {
	const rings, leastGain = 1, 0.1 // of the cost of so many rings of cells round the place
	g := o.result.Mesh
	cell, err := edit.CellAt(g, g.Model.Inward(e.At))
	if err != nil {
		return o.result, err
	}
	out := adapt.ImproveAt(ctx, &o.start.Start, o.result, g.Model.Inward(e.At))
	before := optimize.New(ctx, g.Clone(), o.result.Options)
	costs, local := before.Costs(), 1.0
	for _, c := range before.Grow([]int32{cell}, rings) {
		local += costs[c]
	}
	if floats.Sum(costs)-floats.Sum(optimize.New(ctx, out.Mesh.Clone(), out.Options).Costs()) < leastGain*local {
		return out, ErrNoGain
	}
	return out, nil
}

func (o *Origin) stackAt(at, along mesh.Vec) (*edit.Stack, error) {
	if math.Abs(along.Unit().Dot(o.copies.Extruded)) > math.Sqrt2/2 {
		return nil, errors.New("a flat mesh is one cell thick")
	}
	o.linking.Do(func() { o.links = o.result.Mesh.Link() })
	return edit.StackAt(o.links, o.links.Model.Inward(at), nearest.Vec(along))
}
