package core

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"loopcube/core/internal/priced"
	"loopcube/core/internal/remesh"
	"loopcube/core/internal/steer"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/start"
)

const (
	// A population begins with at most so many different starts. An attempt's time grows with the
	// genus and the mesh, so past fewHandles, and for Complete, fewer are made.
	manyStarts, fewStarts, fewHandles = 8, 4, 3
	// A part's starts decide which features it keeps, so they are worth more time.
	fewPartHandles = 12
	// coarseRounds is how many rounds the search mesh gets, before a finer copy is tried.
	coarseRounds = 4
)

// StartError says that no valid starting structure was found within the budget.
type StartError struct {
	Model   *Model
	Closest []*loops.Loop // the attempt with the fewest faults, on Model.Mesh; none if none was finished
	Where   []mesh.Vec    // its faults, in the input's coordinates
}

func (e *StartError) Error() string {
	const shown = 3
	text := fmt.Sprintf("found no valid start for this model of genus %d", e.Model.Mesh.Genus())
	if len(e.Where) == 0 {
		return text + ": the time ran out before the first attempt was finished"
	}
	var places []string
	for _, p := range e.Where[:min(len(e.Where), shown)] {
		places = append(places, fmt.Sprintf("(%.4g, %.4g, %.4g)", p[0], p[1], p[2]))
	}
	if text += "; the trouble is near " + strings.Join(places, ", "); len(e.Where) > shown {
		text += fmt.Sprintf(" and %d more", len(e.Where)-shown)
	}
	return text
}

// startError turns a *start.Failure on the model's mesh into a *StartError. It passes on any other error.
func (m *Model) startError(err error) error {
	var failure *start.Failure
	if !errors.As(err, &failure) {
		return err
	}
	e := &StartError{Model: m, Closest: failure.Closest}
	for _, v := range failure.Where {
		e.Where = append(e.Where, m.Mesh.Points[v])
	}
	return e
}

func (o Options) starting() start.Options {
	return start.Options{Seed: o.Seed, Count: fewStarts, Workers: o.workers(), Budget: o.StartBudget, Hurry: o.TimeLimit}
}

// starts returns the mesh to search on and valid structures on it. At genus 0 there may be none.
func (m *Model) starts(ctx context.Context, from []*loops.Loop, o Options) (*remesh.Coarse, [][]*loops.Loop, error) {
	if len(from) > 0 {
		ls, _, err := m.Complete(ctx, from, o)
		if err != nil {
			return nil, nil, err
		}
		return m.continued(ctx, ls, o)
	}
	coarse, err := m.priced.Simplified(ctx, priced.SearchSize(m.Mesh), nil)
	if err != nil {
		return nil, nil, err
	}
	began, search := time.Now(), o.starting()
	if search.Rounds = coarseRounds; m.Mesh.Genus() <= fewHandles || m.priced.IsPart() && m.Mesh.Genus() <= fewPartHandles {
		search.Count = manyStarts
	}
	search.Prices = m.priced.PricesOn(coarse)
	found, err := start.Find(ctx, coarse.Mesh, search)
	if !errors.As(err, new(*start.Failure)) {
		return coarse, found, err
	}
	if m.Mesh.Genus() == 0 {
		return coarse, nil, nil
	}
	if search.Budget -= time.Since(began); o.StartBudget == 0 {
		search.Budget = 0
	} else if search.Budget <= 0 {
		return nil, nil, m.startError(steer.Lifted(err, coarse))
	}
	return m.startOnFiner(ctx, search, m.startError(steer.Lifted(err, coarse)))
}

// startOnFiner searches again on a copy with more detail, for handles that simplifying has marred or
// left too few triangles to route loops through.
// If it finds nothing either, it reports the closer of the two failures.
func (m *Model) startOnFiner(ctx context.Context, o start.Options, first error) (*remesh.Coarse, [][]*loops.Loop, error) {
	finer, err := m.priced.Simplified(ctx, 4*priced.SearchSize(m.Mesh), nil)
	if err != nil {
		return nil, nil, err
	}
	o.Seed, o.Count, o.Rounds = o.Seed+1<<32, 1, 0
	o.Prices = m.priced.PricesOn(finer)
	found, err := start.Find(ctx, finer.Mesh, o)
	if err == nil {
		return m.lower(ctx, finer.Lift(found[0]))
	}
	var before, after *StartError
	if err = m.startError(steer.Lifted(err, finer)); errors.As(first, &before) && errors.As(err, &after) &&
		(len(after.Where) == 0 || len(before.Where) < len(after.Where)) {
		return nil, nil, first
	}
	return nil, nil, err
}

// lower returns a mesh to search on, and on it one valid structure of the model.
func (m *Model) lower(ctx context.Context, ls []*loops.Loop) (*remesh.Coarse, [][]*loops.Loop, error) {
	keep, err := loops.Build(m.priced.Aligned(), ls)
	if err != nil {
		return nil, nil, err
	}
	coarse, err := m.priced.Simplified(ctx, priced.SearchSize(m.Mesh), keep)
	if err != nil {
		return nil, nil, err
	}
	return coarse, [][]*loops.Loop{coarse.Lower(ls)}, nil
}

// continued returns a mesh to search on, and on it a valid structure of the model, followed by some that add
// the loops which paint and kept curves call for.
func (m *Model) continued(ctx context.Context, ls []*loops.Loop, o Options) (*remesh.Coarse, [][]*loops.Loop, error) {
	coarse, starts, err := m.lower(ctx, ls)
	if err != nil || len(m.wishes.Paint)+len(m.wishes.Curves) == 0 {
		return coarse, starts, err
	}
	prices := m.priced.PricesOn(coarse)
	more, err := steer.Extend(ctx, prices, starts[0], o.starting(), prices.Demands)
	return coarse, append(starts, more...), err
}
