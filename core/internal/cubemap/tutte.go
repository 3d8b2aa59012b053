package cubemap

import (
	"context"

	"loopcube/core/internal/layout"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// tutte maps each patch onto its rectangle: paths by arc length, and every other vertex to a mean of its
// neighbours. By Tutte's theorem that flips no triangle. The zones lie at level/scale.
func (y *system) tutte(ctx context.Context, s *primal.Segmentation, patches *layout.Layout, level []float64, scale float64) {
	t, m := newSystem(s, patches, true), s.Mesh
	t.team = y.team
	t.link(s)
	t.place(level, scale)
	for _, p := range s.Paths {
		along := make([]float64, len(p.Vertices))
		for k, v := range p.Vertices[1:] {
			along[k+1] = along[k] + m.Points[v].Dist(m.Points[p.Vertices[k]])
		}
		last := len(along) - 1
		from, to := t.x[t.slot[p.Vertices[0]][p.Axis]], t.x[t.slot[p.Vertices[last]][p.Axis]]
		for k := 1; k < last; k++ {
			t.x[t.slot[p.Vertices[k]][p.Axis]] = from + (to-from)*along[k]/along[last]
		}
	}
	weight := func(h mesh.HalfEdge) float64 { return min(max(t.cotangent(h), 0.1), 2) }
	t.factor(ctx, weight)
	pull := make([]float64, len(t.x))
	for a, b := range t.blocks {
		for _, h := range b.sides {
			i, j := t.slot[m.From(h)][a], t.slot[m.To(h)][a]
			force := weight(h) * (t.x[j] - t.x[i])
			pull[i] += force
			pull[j] -= force
		}
	}
	t.solve(pull)
	for v, slot := range t.slot {
		for a, i := range slot {
			y.x[y.slot[v][a]] = t.x[i] + pull[i]
		}
	}
}
