package core

import (
	"context"

	"loopcube/core/evolve"
	"loopcube/core/internal/remesh"
	"loopcube/core/loops"
	"loopcube/core/primal"
)

// Optimizer evolves loop structures one generation at a time, on a simplified copy of the model.
// Use it from one goroutine; the candidates that it hands out can go anywhere.
type Optimizer struct {
	model  *Model
	coarse *remesh.Coarse
	search *evolve.Search
	paper  bool
}

// NewOptimizer makes the first population. With no loops it finds its own start, a valid structure
// is continued, and a partial one is completed first. If there is no start within the budget the
// error is a *StartError.
func (m *Model) NewOptimizer(ctx context.Context, from []*loops.Loop, o Options) (*Optimizer, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	m = m.WithFeatures(o.features())
	if o.workers() > 1 {
		go m.surface() // every result needs it, and simplifying leaves a core idle
	}
	coarse, starts, err := m.starts(ctx, from, o)
	if err != nil {
		return nil, err
	}
	if o.Paper {
		// The paper searches on the mesh itself, so that its result is exactly what it measured.
		for i, ls := range starts {
			starts[i] = coarse.Lift(ls)
		}
		if coarse, err = remesh.Simplify(ctx, m.aligned(), len(m.Mesh.Triangles), nil); err != nil {
			return nil, err
		}
	}
	settings := o.settings()
	settings.Prices = m.pricesOn(coarse)
	search, err := evolve.New(coarse.Mesh, settings)
	if err != nil {
		return nil, err
	}
	cubes := 0
	if len(from) == 0 && m.Mesh.Genus() == 0 {
		// The fitted starts nearly always win; the paper has only its cubes.
		if cubes = 8; o.Paper {
			cubes = 100
		}
	}
	if err := search.Seed(ctx, starts, cubes, len(from) == 0); err != nil {
		return nil, err
	}
	return &Optimizer{model: m, coarse: coarse, search: search, paper: o.Paper}, nil
}

// Step runs one generation. If it is cancelled, nothing changes.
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

// Candidate is a valid structure that a search has met. It is small and never changes.
type Candidate struct {
	Fidelity       float64 // on the simplified mesh
	Loops, Corners int

	model                    *Model
	coarse                   *remesh.Coarse
	individual               *evolve.Individual
	paper                    bool
	generations, evaluations int
}

func (o *Optimizer) candidate(x *evolve.Individual) Candidate {
	c := Candidate{
		Fidelity: x.Sketch.Fidelity, Loops: len(x.Loops), Corners: len(x.Sketch.Corners),
		model: o.model, coarse: o.coarse, individual: x, paper: o.paper,
	}
	c.generations, c.evaluations = o.search.Count()
	return c
}

// Result carries the candidate to the model's own mesh and draws its segmentation there.
func (c Candidate) Result(ctx context.Context) (*Result, error) {
	ls, o := c.individual.Loops, primal.Options{Paper: true}
	if !c.paper {
		o = c.guidance()
		lifted, err := loops.Build(c.coarse.Fine, c.coarse.Lift(ls))
		if err != nil {
			return nil, err
		}
		if ls, err = lifted.Straighten(c.model.onCurves(o.Hints)); err != nil {
			return nil, err
		}
	}
	r, err := c.model.primalize(ctx, ls, o)
	if err != nil {
		return nil, err
	}
	r.Generations, r.Evaluations = c.generations, c.evaluations
	return r, nil
}

// guidance makes the corners and borders on the model's mesh start from those that the search found.
func (c Candidate) guidance() primal.Options {
	guide := make([]uint8, len(c.coarse.Mesh.Points))
	for _, border := range c.individual.Sketch.Borders {
		for _, v := range border.Vertices {
			guide[v] |= 1<<border.Left | 1<<border.Right
		}
	}
	o := primal.Options{Guide: c.coarse.Spread(guide)}
	for _, corner := range c.individual.Sketch.Corners {
		if corner.Vertex >= 0 {
			o.Hints = append(o.Hints, c.coarse.FineVertex(corner.Vertex))
		}
	}
	return o
}
