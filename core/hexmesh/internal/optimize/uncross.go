package optimize

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/internal/geom/nearest"
)

// Uncross parts quads that pass through each other, and returns those that still do. It first pulls them apart, which
// suits quads that meet across a narrow gap. Where that is in vain the boundary is wound round a crease, and it is
// rounded off there, ever more widely.
func (o *Optimizer) Uncross(ctx context.Context) (crossing []int32) {
	const (
		mostPulls, patience = 16, 3 // rounds in all, and in a row without far fewer crossings
		fewer               = 0.7
		unwindings          = 3
	)
	find := func(moved []bool) bool {
		crossing = measure.Crossing(ctx, measure.Mesh{X: o.X, Quads: o.Quads}, o.Model.Model, moved)
		return len(crossing) > 0 && ctx.Err() == nil
	}
	var moved []bool
	fewest, best := len(o.Quads), 0
	for round := 0; find(moved) && round < mostPulls && round <= best+patience; round++ {
		if float64(len(crossing)) < fewer*float64(fewest) {
			fewest, best = len(crossing), round
		}
		moved = o.pullApart(ctx, crossing, round)
	}
	for round := 0; len(crossing) > 0 && round < unwindings && ctx.Err() == nil; round++ {
		o.pulls = nil
		o.unwindCrease(ctx, o.Grow(o.owners(crossing), 1+round), 1+2*round)
		o.retie(ctx)
		find(nil)
	}
	return crossing
}

func (o *Optimizer) owners(quads []int32) (cells []int32) {
	for _, q := range quads {
		cells = append(cells, o.Owner(q))
	}
	return cells
}

// pullApart releases the vertices of some quads, and pulls each toward the middle of its neighbours, which fills a
// crease a little. Later rounds also pull it into the solid. It returns the vertices that may have moved.
func (o *Optimizer) pullApart(ctx context.Context, quads []int32, round int) (moved []bool) {
	const (
		inward   = 0.05 // of its edges' length, per round
		firmness = 5    // the tolerances of a pull in that length
	)
	for _, q := range quads {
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
	cells, rings := o.owners(quads), min(round/4, 3)
	o.Release(o.Near(cells, rings), min(geometry.OnCurve+geometry.Kind(round/2), geometry.OnCorner))
	o.retie(ctx)
	moved = o.Near(cells, 1+rings)
	o.each(ctx, moved, func(b *block) { b.improve(ctx, 2*passSteps, stepGain) })
	return moved
}

// unwindCrease releases some cells so many times and rounds them off, unless that tangles any for good.
func (o *Optimizer) unwindCrease(ctx context.Context, cells []int32, releases int) {
	const attempts = 8
	x, anchors, states, slack := slices.Clone(o.X), slices.Clone(o.Anchors), slices.Clone(o.States), slices.Clone(o.slack)
	for range releases {
		o.Release(o.Near(cells, 0), geometry.OnCorner)
	}
	o.stalls = 0
	if o.unwind(cells); o.Untangle(ctx, attempts) {
		return
	}
	o.X, o.Anchors, o.States, o.slack = x, anchors, states, slack
	o.rateAll(ctx)
}
