package loops

import "loopcube/core/mesh"

// gap is a stretch of a half-edge between two loops, or between a loop and a vertex. A loop is
// routed from gap to gap, always into the half-edge's face, so it cannot turn back in a triangle.
type gap struct {
	edge  mesh.HalfEdge
	index int32 // how many loops lie before it
}

// reverse returns the same stretch, crossed the other way.
func (s *Structure) reverse(g gap) gap {
	return gap{s.Mesh.Twin(g.edge), s.onEdge[g.edge].count - g.index}
}

// gapCount bounds gapID.
func (s *Structure) gapCount() int { return len(s.onEdge) + len(s.ends) }

func (s *Structure) gapID(g gap) int32 {
	if g.index == 0 {
		return int32(g.edge)
	}
	return int32(len(s.onEdge)) + s.onEdge[g.edge].start + g.index - 1
}

// bounds returns the positions between which a gap lies.
func (s *Structure) bounds(g gap) (lo, hi int32) {
	ends := s.endsOn(g.edge)
	lo, hi = 0, Span
	if g.index > 0 {
		lo = ends[g.index-1].at
	}
	if int(g.index) < len(ends) {
		hi = ends[g.index].at
	}
	return lo, hi
}

// middle returns the position that a new loop takes in a gap, the same from both directions. It
// reports false if there is no room.
func (s *Structure) middle(g gap) (int32, bool) {
	lo, hi := s.bounds(g)
	twin := s.Mesh.Twin(g.edge)
	offset := (hi-lo)/2 + scatter(min(g.edge, twin), hi-lo)
	if g.edge < twin {
		return lo + offset, hi-lo > 1
	}
	return hi - offset, hi-lo > 1
}

// scatter returns a repeatable offset within 1/64 of a width. Exact middles would often put three
// chords through one point.
func scatter(h mesh.HalfEdge, width int32) int32 {
	hash := int32((uint32(h)*0x9E3779B1 ^ uint32(width)) * 0x85EBCA6B)
	return int32(int64(hash) * int64(width) / (1 << 37))
}

// widestGap returns the gap of h with the most room.
func (s *Structure) widestGap(h mesh.HalfEdge) gap {
	best, width := gap{edge: h}, int32(0)
	for i := range s.onEdge[h].count + 1 {
		if lo, hi := s.bounds(gap{h, i}); hi-lo > width {
			best.index, width = i, hi-lo
		}
	}
	return best
}

func (s *Structure) regionOfGap(g gap) RegionID {
	if g.index == 0 {
		return s.regionOf[s.Mesh.From(g.edge)]
	}
	return s.RegionAt(s.before(s.endsOn(g.edge)[g.index-1]).Opposite())
}
