package optimize

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"loopcube/core/hexmesh/internal/model"
)

// stride and leastRise are by how much polishing aims above the poorest cell, and must raise it to go on.
const stride, leastRise = 0.1, 0.015

// raising is smoothing with a far steeper price on the poorest cells. Its limit is set for each round.
var raising = energy{box: smoothing.box, angle: smoothing.angle, hinge: 60, taper: 20}

// rescuing is the energy that cares for little but keeping cells fit.
var rescuing = energy{box: 0.3, angle: 0.1, hinge: 10, limit: 1 / ((fit + 0.04) * (fit + 0.04)), taper: 10}

// polish raises the poorest cells of each neighbourhood, for as long as that pays.
func (o *optimizer) polish(ctx context.Context) {
	const tightenings = 3 // steps by which loose vertices are taken back
	for range tightenings {
		o.reseat(fit / 2)
		if !o.tighten() {
			break
		}
		o.each(ctx, o.near(o.looseCells(), 1), func(b *block) { b.attempt(ctx, smoothing, localSteps) })
	}
	for _, bound := range [...]float64{good - stride, poor} {
		o.raise(ctx, bound, 1)
	}
	o.raiseWorst(ctx)
}

// raiseWorst works on the poorest cells of all.
func (o *optimizer) raiseWorst(ctx context.Context) {
	const worstRounds, worstRings = 5, 3
	for round, least := 0, floats.Min(o.fitness); round < worstRounds && least < good-stride/2 && ctx.Err() == nil; round++ {
		o.retie(ctx)
		o.raise(ctx, least+stride/2, worstRings)
		before := least
		if least = floats.Min(o.fitness); least < before+leastRise/2 {
			break
		}
	}
}

// raise works on the cells below a bound, and on some rings of cells round them.
func (o *optimizer) raise(ctx context.Context, bound float64, rings int) {
	o.each(ctx, o.near(o.below(bound), rings), func(b *block) {
		e := raising
		least, _ := b.least()
		for round := 0; round < 3 && least < good; round++ {
			aim, before := min(max(least+stride, fit+stride), good), least
			e.limit = 1 / (aim * aim)
			undo := b.remember()
			if least = b.attempt(ctx, e, localSteps); least < before-stride/2 {
				undo()
			}
			if least < before+leastRise {
				break
			}
		}
	})
}

// rescue lets go of the vertices of unfit cells, by no more than it takes: first those on faces, which cost no
// sharp edge.
func (o *optimizer) rescue(ctx context.Context) {
	const rounds, steps = 8, 40
	round := 0
	for ; round < rounds && ctx.Err() == nil && !o.spent(); round++ {
		unfit := o.below(fit)
		if len(unfit) == 0 {
			break
		}
		o.release(unfit, 0, min(model.OnFace+model.Kind(round/2), model.OnCorner))
		o.each(ctx, o.near(unfit, 2), func(b *block) { b.attempt(ctx, rescuing, steps) })
	}
	// What held those cells back is gone, so they can now be raised well above the least that will do.
	if o.reseat(fit); round > 0 && o.below(fit) == nil && !o.spent() {
		o.raiseWorst(ctx)
		o.reseat(fit)
	}
}
