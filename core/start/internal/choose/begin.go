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
		if !s.cyclicOn(axis) {
			continue
		}
		var added []int32
		for _, l := range s.rng.Perm(len(s.on)) {
			if !s.on[l] && s.candidates[l].Axis == axis {
				s.flip(int32(l))
				if added = append(added, int32(l)); len(added)%8 == 0 && (ctx.Err() != nil || !s.cyclicOn(axis)) {
					break
				}
			}
		}
		for _, l := range added {
			if ctx.Err() != nil {
				return
			}
			before := s.tally
			if s.flip(l); s.missing() > 0 || s.cyclicOn(axis) {
				s.undo(before, []int32{l})
			}
		}
	}
}
