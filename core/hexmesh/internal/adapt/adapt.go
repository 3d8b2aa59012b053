// Package adapt is the mesher's one loop. It gives a mesh one cost, looks where that is highest, tries the edits
// that suit the place, and keeps what lowers the cost. From the cheapest to the dearest, the edits are: moving
// vertices, a pillow or a release at one place, splitting or collapsing sheets, a finer lattice, and another
// segmentation.
//
// Work is counted, not timed, so the result depends on the input alone.
package adapt

import (
	"context"
	"errors"
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/lattice"
	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/topology"
)

// Start is a mapped segmentation, and what is asked of its mesh. If that is neither Cells nor Size, the loop
// chooses the count.
type Start struct {
	Polycube    *lattice.Polycube
	Constraints lattice.Constraints
	Periods     []geometry.Period
}

// ErrNoMatch says that the two faces of a period have different patterns of quads.
var ErrNoMatch = errors.New("they got different patterns of cells")

// Options steer Run.
type Options struct {
	// Next returns the start of a try, counting from 0, and is told the costliest places of the best mesh so far.
	// It returns nil if there are no more.
	Next func(ctx context.Context, try int, places []r3.Vec) (*Start, error)
	// Share is the part of a whole that this solid is. It gets that part of the cells.
	Share float64
	// Spent is the share of the work of a search that other runs on the same solid have used up.
	Spent float64
	// Spare says that there is another way to mesh the solid, so that a bad beginning is not worth pursuing.
	Spare bool
	// Deadline, unless it is zero, is when no further edit begins.
	Deadline time.Time
	Progress func(stage string, done float64)
	// Watch, if set, sees the mesh after each stage, and each cell's cost. It must keep neither.
	Watch func(stage string, s *Start, m *topology.Mesh, costs []float64)
}

// Outcome is a mesh, how it was optimized, and its cost.
type Outcome struct {
	Mesh    *topology.Mesh
	Options optimize.Options
	Cost    float64
}

// Result is the mesh of least cost.
type Result struct {
	Outcome
	Start   *Start
	Spent   float64 // with this run
	Hurried bool    // the deadline cut the search short
}

// Counts of cells, where the loop chooses them.
const (
	usualCells = 20_000  // of the first lattice: enough for most parts, and done in a second or two
	mostCells  = 150_000 // at the default tolerance; a tighter one allows more
)

// Work, in evaluations of a cell, for a mesh of the usual count. A million take about a third of a second.
const (
	searchWork = 45e6 // after which no other lattice or segmentation is tried
	startWork  = 5e6  // that another segmentation counts as
	mendWork   = 4e6  // for the local edits of each draft
	finalWork  = 8e6  // and for those of the best
	mostStarts = 6
)

// rescueShare is how many times searchWork may be spent while there is no valid mesh within the tolerance.
const rescueShare = 1.7

// run is the state of one search.
type run struct {
	Options
	best    *draft
	work    float64
	scale   float64 // of all amounts of work: a small mesh gets less
	idle    int     // tries since the cost last fell visibly
	starts  int
	ended   bool  // there is no other segmentation
	failure error // why the first start gave no mesh
	hurried bool
}

// Run searches for the mesh of least cost.
func Run(ctx context.Context, o Options) (*Result, error) {
	r := &run{Options: o}
	for r.best == nil && !r.ended {
		if err := r.resegment(ctx); err != nil {
			return nil, err
		}
	}
	if r.best == nil {
		return nil, r.failure
	}
	for r.worthwhile() {
		var err error
		// A finer lattice helps more often than another segmentation, so it has the first turn.
		switch cells := r.finerCount(r.best); {
		case cells > 0 && (r.ended || !r.best.misfit() || r.best.coarse() || r.starts > r.best.refinements):
			r.best.refinements++
			err = r.try(ctx, r.best.start, cells)
		case !r.ended && r.best.misfit():
			err = r.resegment(ctx)
		default:
			return r.finish(ctx)
		}
		if err != nil {
			return nil, err
		}
	}
	return r.finish(ctx)
}

