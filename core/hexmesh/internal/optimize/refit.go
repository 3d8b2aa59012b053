package optimize

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"loopcube/core/hexmesh/internal/grid"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/internal/nearest"
)

// Refit pulls the boundary back to the model at a few places that are too far from it, as where polishing has let it
// slide off a horn. A tie holds only one way, so each round adds more and keeps the old. It leaves the grid as it
// was after its best round, and reports whether that is a change.
func Refit(ctx context.Context, g *grid.Grid, options Options, gaps []measure.Spot) (changed bool) {
	const (
		rounds, patience = 6, 2 // in all, and in a row without a gain
		rings            = 2    // of cells that move round each gap
		margin           = 0.96 // of the tolerance: what it aims at
	)
	o := newOptimizer(ctx, g, g.X, options)
	o.retie(ctx)
	// The worst cell may get a little worse, but not unfit.
	least := floats.Min(o.fitness)
	floor, aim, e := max(min(least, fit), least-stride/2), min(max(least, fit)+stride, good), raising
	e.limit = 1 / (aim * aim)
	x, anchors, widest := slices.Clone(g.X), slices.Clone(g.Anchors), gaps[0].Value
	h, moved := measure.Mesh{X: g.X, Quads: g.Quads}, make([]bool, g.X.Len())
	for round, idle := 0, 0; round < rounds && idle < patience && gaps != nil && ctx.Err() == nil; round++ {
		marks := o.near(o.tieAt(gaps), rings)
		o.each(ctx, marks, func(b *block) { b.attempt(ctx, e, localSteps) })
		for v, marked := range marks {
			moved[v] = moved[v] || marked
		}
		now := 0.0
		if gaps = measure.Gaps(ctx, h, g.Model.Model, margin*o.Tolerance); gaps != nil {
			now = gaps[0].Value
		}
		if idle++; now < widest && floats.Min(o.fitness) >= floor && measure.Crossing(ctx, h, g.Model.Model, moved) == nil {
			copy(x, g.X)
			copy(anchors, g.Anchors)
			changed, idle, widest = true, 0, now
		}
	}
	copy(g.X, x)
	copy(g.Anchors, anchors)
	return changed
}

// tieAt adds a tie across each gap, and returns their cells.
func (o *optimizer) tieAt(gaps []measure.Spot) (cells []int32) {
	const firmest = 4 // times the usual stiffness, since the cells round it have settled against that
	skin, tied := o.SkinTree(), map[int32]bool{}
	for _, spot := range gaps {
		hit := skin.Closest(spot.At)
		q := int32(hit.Face / 2)
		if tied[q] || o.untied(o.Quads[q]) {
			continue
		}
		t := tie{quad: o.Quads[q], weights: weightsAt(hit), point: o.Model.Tree.Closest(spot.At).Point}
		t.slack, t.stiffness = tieSlack*o.Tolerance, firmest*tieStiffness/(spot.Value*spot.Value)
		t.way, tied[q] = nearest.Unit(t.span(o.X)), true
		o.add(t)
		cells = append(cells, o.stars.Holding(o.Cells, t.quad, -1))
	}
	return cells
}
