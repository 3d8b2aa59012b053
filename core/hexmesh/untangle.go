package hexmesh

import (
	"context"
	"slices"
)

// untangling returns the goal of Garanzha and others, whose barrier is soft enough to cross.
func untangling() goal {
	return goal{energy: energy{shape: 1, size: 0.05, epsilon: 0.2}, grip: 200, reach: 60}
}

// untangle turns inverted cells right, and reports whether it succeeded. It works around those cells at first,
// then smooths the whole, and as a last resort loosens their anchors.
func (o *optimizer) untangle(ctx context.Context) bool {
	const attempts = 7
	for attempt := 0; attempt < attempts && ctx.Err() == nil; attempt++ {
		if attempt == 1 {
			o.minimize(ctx, o.everyVertex(), untangling(), 60)
		} else if attempt > 1 {
			o.loosen(o.near(o.tangled(), attempt-2))
		}
		// Folds alone are left to unfold, once the cells are in better shape.
		if o.harden(ctx, attempt) || attempt > 0 && o.least() > 0 {
			return true
		}
	}
	return false
}

// harden minimizes around the tangled cells while the barrier hardens, and reports whether none is left.
// More effort takes more steps, over more cells.
func (o *optimizer) harden(ctx context.Context, effort int) bool {
	const rounds = 12
	g, tangled := untangling(), o.tangled()
	for round := 0; round < rounds && len(tangled) > 0 && ctx.Err() == nil; round++ {
		g.epsilon /= 2
		o.minimize(ctx, o.near(tangled, 2+effort), g, 30+20*effort)
		tangled = o.tangled()
	}
	return len(tangled) == 0
}

// unfold untangles the cells that are folded inside only. It leaves the mesh as it was if that fails.
func (o *optimizer) unfold(ctx context.Context) {
	x, anchors := slices.Clone(o.x), slices.Clone(o.anchors)
	for effort := range 3 {
		if o.harden(ctx, effort) {
			return
		}
		o.loosen(o.near(o.tangled(), effort))
	}
	o.x, o.anchors = x, anchors
}

// loosen lets vertices off their creases and tips, or else weakens their anchors.
func (o *optimizer) loosen(vertices []int32) {
	for _, v := range vertices {
		switch {
		case int(v) >= len(o.anchors):
		case o.anchors[v].hold != onSurface:
			o.anchors[v] = o.model.surfaceAnchor(o.x.At(v))
		default:
			o.anchors[v].grip /= 5
		}
	}
}
