package document

import (
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// LevelGraph has a node for each zone of an axis, and an arrow for each loop of that axis, from the zone
// on its negative side to the one on its positive side. A polycube's graphs have no cycle.
type LevelGraph struct {
	Level  []int // per zone: every arrow but those that close a cycle leads to a higher level
	Arrows []Arrow
}

// Arrow is a loop between two zones.
type Arrow struct{ Loop, From, To int }

// LevelGraph returns the level graph of an axis, whether the loops are valid or not.
func (s *State) LevelGraph(a mesh.Axis) LevelGraph {
	g := LevelGraph{Level: make([]int, s.Structure.Zones[a])}
	below := make([][]int, len(g.Level))
	for _, segment := range s.Structure.Segments {
		if n := len(g.Arrows); segment.Axis != a || n > 0 && g.Arrows[n-1].Loop == int(segment.Loop) {
			continue
		}
		zone := func(r loops.RegionID) int { return int(s.Structure.Zone(r, a)) }
		arrow := Arrow{int(segment.Loop), zone(segment.Regions[0]), zone(segment.Regions[1])}
		g.Arrows, below[arrow.To] = append(g.Arrows, arrow), append(below[arrow.To], arrow.From)
	}
	entered, left := make([]bool, len(g.Level)), make([]bool, len(g.Level))
	var visit func(zone int)
	visit = func(zone int) {
		if entered[zone] {
			return
		}
		entered[zone] = true
		for _, lower := range below[zone] {
			if visit(lower); left[lower] {
				g.Level[zone] = max(g.Level[zone], g.Level[lower]+1)
			}
		}
		left[zone] = true
	}
	for zone := range g.Level {
		visit(zone)
	}
	return g
}
