package hexmesh

import (
	"context"
	"math"
	"slices"
)

// floor is the scaled Jacobian below which a cell's shape counts for more than the fit to the model.
const floor = 0.25

// improve takes the block from its first positions to its last. The anchors start soft, so that vertices
// slide easily, and stiffen from round to round.
func (o *optimizer) improve(ctx context.Context, progress func(done float64)) {
	const rounds = 6
	o.retether()
	if o.least() > 1-1e-9 && len(o.tethers) == 0 {
		return
	}
	if !o.untangle(ctx) {
		return
	}
	g := goal{energy: energy{shape: 1, size: 0.05, angle: 0.5}, grip: 200, reach: 60}
	for round := 0; round < rounds && ctx.Err() == nil; round++ {
		progress(0.1 + 0.8*float64(round)/rounds)
		if round == 1 {
			g = goal{energy: energy{shape: 0.12, size: 0.03, angle: 0.5, hinge: 2, limit: 1.5}, grip: 200, reach: 25}
		}
		o.retether()
		o.minimize(ctx, o.everyVertex(), g, 35)
		o.unfold(ctx)
		o.mend(ctx, g, round >= rounds/2)
		g.grip *= 1.8
	}
	progress(0.9)
	o.unfold(ctx)
	o.polish(ctx, g)
	o.snap()
}

// mend spends more steps around the poorest cells, which converge last. If told to, it first lets the very
// worst off the creases that run across a chart.
func (o *optimizer) mend(ctx context.Context, g goal, release bool) {
	if release {
		worst, _ := o.survey(floor)
		o.loosen(slices.DeleteFunc(o.near(worst, 0), func(v int32) bool {
			return int(v) >= len(o.anchors) || o.anchors[v].hold == onSurface || o.anchors[v].onEdge
		}))
	}
	for range 2 {
		if poor, _ := o.survey(0.5); len(poor) > 0 {
			o.minimize(ctx, o.near(poor, 1), g, 25)
		}
	}
}

// polish raises the worst cells, for as long as that pays. Below the floor it insists.
func (o *optimizer) polish(ctx context.Context, g goal) {
	const rounds, stride, enough = 8, 0.08, 0.7
	g.grip, g.reach, g.hinge, g.wary = 1e4, 100, 30, true
	least := o.least()
	for range rounds {
		aim := max(least+stride, floor+0.05)
		if aim > enough || ctx.Err() != nil {
			return
		}
		if g.limit = 1 / aim; least < floor {
			g.hinge *= 3
		}
		poor, _ := o.survey(aim)
		o.minimize(ctx, o.near(poor, 2), g, 40)
		before := least
		if least = o.least(); least > floor && math.Abs(least-before) < 0.005 {
			return
		}
	}
}

// snap puts boundary vertices exactly on the model, unless that would spoil a cell.
func (o *optimizer) snap() {
	least := o.least()
	bound := max(min(least, floor), 0.9*least)
	spoilt := func(c int32) bool {
		f := frameOf(o.x, &o.cells[c])
		return f.scaledJacobian() < bound || f.twisted() && f.soundness() <= 0
	}
	for v := range int32(len(o.anchors)) {
		before := o.x.At(v)
		_, foot := o.model.foot(&o.anchors[v], before)
		if o.x.Set(v, foot); slices.ContainsFunc(o.around[v], spoilt) {
			o.x.Set(v, before)
		}
	}
}
