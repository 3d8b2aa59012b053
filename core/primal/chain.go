package primal

import (
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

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
func (b *Builder) addChain(g loops.SegmentID) *chain {
	b.chains = slices.Grow(b.chains, 1)[:len(b.chains)+1]
	c, segment := &b.chains[len(b.chains)-1], b.s.Segments[g]
	*c = chain{
		axis: segment.Axis, segments: append(c.segments[:0], g), regions: append(c.regions[:0], segment.Regions[:]...),
		vertices: c.vertices[:0], edges: c.edges[:0], fresh: true, wedge: -1,
	}
	c.left, c.right = sides(b.s, g)
	c.lever = c.left.Vec().Sub(c.right.Vec()).Scale(0.5)
	return c
}

// addBorders adds a chain for each stretch between two labels.
func (b *Builder) addBorders() {
	s := b.s
	for g := range loops.SegmentID(len(s.Segments)) {
		if flat(s, g) || !trueCorner(s, s.Segments[g].Regions[0]) {
			continue
		}
		for c := b.addChain(g); !trueCorner(s, c.last()); {
			around := s.Regions[c.last()].Sides
			next := around[(slices.Index(around, c.segments[len(c.segments)-1].Positive())+2)%4].Segment()
			c.segments, c.regions = append(c.segments, next), append(c.regions, s.Segments[next].Regions[1])
		}
	}
}

// allows reports whether a chain may run along h.
func (b *Builder) allows(c *chain, h mesh.HalfEdge) bool {
	from, to := b.region[b.From(h)], b.region[b.To(h)]
	if b.passes[h] == 0 {
		return from == to
	}
	i, j := slices.Index(c.regions, from), slices.Index(c.regions, to)
	return min(i, j) >= 0 && b.advances(int32(j-i), b.passes[h])
}

// advances reports whether an edge that leads so many regions further along a chain crosses only
// the chain's segments.
func (b *Builder) advances(regions int32, passes uint8) bool {
	return regions == int32(passes) && (passes < 2 || !b.strict)
}
