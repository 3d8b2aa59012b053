package choose

import (
	"slices"

	"loopcube/core/mesh"
)

// zones is a union-find over the darts of live slots.
type zones []dart

func (z zones) find(d dart) dart {
	for z[d] != d {
		z[d] = z[z[d]]
		d = z[d]
	}
	return d
}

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

// cyclic reports whether a level graph has a cycle. Every region must be a disk.
func (s *state) cyclic() bool {
	if s.zones == nil {
		s.zones = make(zones, len(s.link))
	}
	for axis := range mesh.Axis(3) {
		z := s.zones
		s.liveSlots(func(_ int, at slot) { z[2*at], z[2*at+1] = 2*at, 2*at+1 })
		s.liveSlots(func(l int, at slot) {
			for d := 2 * at; d <= 2*at+1; d++ {
				z[z.find(d)] = z.find(s.turn[s.link[d]])
			}
			if s.candidates[l].Axis != axis {
				z[z.find(2*at)] = z.find(2*at + 1)
			}
		})
		var steps [][2]dart
		for l, at := range s.entry {
			if at >= 0 && s.candidates[l].Axis == axis {
				steps = append(steps, [2]dart{z.find(2 * at), z.find(2*at + 1)})
			}
		}
		if s.hasCycle(steps) {
			return true
		}
	}
	return false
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
