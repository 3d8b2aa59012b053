package repair

import (
	"math"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/format"
)

func (s *Surface) dropCollapsed() {
	s.Tally.Flat += s.drop(func(f mesh.Face) bool {
		t := s.Triangles[f]
		return t[0] == t[1] || t[1] == t[2] || t[2] == t[0]
	})
}

// tiny is the length of an edge that only rounding has kept from being zero.
func (s *Surface) tiny() float64 { return 1e-10*s.Size + 1e-15*s.reach }

// isFlat reports whether a triangle has no area. If nearly is set, it includes one whose corners
// are in a row up to single precision, but never the needle that forms the edge of a thin wall.
func (s *Surface) isFlat(t [3]mesh.Vertex, nearly bool) bool {
	a, b, c := s.Points[t[0]], s.Points[t[1]], s.Points[t[2]]
	u, v, w := b.Sub(a), c.Sub(a), c.Sub(b)
	n := u.Cross(v)
	uu, vv, ww, nn := u.Dot(u), v.Dot(v), w.Dot(w), n.Dot(n)
	if nn > 1e-8*(uu+vv+ww)*(uu+vv+ww) {
		return false
	}
	if nn == 0 {
		return true
	}
	longest, shortest := math.Sqrt(max(uu, vv, ww)), math.Sqrt(min(uu, vv, ww))
	height := math.Sqrt(nn) / longest
	limit := 1e-15*s.reach + 1e-14*longest
	if nearly {
		limit += min(1e-7*s.Size, 1e-5*longest)
	}
	return shortest <= s.tiny() || height <= limit && height <= 0.01*shortest
}

// HasFlat reports whether some triangle has no area, or, if nearly is set, next to none.
func (s *Surface) HasFlat(nearly bool) bool {
	return slices.ContainsFunc(s.Triangles, func(t [3]mesh.Vertex) bool { return s.isFlat(t, nearly) })
}

// dropFlat contracts the edges without length and removes the triangles without area.
// One whose corners lay in a row leaves a T-junction, for zip; its place is returned.
func (s *Surface) dropFlat(nearly bool) (vacant []mesh.Face) {
	if !s.HasFlat(nearly) {
		return nil
	}
	same := sets.NewOf[mesh.Vertex](len(s.Points))
	for h := range mesh.HalfEdge(3 * len(s.Triangles)) {
		if e := s.segment(h); e[0].Dist(e[1]) <= s.tiny() {
			same.Join(s.from(h), s.to(h))
		}
	}
	s.merge(same)
	s.dropCollapsed()
	s.Tally.Flat += s.drop(func(f mesh.Face) bool {
		flat := s.isFlat(s.Triangles[f], nearly)
		if flat {
			vacant = append(vacant, f)
		}
		return flat
	})
	return vacant
}

// refill moves the triangles from number first on into the vacant places, so that the others get
// their old numbers back.
func (s *Surface) refill(vacant []mesh.Face, first int) {
	if len(vacant) > 0 && len(s.Triangles)-first >= len(vacant) {
		s.Triangles, s.Origin = refilled(s.Triangles, vacant, first), refilled(s.Origin, vacant, first)
	}
}

func refilled[T int32 | [3]mesh.Vertex](list []T, vacant []mesh.Face, first int) []T {
	old, added := list[:first], list[first:]
	all := make([]T, 0, len(list))
	for i, f := range vacant {
		n := int(f) - len(all)
		all, old = append(append(all, old[:n]...), added[i]), old[n:]
	}
	return append(append(all, old...), added[len(vacant):]...)
}

// dropRepeated keeps the first of the triangles that have the same corners.
func (s *Surface) dropRepeated() {
	repeated, crowded := s.findRepeated()
	if crowded && s.separateRuns() {
		return
	}
	if len(repeated) == 0 {
		return
	}
	gone := make([]bool, len(s.Triangles))
	for f := range repeated {
		gone[f] = true
	}
	s.markFlaps(repeated, gone)
	s.Tally.Repeated += s.drop(func(f mesh.Face) bool { return gone[f] })
}

