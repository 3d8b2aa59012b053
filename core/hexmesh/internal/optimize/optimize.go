// Package optimize moves the vertices of a grid until its cells are valid and well shaped.
//
// Vertices of the boundary slide on their own face or curve. Cells are minimized in blocks, by L-BFGS with the
// barrier of Garanzha and others, "Foldover-free maps in 50 lines of code" (2021). A block that is good
// already costs one evaluation. The work is bounded, so Improve may leave cells poor, or inverted.
package optimize

import (
	"context"
	"sync/atomic"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/grid"
	"loopcube/core/internal/chunks"
	"loopcube/core/internal/nearest"
)

// Options steers Improve.
type Options struct {
	Tolerance float64 // how far the boundary may be from the model
	// Insistence is how often the mesh was found too far from the model. Each time ties it more firmly.
	Insistence int
	Start      Start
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

// Levels of a cell's fitness, which is about its scaled Jacobian.
const (
	flat = 1e-3 // up to which it counts as tangled
	fit  = 0.21 // below which it counts for more than the fit to the model
	poor = 0.5
	good = 0.7 // up to which it is polished
)

const (
	rough, fine = 1e-3, 1e-4 // the gains per cell and step at which a pass over all cells ends, and one round poor cells
	localSteps  = 25         // of one minimization round poor cells
)

// optimizer works on one grid. Each of its stages marks some vertices, and has each minimize the blocks of their
// cells: smooth in passes over all, untangle round the inverted, polish and rescue round the poorest.
type optimizer struct {
	*grid.Grid
	Options
	stars   grid.Stars
	rest    [][3]float32 // per cell, the lengths of its directions on the polycube
	place   [][3]float32 // per cell, its first corner there
	fitness []float64    // per cell, kept up to date by whatever moves a vertex
	leash   float64
	ties    map[int32][]tie // by cell
	blockOf []int32         // per cell
	blocks  []*block        // one per worker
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
	o.fitness, o.place = make([]float64, len(g.Cells)), make([][3]float32, len(g.Cells))
	chunks.Each(ctx, len(g.Cells), blockCells, func(from, to int) {
		var f cell.Edges
		for c := from; c < to; c++ {
			f.Read(sizes, &g.Cells[c])
			o.rest[c] = [3]float32{float32(f.Length(0)), float32(f.Length(1)), float32(f.Length(2))}
			at := g.Rest.At(g.Cells[c][0])
			o.place[c] = [3]float32{float32(at.X), float32(at.Y), float32(at.Z)}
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
	const safeTaper = 0.13
	const ratio = 1 / (safeTaper * safeTaper)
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
