package optimize

import (
	"context"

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
		rounds    = 8
		stiffness = 2000 // per squared distance to where a vertex is pulled
		inward    = 0.05 // of its edges' length, per round
	)
	o, skin := newOptimizer(g, g.X, options), g.Skin()
	firm := rescuing
	firm.hinge *= 20
	for round := range rounds {
		crossing := measure.Crossing(ctx, measure.Mesh{X: g.X, Quads: g.Quads})
		if len(crossing) == 0 || ctx.Err() != nil {
			return
		}
		o.retie()
		var cells []int32
		for _, q := range crossing {
			quad := g.Quads[q]
			owner := o.stars.Holding(g.Cells, quad, -1)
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
				o.ties[owner] = append(o.ties[owner], t)
			}
			cells = append(cells, owner)
		}
		o.release(cells, min(model.OnCurve+model.Kind(round/2), model.OnCorner))
		o.each(ctx, o.near(cells, 1), func(b *block) { b.attempt(ctx, firm, 25) })
	}
}
