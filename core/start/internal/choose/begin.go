package choose

import (
	"cmp"
	"context"
	"math"
	"slices"

	"loopcube/core/mesh"
)

// meetGoals meets every goal, largest first, each by the best of a few crossings.
func (s *search) meetGoals(ctx context.Context) {
	goals := slices.Clone(s.unmet)
	slices.SortStableFunc(goals, func(a, b int32) int { return cmp.Compare(s.rewards[b], s.rewards[a]) })
	for _, g := range goals {
		if s.met[g] > 0 || ctx.Err() != nil {
			continue
		}
		var best []int32
		least := math.Inf(1)
		for range 8 {
			before, ls := s.tally, s.needs(g, new([2]int32))
			for _, l := range ls {
				s.flip(l)
			}
			if e := s.energy(); e < least {
				best, least = ls, e
			}
			s.undo(before, ls)
		}
		for _, l := range best {
			s.flip(l)
		}
	}
}

// followHandles adds loops until every region is a disk. A handle may take two loops, neither of
// which helps alone, so after a pass over those that help it takes any that do no harm.
func (s *search) followHandles(ctx context.Context) {
	for _, need := range []int32{1, 0} {
		for _, l := range s.rng.Perm(len(s.on)) {
			missing := s.missing()
			if missing == 0 || ctx.Err() != nil {
				return
			}
			if before := s.tally; !s.on[l] {
				if s.flip(int32(l)); s.missing() > missing-need {
					s.undo(before, []int32{int32(l)})
				}
			}
		}
	}
}

// breakCycles adds loops until no level graph has a cycle, and then drops those it can do without.
// A cycle means that some limb lacks a loop around it.
func (s *search) breakCycles(ctx context.Context) {
	if s.missing() > 0 {
		return
	}
	for axis := range mesh.Axis(3) {
		var added []int32
		left, limit := s.rng.Perm(len(s.on)), 2000+6*s.points
		for len(left) > 0 && s.points < limit && ctx.Err() == nil && s.cyclicOn(axis) {
			for batch := 8 + len(added)*3/2; len(left) > 0 && len(added) < batch; left = left[1:] {
				if l := int32(left[0]); !s.on[l] && s.candidates[l].Axis == axis {
					s.flip(l)
					added = append(added, l)
				}
			}
		}
		s.dropSpare(ctx, added, !s.cyclicOn(axis))
	}
}

// dropSpare drops loops of one axis, but if that has no cycle, keeps enough for it to stay so.
// Most are spare, so it tries them in halves.
func (s *search) dropSpare(ctx context.Context, ls []int32, acyclic bool) {
	if len(ls) == 0 || ctx.Err() != nil {
		return
	}
	before := s.tally
	for _, l := range ls {
		s.flip(l)
	}
	if !acyclic || s.missing() == 0 && !s.cyclicOn(s.candidates[ls[0]].Axis) {
		return
	}
	if s.undo(before, ls); len(ls) > 1 {
		s.dropSpare(ctx, ls[:len(ls)/2], true)
		s.dropSpare(ctx, ls[len(ls)/2:], true)
	}
}
