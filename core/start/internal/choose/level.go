package choose

import (
	"slices"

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
	s.zones.Reset(2 * len(s.candidates))
	for l, entry := range s.entry {
		if entry >= 0 && s.candidates[l].Axis != axis {
			s.joinZones(int32(l), axis)
		}
	}
	s.steps = s.steps[:0]
	for l := range int32(len(s.entry)) {
		if s.entry[l] >= 0 && s.candidates[l].Axis == axis {
			s.steps = append(s.steps, [2]int32{s.zones.Find(2 * l), s.zones.Find(2*l + 1)})
		}
	}
	s.epoch++
	rings := len(s.steps) + min(len(s.steps), 1)
	for _, step := range s.steps {
		for _, zone := range step {
			if s.seenZone[zone] != s.epoch {
				s.seenZone[zone] = s.epoch
				rings--
			}
		}
	}
	return graph{cyclic: s.hasCycle(s.steps), rings: rings}
}

// joinZones walks round a loop of another axis, and joins the zones that it shows to be one. A zone is named by a
// side of a loop: 2l for the left of loop l, and 2l+1 for the right. The loops before l must have been walked.
func (s *state) joinZones(l int32, axis mesh.Axis) {
	zone := 2 * l // where the walk begins, which is where it ends
	for at := s.entry[l]; ; {
		other, left := s.other[at], s.turn[2*at]
		switch {
		case s.candidates[other].Axis == axis:
			s.zones.Join(zone, 2*other+left&1)
			zone = 2*other + 1 - left&1
		case other < l:
			s.zones.Join(zone, s.zoneAt[at])
		default:
			s.zoneAt[left>>1] = zone
		}
		if at = s.link[2*at] >> 1; at == s.entry[l] {
			s.zones.Join(zone, 2*l)
			return
		}
	}
}

// hasCycle peels off the steps that start where none ends. Only a cycle leaves any.
func (s *state) hasCycle(steps [][2]int32) bool {
	for count := 0; count != len(steps); {
		count = len(steps)
		s.epoch++
		for _, step := range steps {
			s.seenZone[step[1]] = s.epoch
		}
		steps = slices.DeleteFunc(steps, func(step [2]int32) bool { return s.seenZone[step[0]] != s.epoch })
	}
	return len(steps) > 0
}
