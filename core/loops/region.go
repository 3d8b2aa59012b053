package loops

import (
	"math"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
)

// traceRegions follows the rims of the 4-valent map. If the map is connected and has the surface's
// Euler characteristic, every rim bounds a disk; only otherwise does the mesh have to say which
// rims belong to one region.
func (s *Structure) traceRegions() {
	rims := s.traceRims()
	s.union.Reset(len(s.Loops))
	for _, x := range s.Crossings {
		s.union.Join(s.Segments[x.In[0]].Loop, s.Segments[x.In[1]].Loop)
	}
	if len(s.Crossings) > 0 && s.union.Number() == 1 && rims-len(s.Crossings) == 2-2*s.Mesh.Genus() {
		s.gatherSides(rims)
		s.floodVertices()
		return
	}
	s.gatherSides(s.mergeRims(rims))
	s.measureEuler()
}

// traceRims fills next and rimOf, lists the sides rim after rim in stack, and counts the rims.
func (s *Structure) traceRims() int {
	s.next = s.next[:0]
	for side := range Side(2 * len(s.Segments)) {
		s.next = append(s.next, side)
	}
	for _, x := range s.Crossings {
		s.next[x.In[0].Negative()] = x.Out[1].Negative()
		s.next[x.In[1].Negative()] = x.In[0].Positive()
		s.next[x.Out[0].Positive()] = x.In[1].Positive()
		s.next[x.Out[1].Positive()] = x.Out[0].Negative()
	}
	s.rimOf, s.stack = sets.Filled(s.rimOf, len(s.next), -1), s.stack[:0]
	rims := int32(0)
	for first := range s.next {
		if s.rimOf[first] >= 0 {
			continue
		}
		for side := Side(first); s.rimOf[side] < 0; side = s.next[side] {
			s.rimOf[side] = rims
			s.stack = append(s.stack, int32(side))
		}
		rims++
	}
	return int(rims)
}

// mergeRims renumbers rimOf by region, fills regionOf, and counts the regions.
func (s *Structure) mergeRims(rims int) int {
	m := s.Mesh
	s.union.Reset(rims + len(m.Points))
	for h := range mesh.HalfEdge(len(s.onEdge)) {
		if h > m.Twin(h) {
			continue
		}
		last := int32(rims) + int32(m.From(h))
		for _, e := range s.endsOn(h) {
			side := s.before(e)
			s.union.Join(last, s.rimOf[side])
			last = s.rimOf[side.Opposite()]
		}
		s.union.Join(last, int32(rims)+int32(m.To(h)))
	}
	regions := s.union.Number()
	for side, rim := range s.rimOf {
		s.rimOf[side] = s.union[rim]
	}
	s.regionOf = s.regionOf[:0]
	for _, r := range s.union[rims:] {
		s.regionOf = append(s.regionOf, RegionID(r))
	}
	slices.SortStableFunc(s.stack, func(a, b int32) int { return int(s.rimOf[a] - s.rimOf[b]) })
	return regions
}

// gatherSides makes the regions from the sides in stack, which are in order of region.
func (s *Structure) gatherSides(regions int) {
	s.Regions, s.sides = s.Regions[:0], slices.Grow(s.sides[:0], len(s.stack))
	for r := range int32(regions) {
		first := len(s.sides)
		for len(s.sides) < len(s.stack) && s.rimOf[s.stack[len(s.sides)]] == r {
			side := Side(s.stack[len(s.sides)])
			s.Segments[side>>1].Regions[side&1] = RegionID(r)
			s.sides = append(s.sides, side)
		}
		s.Regions = append(s.Regions, Region{Sides: s.sides[first:len(s.sides):len(s.sides)], euler: 1})
	}
}

// branch is an edge of a spanning tree of the mesh, pointing away from vertex 0.
type branch struct {
	from, to mesh.Vertex
	edge     mesh.HalfEdge
}

