package loops

import (
	"slices"

	"loopcube/core/mesh"
)

// Courses returns topological structures for a new loop of a valid structure: cycles of the
// filtered graph G_V that start in the home region, enter no region twice and divide their zone, each
// as the sides that it arrives on. For every other region it gives the shortest such cycle through it
// that a breadth-first search out and back finds.
func (s *Structure) Courses(axis mesh.Axis, home RegionID) [][]Side {
	if !s.Valid() {
		return nil
	}
	moves := s.allowedMoves(nil, axis)
	best := make([][]Side, len(s.Regions))
	for _, first := range s.Regions[home].Sides {
		if s.kind(first).Axis() == axis {
			continue
		}
		s.explore(moves, home, []Side{first.Opposite()}, func(out []Side) bool {
			far := s.RegionAt(out[len(out)-1])
			if far == home || best[far] != nil && len(best[far]) <= len(out)+1 {
				return true
			}
			s.explore(moves, home, out, func(cycle []Side) bool {
				last := cycle[len(cycle)-1]
				closes := s.RegionAt(last) == home && moves[last]&(1<<s.kind(first)) != 0
				if closes && (best[far] == nil || len(cycle) < len(best[far])) {
					best[far] = cycle
				}
				return !closes
			})
			return true
		})
	}
	best = slices.DeleteFunc(best, func(c []Side) bool { return c == nil || !s.DividesZone(axis, c) })
	slices.SortFunc(best, slices.Compare)
	return slices.CompactFunc(best, slices.Equal)
}

// explore visits, shortest first, one continuation of a walk to each side that it can arrive on
// without entering a region twice or passing through home, until visit returns false.
func (s *Structure) explore(moves []uint8, home RegionID, walk []Side, visit func([]Side) bool) {
	seen := make([]bool, len(moves))
	for queue := [][]Side{walk}; len(queue) > 0 && visit(queue[0]); queue = queue[1:] {
		walk = queue[0]
		entry := walk[len(walk)-1]
		if s.RegionAt(entry) == home {
			continue
		}
		for _, exit := range s.Regions[s.RegionAt(entry)].Sides {
			next := exit.Opposite()
			entered := func(side Side) bool { return s.RegionAt(side) == s.RegionAt(next) }
			if !seen[next] && moves[entry]&(1<<s.kind(exit)) != 0 && !slices.ContainsFunc(walk, entered) {
				seen[next] = true
				queue = append(queue, append(slices.Clip(walk), next))
			}
		}
	}
}
