package repair

import (
	"slices"

	"loopcube/core/mesh"
)

// A vertex lies on an edge if it is off it by less than both of these.
const (
	zipGap   = 5e-5 // of the model's size
	zipSlope = 0.02 // of its distance to the nearer end
)

// zipper closes cracks without width, where one side has vertices that the other lacks.
type zipper struct {
	*Surface
	gap    float64
	open   map[edge]mesh.Face
	exists map[edge]bool                 // every edge with an end on a crack
	around map[mesh.Vertex][]mesh.Vertex // along edges that are or were open
	queue  []mesh.Vertex
}

// zip mends T-junctions. Where two open edges leave a vertex in one direction, it splits the longer
// one's triangle at the end of the shorter, and goes on from there.
func (s *Surface) zip(wide bool) {
	sides := s.openSides()
	// While most edges are open, the surface waits for a wider weld; the maps would be huge.
	if len(sides) == 0 || !wide && len(sides) > 2*len(s.Triangles) {
		return
	}
	z := &zipper{Surface: s, open: map[edge]mesh.Face{}, around: map[mesh.Vertex][]mesh.Vertex{}}
	for _, h := range sides {
		z.addOpen(s.edge(h), h.Face())
	}
	slices.Sort(z.queue)
	ends := slices.Clone(slices.Compact(z.queue))
	// The best fits come first, or a vertex could end up on the far side of a sliver.
	for _, share := range [...]float64{1e-6, 1e-3, 1e-2, 0.1, 1} {
		if len(z.open) > 0 && (wide || share <= 1e-2) {
			z.gap, z.queue = share*max(zipGap*s.Size, 2*s.Tally.Gap), append(z.queue[:0], ends...)
			z.run()
		}
	}
}

func (z *zipper) run() {
	// Splits are bounded, since a hostile file could have each long edge pass every vertex.
	for left := 4 * len(z.open); len(z.queue) > 0 && left > 0; {
		v := z.queue[len(z.queue)-1]
		if near, far, ok := z.junction(v); ok {
			z.split(v, near, far)
			left--
		} else {
			z.queue = z.queue[:len(z.queue)-1]
		}
	}
}

func (z *zipper) addOpen(e edge, f mesh.Face) {
	z.open[e] = f
	for k, v := range e {
		z.around[v], z.queue = append(z.around[v], e[1-k]), append(z.queue, v)
	}
}

func (z *zipper) isOpen(a, b mesh.Vertex) bool {
	_, ok := z.open[edgeOf(a, b)]
	return ok
}

// junction finds two open edges from v such that near lies on the one to far.
func (z *zipper) junction(v mesh.Vertex) (near, far mesh.Vertex, ok bool) {
	const crowded = 32
	if len(z.around[v]) > 4*crowded {
		return 0, 0, false
	}
	ends := slices.DeleteFunc(z.around[v], func(w mesh.Vertex) bool { return !z.isOpen(v, w) })
	z.around[v] = ends
	least := z.gap
	for _, a := range ends[:min(len(ends), crowded)] {
		for _, b := range ends[:min(len(ends), crowded)] {
			off, on := z.offEdge(v, a, b)
			if on && off < least && z.open[edgeOf(v, a)] != z.open[edgeOf(v, b)] && (z.isOpen(a, b) || !z.has(a, b)) {
				near, far, least, ok = a, b, off, true
			}
		}
	}
	return near, far, ok
}

// offEdge returns the distance of a from the edge from v to b, and whether that is along its middle.
func (z *zipper) offEdge(v, a, b mesh.Vertex) (off float64, on bool) {
	p, q := z.Points[a].Sub(z.Points[v]), z.Points[b].Sub(z.Points[v])
	along, off := p.Dot(q.Unit()), p.Cross(q.Unit()).Len()
	inward := min(along, q.Len()-along)
	return off, inward > z.tiny() && off <= zipSlope*inward
}

// has reports whether an edge joins a, which is on a crack, and b.
func (z *zipper) has(a, b mesh.Vertex) bool {
	if z.exists == nil {
		z.exists = map[edge]bool{}
		for h := range mesh.HalfEdge(3 * len(z.Triangles)) {
			if e := z.edge(h); z.around[e[0]] != nil || z.around[e[1]] != nil {
				z.exists[e] = true
			}
		}
	}
	return z.exists[edgeOf(a, b)]
}

// addCopy appends triangle f with one corner replaced, and hands it the open edge that it takes over.
func (z *zipper) addCopy(f mesh.Face, old, replacement mesh.Vertex) mesh.Face {
	t := z.Triangles[f]
	k := slices.Index(t[:], old)
	t[k] = replacement
	added := mesh.Face(len(z.Triangles))
	if kept := edgeOf(t[(k+1)%3], t[(k+2)%3]); z.isOpen(kept[0], kept[1]) {
		z.open[kept] = added
	}
	z.Triangles, z.Origin = append(z.Triangles, t), append(z.Origin, z.Origin[f])
	return added
}

func (z *zipper) replace(f mesh.Face, old, replacement mesh.Vertex) {
	t := &z.Triangles[f]
	t[slices.Index(t[:], old)] = replacement
}

func (z *zipper) split(v, near, far mesh.Vertex) {
	f := z.open[edgeOf(v, far)]
	t := z.Triangles[f]
	apex := t[0] ^ t[1] ^ t[2] ^ v ^ far
	if z.has(near, apex) {
		// That edge must not be made twice: cut the triangle at its centre first.
		centre := z.addPoint(z.Points[v].Lerp(z.Points[far], 0.5).Lerp(z.Points[apex], 1.0/3))
		z.addCopy(f, v, centre)
		z.addCopy(f, far, centre)
		z.replace(f, apex, centre)
		apex = centre
	}
	added := z.addCopy(f, v, near)
	z.replace(f, far, near)
	delete(z.open, edgeOf(v, far))
	delete(z.open, edgeOf(v, near))
	delete(z.exists, edgeOf(v, far))
	z.exists[edgeOf(near, apex)], z.exists[edgeOf(near, far)] = true, true
	if z.isOpen(near, far) {
		delete(z.open, edgeOf(near, far))
	} else {
		z.addOpen(edgeOf(near, far), added)
	}
	z.Tally.Junctions++
}