// spanningTree returns a branch to every vertex but 0, each after the one that leads to it.
func spanningTree(m *mesh.Mesh) []branch {
	tree, reached := make([]branch, 0, len(m.Points)), make([]bool, len(m.Points))
	reached[0] = true
	for v, next := mesh.Vertex(0), 0; ; v, next = tree[next].to, next+1 {
		for h := range m.Spokes(v) {
			if w := m.To(h); !reached[w] {
				tree, reached[w] = append(tree, branch{v, w, h}), true
			}
		}
		if len(tree) == len(m.Points)-1 {
			return tree
		}
	}
}

// floodVertices hands regions down a spanning tree: a vertex lies in its parent's, or else beyond
// the last loop that crosses the edge between them. There has to be a loop.
func (s *Structure) floodVertices() {
	if s.tree == nil {
		s.tree = spanningTree(s.Mesh)
	}
	// No loop parts vertex 0 from the start of the first crossed branch, or, if there is none, from any vertex.
	first := s.Loops[0].Steps[0].Edge
	if i := slices.IndexFunc(s.tree, func(b branch) bool { return s.Passes(b.edge) > 0 }); i >= 0 {
		first = s.tree[i].edge
	}
	s.regionOf = sets.Sized(s.regionOf, len(s.Mesh.Points))
	s.regionOf[0] = s.RegionAt(s.before(s.endsOn(first)[0]))
	for _, b := range s.tree {
		region := s.regionOf[b.from]
		if n := s.onEdge[b.edge].count; n > 0 {
			region = s.regionOfGap(gap{b.edge, n})
		}
		s.regionOf[b.to] = region
	}
}

// measureEuler gives each region its vertices − edge pieces + cells. The cells that chords cut
// from a triangle are convex, so each is counted by its outer angles, which sum to one turn.
func (s *Structure) measureEuler() {
	m := s.Mesh
	sum := make([]float64, len(s.Regions))
	for _, r := range s.regionOf {
		sum[r]++
	}
	cornerTurn := [3]float64{0.25, 0.375, 0.375}
	for h := range mesh.HalfEdge(len(s.onEdge)) {
		sum[s.regionOf[m.From(h)]] += cornerTurn[h%3] - 0.5
		for _, e := range s.endsOn(h) {
			c := s.chords[e.chord]
			if e.exit {
				c.from, c.to = c.to, c.from
			}
			turn, side := turnBetween(chord{from: SpotOn(h, 0), to: SpotOn(h, Span)}, c), s.before(e)
			sum[s.RegionAt(side)] += turn
			sum[s.RegionAt(side.Opposite())] -= turn // its outer angle, less half the edge piece
		}
	}
	pairs := make([][2]int32, len(s.Crossings))
	for _, h := range s.hits {
		pairs[h.crossing][h.role] = h.chord
	}
	for i, x := range s.Crossings {
		turn := turnBetween(s.chords[pairs[i][0]], s.chords[pairs[i][1]])
		sum[s.RegionAt(x.In[0].Negative())] += turn
		sum[s.RegionAt(x.Out[0].Positive())] += turn
		sum[s.RegionAt(x.In[0].Positive())] += 0.5 - turn
		sum[s.RegionAt(x.Out[0].Negative())] += 0.5 - turn
	}
	for r := range s.Regions {
		s.Regions[r].euler = int32(math.Round(sum[r]))
	}
}

// turnBetween returns the angle between two directions, in turns.
func turnBetween(a, b chord) float64 {
	au, av := float64(a.to.U-a.from.U), float64(a.to.V-a.from.V)
	bu, bv := float64(b.to.U-b.from.U), float64(b.to.V-b.from.V)
	return math.Atan2(math.Abs(au*bv-av*bu), au*bu+av*bv) / (2 * math.Pi)
}

// findZones joins, for each axis, the regions that only loops of other axes separate.
func (s *Structure) findZones() {
	for a := range mesh.Axis(3) {
		s.union.Reset(len(s.Regions))
		for _, g := range s.Segments {
			if g.Axis != a {
				s.union.Join(int32(g.Regions[0]), int32(g.Regions[1]))
			}
		}
		s.Zones[a] = s.union.Number()
		for r, zone := range s.union {
			s.Regions[r].Zone[a] = zone
		}
	}
}
