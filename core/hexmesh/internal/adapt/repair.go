package adapt

import (
	"context"

	"loopcube/core/hexmesh/internal/optimize"
)

// repair returns a draft after the edits that keep its lattice.
func (r *run) repair(ctx context.Context, d *draft) *draft {
	const sheetRounds, gapRounds = 5, 3
	if d.repaired = true; d.exact || d.wrecked() {
		return d
	}
	r.report("mending the worst cells")
	began := d.work()
	repeat := func(rounds int, edit func(*draft, context.Context) *draft) (changed bool) {
		first := d
		for before := (*draft)(nil); rounds > 0 && d != before && !r.late(); rounds-- {
			before, d = d, d.orBetter(edit(d, ctx))
		}
		return d != first
	}
	if c := &d.start.Constraints; c.Size == 0 && c.Around == 0 && c.Through == 0 && c.Local == nil && c.Across == nil {
		repeat(2, (*draft).collapse)
	}
	// The rings round a hole, and the rows along a horn, take several rounds.
	repeat(sheetRounds, (*draft).split)
	r.watch("sheets", d)
	for round := range gapRounds {
		d = r.mended(ctx, d, mendWork*max(float64(len(d.Cells))/usualCells, r.scale), 4*uneven)
		r.watch("mended", d)
		if round == gapRounds-1 || d.reach() <= 1 || !r.affords(2*float64(d.work()-began)) || !repeat(sheetRounds, (*draft).split) {
			break
		}
	}
	r.work += float64(d.work() - began)
	return d
}

// mended returns a draft after some work on local edits, untangled, and with the cells optimized that cost more than
// a floor. The energy is not quite the cost, so that may end worse; the draft then stays as it was.
func (r *run) mended(ctx context.Context, from *draft, work, floor float64) *draft {
	const untangleAttempts = 12
	d := *from
	d.adopt(ctx, from.Clone())
	d.mend(ctx, int64(work), r.late)
	d.Untangle(ctx, untangleAttempts)
	d.Improve(ctx, d.Near(d.Costlier(floor), 1), optimize.Effort{Passes: 4, Gain: 0.03})
	if d.uncross(ctx); d.safety() < from.safety() {
		return &d
	}
	// The horns that the mesh slid off are known now.
	from.Witnesses, from.floors, from.spent = d.Witnesses, d.floors[:min(len(d.floors), len(from.Cells))], d.work()-from.Work()
	from.adopt(ctx, from.Mesh)
	from.uncross(ctx)
	return from
}

// orBetter returns the other draft if there is one and it promises more. Either way the work of both is counted.
func (d *draft) orBetter(other *draft) *draft {
	if other == nil {
		return d
	}
	if other.promise() < d.promise() {
		return other
	}
	d.spent = other.work() - d.Work()
	return d
}
