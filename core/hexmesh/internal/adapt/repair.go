package adapt

import (
	"context"
	"slices"

	"loopcube/core/hexmesh/internal/optimize"
)

// repair returns a draft after the edits that keep its lattice. The energy is not quite the cost, so a step may end
// worse, as by trading a gap for an angle. The next may then mend both, and the best on the way is returned.
func (r *run) repair(ctx context.Context, d *draft) *draft {
	const collapseRounds, splitRounds, gapRounds = 2, 5, 3
	if d.repaired = true; d.exact || d.wrecked() {
		return d
	}
	r.report("mending the worst cells")
	began := d.work()
	if c := &d.start.Constraints; c.Size == 0 && c.Around == 0 && c.Through == 0 && c.Local == nil && c.Across == nil {
		d = r.repeated(ctx, d, (*draft).collapse, collapseRounds)
	}
	// The rings round a hole, and the rows along a horn, take several rounds.
	d = r.repeated(ctx, d, (*draft).split, splitRounds)
	r.watch("sheets", d)
	d.uncross(ctx)
	best := d
	for round := 1; ; round++ {
		d = r.mended(ctx, d, mendWork*max(float64(len(d.Cells))/usualCells, r.scale), 4*uneven)
		if r.watch("mended", d); d.safety() < best.safety() {
			best = d
		}
		if round == gapRounds || d.reach() <= 1 || !r.affords(2*float64(d.work()-began)) {
			break
		}
		before := d
		if d = r.repeated(ctx, d, (*draft).split, splitRounds); d == before {
			break
		}
	}
	// Brief rounds on the unfit cells alone, for as long as they get fewer.
	for unfit := len(d.Cells); best.unfit() > 0 && best.unfit() < unfit && ctx.Err() == nil; {
		rescued := *best
		rescued.floors, rescued.spent, unfit = nil, d.work()-best.Work(), best.unfit()
		if d = r.mended(ctx, &rescued, rescueWork, hopeless/10); d.safety() < best.safety() {
			best = d
		}
	}
	r.work += float64(d.work() - began)
	best.spent = d.work() - best.Work()
	return best
}

// repeated returns a draft after an edit of its sheets was made for as long as that promised more. The edit returns
// nil if it finds nothing to do.
func (r *run) repeated(ctx context.Context, d *draft, edit func(*draft, context.Context) *draft, rounds int) *draft {
	for ; rounds > 0 && !r.late(); rounds-- {
		next := edit(d, ctx)
		if next == nil {
			break
		}
		if next.promise() >= d.promise() {
			d.spent = next.work() - d.Work()
			break
		}
		// Each round untangles anew, which is dear.
		if d = next; len(d.Tangled()) > fewTangled {
			break
		}
	}
	return d
}

// fewTangled is the number of cells that are untangled in passing.
const fewTangled = 20

// mended returns a copy of a draft after some work on local edits, untangled, and with the cells optimized that cost
// more than a floor.
func (r *run) mended(ctx context.Context, from *draft, work, floor float64) *draft {
	const untangleAttempts = 12
	d := *from
	d.floors = slices.Clone(d.floors)
	d.adopt(ctx, from.Clone())
	d.mend(ctx, int64(work), r.late)
	d.Untangle(ctx, untangleAttempts)
	d.Improve(ctx, d.Near(d.Costlier(floor), 1), optimize.Effort{Passes: 4, Gain: 0.03})
	d.uncross(ctx)
	return &d
}