// worthwhile reports whether the best mesh leaves enough to gain for the work that another would take.
func (r *run) worthwhile() bool {
	const content, dearer = 2.1, 0.4 // a cost that is left alone at first, and by how much more at the end of the search
	if r.late() || r.givesUp() {
		return false
	}
	if r.best.unfit() > 0 || r.best.reach() > 1 {
		return r.spent() < rescueShare
	}
	const patience = 2 // tries in a row that gain little
	bound := content + dearer*r.spent()
	if r.best.HasKnifeEdge() {
		bound += dearer // The rows beside it are poor in any mesh.
	}
	return r.spent() < 1 && r.idle < patience && r.best.cost() > bound
}

// givesUp reports whether the search is so far off that another way to mesh the solid will likely do better.
func (r *run) givesUp() bool {
	const farOff, share = 5, 0.35 // in cost; of searchWork, by this run
	return r.Spare && (r.best.cost() > farOff || r.spent()-r.Spent > share)
}

// spent returns the share of searchWork that is used up.
func (r *run) spent() float64 { return r.Spent + r.work/(r.scale*searchWork) }

func (r *run) late() bool {
	r.hurried = r.hurried || !r.Deadline.IsZero() && time.Now().After(r.Deadline)
	return r.hurried
}

// finerCount returns that of a finer lattice than a draft, or 0 if none is allowed, or one has lost already.
func (r *run) finerCount(d *draft) float64 {
	const step, leap, steepest = 2.2, 3.2, 8 // factors on the count
	const usualTolerance = 0.005
	c := &d.start.Constraints
	if c.Cells > 0 || c.Size > 0 || d.outdidFiner || d.wrecked() {
		return 0
	}
	most := min(r.Share*mostCells*max(math.Pow(usualTolerance*c.Span/c.Tolerance, 1.5), 1), float64(c.Limit)/2)
	// The gap at a chord falls with the square of its length.
	factor := step
	if d.coarse() {
		factor = leap
	}
	if !d.misfit() {
		factor = min(max(math.Pow(d.Gap()/(0.7*d.Tolerance), 1.5), step), steepest)
	}
	if factor = min(factor, most/float64(len(d.Cells)*d.parts*d.parts*d.parts)); factor < math.Sqrt(step) {
		return 0
	}
	return factor * d.asked
}

// resegment tries the next segmentation, as finely as the best so far.
func (r *run) resegment(ctx context.Context) error {
	cells := r.Share * usualCells
	var places []r3.Vec
	if r.best != nil {
		cells, places = r.best.asked, r.best.worstPlaces()
	}
	if r.starts > 0 {
		r.report("trying another segmentation")
	}
	s, err := r.Next(ctx, r.starts, places)
	r.work += r.scale * startWork * float64(min(r.starts, 1))
	r.starts++
	r.ended = s == nil && err == nil || r.starts == mostStarts
	if s == nil {
		return r.tolerate(ctx, err)
	}
	return r.try(ctx, s, cells)
}

// try meshes a start, and keeps the result if it is the best.
func (r *run) try(ctx context.Context, s *Start, cells float64) error {
	r.report("filling the polycube")
	d, err := r.newDraft(ctx, s, cells)
	if err == nil {
		const leastScale = 0.1
		if r.best == nil {
			r.scale = min(max(float64(len(d.Cells))/usualCells, leastScale), 1)
		}
		r.report("mending the worst cells")
		d = r.repair(ctx, d)
		r.work += float64(d.work())
	}
	const visible = 0.2
	r.idle++
	if err == nil && (r.best == nil || d.total() < r.best.total()-visible) {
		r.idle = 0
	}
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err == nil && (r.best == nil || d.beats(r.best)):
		if r.best != nil {
			d.refinements = r.best.refinements
		}
		r.best = d
	case r.best != nil && r.best.start == s:
		r.best.outdidFiner = true
	}
	return r.tolerate(ctx, err)
}

// tolerate returns an error, unless another start may get round it.
func (r *run) tolerate(ctx context.Context, err error) error {
	if r.best == nil && err != nil && !errors.Is(err, lattice.ErrOverlap) && !errors.Is(err, ErrNoMatch) {
		return err
	}
	if r.failure == nil {
		r.failure = err
	}
	return ctx.Err()
}

// report tells of a stage. Since the end is not known, each further bit of work counts for less.
func (r *run) report(stage string) {
	const first, last, half = 0.1, 0.9, 8e6
	r.work++
	r.Progress(stage, first+(last-first)*r.work/(r.work+half))
}

func (r *run) watch(stage string, d *draft) {
	if r.Watch != nil {
		r.Watch(stage, d.start, d.Mesh, d.Costs())
	}
}
