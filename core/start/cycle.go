package start

import (
	"context"
	"math"
	"slices"

	"loopcube/core/internal/geom/section"
	"loopcube/core/loops"
)

// breakCycles adds sections to the choice, whose structure s is, until no level graph has a cycle.
//
// A cycle that climbs through a plane has to come down through it somewhere else. So no cycle
// passes a loop once the other sections in that loop's plane are chosen too.
func (a *attempt) breakCycles(ctx context.Context, s *loops.Structure) error {
	before, tried := len(a.choice), map[int]bool{}
	for ctx.Err() == nil {
		var open []int
		for _, fault := range s.Faults() {
			if fault.Condition == 5 && fault.Loop < before && !tried[fault.Loop] {
				open = append(open, fault.Loop)
			}
		}
		if len(open) == 0 {
			break
		}
		// One plane often breaks many cycles, so take a few at a time.
		for _, i := range a.rng.Perm(len(open))[:1+len(open)/16] {
			tried[open[i]] = true
			a.choosePlane(s.Loops[open[i]])
		}
		if err := s.Rebuild(chosen(a.pool, a.choice)); err != nil {
			return err
		}
	}
	return nil
}

// choosePlane chooses every section at the level of l that keeps clear of the given loops, and adds
// those to the pool that it lacks.
func (a *attempt) choosePlane(l *loops.Loop) {
	const rounding = 1e-8
	level, taken := 0.0, make([]bool, len(a.mesh.Triangles))
	for _, step := range l.Steps {
		level += step.Point(a.shape)[l.Axis] / float64(len(l.Steps))
	}
	free := func(other *loops.Loop) bool {
		return !slices.ContainsFunc(other.Steps, func(step loops.Step) bool { return taken[step.Edge.Face()] })
	}
	for i, other := range a.pool {
		given := i < len(a.given)
		if other.Axis != l.Axis || !given && math.Abs(other.Steps[0].Point(a.shape)[l.Axis]-level) > rounding {
			continue
		}
		if !given && free(other) && !slices.Contains(a.choice, int32(i)) {
			a.choice = append(a.choice, int32(i))
		}
		for _, step := range other.Steps {
			taken[step.Edge.Face()] = true
		}
	}
	for _, other := range section.All(a.shape, l.Axis, level) {
		if free(other) {
			a.choice = append(a.choice, int32(len(a.pool)))
			a.pool = append(a.pool, other)
		}
	}
}
