package primal

import (
	"context"
	"slices"

	"loopcube/core/internal/chunks"
	"loopcube/core/internal/sets"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// recentre redraws the regions as if every loop ran down the middle of its patches, and takes up the
// flat paths again. Borders and flat paths that a loop had hemmed in can then move on. A patch is a
// disk, so an edge in it between two neighbouring regions is as good as the path between them.
func (b *Builder) recentre(paths [][]mesh.Vertex) {
	s := b.s
	b.region = sets.Filled(b.region, len(b.Points), -1)
	var queue []mesh.Vertex
	for g, path := range paths {
		for i, v := range path {
			b.region[v] = s.Segments[g].Regions[2*i/len(path)]
		}
		queue = append(queue, path...)
	}
	for i := 0; i < len(queue); i++ {
		for h := range b.Spokes(queue[i]) {
			if w := b.To(h); b.region[w] < 0 {
				b.region[w], queue = b.region[queue[i]], append(queue, w)
			}
		}
	}
	for h := range mesh.HalfEdge(len(b.passes)) {
		// allows takes an edge that passes one loop only between neighbours on the chain.
		if b.passes[h] = 0; b.region[b.From(h)] != b.region[b.To(h)] {
			b.passes[h] = 1
		}
	}
	clear(b.busy)
	clear(b.trodden)
	b.guided = false
	clear(b.used)
	for r := range b.corner {
		if !trueCorner(s, loops.RegionID(r)) {
			b.corner[r] = -1
		}
	}
	b.chains = b.chains[:0]
	b.addBorders()
	for i := range b.chains {
		c := &b.chains[i]
		c.vertices = append(c.vertices, b.corner[c.first()])
		for _, g := range c.segments {
			c.vertices = slices.Concat(c.vertices, paths[g][1:])
		}
	}
}

// reroute searches each border of a part anew, and keeps the better route. Polishing moves a border by
// one face at a time, which never takes it from one curve to another.
func (b *Builder) reroute(ctx context.Context) {
	if !b.surface.prices.Part {
		return
	}
	var chains []*chain
	for i := range b.chains {
		b.occupy(b.chains[i].vertices, true)
		chains = append(chains, &b.chains[i])
	}
	for _, wave := range b.waves(chains) {
		chunks.EachWith(ctx, &b.finders, len(wave), 1, func(f *finder, i, _ int) {
			c := wave[i]
			old, before := c.vertices, b.measureChain(c)
			b.occupy(old, false)
			if last := f.searchAlone(b, c); last >= 0 {
				if c.vertices = f.freeRoute(last); c.vertices == nil || b.measureChain(c).worth() <= before.worth() {
					c.vertices = old
				}
			}
			b.occupy(c.vertices, true)
		})
	}
}

// freeRoute returns the vertices of a route that was found, or nil if it touches another path.
func (f *finder) freeRoute(last int32) []mesh.Vertex {
	route := []mesh.Vertex{f.To(f.nodes[last].via)}
	for n := f.nodes[last]; n.previous >= 0; n = f.nodes[n.previous] {
		v := f.From(n.via)
		if n.flank != onEdge || f.busy[v] && f.nodes[n.previous].previous >= 0 {
			return nil
		}
		route = append(route, v)
	}
	slices.Reverse(route)
	return route
}
