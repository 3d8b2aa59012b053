package hexmesh

import (
	"context"

	"loopcube/core/internal/solve"
)

// floor is the scaled Jacobian below which a cell's shape counts for more than the fit to the model.
const floor = 0.25

// improve takes the block from its first positions to its last.
func (o *optimizer) improve(ctx context.Context, progress func(done float64)) {
	all := o.everyVertex()
	soft := goal{energy: energy{shape: 1, size: 0.1, epsilon: 0.2}, grip: 200, reach: 60}
	o.retether()
	if o.survey(0).least > 1-1e-9 && len(o.tethers) == 0 {
		return
	}
	o.minimize(ctx, all, soft, 40)
	progress(0.15)
	if !o.untangle(ctx, soft) {
		return
	}
	g := goal{energy: energy{shape: 0.12, size: 0.03, angle: 0.5, hinge: 2, limit: 1.5}, grip: 200, reach: 25}
	rounds := 5
	for round := range rounds {
		progress(0.25 + 0.6*float64(round)/float64(rounds))
		o.retether()
		o.minimize(ctx, all, g, 35)
		o.mend(ctx, g, round >= 2)
		g.grip *= 1.8
	}
	progress(0.85)
	o.polish(ctx, g)
	o.snap()
}

// mend spends more steps around the poorest cells, which converge last. If told to, it first lets the very
// worst off their creases.
func (o *optimizer) mend(ctx context.Context, g goal, release bool) {
	if release {
		for _, v := range o.near(o.survey(floor).poor, 0) {
			if int(v) < len(o.anchors) && o.anchors[v].hold != onSurface && !o.anchors[v].onEdge {
				o.loosen(v)
			}
		}
	}
	for range 2 {
		if poor := o.survey(0.5).poor; len(poor) > 0 {
			o.minimize(ctx, o.near(poor, 1), g, 25)
		}
	}
}

// untangle turns inverted cells right, after Garanzha and others. It works around those cells only, ever
// more widely, and loosens their anchors if that does not suffice. It reports whether it succeeded.
func (o *optimizer) untangle(ctx context.Context, g goal) bool {
	const (
		attempts = 6
		rounds   = 12
	)
	start := g.epsilon
	for attempt := range attempts {
		g.epsilon = start
		for range rounds {
			s := o.survey(1e-3)
			if len(s.poor) == 0 || ctx.Err() != nil {
				return len(s.poor) == 0
			}
			g.epsilon = min(0.7*g.epsilon, max(solve.Tighten(s.leastDet, g.epsilon, 0.3), 0.3*g.epsilon))
			o.minimize(ctx, o.near(s.poor, 2+attempt), g, 40+20*attempt)
		}
		for _, v := range o.near(o.survey(1e-3).poor, attempt) {
			o.loosen(v)
		}
	}
	return o.survey(0).least > 0
}

// loosen lets a vertex off its crease or tip, or else weakens its anchor.
func (o *optimizer) loosen(v int32) {
	switch {
	case int(v) >= len(o.anchors):
	case o.anchors[v].hold != onSurface:
		o.anchors[v] = o.model.surfaceAnchor(o.x.At(v))
	default:
		o.anchors[v].grip /= 5
	}
}

// polish raises the worst cells, for as long as that pays.
func (o *optimizer) polish(ctx context.Context, g goal) {
	const rounds = 8
	g.reach *= 4
	g.grip = 1e4
	g.hinge = 30
	for range rounds {
		least := o.survey(0).least
		aim := max(least+0.08, floor+0.05)
		if aim > 0.7 {
			return
		}
		if g.limit = 1 / aim; least < floor {
			g.hinge *= 3
		}
		o.minimize(ctx, o.near(o.survey(aim).poor, 2), g, 40)
		if now := o.survey(0).least; now < least+0.005 && now > floor {
			return
		}
	}
}

// snap puts boundary vertices exactly on the model, unless that would spoil a cell.
func (o *optimizer) snap() {
	least := o.survey(0).least
	bound := max(min(least, floor), 0.9*least)
	for v := range int32(len(o.anchors)) {
		before := o.x.At(v)
		_, foot := o.model.foot(&o.anchors[v], before)
		o.x.Set(v, foot)
		for _, c := range o.around[v] {
			if scaled, _ := scaledJacobian(o.x, &o.cells[c]); scaled < bound {
				o.x.Set(v, before)
				break
			}
		}
	}
}
