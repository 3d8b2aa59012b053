package choose

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"loopcube/core/mesh"
)

// The schedule. Defects are cheap at first, since a feature that needs several loops is reached
// only through invalid choices.
const (
	hot, cold           = 0.3, 0.03
	lenient             = 0.5
	handleWeight        = 5 // of a missing handle, in defects
	movesBetweenSurveys = 24
)

// Effort says how long and how strictly to search.
type Effort struct {
	Moves  int     // per loop that the first choice has
	Defect float64 // what a defect costs in the end
}

// Choice is a set of candidates.
type Choice struct {
	Loops []int32
	Unmet float64 // the rewards of the goals that it misses
}

// search anneals a state.
type search struct {
	*state
	Effort
	rng          *rand.Rand
	temperature  float64
	defectWeight float64

	graphs       [3]graph // of the first choice
	ignoreCycles bool
	neededUntil  []int // per candidate: the survey up to which dropping it is taken to close a cycle
	surveys      int

	// As of the last survey.
	surveyed []bool
	faulty   []dart
	unmet    []int32
	chosen   []int32

	best       []bool
	bestEnergy float64
}

func newSearch(p *Problem, from []int32, e Effort, rng *rand.Rand) *search {
	s := &search{
		state: newState(p), Effort: e, rng: rng, defectWeight: lenient,
		neededUntil: make([]int, len(p.candidates)), bestEnergy: math.Inf(1),
	}
	for _, l := range from {
		s.flip(l)
	}
	s.survey()
	return s
}

// Anneal improves a choice that meets conditions 4 and 5, and keeps it so. It returns any other
// choice as it is. It returns early if ctx ends.
func (p *Problem) Anneal(ctx context.Context, from []int32, e Effort, rng *rand.Rand) Choice {
	s := newSearch(p, from, e, rng)
	if s.missing() > 0 || s.cyclic() {
		return s.choice()
	}
	moves := e.Moves * len(s.chosen)
	for done := 0; done < moves && ctx.Err() == nil; s.survey() {
		// A first choice can have many spare loops, which soon go.
		moves = max(done+1, min(moves, 3*e.Moves*len(s.chosen)/2))
		heat := math.Sqrt(1 - float64(done)/float64(moves))
		s.temperature, s.defectWeight = cold*math.Pow(hot/cold, heat), e.Defect*math.Pow(min(lenient/e.Defect, 1), heat)
		for range max(movesBetweenSurveys, len(s.chosen)/2) {
			s.move()
			done++
		}
	}
	s.restore(s.best)
	s.prune(ctx)
	return s.choice()
}

func (s *search) energy() float64 {
	return s.cost + s.defectWeight*float64(s.defects+handleWeight*s.missing())
}

func (s *search) restore(on []bool) {
	for l := range on {
		if s.on[l] != on[l] {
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
	if s.energy() < limit && s.staysSound(ls) {
		return true
	}
	s.undo(before, ls)
	return false
}

// staysSound reports whether a change keeps conditions 4 and 5. They are never given up, since the
// way back is seldom one move. Cycles are dear to look for. Most come from dropping a loop that has
// been there a while; the survey catches the others.
func (s *search) staysSound(ls []int32) bool {
	if s.missing() > 0 {
		return false
	}
	l, axis := ls[0], s.candidates[ls[0]].Axis
	if s.ignoreCycles || len(ls) > 1 || s.on[l] || !s.surveyed[l] {
		return true
	}
	if s.neededUntil[l] <= s.surveys && !s.graph(axis).asGoodAs(s.graphs[axis]) {
		s.neededUntil[l] = s.surveys + 32
	}
	return s.neededUntil[l] <= s.surveys
}

func (s *search) undo(before tally, ls []int32) {
	for _, l := range slices.Backward(ls) {
		s.flipBack(l)
	}
	s.tally = before
}

// survey keeps the state if it is the best so far, and lists the places where a move may help.
func (s *search) survey() {
	s.surveys++
	for axis := range mesh.Axis(3) {
		if s.surveys == 1 {
			s.graphs[axis] = s.graph(axis)
		} else if !s.graph(axis).asGoodAs(s.graphs[axis]) {
			s.restore(s.surveyed)
			break
		}
	}
	s.surveyed = append(s.surveyed[:0], s.on...)
	energy := s.cost + s.Defect*float64(s.defects)
	if energy < s.bestEnergy {
		s.best, s.bestEnergy = append(s.best[:0], s.on...), energy
	}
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

// prune drops every loop that is not worth its cost.
func (s *search) prune(ctx context.Context) {
	s.temperature, s.defectWeight = 0, s.Defect
	s.surveyed = append(s.surveyed[:0], s.on...)
	clear(s.neededUntil)
	for dropped := true; dropped; {
		dropped = false
		for l := int32(0); int(l) < len(s.on) && ctx.Err() == nil; l++ {
			dropped = s.on[l] && s.try(l) || dropped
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
