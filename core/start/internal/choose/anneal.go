package choose

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// The schedule. Defects are cheap at first, since a feature that needs several loops is reached
// only through invalid choices, and outweigh any reward at the end.
const (
	hot, cold           = 0.3, 0.03
	lenient, strict     = 0.5, 3.0
	handleWeight        = 5 // of a missing handle, in defects
	movesBetweenSurveys = 32
)

// Choice is a set of candidates.
type Choice struct {
	Loops []int32
	Unmet float64 // the rewards of the goals that it misses
}

// search anneals a state.
type search struct {
	*state
	rng          *rand.Rand
	temperature  float64
	defectWeight float64

	// As of the last survey.
	faulty []dart
	unmet  []int32
	chosen []int32

	best       []bool
	bestCost   float64
	bestFaults int32
}

// Effort says how long and how widely to search.
type Effort struct {
	Moves int     // per loop that the first choice has
	Heat  float64 // from 0, which only improves on the first choice, to 1, which may forget it
}

// Anneal returns the best choice it finds: fewest defects first, then least cost. It begins with
// the loops in from and what more it takes to meet every goal. It returns early if ctx ends.
func (p *Problem) Anneal(ctx context.Context, from []int32, e Effort, rng *rand.Rand) Choice {
	s := &search{state: newState(p), rng: rng, defectWeight: lenient, bestFaults: math.MaxInt32}
	for _, l := range from {
		s.flip(l)
	}
	s.record()
	s.meetGoals()
	s.followHandles()
	s.record()
	s.survey()
	moves := e.Moves * len(s.chosen)
	for done := 0; done < moves && ctx.Err() == nil; s.survey() {
		left := e.Heat * (1 - float64(done)/float64(moves))
		s.temperature = cold * math.Pow(hot/cold, math.Sqrt(left))
		s.defectWeight = strict * math.Pow(lenient/strict, math.Sqrt(left))
		for range max(movesBetweenSurveys, len(s.chosen)/2) {
			s.move()
			done++
		}
	}
	s.restoreBest()
	if s.bestFaults == 1 {
		s.saturate()
	}
	s.prune()
	return s.choice()
}

func (s *search) energy() float64 {
	return s.cost + s.defectWeight*float64(s.defects+handleWeight*s.missing())
}

// record keeps the state if it is the best so far. Cycles are rare and dear to find, so the energy
// ignores them; here one counts as half a defect.
func (s *search) record() {
	faults := 2 * (s.defects + 4*handleWeight*s.missing())
	better := func() bool { return faults < s.bestFaults || faults == s.bestFaults && s.cost < s.bestCost-1e-9 }
	if faults == 0 && better() && s.cyclic() {
		faults = 1
	}
	if better() && s.points > 0 {
		s.best, s.bestCost, s.bestFaults = append(s.best[:0], s.on...), s.cost, faults
	}
}

func (s *search) restoreBest() {
	for l, on := range s.best {
		if s.on[l] != on {
			s.flip(int32(l))
		}
	}
}

// try switches the loops, and switches them back unless the Metropolis rule accepts the change.
func (s *search) try(ls ...int32) bool {
	before, limit := s.tally, s.energy()+s.temperature*s.rng.ExpFloat64()
	for _, l := range ls {
		s.flip(l)
	}
	if s.energy() < limit {
		s.record()
		return true
	}
	s.undo(before, ls)
	return false
}

func (s *search) undo(before tally, ls []int32) {
	for _, l := range slices.Backward(ls) {
		s.flipBack(l)
	}
	s.tally = before
}

// survey lists the places where a move is likely to help.
func (s *search) survey() {
	s.faulty, s.unmet, s.chosen = s.faulty[:0], s.unmet[:0], s.chosen[:0]
	if s.defects > 0 {
		s.faulty = s.faults(s.faulty)
	}
	for g, n := range s.met {
		if n == 0 && len(s.meeting[g]) > 0 {
			s.unmet = append(s.unmet, int32(g))
		}
	}
	for l, on := range s.on {
		if on {
			s.chosen = append(s.chosen, int32(l))
		}
	}
}

// saturate adds every loop that adds no defect. A cycle in a level graph means that a limb lacks
// a loop around it, and this supplies one.
func (s *search) saturate() {
	for l := range int32(len(s.on)) {
		if before := s.tally; !s.on[l] {
			if s.flip(l); !s.valid() {
				s.undo(before, []int32{l})
			}
		}
	}
}

// prune drops every loop that is not worth its cost, if that adds no fault.
func (s *search) prune() {
	sound := s.valid() && !s.cyclic()
	for dropped := true; dropped; {
		dropped = false
		for l := range int32(len(s.on)) {
			if !s.on[l] {
				continue
			}
			before, missing := s.tally, s.missing()
			s.flip(l)
			if s.cost < before.cost && s.defects <= before.defects && s.missing() <= missing && (!sound || !s.cyclic()) {
				dropped = true
			} else {
				s.undo(before, []int32{l})
			}
		}
	}
}

func (s *search) choice() Choice {
	var c Choice
	for l, entry := range s.entry {
		if entry >= 0 {
			c.Loops = append(c.Loops, int32(l))
		}
	}
	for g, n := range s.met {
		if n == 0 {
			c.Unmet += s.rewards[g]
		}
	}
	return c
}