// findRepeated maps each repeated triangle to its first copy, and tells whether some edge has more
// than two triangles.
func (s *Surface) findRepeated() (repeated map[mesh.Face]mesh.Face, crowded bool) {
	repeated = map[mesh.Face]mesh.Face{}
	apex := func(h mesh.HalfEdge) mesh.Vertex { return s.from(h.Prev()) }
	s.eachEdge(func(sides []mesh.HalfEdge) {
		if len(sides) > 2 {
			crowded = true
			slices.SortStableFunc(sides, func(a, b mesh.HalfEdge) int { return int(apex(a) - apex(b)) })
		}
		first := sides[0]
		for _, h := range sides[1:] {
			if apex(h) == apex(first) {
				repeated[h.Face()] = first.Face()
			} else {
				first = h
			}
		}
	})
	return repeated, crowded
}

// markFlaps marks also the first copy of a repeated triangle that stands off the surface on one
// edge: a fold without volume, as decimation leaves them.
func (s *Surface) markFlaps(repeated map[mesh.Face]mesh.Face, gone []bool) {
	free, attached := map[mesh.Face]int{}, map[mesh.Face]int{}
	s.eachEdge(func(sides []mesh.HalfEdge) {
		copies := 0
		for _, h := range sides {
			if gone[h.Face()] {
				copies++
			}
		}
		for _, h := range sides {
			if first, ok := repeated[h.Face()]; ok && len(sides)-copies == 1 {
				free[first]++
			} else if ok && len(sides)-copies > 2 {
				attached[first]++
			}
		}
	})
	for f, n := range attached {
		gone[f] = free[f] == 2*n
	}
}

// runs numbers the stretches of the file that are closed by themselves. It returns nil unless
// there are several, all different.
func (s *Surface) runs() []int32 {
	run := make([]int32, len(s.Triangles))
	seen := map[uint64]bool{}
	var unpaired, content uint64 // hashes of the edges with an odd count, and of all edges
	length := 0
	for f := range s.Triangles {
		run[f], length = int32(len(seen)), length+1
		for k := range 3 {
			e := s.edge(mesh.Face(f).HalfEdge(k))
			hash := format.Mix(uint64(e[0])<<32 | uint64(e[1]))
			unpaired, content = unpaired^hash, content+hash
		}
		if unpaired == 0 {
			if length < 4 || seen[content] {
				return nil
			}
			seen[content], content, length = true, 0, 0
		}
	}
	if length > 0 || len(seen) < 2 {
		return nil
	}
	return run
}

// separateRuns gives bodies that touch their own vertices again, if the file lists them one after
// the other. STL cannot say otherwise that two parts of an assembly share a face.
func (s *Surface) separateRuns() bool {
	run := s.runs()
	if run == nil {
		return false
	}
	var contacts [][2]mesh.Vec
	manifold := true
	s.eachEdge(func(sides []mesh.HalfEdge) {
		for i := 1; i < len(sides); i++ {
			manifold = manifold && (run[sides[i].Face()] == run[sides[i-1].Face()]) == (i%2 == 1)
		}
		if len(sides) > 2 {
			contacts = append(contacts, s.segment(sides[0]))
		}
	})
	if !manifold {
		return false
	}
	s.Contacts = append(s.Contacts, contacts...)
	owner, copyOf := make([]int32, len(s.Points)), make([]mesh.Vertex, len(s.Points))
	for f, t := range s.Triangles {
		for k, v := range t {
			if owner[v] == 0 {
				copyOf[v] = v
			} else if owner[v] != run[f]+1 {
				copyOf[v] = s.addPoint(s.Points[v])
			}
			owner[v], s.Triangles[f][k] = run[f]+1, copyOf[v]
		}
	}
	return true
}
