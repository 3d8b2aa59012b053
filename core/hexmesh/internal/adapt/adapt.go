// Package adapt is the mesher's one loop. It gives a mesh one cost, looks where that is highest, tries the edits
// that suit the place, and keeps what lowers the cost. From the cheapest to the dearest, the edits are: moving
// vertices, a pillow or a release at one place, splitting or collapsing sheets, a finer lattice, and another
// segmentation or frame. budget.go decides which of the dear ones are worth their work.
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
	// Next returns the start of a try, counting from 0, or nil if there are no more. It is told the start of the best
	// mesh so far, if there is one, and the costliest places of that.
	Next func(ctx context.Context, try int, best *Start, places []r3.Vec) (*Start, error)
	// Reframed, if set, returns a start in a frame that follows the part, or nil if there is none.
	Reframed func(ctx context.Context) (*Start, error)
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

// run is the state of one search.
type run struct {
	Options
	best    *draft
	reserve *draft // the most promising of the others, if that was not repaired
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
	for r.best == nil && !r.ended && (!r.Spare || r.starts == 0) {
		if err := r.resegment(ctx); err != nil {
			return nil, err
		}
	}
	if r.best == nil {
		return nil, r.failure
	}
	for more := true; more && !r.late() && !r.givesUp(); {
		var err error
		if more, err = r.step(ctx); err != nil {
			return nil, err
		}
	}
	return r.finish(ctx)
}

// step makes the edit that is most likely to pay, and reports whether there was any.
func (r *run) step(ctx context.Context) (bool, error) {
	d := r.best
	if d.repaired && !r.worthwhile() {
		return false, nil
	}
	// Another draft takes about as much work as this one did, and a finer one less for each cell.
	const workPower = 0.7
	cells, work := r.finerCount(d), float64(d.work())
	finer := cells > 0 && r.affords(work*math.Pow(cells/d.asked, workPower))
	anew := r.affords(work + r.scale*d.start.work())
	other := anew && !r.ended && d.misfit() && (d.repaired || r.idle == 0)
	switch {
	case d.repaired && d.unfit() > 0 && r.reserve != nil:
		next := r.reserve
		r.reserve = nil
		r.keep(r.repair(ctx, next))
		return true, ctx.Err()
	// Slanted walls and blades trouble a draft more often than anything else.
	case anew && r.Reframed != nil && (!d.repaired || !finer || d.refinements > 0):
		return true, r.reframe(ctx)
	// A finer lattice helps more often than another segmentation.
	case finer && (!other || !d.repaired || r.starts > d.refinements):
		d.refinements++
		return true, r.try(ctx, d.start, cells)
	case other:
		return true, r.resegment(ctx)
	case !d.repaired:
		r.best = r.repair(ctx, d)
		return true, ctx.Err()
	}
	return false, nil
}

// resegment tries the next segmentation, as finely as the best so far.
func (r *run) resegment(ctx context.Context) error {
	cells := r.Share * usualCells
	var best *Start
	var places []r3.Vec
	if r.best != nil {
		cells, best, places = r.best.asked, r.best.start, r.best.worstPlaces()
	}
	if r.starts > 0 {
		r.report("trying another segmentation")
	}
	s, err := r.Next(ctx, r.starts, best, places)
	r.starts++
	r.ended = s == nil && err == nil || r.starts == mostStarts
	if s == nil {
		return r.tolerate(ctx, err)
	}
	defer func() { r.work += r.scale * s.work() }() // The first try sets the scale.
	return r.try(ctx, s, cells)
}

// reframe tries the start in another frame, once.
func (r *run) reframe(ctx context.Context) error {
	r.report("trying a frame that follows the part")
	s, err := r.Reframed(ctx)
	if r.Reframed = nil; s == nil {
		return r.tolerate(ctx, err)
	}
	r.work += r.scale * s.work()
	idle := r.idle
	err = r.try(ctx, s, r.best.asked)
	r.idle = min(r.idle, idle) // Its loss says nothing of the other edits.
	return err
}

// try meshes a start, and keeps the result if it is the best.
func (r *run) try(ctx context.Context, s *Start, cells float64) error {
	const leastScale = 0.1
	r.report("filling the polycube")
	d, err := r.newDraft(ctx, s, cells)
	if err == nil {
		if r.work += float64(d.work()); r.best == nil {
			r.scale = min(max(float64(len(d.Cells))/usualCells/math.Sqrt(r.Share), leastScale), 1)
		}
		if r.promising(d) {
			d = r.repair(ctx, d)
		}
	}
	const visible = 0.2
	r.idle++
	if err == nil && (r.best == nil || d.standing() < r.best.standing()-visible) {
		r.idle = 0
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if (err != nil || !r.keep(d)) && r.best != nil && r.best.start == s {
		r.best.outdid = cells
	}
	return r.tolerate(ctx, err)
}

// keep makes a draft the best if it is, and reports that. The other one may go into reserve.
func (r *run) keep(d *draft) bool {
	wins := r.best == nil || d.beats(r.best)
	if wins && r.best != nil {
		d.refinements = r.best.refinements
	}
	if wins {
		r.best, d = d, r.best
	}
	if d != nil && !d.repaired && !d.wrecked() && (r.reserve == nil || d.rough < r.reserve.rough) {
		r.reserve = d
	}
	return wins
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
