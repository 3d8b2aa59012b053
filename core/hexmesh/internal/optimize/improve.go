package optimize

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"loopcube/core/hexmesh/internal/topology"
)

// Effort bounds the work of Improve.
type Effort struct {
	Passes int     // at most
	Gain   float64 // the share of the energy that a pass must win, for another to follow
}

const (
	passSteps  = 14   // of one minimization; its preconditioner is stale by then
	stepGain   = 2e-3 // per cell and step, below which a minimization ends
	usualWorst = 100  // the cost up to which a cell raises that gain in proportion
	restless   = 0.25 // the change in a cell's cost, per root of that cost, from which the next pass takes it in again
)

// Improve lowers the energy, at first of the marked vertices, or of all if marks is nil. Each further pass takes
// in only the places that the last one changed. It puts released vertices back on the model where it can.
func (o *Optimizer) Improve(ctx context.Context, marks []bool, e Effort) {
	before := o.Costs()
	for pass := 0; pass < e.Passes && ctx.Err() == nil; pass++ {
		o.each(ctx, marks, func(b *block) {
			mean := 0.0
			for _, c := range b.cells {
				mean += min(o.shape[c], usualWorst) / float64(len(b.cells))
			}
			b.improve(ctx, passSteps, stepGain*max(mean/2, 1))
		})
		o.Reproject()
		o.retie(ctx)
		o.work.Add(setUpWork * int64(len(o.Quads)))
		costs := o.Costs()
		var changed []int32
		gain := 0.0
		for c, cost := range costs {
			change := math.Abs(cost - before[c])
			if gain += change; change > restless*math.Sqrt(cost+1) {
				changed = append(changed, int32(c))
			}
		}
		if changed == nil || gain < e.Gain*floats.Sum(costs) {
			return
		}
		before, marks = costs, o.Near(changed, 1)
	}
}

// Unsettled puts released vertices back on the model where that costs little, and marks the surroundings of the
// others, and of the cells that this has made costlier.
func (o *Optimizer) Unsettled() []bool {
	before := slices.Clone(o.shape)
	o.Reproject()
	var cells []int32
	for c, corners := range o.Cells {
		if o.shape[c]-before[c] > restless*math.Sqrt(before[c]+1) || slices.ContainsFunc(corners[:], func(v int32) bool { return o.States[v] == topology.Released }) {
			cells = append(cells, int32(c))
		}
	}
	return o.Near(cells, 1)
}

// Costlier returns the cells that cost more than a bound.
func (o *Optimizer) Costlier(bound float64) (cells []int32) {
	for c, cost := range o.Costs() {
		if cost > bound {
			cells = append(cells, int32(c))
		}
	}
	return slices.Clip(cells)
}
