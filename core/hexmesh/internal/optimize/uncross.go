package optimize

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/grid"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/hexmesh/internal/model"
	"loopcube/core/internal/nearest"
)

// Uncross parts quads that pass through each other, as in a crease that closes to nothing. It lets their vertices
// go, and pulls each toward the middle of its neighbours, which fills the crease a little. Later rounds also pull
// it into the solid, for quads that meet across a narrow gap.
func Uncross(ctx context.Context, g *grid.Grid, options Options) {
	const (
		rounds, patience = 24, 6  // in all, and in a row without fewer crossings
		stiffness        = 10_000 // per squared distance to where a vertex is pulled
		inward           = 0.05   // of its edges' length, per round
	)
	o, skin := newOptimizer(ctx, g, g.X, options), g.Skin()
	firm := energy{box: rescuing.box, angle: rescuing.angle, hinge: 200, limit: 1 / ((fit + stride) * (fit + stride)), taper: 200}
	var pulls []tie // They stay, or each round would undo the last.
	var moved []bool
	fewest, best := len(g.Quads), 0
	for round := range rounds {
		crossing := measure.Crossing(ctx, measure.Mesh{X: g.X, Quads: g.Quads}, g.Model.Model, moved)
		if len(crossing) < fewest {
			fewest, best = len(crossing), round
		}
		if len(crossing) == 0 || round > best+patience || ctx.Err() != nil {
			return
		}
		var cells []int32
		for _, q := range crossing {
			cells = append(cells, o.stars.Holding(g.Cells, g.Quads[q], -1))
		}
		rings := min(round/4, 3)
		o.release(cells, rings, min(model.OnCurve+model.Kind(round/2), model.OnCorner))
		o.retie(ctx)
		for _, q := range crossing {
			quad := g.Quads[q]
			for k, v := range quad {
				var around []int32
				var normal r3.Vec
				for s := range skin.Spokes(v) {
					around, normal = append(around, skin.To(s)), r3.Add(normal, g.X.Across(g.Quads[s.Quad()]))
				}
				size := nearest.Distance(g.X.At(v), g.X.Centre(quad[:]))
				t := tie{quad: quad, point: r3.Sub(g.X.Centre(around), r3.Scale(inward*float64(round)*size, nearest.Unit(normal)))}
				t.weights[k] = 1
				t.way, t.stiffness = nearest.Unit(t.span(g.X)), stiffness/(size*size)
				pulls = append(slices.DeleteFunc(pulls, func(old tie) bool { return old.quad[slices.Index(old.weights[:], 1)] == v }), t)
			}
		}
		for _, t := range pulls {
			o.add(t)
		}
		moved = o.near(cells, 1+rings)
		o.each(ctx, moved, func(b *block) { b.attempt(ctx, firm, localSteps) })
	}
}
