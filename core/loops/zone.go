package loops

import (
	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
)

// DividesZone reports whether a new loop cuts the zone that it lies in into two. The course is the
// sides that the loop arrives on, each in another region. All regions must be disks.
//
// The moves of G_V keep conditions 2 to 4, and this decides condition 5. A loop that divides its zone
// splits one node of the level graph, which closes no cycle. But a zone can hold a whole handle, and
// a loop through or round that handle has the same zone on both sides: a cycle of one loop.
func (s *Structure) DividesZone(axis mesh.Axis, course []Side) bool {
	if s.Mesh.Genus() == 0 {
		return true // every closed curve divides a sphere
	}
	// Each side belongs to its region, or to the right or left bank of the loop if that cuts the region.
	right, left := int32(len(s.Regions)), int32(len(s.Regions)+1)
	const crossed = -1
	piece := make([]int32, 2*len(s.Segments))
	for side := range piece {
		piece[side] = int32(s.RegionAt(Side(side)))
	}
	for i, entry := range course {
		exit, bank := course[(i+1)%len(course)].Opposite(), right
		for side := s.next[entry]; side != entry; side = s.next[side] {
			if piece[side] = bank; side == exit {
				bank = left
			}
		}
		piece[entry], piece[exit] = crossed, crossed
	}
	joined := sets.New(len(s.Regions) + 2)
	for i, g := range s.Segments {
		if g.Axis != axis && piece[2*i] != crossed {
			joined.Join(piece[2*i], piece[2*i+1])
		}
	}
	return joined.Find(right) != joined.Find(left)
}
