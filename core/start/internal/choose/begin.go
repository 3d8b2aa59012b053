package choose

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"loopcube/core/mesh"
)

// Begin returns a first choice: the loops in from, and what more it takes to meet every goal and to
// make every region a disk, as far as the candidates can. Sound tells whether it meets conditions 4
// and 5, without which there is no point in annealing it.
func (p *Problem) Begin(ctx context.Context, from []int32, rng *rand.Rand) (chosen []int32, sound bool) {
	s := newSearch(p, from, Effort{Defect: lenient}, rng)
	s.meetGoals(ctx)
	s.followHandles(ctx)
	if s.missing() > 0 {
		return s.choice().Loops, false
	}
	if s.cyclic() {
		// Each loop on a cycle will need partners, so have as few as possible.
		s.ignoreCycles = true
		s.prune(ctx)
	}
	for axis := range mesh.Axis(3) {
		s.openZones(ctx, axis)
	}
	return s.choice().Loops, !s.cyclic()
}

// openZones adds loops of an axis that cut through the handles within its zones.
func (s *search) openZones(ctx context.Context, axis mesh.Axis) {
	rings := s.graph(axis).rings
	for _, i := range s.rng.Perm(len(s.on)) {
		if rings >= s.genus || ctx.Err() != nil {
			return
		}
		if l, before := int32(i), s.tally; !s.on[l] && s.candidates[l].Axis == axis {
			if s.flip(l); s.missing() == 0 && s.graph(axis).rings > rings {
				rings++
			} else {
				s.undo(before, []int32{l})
			}
		}
	}
}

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

// followHandles adds loops until every region is a disk. A thin limb takes a chain of loops of which
// only the last helps, so the map is grown: first where its regions are defective, as the rim round
// an unfollowed limb nearly always is, and if that is not enough, everywhere.
func (s *search) followHandles(ctx context.Context) {
	order := s.rng.Perm(len(s.on))
	grow := func(gain int32, anywhere bool) (grown bool) {
		for _, i := range order {
			l, before, missing := int32(i), s.tally, s.missing()
			if missing == 0 || ctx.Err() != nil {
				return false
			}
			if s.on[l] || !anywhere && !s.meetsDefect(l) {
				continue
			}
			if s.flip(l); s.missing() > missing-gain || s.points == before.points && s.points > 0 {
				s.undo(before, []int32{l})
			} else {
				grown = true
			}
		}
		return grown
	}
	for grown := true; grown; {
		grown = grow(1, true) || grow(0, false) || grow(0, true)
	}
}

// meetsDefect reports whether the unchosen loop l runs through a defective region.
func (s *state) meetsDefect(l int32) bool {
	before := s.tally
	s.findLive(l)
	s.findGaps()
	s.countBeside(1)
	meets := s.defects > before.defects
	s.tally = before
	return meets
}
