// Package optimize moves the vertices of a grid until its cells are valid and well shaped.
//
// Vertices of the boundary slide on their own face or curve. Cells are minimized in blocks, by L-BFGS with the
// barrier of Garanzha and others, "Foldover-free maps in 50 lines of code" (2021). A block that is good
// already costs one evaluation. The work is bounded, so Improve may leave cells poor, or inverted.
package optimize

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/grid"
	"loopcube/core/hexmesh/internal/model"
	"loopcube/core/internal/chunks"
	"loopcube/core/internal/nearest"
)

// Options steers Improve.
type Options struct {
	Tolerance float64 // how far the boundary may be from the model
	// Insistence is how often the mesh was found too far from the model. Each time ties it more firmly.
	Insistence int
	Start      Start
	Workers    int // 0 for one per core
	Progress   func(done float64)
}

// Start says what a grid has been through.
type Start uint8

// The starts.
const (
	Fresh      Start = iota // it comes from the lattice
	Subdivided              // it was improved, and then all its cells were cut
	Refined                 // it was improved, and then cut where it was far from the model
)

const (
	flat          = 1e-3       // the quality up to which a cell counts as tangled
	fit           = 0.21       // the quality below which cells count for more than the fit to the model
	good          = 0.7        // the quality up to which cells are polished
	rough, fine   = 1e-3, 1e-4 // the gains per cell and step at which a pass over all cells ends, and one round poor cells
	stride, gain  = 0.1, 0.015 // by how much polishing aims above the poorest cell, and must raise it to go on
	softBarrier   = 0.2        // the epsilon with which untangling starts, in volumes of the target box
	untanglingBox = 1
)

// smoothing is the energy of the passes over the whole mesh.
var smoothing = energy{box: 0.6, angle: 0.6, hinge: 0.5, limit: 2.5, taper: 2}

// rescuing is the energy that cares for little but keeping cells fit.
var rescuing = energy{box: 0.3, angle: 0.1, hinge: 10, limit: 1 / ((fit + 0.04) * (fit + 0.04)), taper: 10}

// The schedule: one pass with a soft barrier, which lets cells through each other, then passes of smoothing. Only
// the first of those takes in the cells that are settled.
const (
	firstBarrier, firstSteps = 0.3, 15
	fullPasses, fullSteps    = 2, 18
	mostPasses, passGain     = 9, 0.004 // further passes, while each raises the mean fitness by so much
	briefPasses, briefSteps  = 2, 8     // for a finer copy of an improved grid
	localPasses              = 3        // round the places where it was cut for its fit
	settled                  = 0.92     // the fitness above which a cell rests, unless a poorer one is near
	strain                   = 0.8      // of the tolerance: the gap from which a cell does not rest
	mostEffort               = 4        // of untangling between passes; twice that at the end
)

type optimizer struct {
	*grid.Grid
	Options
	stars   grid.Stars
	rest    [][3]float32 // per cell, the lengths of its directions on the polycube
	fitness []float64    // per cell, kept up to date by whatever moves a vertex
	leash   float64
	ties    map[int32][]tie // by cell
	blockOf []int32         // per cell
	blocks  []*block        // per worker
	stalls  int             // of untangling
	calls   int
	work    atomic.Int64 // evaluations of a cell, so far
}

// newOptimizer returns one whose cells want the sizes that they have at some positions.
func newOptimizer(ctx context.Context, g *grid.Grid, sizes nearest.Coordinates, options Options) *optimizer {
	o := &optimizer{
		Grid: g, Options: options, stars: grid.NewStars(g.Cells, g.X.Len()), rest: make([][3]float32, len(g.Cells)),
		leash: leashShare * options.Tolerance, ties: map[int32][]tie{}, blockOf: make([]int32, len(g.Cells)),
	}
	g.Loose = append(g.Loose, make([]uint8, len(g.Anchors)-len(g.Loose))...)
	o.fitness = make([]float64, len(g.Cells))
	chunks.Each(ctx, o.Workers, len(g.Cells), blockCells, func(from, to int) {
		var f cell.Edges
		for c := from; c < to; c++ {
			f.Read(sizes, &g.Cells[c])
			o.rest[c] = [3]float32{float32(f.Length(0)), float32(f.Length(1)), float32(f.Length(2))}
			o.rate(int32(c))
		}
	})
	return o
}

