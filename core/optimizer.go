package core

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"loopcube/core/evolve"
	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/base/fault"
	"loopcube/core/internal/base/stop"
	"loopcube/core/internal/remesh"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// Optimizer evolves loop structures one generation at a time, on a simplified copy of the model.
// Use it from one goroutine; the candidates that it hands out can go anywhere.
type Optimizer struct {
	model   *Model
	coarse  *remesh.Coarse
	search  *evolve.Search
	preset  preset
	workers int
}

// preset is what differs, around the search itself, between Loopcube's method and the paper's.
type preset interface {
	// features returns how the search treats features.
	features(o Options) Features
	// begin returns the mesh to search on, and the valid structures and random cubes to start from.
	begin(ctx context.Context, m *Model, from []*loops.Loop, o Options) (on *remesh.Coarse, starts [][]*loops.Loop, cubes int, err error)
	// draw carries a candidate to the model's mesh, and draws its segmentation there.
	draw(ctx context.Context, c Candidate) (*Result, error)
}

func (o Options) preset() preset {
	if o.Paper {
		return paperPreset{}
	}
	return ownPreset{}
}

// ownPreset searches on a simplified mesh from fitted starts, and polishes the result.
type ownPreset struct{}

func (ownPreset) features(o Options) Features { return o.Features }

func (ownPreset) begin(ctx context.Context, m *Model, from []*loops.Loop, o Options) (*remesh.Coarse, [][]*loops.Loop, int, error) {
	const fewCubes = 8 // the fitted starts nearly always win
	coarse, starts, err := m.starts(ctx, from, o)
	if len(from) > 0 || m.Mesh.Genus() > 0 {
		return coarse, starts, 0, err
	}
	return coarse, starts, fewCubes, err
}

func (ownPreset) draw(ctx context.Context, c Candidate) (_ *Result, err error) {
	optional, release := stop.When(ctx, c.hurry)
	defer release()
	if c.individual, err = c.individual.Untie(optional); err != nil {
		return nil, err
	}
	o, ls := c.guidance(), c.coarse.Lift(c.individual.Loops)
	// All loops are redrawn round the paths, unless a pinned one holds those back. Then their kinks would show.
	if slices.ContainsFunc(ls, func(l *loops.Loop) bool { return l.Pinned }) {
		lifted, err := loops.Build(c.coarse.Fine, ls)
		if err != nil {
			return nil, err
		}
		if ls, err = lifted.Straighten(c.model.priced.OnCurves(o.Hints)); err != nil {
			return nil, err
		}
	}
	if c.pathsOnly {
		return c.model.segmentation(ctx, ls, o)
	}
	return c.model.primalize(ctx, ls, o)
}

// NewOptimizer makes the first population. With no loops it finds its own start, a valid structure
// is continued, and a partial one is completed first. If there is no start within the budget the
// error is a *StartError.
func (m *Model) NewOptimizer(ctx context.Context, from []*loops.Loop, o Options) (*Optimizer, error) {
	optimizer, _, err := m.newOptimizer(ctx, from, o)
	return optimizer, err
}

// newOptimizer also returns the best start, on the model's mesh, if it fails after finding one.
func (m *Model) newOptimizer(ctx context.Context, from []*loops.Loop, o Options) (_ *Optimizer, first []*loops.Loop, err error) {
	if err := o.Validate(); err != nil {
		return nil, nil, err
	}
	ctx = chunks.WithWorkers(ctx, o.Workers)
	preset, began := o.preset(), time.Now()
	m = m.WithFeatures(preset.features(o))
	if o.workers() > 1 {
		go m.priced.Surface() // every result needs it, and simplifying leaves a core idle
	}
	coarse, starts, cubes, err := preset.begin(ctx, m, from, o)
	var search *evolve.Search
	if err == nil {
		settings := o.settings()
		settings.Prices = m.priced.PricesOn(coarse)
		search, err = evolve.New(coarse.Mesh, settings)
	}
	if err == nil {
		err = search.Seed(ctx, starts, cubes, len(from) == 0 && (o.TimeLimit == 0 || time.Since(began) < o.TimeLimit))
	}
	if err != nil {
		if len(starts) > 0 {
			first = coarse.Lift(starts[0])
		}
		return nil, first, err
	}
	return &Optimizer{model: m, coarse: coarse, search: search, preset: preset, workers: o.Workers}, nil, nil
}

