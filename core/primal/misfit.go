package primal

import (
	"loopcube/core/internal/sets"
	"loopcube/core/mesh"
)

// Misfits draws n faces of the surface from where the builder's latest sketch loses fidelity, each
// in proportion to its squared shortfall times its area, plus the price of what is lost there.
// It returns none if nothing is lost.
func (b *Builder) Misfits(n int) []mesh.Face {
	const unknown = 255
	b.labels = sets.Filled(b.labels, len(b.Triangles), unknown)
	stack := b.faces[:0]
	paint := func(f mesh.Face, l mesh.Label) {
		if b.labels[f] == unknown {
			b.labels[f], stack = l, append(stack, f)
		}
	}
	for _, c := range b.chains {
		h := b.Between(c.vertices[0], c.vertices[1])
		paint(h.Face(), c.left)
		paint(b.Twin(h).Face(), c.right)
	}
	for i := 0; i < len(stack); i++ {
		for h, end := stack[i].HalfEdge(0), stack[i].HalfEdge(3); h < end; h++ {
			if !b.used[h] {
				paint(b.Twin(h).Face(), b.labels[stack[i]])
			}
		}
	}
	b.faces = stack
	b.losses = sets.Sized(b.losses, len(b.surface.areas))
	for f, area := range b.surface.areas {
		facet, l := &b.facets[f], b.labels[f]
		shortfall := facet.shortfall(l)
		b.losses[f] = area * (shortfall*shortfall + facet.turned*facet.turn(l))
	}
	for _, h := range b.surface.curves {
		if !b.used[h] {
			b.losses[h.Face()] += float32(b.tolls[h].curve*distance(&b.Points[b.From(h)], &b.Points[b.To(h)])) / 2
		}
	}
	loss := func(f int) float64 { return float64(b.losses[f]) }
	total := 0.0
	for f := range b.surface.areas {
		total += loss(f)
	}
	if total < 1e-14 {
		return nil
	}
	drawn, until := make([]mesh.Face, 0, n), b.random.Float64()*total/float64(n)
	for f := range b.surface.areas {
		for until -= loss(f); until < 0; until += total / float64(n) {
			drawn = append(drawn, mesh.Face(f))
		}
	}
	return drawn
}
