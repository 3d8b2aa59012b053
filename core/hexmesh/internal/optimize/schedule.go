package optimize

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// smoothing is the energy of the passes over the whole mesh.
var smoothing = energy{box: 0.6, angle: 0.6, hinge: 0.5, limit: 2.5, taper: 2}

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
)

// smooth runs the schedule, and reports whether the mesh is worth more work.
func (o *optimizer) smooth(ctx context.Context) bool {
	passes, steps := fullPasses, fullSteps
	switch o.Start {
	case Fresh:
		o.retie(ctx)
		o.each(ctx, o.near(o.below(settled), 2), func(b *block) { b.minimize(ctx, energy{box: 1, epsilon: firstBarrier}, firstSteps, rough) })
	case Subdivided:
		o.reseat(poor)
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
			marks = o.near(slices.Concat(o.strained(strain), o.below(poor), o.looseCells()), 3)
		} else if pass > 0 {
			marks = o.near(slices.Concat(o.strained(strain), o.below(settled), o.looseCells()), 2)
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
