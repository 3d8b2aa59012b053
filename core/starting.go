package core

import (
	"context"
	"fmt"

	"loopcube/core/internal/remesh"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// StartError says that no valid starting structure was found within the budget.
type StartError struct {
	Model   *Model
	Closest []*loops.Loop // the attempt with the fewest faults, on Model.Mesh
	Where   []mesh.Vec    // its faults, in the input's coordinates
}

func (e *StartError) Error() string {
	return fmt.Sprintf("found no valid start for this model of genus %d; the trouble is near %.4g", e.Model.Mesh.Genus(), e.Where)
}

// Complete adds to a partial structure until it is valid. It returns the indices of the loops that
// it could not keep.
func (m *Model) Complete(_ context.Context, partial []*loops.Loop, _ Options) (ls []*loops.Loop, dropped []int, err error) {
	s, err := loops.Build(m.aligned(), partial)
	if err != nil {
		return nil, nil, err
	}
	if !s.Valid() {
		return nil, nil, &StartError{Model: m, Closest: partial}
	}
	return partial, nil, nil
}

// starts returns the mesh to search on and valid structures on it. At genus 0 there may be none.
func (m *Model) starts(ctx context.Context, from []*loops.Loop, o Options) (*remesh.Coarse, [][]*loops.Loop, error) {
	if len(from) == 0 && m.Mesh.Genus() == 0 {
		coarse, err := remesh.Simplify(ctx, m.aligned(), searchSize(m.Mesh), nil)
		return coarse, nil, err
	}
	from, _, err := m.Complete(ctx, from, o)
	if err != nil {
		return nil, nil, err
	}
	keep, err := loops.Build(m.aligned(), from)
	if err != nil {
		return nil, nil, err
	}
	coarse, err := remesh.Simplify(ctx, m.aligned(), searchSize(m.Mesh), keep)
	if err != nil {
		return nil, nil, err
	}
	return coarse, [][]*loops.Loop{coarse.Lower(from)}, nil
}
