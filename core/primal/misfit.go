package primal

import (
	"math/rand/v2"

	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
)

// misfitSampler finds where a sketch fits badly.
type misfitSampler struct {
	*network
	labels    []mesh.Label // per face
	faces     []mesh.Face
	residuals []float32 // per face of the surface
}

func (ms *misfitSampler) sample(n int, random *rand.Rand) []mesh.Face {
	const unknown, suits = 255, 0.1
	ms.labels = sets.Filled(ms.labels, len(ms.Triangles), unknown)
	stack := ms.faces[:0]
	paint := func(f mesh.Face, l mesh.Label) {
		if ms.labels[f] == unknown {
			ms.labels[f], stack = l, append(stack, f)
		}
	}
	for _, c := range ms.chains {
		h := ms.Between(c.vertices[0], c.vertices[1])
		paint(h.Face(), c.left)
		paint(ms.Twin(h).Face(), c.right)
	}
	for i := 0; i < len(stack); i++ {
		for h, end := stack[i].HalfEdge(0), stack[i].HalfEdge(3); h < end; h++ {
			if !ms.used[h] {
				paint(ms.Twin(h).Face(), ms.labels[stack[i]])
			}
		}
	}
	ms.faces = stack
	ms.residuals = sets.Sized(ms.residuals, len(ms.surface.areas))
	for f, area := range ms.surface.areas {
		facet, l := &ms.facets[f], ms.labels[f]
		shortfall := facet.shortfall(l)
		ms.residuals[f] = area * (ms.surface.prices.Weight(mesh.Face(f))*shortfall*shortfall + facet.turned*facet.turn(l))
	}
	for _, h := range ms.surface.curves {
		// A curve between faces that both have the label that suits them is seldom to be had.
		if f := h.Face(); !ms.used[h] && ms.facets[f].shortfall(ms.labels[f]) > suits {
			ms.residuals[f] += float32(ms.cost(h).curve * distance(&ms.Points[ms.From(h)], &ms.Points[ms.To(h)]))
		}
	}
	for i := range ms.chains {
		c := &ms.chains[i]
		for n, v := range c.vertices[1:] {
			if _, turned := ms.follows(c, ms.Between(c.vertices[n], v)); turned > 0 {
				ms.residuals[ms.faceAt(v)] += float32(turned * ms.surface.prices.Bridge * ms.surface.area)
			}
		}
	}
	total := ms.residual() * ms.surface.area
	if total < 1e-14 {
		return nil
	}
	drawn, until := make([]mesh.Face, 0, n), random.Float64()*total/float64(n)
	for f := range ms.surface.areas {
		for until -= float64(ms.residuals[f]); until < 0; until += total / float64(n) {
			drawn = append(drawn, mesh.Face(f))
		}
	}
	return drawn
}

func (ms *misfitSampler) residual() float64 {
	sum := 0.0
	for _, loss := range ms.residuals {
		sum += float64(loss)
	}
	return sum / ms.surface.area
}
