package start

import (
	"cmp"
	"math"
	"slices"

	"loopcube/core/mesh"
)

// strips divide a chart along one axis, at the levels of its neighbours. The polycube that the
// charts suggest has a loop in each strip, so a patch in each is a goal.
type strips struct {
	levels []float64 // ascending, from the chart's low end to its high end
	goal   int32     // of the first strip; the others follow
}

// find returns the goal of the strip at a level, and how far off its centre that is, from -1 to 1.
func (s strips) find(level float64) (goal int32, offset float64) {
	i, _ := slices.BinarySearch(s.levels[1:len(s.levels)-1], level)
	if lo, hi := s.levels[i], s.levels[i+1]; hi > lo {
		offset = 2*(level-lo)/(hi-lo) - 1
	}
	return s.goal + int32(i), offset
}

// addGoal adds a goal that is worth some fidelity. Rewards grow more slowly than that, so that one
// temperature suits large and small features.
func (a *atlas) addGoal(value float64) int32 {
	a.rewards = append(a.rewards, math.Sqrt(value/0.005))
	return int32(len(a.rewards) - 1)
}

func (a *atlas) setGoals() {
	for i := range a.charts {
		c := &a.charts[i]
		c.goal = a.addGoal(c.value)
		for axis := range mesh.Axis(3) {
			if axis != c.label.Axis() {
				c.strips[axis] = a.stripsOf(c, axis)
			}
		}
	}
}

// stripsOf divides a chart. A strip is worth no more than the neighbours that it keeps apart.
func (a *atlas) stripsOf(c *chart, axis mesh.Axis) strips {
	type wall struct{ level, value float64 }
	var inner []wall
	lo, hi := c.lo[axis], c.hi[axis]
	narrow := 0.002 * (hi - lo)
	for _, n := range c.neighbours {
		if next := &a.charts[n]; next.label.Axis() == axis && len(next.faces) > 1 && next.level < hi-narrow {
			inner = append(inner, wall{next.level, next.value})
		}
	}
	slices.SortStableFunc(inner, func(v, w wall) int { return cmp.Compare(v.level, w.level) })
	walls := []wall{{lo, 1}}
	for _, w := range inner {
		if last := &walls[len(walls)-1]; w.level-last.level > narrow {
			walls = append(walls, w)
		} else {
			last.value += w.value
		}
	}
	s := strips{levels: []float64{lo}, goal: int32(len(a.rewards))}
	for i, w := range append(walls[1:], wall{hi, 1}) {
		share := 0.0
		if len(walls) > 1 {
			share = max(0, (w.level-walls[i].level)/(hi-lo)-0.02)
		}
		a.addGoal(min(c.value*share, w.value, walls[i].value) / 4)
		s.levels = append(s.levels, w.level)
	}
	return s
}