// Improve optimizes a grid in place. It returns its work, in evaluations of a cell.
func Improve(ctx context.Context, g *grid.Grid, options Options) int64 {
	sizes := g.Rest
	if options.Start == Refined {
		sizes = g.X
	}
	o := newOptimizer(ctx, g, sizes, options)
	if o.smooth(ctx) && o.untangle(ctx, 2*mostEffort) && o.below(flat) == nil {
		o.polish(ctx)
		o.rescue(ctx)
	}
	return o.work.Load()
}

// smooth runs the schedule, and reports whether the mesh is worth more work.
func (o *optimizer) smooth(ctx context.Context) bool {
	passes, steps := fullPasses, fullSteps
	switch o.Start {
	case Fresh:
		o.retie(ctx)
		o.each(ctx, o.near(o.below(settled), 2), func(b *block) { b.minimize(ctx, energy{box: 1, epsilon: firstBarrier}, firstSteps, rough) })
	case Subdivided:
		o.reseat(fit)
		passes, steps = briefPasses, briefSteps
	case Refined:
		o.reseat(fit)
		passes = localPasses
	}
	for pass, mean, gain := 0, 0.0, 0.0; (pass < passes || pass < mostPasses && gain > passGain) && ctx.Err() == nil; pass++ {
		o.Progress(0.8 * min(float64(pass)/float64(passes), 1))
		if !o.untangle(ctx, min(pass, mostEffort)) {
			return false
		}
		if o.Start != Subdivided {
			o.retie(ctx)
		}
		var marks []bool
		if o.Start == Refined {
			marks = o.near(slices.Concat(o.strained(strain), o.below(good-0.2), o.looseCells()), 3)
		} else if pass > 0 {
			marks = o.near(append(o.strained(strain), o.below(settled)...), 2)
		}
		o.each(ctx, marks, func(b *block) { b.minimize(ctx, smoothing, steps, rough) })
		if o.Start == Fresh {
			before := mean
			mean = stat.Mean(o.fitness, nil)
			if gain = mean - before; pass >= mostEffort && o.below(flat) != nil {
				gain = 0
			}
		}
	}
	o.Progress(0.8)
	return true
}

// spent reports whether the mesh has had all the work that is likely to pay.
func (o *optimizer) spent() bool {
	const perCell, base = 350, 10_000_000
	return o.work.Load() > base+perCell*int64(len(o.Cells))
}

func (o *optimizer) depth(c int32) float64 {
	if len(o.Depth) == 0 {
		return 0
	}
	return o.Depth[c]
}

// rate notes a cell's fitness: its quality, or less if it tapers. The limits of a faithful mesh are 0.2 and 0.1.
func (o *optimizer) rate(c int32) float64 {
	const safeTaper, ratio = 0.13, 1 / (0.13 * 0.13)
	var f cell.Edges
	f.Read(o.X, &o.Cells[c])
	fitness := f.Quality()
	if (f.MayTaper(0, ratio) || f.MayTaper(1, ratio) || f.MayTaper(2, ratio)) && f.Taper() < safeTaper && o.depth(c) == 0 {
		fitness = min(fitness, 2*f.Taper())
	}
	o.fitness[c] = fitness
	return fitness
}

// below returns the cells whose fitness is not above a bound.
func (o *optimizer) below(bound float64) (cells []int32) {
	for c, fitness := range o.fitness {
		if !(fitness > bound) {
			cells = append(cells, int32(c))
		}
	}
	return cells
}

