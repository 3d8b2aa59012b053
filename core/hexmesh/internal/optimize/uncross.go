package optimize

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/internal/geom/nearest"
)

// Uncross parts quads that pass through each other, as in a crease that closes to nothing, and returns those that
// still do. It releases their vertices, and pulls each toward the middle of its neighbours, which fills the crease
// a little. Later rounds also pull it into the solid, for quads that meet across a narrow gap.
func (o *Optimizer) Uncross(ctx context.Context) (crossing []int32) {
	const (
		rounds, patience = 24, 9 // in all, and in a row without fewer crossings
		stuck            = 3     // rounds without fewer crossings, after which the cells there are unwound
		inward           = 0.05  // of its edges' length, per round
		firmness         = 5     // the tolerances of a pull in that length
	)
	var moved []bool
	fewest, best := len(o.Quads), 0
	for round := 0; ; round++ {
		crossing = measure.Crossing(ctx, measure.Mesh{X: o.X, Quads: o.Quads}, o.Model.Model, moved)
		if len(crossing) < fewest {
			fewest, best = len(crossing), round
		}
		if len(crossing) == 0 || round == rounds || round > best+patience || ctx.Err() != nil {
			return crossing
		}
		var cells []int32
		for _, q := range crossing {
			cells = append(cells, o.Owner(q))
			quad := o.Quads[q]
			for k, v := range quad {
				var around []int32
				var normal r3.Vec
				for s := range o.Boundary.Spokes(v) {
					around, normal = append(around, o.Boundary.To(s)), r3.Add(normal, o.X.Across(o.Quads[s.Quad()]))
				}
				size := nearest.Distance(o.X.At(v), o.X.Centre(quad[:]))
				t := tie{quad: quad, of: q, point: r3.Sub(o.X.Centre(around), r3.Scale(inward*float64(round)*size, nearest.Unit(normal)))}
				t.weights[k] = 1
				t.way = r3.Scale(firmness/size, nearest.Unit(t.span(o.X)))
				o.pulls = append(slices.DeleteFunc(o.pulls, func(old tie) bool { return old.quad[slices.Index(old.weights[:], 1)] == v }), t)
			}
		}
		rings := min(round/4, 3)
		o.Release(o.Near(cells, rings), min(geometry.OnCurve+geometry.Kind(round/2), geometry.OnCorner))
		// Where pulling is in vain, the boundary is wound round the crease.
		if stalls := round - best; stalls > 0 && stalls%stuck == 0 {
			o.Release(o.Near(cells, rings+1), geometry.OnCorner)
			if o.unwind(o.Grow(cells, rings+1)); !o.Untangle(ctx, stuck) {
				return crossing
			}
			o.pulls, rings = nil, rings+mostRings+2 // as far as that moves
		}
		o.retie(ctx)
		moved = o.Near(cells, 1+rings)
		o.each(ctx, moved, func(b *block) { b.improve(ctx, 2*passSteps, stepGain) })
	}
}
