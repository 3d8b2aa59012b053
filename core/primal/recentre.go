package primal

import (
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// recentre redraws the regions as if every loop ran down the middle of its patches, and takes up the
// flat paths again. Borders and flat paths that a loop had hemmed in can then move on. A patch is a
// disk, so an edge in it between two neighbouring regions is as good as the path between them.
func (net *network) recentre(paths [][]mesh.Vertex) {
	s := net.s
	net.region = sets.Filled(net.region, len(net.Points), -1)
	var queue []mesh.Vertex
	for g, path := range paths {
		for i, v := range path {
			net.region[v] = s.Segments[g].Regions[2*i/len(path)]
		}
		queue = append(queue, path...)
	}
	for i := 0; i < len(queue); i++ {
		for h := range net.Spokes(queue[i]) {
			if w := net.To(h); net.region[w] < 0 {
				net.region[w], queue = net.region[queue[i]], append(queue, w)
			}
		}
	}
	for h := range mesh.HalfEdge(len(net.passes)) {
		// allows takes an edge that passes one loop only between neighbours on the chain.
		if net.passes[h] = 0; net.region[net.From(h)] != net.region[net.To(h)] {
			net.passes[h] = 1
		}
	}
	clear(net.busy)
	clear(net.guide)
	net.wideGuide = false
	clear(net.used)
	for r := range net.corner {
		if !trueCorner(s, loops.RegionID(r)) {
			net.corner[r] = -1
		}
	}
	net.chains = net.chains[:0]
	net.addBorders()
	for i := range net.chains {
		c := &net.chains[i]
		c.vertices = append(c.vertices, net.corner[c.first()])
		for _, g := range c.segments {
			c.vertices = slices.Concat(c.vertices, paths[g][1:])
		}
	}
}