// untangle works round the inverted cells; with more effort for longer, and it lets their vertices go. It
// reports false if so many resist that the mesh is not worth more work.
func (o *optimizer) untangle(ctx context.Context, effort int) bool {
	const (
		hopeless      = 0.02 // of the cells, if so many resist the first attempt
		dwindle       = 1.8  // by which that falls with each pass
		stallsPerRing = 3    // after so many stalled attempts, the vertices of one more ring are let go
		stalled       = 0.7  // of the inverted cells, if that many are left after an attempt
	)
	tangled := o.below(flat)
	for attempt := 0; attempt <= effort && len(tangled) > 0 && ctx.Err() == nil; attempt++ {
		o.each(ctx, o.near(tangled, 2+min(attempt, 2)), func(b *block) {
			e := energy{box: untanglingBox, epsilon: softBarrier}
			for round, count := 0, len(b.cells); round < 7; round++ {
				b.minimize(ctx, e, 25, fine)
				before := count
				if _, count = b.least(); count == 0 || round > 1 && float64(count) > 0.9*float64(before) {
					break
				}
				e.epsilon /= 3
			}
		})
		before := len(tangled)
		tangled = o.below(flat)
		if limit := hopeless * float64(max(len(o.Cells), 20_000)); float64(len(tangled)) > limit/math.Pow(dwindle, float64(min(effort, mostEffort))) || o.spent() {
			return false
		}
		if float64(len(tangled)) <= stalled*float64(before) || effort == 0 {
			continue
		}
		o.stalls++
		o.release(tangled, min(o.stalls/stallsPerRing, 3), min(model.OnFace+model.Kind(attempt+effort-1), model.OnCorner))
	}
	return ctx.Err() == nil
}

// polish raises the poorest cells of each neighbourhood, for as long as that pays.
func (o *optimizer) polish(ctx context.Context) {
	const worstRounds, worstRings = 5, 3 // for the poorest cells of all
	for range 3 {
		o.reseat(0.1)
		if !o.tighten() {
			break
		}
		o.each(ctx, o.near(o.looseCells(), 1), func(b *block) { b.attempt(ctx, smoothing, 25) })
	}
	for _, bound := range [...]float64{good - 0.1, good - 0.2} {
		o.raise(ctx, bound, 1)
	}
	for round, least := 0, floats.Min(o.fitness); round < worstRounds && least < good-stride/2 && ctx.Err() == nil; round++ {
		o.retie(ctx)
		o.raise(ctx, least+stride/2, worstRings)
		before := least
		if least = floats.Min(o.fitness); least < before+gain/2 {
			break
		}
	}
}

// raise works on the cells below a bound, and on some rings of cells round them.
func (o *optimizer) raise(ctx context.Context, bound float64, rings int) {
	o.each(ctx, o.near(o.below(bound), rings), func(b *block) {
		e := smoothing
		e.hinge, e.taper = 60, 20
		least, _ := b.least()
		for round := 0; round < 3 && least < good; round++ {
			aim, before := min(max(least+stride, fit+stride), good), least
			e.limit = 1 / (aim * aim)
			if least = b.attempt(ctx, e, 25); least < before+gain {
				break
			}
		}
	})
}

// rescue lets go of the vertices of unfit cells, by no more than it takes: first those on faces, which cost no
// sharp edge.
func (o *optimizer) rescue(ctx context.Context) {
	const rounds = 8
	for round := 0; round < rounds && ctx.Err() == nil && !o.spent(); round++ {
		unfit := o.below(fit)
		if len(unfit) == 0 {
			break
		}
		o.release(unfit, 0, min(model.OnFace+model.Kind(round/2), model.OnCorner))
		o.each(ctx, o.near(unfit, 2), func(b *block) { b.attempt(ctx, rescuing, 40) })
	}
	o.reseat(fit)
}
