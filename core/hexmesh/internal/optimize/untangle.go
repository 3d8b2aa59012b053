package optimize

import (
	"context"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/topology"
)

// mostRings bounds those round a tangle that untangling releases, and about those that it moves.
const mostRings = 4

// Relax takes the marked vertices of a new lattice toward their places with a soft barrier, which lets cells
// through each other.
func (o *Optimizer) Relax(ctx context.Context, marks []bool) {
	const epsilon, steps, gain = 0.3, 15, 1e-3
	o.each(ctx, marks, func(b *block) { b.minimize(ctx, epsilon, steps, gain) })
	o.retie(ctx)
}

// Loosen is a brief Untangle, which releases no vertex.
func (o *Optimizer) Loosen(ctx context.Context) {
	const rounds = 4
	if tangled := o.Tangled(); tangled != nil {
		o.each(ctx, o.Near(tangled, 2), func(b *block) { b.untangle(ctx, rounds) })
	}
}

// Untangle works round the inverted cells, in at most some attempts, and reports whether none is left. Where
// attempts stall, it releases the vertices there: first those on faces, which cost no sharp edge.
func (o *Optimizer) Untangle(ctx context.Context, attempts int) bool {
	const (
		stalled       = 0.7 // of the inverted cells, if that many are left after an attempt
		stallsPerRing = 2   // after so many stalled attempts, the vertices of one more ring are released
		stuck         = 5   // stalled attempts, from which the cells are taken for wound
		rounds        = 7
		// No attempt follows that leaves this share of the cells inverted, or so many in a small mesh.
		hopeless, hopelessCells = 0.02, 400
		dwindle                 = 0.8 // the factor on both with each attempt
	)
	limit := max(hopeless*float64(len(o.Cells)), hopelessCells)
	tangled := o.Tangled()
	for attempt := 0; attempt < attempts && len(tangled) > 0 && ctx.Err() == nil; attempt++ {
		o.each(ctx, o.Near(tangled, 2+min(attempt, mostRings-1)), func(b *block) { b.untangle(ctx, rounds) })
		before := len(tangled)
		if tangled = o.Tangled(); float64(len(tangled)) > limit {
			break
		}
		limit *= dwindle
		if attempt > 0 && attempt+1 < attempts && float64(len(tangled)) > stalled*float64(before) {
			o.stalls++
			o.Release(o.Near(tangled, min(o.stalls/stallsPerRing, mostRings)), min(geometry.Kind(o.stalls), geometry.OnCorner))
			if o.stalls >= stuck {
				o.unwind(o.Grow(tangled, 1))
				tangled = o.Tangled()
			}
		}
	}
	o.Reproject()
	return len(tangled) == 0
}

// unwind moves the free vertices of some cells toward the middle of their neighbours, those of the boundary along
// it. That rounds the model off, and undoes cells that are wound round an edge, which no descent does.
func (o *Optimizer) unwind(cells []int32) {
	const sweeps = 4
	marks := o.Near(cells, 0)
	for range sweeps {
		for v := range o.X.Len() {
			var around []int32
			switch {
			case !marks[v] || o.States[v] == topology.Frozen:
			case o.Anchors[v].Kind == geometry.Inside:
				for _, c := range o.Stars.Of(v) {
					around = append(around, o.Cells[c][:]...)
				}
			case o.States[v] == topology.Released:
				for s := range o.Boundary.Spokes(v) {
					around = append(around, o.Boundary.To(s))
				}
			}
			if around != nil {
				o.X.Set(v, o.X.Centre(around))
			}
		}
	}
	for _, c := range o.Grow(cells, 1) {
		o.rate(c)
	}
}

// untangle hardens the barrier by rounds, until no cell is inverted or their number stops falling. It keeps the
// round with the fewest, since a hard barrier flings the vertices of a cell that cannot be saved far off.
func (b *block) untangle(ctx context.Context, rounds int) {
	const steps, gain, hardening, stalled = 25, 1e-4, 3, 0.9
	epsilon, fewest, best := softEpsilon, b.tangled(), b.remember()
	for round, count := 0, len(b.cells); round < rounds; round++ {
		b.minimize(ctx, epsilon, steps, gain)
		before := count
		if count = b.tangled(); count < fewest || count == fewest && round == 0 {
			fewest, best = count, b.remember()
		}
		if count == 0 || round > 1 && float64(count) > stalled*float64(before) {
			break
		}
		epsilon /= hardening
	}
	best()
}
