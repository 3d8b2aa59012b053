package choose

import (
	"slices"

	"loopcube/core/internal/sets"
	"loopcube/core/mesh"
)

// liveSlots calls visit with each slot at which both loops are chosen.
func (s *state) liveSlots(visit func(loop int, at slot)) {
	for l, entry := range s.entry {
		for at := entry; at >= 0; {
			visit(l, at)
			if at = s.link[2*at] >> 1; at == entry {
				break
			}
		}
	}
}

// graph sums up one axis's level graph.
type graph struct {
	cyclic bool
	// rings counts its independent cycles, whatever their direction. When that is the genus, no zone
	// holds a handle: then any new loop cuts its zone in two, and so cannot close a directed cycle.
	rings int
}

// asGoodAs reports whether g has no cycle, and no more handles in its zones than h.
func (g graph) asGoodAs(h graph) bool { return !g.cyclic && g.rings >= h.rings }

// cyclic reports whether any level graph has a cycle. Every region must be a disk.
func (s *state) cyclic() bool {
	return s.graph(mesh.X).cyclic || s.graph(mesh.Y).cyclic || s.graph(mesh.Z).cyclic
}

// graph measures one axis's level graph. Every region must be a disk.
func (s *state) graph(axis mesh.Axis) graph {
	if s.zones == nil {
		s.zones = make(sets.Union, len(s.link))
	}
	z := s.zones
	// The sides of one loop of the axis lie in two zones, and any other segment lies in one. Naming
	// those by a dart each leaves only the corners of regions to be joined.
	name := func(d dart) dart {
		if l := s.owner[d>>1]; s.candidates[l].Axis == axis {
			return 2*s.entry[l] + d&1
		}
		if d&1 == 1 {
			return s.link[d] - 1
		}
		return d
	}
	s.liveSlots(func(_ int, at slot) { z[2*at], z[2*at+1] = 2*at, 2*at+1 })
	s.liveSlots(func(l int, at slot) {
		if s.candidates[l].Axis != axis {
			z.Join(2*at, name(s.turn[s.link[2*at]]))
			z.Join(2*at, name(s.turn[2*at+1]))
		}
	})
	s.steps = s.steps[:0]
	for l, at := range s.entry {
		if at >= 0 && s.candidates[l].Axis == axis {
			s.steps = append(s.steps, [2]dart{z.Find(2 * at), z.Find(2*at + 1)})
		}
	}
	s.epoch++
	rings := len(s.steps) + min(len(s.steps), 1)
	for _, step := range s.steps {
		for _, zone := range step {
			if s.seen[zone] != s.epoch {
				s.seen[zone] = s.epoch
				rings--
			}
		}
	}
	return graph{cyclic: s.hasCycle(s.steps), rings: rings}
}

// hasCycle peels off the steps that start where none ends. Only a cycle leaves any.
func (s *state) hasCycle(steps [][2]dart) bool {
	for count := 0; count != len(steps); {
		count = len(steps)
		s.epoch++
		for _, step := range steps {
			s.seen[step[1]] = s.epoch
		}
		steps = slices.DeleteFunc(steps, func(step [2]dart) bool { return s.seen[step[0]] != s.epoch })
	}
	return len(steps) > 0
}
