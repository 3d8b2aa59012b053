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

// unitValue is the fidelity that earns a reward of 1.
const unitValue = 0.005

// reward is what a goal earns that is worth some fidelity. It grows more slowly than that, so that one
// temperature suits large and small features; a proportional share makes a large chart outweigh a few defects.
func (a *atlas) reward(value float64) float64 {
	return math.Sqrt(value/unitValue) + a.proportional*value/unitValue
}

func (a *atlas) addGoal(value float64) int32 {
	a.rewards = append(a.rewards, a.reward(value))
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
	// As shares of the chart's width: walls nearer than sameWall are one, and a strip under worthless earns nothing.
	const sameWall, worthless = 0.002, 0.02
	type wall struct{ level, value float64 }
	var inner []wall
	lo, hi := c.lo[axis], c.hi[axis]
	narrow := sameWall * (hi - lo)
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
			share = max(0, (w.level-walls[i].level)/(hi-lo)-worthless)
		}
		a.addGoal(min(c.value*share, w.value, walls[i].value) / 4)
		s.levels = append(s.levels, w.level)
	}
	a.rewardTreads(c, axis, s)
	return s
}

// rewardTreads raises the reward of the strips that make a chart the tread of a stair: they lie between
// two walls of one label, one behind the other. Without a loop there, a bridge would join the walls.
func (a *atlas) rewardTreads(c *chart, axis mesh.Axis, s strips) {
	across := 3 - axis - c.label.Axis()
	for _, i := range c.neighbours {
		wall := &a.charts[i]
		if wall.label.Axis() != axis {
			continue
		}
		var next *chart
		for _, j := range c.neighbours {
			if w := &a.charts[j]; w.label.Axis() == axis && w.level > wall.level && (next == nil || w.level < next.level) &&
				w.lo[across] < wall.hi[across] && wall.lo[across] < w.hi[across] {
				next = w
			}
		}
		if next != nil && next.label == wall.label {
			goal, _ := s.find((wall.level + next.level) / 2)
			a.rewards[goal] = max(a.rewards[goal], a.reward(min(2*a.prices.Bridge, wall.value, next.value)))
		}
	}
}
