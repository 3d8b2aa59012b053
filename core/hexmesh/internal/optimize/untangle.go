package optimize

import (
	"context"
	"math"

	"loopcube/core/hexmesh/internal/model"
)

const (
	softBarrier   = 0.2 // the epsilon with which untangling starts, in volumes of the target box
	untanglingBox = 1   // the weight of the box in its energy, which has no other term
	mostEffort    = 4   // of untangling between passes; twice that at the end
)

// untangle works round the inverted cells; with more effort for longer, and it lets their vertices go. It
// reports false if so many resist that the mesh is not worth more work.
func (o *optimizer) untangle(ctx context.Context, effort int) bool {
	const (
		hopeless      = 0.02   // of the cells, if so many resist the first attempt
		small         = 20_000 // a mesh with fewer cells gets the patience of one with so many
		dwindle       = 1.8    // by which the hopeless share falls with each step of effort
		stalled       = 0.7    // of the inverted cells, if that many are left after an attempt
		stallsPerRing = 3      // after so many stalled attempts, the vertices of one more ring are let go
		mostRings     = 3
	)
	limit := hopeless * float64(max(len(o.Cells), small)) / math.Pow(dwindle, float64(min(effort, mostEffort)))
	tangled := o.below(flat)
	for attempt := 0; attempt <= effort && len(tangled) > 0 && ctx.Err() == nil; attempt++ {
		o.each(ctx, o.near(tangled, 2+min(attempt, 2)), func(b *block) { b.untangle(ctx) })
		before := len(tangled)
		if tangled = o.below(flat); float64(len(tangled)) > limit || o.spent() {
			return false
		}
		if effort > 0 && float64(len(tangled)) > stalled*float64(before) {
			o.stalls++
			o.release(tangled, min(o.stalls/stallsPerRing, mostRings), min(model.OnFace+model.Kind(attempt+effort-1), model.OnCorner))
		}
	}
	return ctx.Err() == nil
}

// untangle hardens the barrier by rounds, until no cell is inverted or their number stops falling.
func (b *block) untangle(ctx context.Context) {
	const rounds, hardening, stalled = 7, 3, 0.9
	e := energy{box: untanglingBox, epsilon: softBarrier}
	for round, count := 0, len(b.cells); round < rounds; round++ {
		b.minimize(ctx, e, localSteps, fine)
		before := count
		if _, count = b.least(); count == 0 || round > 1 && float64(count) > stalled*float64(before) {
			return
		}
		e.epsilon /= hardening
	}
}
