package primal

import (
	"loopcube/core/internal/sets"
	"loopcube/core/mesh"
)

// Misfits draws n faces of the surface from where the builder's latest sketch loses fidelity, each
// in proportion to its squared shortfall times its area, plus the price of what is lost there.
// It returns none if nothing is lost.
func (b *Builder) Misfits(n int) []mesh.Face {
	const unknown, suits = 255, 0.1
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
		b.losses[f] = area * (b.surface.prices.Weight(mesh.Face(f))*shortfall*shortfall + facet.turned*facet.turn(l))
	}
	for _, h := range b.surface.curves {
		// A curve between faces that both have the label that suits them is seldom to be had.
		if f := h.Face(); !b.used[h] && b.facets[f].shortfall(b.labels[f]) > suits {
			b.losses[f] += float32(b.toll(h).curve * distance(&b.Points[b.From(h)], &b.Points[b.To(h)]))
		}
	}
	for i := range b.chains {
		c := &b.chains[i]
		for n, v := range c.vertices[1:] {
			if _, turned := b.follows(c, b.Between(c.vertices[n], v)); turned > 0 {
				b.losses[b.faceAt(v)] += float32(turned * b.surface.prices.Bridge * b.surface.area)
			}
		}
	}
	total := b.Amiss() * b.surface.area
	if total < 1e-14 {
		return nil
	}
	drawn, until := make([]mesh.Face, 0, n), b.random.Float64()*total/float64(n)
	for f := range b.surface.areas {
		for until -= float64(b.losses[f]); until < 0; until += total / float64(n) {
			drawn = append(drawn, mesh.Face(f))
		}
	}
	return drawn
}

// Amiss returns the sum of what the latest Misfits drew from, over the area. Unlike the distance from the
// ceiling, it hardly counts a border that is a little off between labels that fit about equally well.
func (b *Builder) Amiss() float64 {
	sum := 0.0
	for _, loss := range b.losses {
		sum += float64(loss)
	}
	return sum / b.surface.area
}

// faceAt returns a face of the unsplit mesh at or next to a vertex.
func (b *Builder) faceAt(v mesh.Vertex) mesh.Face {
	m := b.surface.mesh
	for int(v) >= len(m.Points) {
		v = b.splits[int(v)-len(m.Points)].a
	}
	return m.Out(v).Face()
}