// Step runs one generation. If it is cancelled, nothing changes. An internal fault costs only the
// offspring that met it, and shows in Result.Fault.
func (o *Optimizer) Step(ctx context.Context) error { return o.search.Step(ctx) }

// Converged reports whether Options.Chi generations have passed without gain.
func (o *Optimizer) Converged() bool { return o.search.Converged() }

// Progress describes the best candidate so far.
func (o *Optimizer) Progress() Progress {
	best := o.Best()
	return Progress{
		Generation: best.generations, Evaluations: best.evaluations,
		Loops: best.Loops, Corners: best.Corners, Fidelity: best.Fidelity,
	}
}

// Best returns the best candidate so far.
func (o *Optimizer) Best() Candidate { return o.candidate(o.search.Best()) }

// Population returns the current candidates, best first.
func (o *Optimizer) Population() []Candidate {
	var population []Candidate
	for _, x := range o.search.Population() {
		population = append(population, o.candidate(x))
	}
	return population
}

func (o *Optimizer) runnersUp() (others []Candidate) {
	for _, x := range o.search.RunnersUp() {
		others = append(others, o.candidate(x))
	}
	return others
}

// Candidate is a valid structure that a search has met. It is small and never changes.
type Candidate struct {
	Fidelity       float64 // on the simplified mesh
	Loops, Corners int

	model                    *Model
	coarse                   *remesh.Coarse
	individual               *evolve.Individual
	preset                   preset
	fault                    error           // of the search so far
	hurry                    <-chan struct{} // see primal.Options
	pathsOnly                bool            // redrawing the loops is left to the caller
	generations, evaluations int
	workers                  int
}

func (o *Optimizer) candidate(x *evolve.Individual) Candidate {
	c := Candidate{
		Fidelity: x.Sketch.Fidelity, Loops: len(x.Loops), Corners: len(x.Sketch.Corners),
		model: o.model, coarse: o.coarse, individual: x, preset: o.preset, fault: o.search.Fault(), workers: o.workers,
	}
	c.generations, c.evaluations = o.search.Count()
	return c
}

// Result carries the candidate to the model's own mesh and draws its segmentation there. The
// segmentation has passed Validate.
func (c Candidate) Result(ctx context.Context) (*Result, error) {
	ctx = chunks.WithWorkers(ctx, c.workers)
	r, err := checked(func() (*Result, error) { return c.preset.draw(ctx, c) })
	if err != nil && ctx.Err() == nil {
		// The loops are still good, and the paper's way to draw them shares little with polishing.
		c.fault = cmp.Or(c.fault, err)
		r, err = checked(func() (*Result, error) { return c.drawPlainly(ctx) })
	}
	if err != nil {
		return nil, err
	}
	r.Generations, r.Evaluations = c.generations, c.evaluations
	if c.fault != nil {
		r.Fault = fmt.Errorf("the result is valid, but a fault in Loopcube may have made it worse; please report this with the model: %w", c.fault)
	}
	return r, nil
}

// checked returns what draw returns, unless it panics or its segmentation is not valid.
func checked(draw func() (*Result, error)) (r *Result, err error) {
	err = fault.Catch(func() (err error) {
		if r, err = draw(); err != nil || hasFlatTriangle(r.Model.Mesh) {
			return err
		}
		return r.Segmentation.Validate()
	})
	return r, err
}

// hasFlatTriangle reports whether a triangle has no area. Package meshio leaves none, but a program's
// own mesh may, and then Validate refuses any segmentation of it.
func hasFlatTriangle(m *mesh.Mesh) bool {
	for f := range mesh.Face(len(m.Triangles)) {
		if m.AreaNormal(f) == (mesh.Vec{}) {
			return true
		}
	}
	return false
}

// guidance makes the corners and borders on the model's mesh start from those that the search found.
func (c Candidate) guidance() primal.Options {
	guide := make([]uint8, len(c.coarse.Mesh.Points))
	for _, border := range c.individual.Sketch.Borders {
		for _, v := range border.Vertices {
			guide[v] |= 1<<border.Left | 1<<border.Right
		}
	}
	o := primal.Options{Guide: c.coarse.Spread(guide), Creases: true, Hurry: c.hurry}
	for _, corner := range c.individual.Sketch.Corners {
		if corner.Vertex >= 0 {
			o.Hints = append(o.Hints, c.coarse.FineVertex(corner.Vertex))
		}
	}
	return o
}
