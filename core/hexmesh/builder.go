package hexmesh

import (
	"cmp"
	"context"
	"errors"
	"math"

	"loopcube/core/hexmesh/internal/grid"
	"loopcube/core/hexmesh/internal/lattice"
	"loopcube/core/hexmesh/internal/layers"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/hexmesh/internal/model"
	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/refine"
	"loopcube/core/internal/chunks"
	"loopcube/core/internal/fault"
	"loopcube/core/primal"
)

const (
	// coarsest is the fewest cells of a mesh that is optimized in full, and then subdivided to the wanted count.
	coarsest = 25_000
	// attempts is how often a mesh that is not faithful is made, each time finer where the last one was off.
	attempts = 3
	// budget is the work, in evaluations of a cell, after which no attempt or cut is begun. It takes about 15 s.
	budget = 30_000_000
	// setback is the rise in shortfall from which cutting cells does not recover.
	setback = 0.2
	// fewGaps is the most places where a mesh is pulled back to the model. With more, its cells are too large.
	fewGaps = 60
)

var (
	errNoFiner = errors.New("the lattice is the same as before")
	errWorse   = errors.New("the finer lattice is worse than the last")
)

// builder holds what all attempts at one model share. An attempt runs the stages lattice, layers, optimize and
// measure; refine then cuts the cells where the mesh is off, or all of them for a large count.
type builder struct {
	Options
	tags
	model         *model.Model
	segmentations []*primal.Segmentation
	body          []bool  // per triangle, whether it is of a body that the solid is the space round; or nil
	span          float64 // the diagonal of that body, or 1
	tolerance     float64 // in diagonals of the whole
	divisions     int     // of each edge of the coarse mesh
	lastCells     int     // of the last lattice
	work          int64   // evaluations of a cell, so far
	done          float64
}

// candidate is a finished mesh.
type candidate struct {
	*Mesh
	failure error // its *InvertedError, if any
	grid    *grid.Grid
	report  *measure.Report
}

func newBuilder(ctx context.Context, shells []Shell, o Options) *builder {
	b := &builder{Options: o, tolerance: cmp.Or(o.Tolerance, DefaultTolerance) / 100}
	b.model, b.tags = newModel(ctx, shells, o.Ignored, b.tolerance)
	for _, s := range shells {
		b.segmentations = append(b.segmentations, s.Segmentation)
	}
	b.findBody()
	b.tolerance *= b.span
	cells := float64(o.Cells)
	if o.Size > 0 && !o.Outside {
		across := b.model.Unit / o.Size
		cells = b.model.Volume * across * across * across
	}
	b.divisions = max(int(math.Cbrt(min(cells, MaxCells)/coarsest)), 1)
	return b
}

func (b *builder) report(stage string, done float64) {
	if b.done = max(b.done, done); b.Progress != nil {
		b.Progress(stage, b.done)
	}
}

// search returns the best mesh of a few attempts.
func (b *builder) search(ctx context.Context) (best candidate, err error) {
	b.report("mapping the surface", 0)
	wishes := b.wishes()
	planner, err := lattice.NewPlanner(ctx, b.model, b.segmentations, wishes)
	if err != nil {
		return best, err
	}
	var coarse candidate
	for attempt := range attempts {
		last, c := coarse, candidate{}
		err := fault.Catch(func() (err error) {
			if coarse, err = b.attempt(ctx, planner, attempt); err != nil {
				return err
			}
			if attempt > 0 && coarse.shortfall(b.tolerance) > last.shortfall(b.tolerance)+setback {
				return errWorse
			}
			c, err = b.closeGaps(ctx, coarse, b.most(mostAdded))
			return err
		})
		if err != nil {
			if best.Mesh != nil && ctx.Err() == nil {
				break // A finer lattice was out of reach, or no help.
			}
			return best, err
		}
		better := best.Mesh == nil || c.shortfall(b.tolerance) < best.shortfall(b.tolerance)
		if better {
			best = c
		}
		if !better || len(c.Flaws) == 0 || b.work > budget || !narrow(planner, coarse, b.tolerance, wishes.Most > 0) {
			break
		}
	}
	if b.divisions > 1 && best.failure == nil {
		return b.finish(ctx, refine.Evenly(ctx, best.grid, b.divisions), optimize.Options{Start: optimize.Subdivided}, "refining the cells", 1)
	}
	return best, nil
}

// attempt makes one coarse mesh: its lattice, then its layers, then its shape.
func (b *builder) attempt(ctx context.Context, planner *lattice.Planner, attempt int) (candidate, error) {
	stage := "shaping the cells"
	if attempt > 0 {
		stage = "trying again, finer where the mesh was off"
	}
	b.report(stage, 0.15)
	g, err := b.layered(ctx, planner)
	if err == nil && attempt == 0 && b.Size == 0 && planner.Recount(len(g.Cells)) {
		g, err = b.layered(ctx, planner)
	}
	if err != nil {
		return candidate{}, err
	}
	if len(g.Cells) == b.lastCells {
		return candidate{}, errNoFiner
	}
	b.lastCells = len(g.Cells)
	c, err := b.finish(ctx, g, optimize.Options{Start: optimize.Fresh}, stage, b.done+(1-b.done)*0.7/float64(b.divisions))
	if _, first := b.sheets(g, planner.Rings); first != nil && err == nil {
		if g = refine.Grade(ctx, g, first); ctx.Err() != nil {
			return c, ctx.Err()
		}
		return b.finish(ctx, g, optimize.Options{Start: optimize.Refined}, stage, b.done)
	}
	return c, err
}

func (b *builder) layered(ctx context.Context, planner *lattice.Planner) (*grid.Grid, error) {
	g, err := planner.Build(ctx)
	if err != nil {
		return nil, err
	}
	depths, _ := b.sheets(g, planner.Rings)
	layers.Add(ctx, g, layers.Wishes{Wall: depths})
	return g, nil
}

// finish optimizes and measures a grid. Its progress rises to until.
func (b *builder) finish(ctx context.Context, g *grid.Grid, o optimize.Options, stage string, until float64) (candidate, error) {
	from := b.done
	o.Tolerance, o.Progress = b.tolerance, func(done float64) { b.report(stage, from+(until-from)*done) }
	if ctx.Err() == nil {
		b.work += optimize.Improve(ctx, g, o)
	}
	if err := ctx.Err(); err != nil {
		return candidate{}, err
	}
	c := b.measure(ctx, g)
	if ctx.Err() == nil && c.report.Inverted == nil && c.report.Overlapping != nil {
		optimize.Uncross(ctx, g, o)
		c = b.measure(ctx, g)
	}
	// A first cut gives better cells than pulling does, so that comes first where it may.
	uncut := o.Start == optimize.Fresh && b.most(mostAdded) > 0
	if r := c.report; ctx.Err() == nil && !uncut && c.failure == nil && r.Gap > b.tolerance && len(r.Gaps) <= fewGaps && optimize.Refit(ctx, g, o, r.Gaps) {
		c = b.measure(ctx, g)
	}
	return c, ctx.Err()
}

func (b *builder) measure(ctx context.Context, g *grid.Grid) candidate {
	h := measure.Mesh{X: g.X, Cells: g.Cells, Quads: g.Quads}
	c := candidate{grid: g}
	chunks.All(ctx, func() { c.report = measure.Of(ctx, h, b.model, min(b.tolerance, measure.LargestGap)) }, func() { c.Mesh = b.mesh(g) })
	c.failure = c.judge(c.report, b.model, b.tolerance)
	return c
}
