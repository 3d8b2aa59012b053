package primal

import (
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// network is the corners and chains of a structure on a work mesh. It is the state that all steps share.
type network struct {
	workMesh
	s        *loops.Structure
	hasGates bool          // so no edge of a path needs to cross two loops, and none may
	corner   []mesh.Vertex // per region; -1 until it is placed
	chains   []chain
}

// begin starts on a structure, with no corner or path.
func (net *network) begin(s *loops.Structure) {
	net.reset(s)
	net.s, net.hasGates, net.corner, net.chains = s, false, sets.Filled(net.corner, len(s.Regions), -1), net.chains[:0]
}

// chain is one or more paths in a row, routed as one. Between two labels it reaches from one true
// corner to the next, so that the corners in between can settle wherever the best line runs.
type chain struct {
	axis        mesh.Axis
	left, right mesh.Label
	lever       mesh.Vec // (left - right) / 2
	segments    []loops.SegmentID
	regions     []loops.RegionID // one more than segments, in rising order along axis
	vertices    []mesh.Vertex    // empty until it is routed
	edges       []mesh.HalfEdge  // the same route, while it is being polished
	wedge       mesh.Vertex      // if not -1, it sets out just left of the path from its first corner to this vertex
	tally       tally            // of the route
	fresh       bool             // not taken over from an earlier sketch
}

func (c *chain) first() loops.RegionID { return c.regions[0] }
func (c *chain) last() loops.RegionID  { return c.regions[len(c.regions)-1] }

// sides returns the labels left and right of a segment's path, walking toward the positive side.
func sides(s *loops.Structure, g loops.SegmentID) (left, right mesh.Label) {
	return s.Crossings[s.Segments[g].To].Label, s.Crossings[s.Segments[g].From].Label
}

func flat(s *loops.Structure, g loops.SegmentID) bool {
	left, right := sides(s, g)
	return left == right
}

// trueCorner reports whether three labels meet at a region's corner. A corner with four paths is
// flat, or lies on a straight edge of the polycube; any other has faces of all three axes.
func trueCorner(s *loops.Structure, r loops.RegionID) bool { return len(s.Regions[r].Sides) != 4 }

// labelsAround returns the set of labels of the patches at a region's corner.
func labelsAround(s *loops.Structure, r loops.RegionID) (set uint8) {
	for _, side := range s.Regions[r].Sides {
		set |= 1 << s.Crossings[s.Ahead(side)].Label
	}
	return set
}

// addChain starts a chain at one segment, reusing the memory of an earlier one.
func (net *network) addChain(g loops.SegmentID) *chain {
	net.chains = slices.Grow(net.chains, 1)[:len(net.chains)+1]
	c, segment := &net.chains[len(net.chains)-1], net.s.Segments[g]
	*c = chain{
		axis: segment.Axis, segments: append(c.segments[:0], g), regions: append(c.regions[:0], segment.Regions[:]...),
		vertices: c.vertices[:0], edges: c.edges[:0], fresh: true, wedge: -1,
	}
	c.left, c.right = sides(net.s, g)
	c.lever = c.left.Vec().Sub(c.right.Vec()).Scale(0.5)
	return c
}

// addBorders adds a chain for each stretch between two labels.
func (net *network) addBorders() {
	s := net.s
	for g := range loops.SegmentID(len(s.Segments)) {
		if flat(s, g) || !trueCorner(s, s.Segments[g].Regions[0]) {
			continue
		}
		for c := net.addChain(g); !trueCorner(s, c.last()); {
			around := s.Regions[c.last()].Sides
			next := around[(slices.Index(around, c.segments[len(c.segments)-1].Positive())+2)%4].Segment()
			c.segments, c.regions = append(c.segments, next), append(c.regions, s.Segments[next].Regions[1])
		}
	}
}

// allows reports whether a chain may run along h.
func (net *network) allows(c *chain, h mesh.HalfEdge) bool {
	from, to := net.region[net.From(h)], net.region[net.To(h)]
	if net.passes[h] == 0 {
		return from == to
	}
	i, j := slices.Index(c.regions, from), slices.Index(c.regions, to)
	return min(i, j) >= 0 && net.advances(int32(j-i), net.passes[h])
}

// advances reports whether an edge that leads so many regions further along a chain crosses only
// the chain's segments.
func (net *network) advances(regions int32, passes uint8) bool {
	return regions == int32(passes) && (passes < 2 || !net.hasGates)
}

// inherit gives each chain the parent's border between the same corners, if it may run there.
func (net *network) inherit(parent *Sketch) {
	begins := make([]uint64, 0, len(parent.Borders)) // each border's first vertex, and its index
	for k, p := range parent.Borders {
		if len(p.Vertices) > 1 {
			begins = append(begins, uint64(p.Vertices[0])<<32|uint64(k))
		}
	}
	slices.Sort(begins)
	for i := range net.chains {
		c := &net.chains[i]
		from, to := net.corner[c.first()], net.corner[c.last()]
		for k, _ := slices.BinarySearch(begins, uint64(from)<<32); k < len(begins) && mesh.Vertex(begins[k]>>32) == from; k++ {
			p := &parent.Borders[uint32(begins[k])]
			if p.Left == c.left && p.Right == c.right && p.Vertices[len(p.Vertices)-1] == to && net.takeOver(c, p) {
				break
			}
		}
	}
	for _, p := range parent.Borders {
		for _, v := range p.Vertices {
			net.guide[v] |= 1<<p.Left | 1<<p.Right
		}
	}
}

// takeOver makes a border the route of a chain, if the chain may run there.
func (net *network) takeOver(c *chain, p *Border) bool {
	edges := c.edges[:0]
	for i, v := range p.Vertices[1:] {
		h := net.Between(p.Vertices[i], v)
		if h < 0 || !net.allows(c, h) || net.used[h] || net.busy[v] && i < len(p.Vertices)-2 {
			return false
		}
		edges = append(edges, h)
	}
	c.vertices, c.edges, c.tally, c.fresh = append(c.vertices, p.Vertices...), edges[:0], p.tally, false
	net.busy[p.Vertices[0]] = true
	for i, h := range edges {
		net.busy[p.Vertices[i+1]], net.used[h], net.used[net.Twin(h)] = true, true, true
	}
	return true
}
