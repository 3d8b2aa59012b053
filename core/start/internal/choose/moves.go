package choose

import (
	"math/rand/v2"
)

func pick(rng *rand.Rand, from []int32) int32 { return from[rng.IntN(len(from))] }

// The chances of the moves, as bounds on one draw. What is left over goes to any chosen loop.
const atDefect, anyCandidateFrom, atGoalFrom = 0.6, 0.7, 0.75

// Likewise at a region: below dropLoop a loop of its rim goes, below addLoop one is added, and otherwise one slides.
const dropLoop, addLoop = 0.2, 0.45

// move tries one change: mostly at a defect or for an unmet goal, otherwise anywhere.
func (s *search) move() {
	switch r := s.rng.Float64(); {
	case r < atDefect && s.defects > 0 && len(s.faulty) > 0:
		if d := pick(s.rng, s.faulty); s.isLive(d >> 1) {
			s.moveAt(d)
		}
	case r > atGoalFrom && len(s.unmet) > 0:
		s.reachFor(pick(s.rng, s.unmet))
	case r > anyCandidateFrom && r < atGoalFrom || len(s.chosen) == 0:
		s.try(s.rng.Int32N(int32(len(s.on))))
	default:
		l := pick(s.rng, s.chosen)
		if s.entry[l] >= 0 {
			s.moveAt(2*s.entry[l] + s.rng.Int32N(2))
		} else if n := s.first[l+1] - s.first[l]; s.on[l] && !s.try(l) && n > 0 {
			s.try(s.other[s.first[l]+s.rng.Int32N(n)])
		}
	}
}

// moveAt drops or slides a loop that bounds the region of d, or adds one through that region.
func (s *search) moveAt(d dart) {
	for range s.rng.IntN(8) {
		d = s.turn[s.link[d]]
	}
	l := s.owner[d>>1]
	switch r := s.rng.Float64(); {
	case r < dropLoop:
		s.try(l)
	case r < addLoop:
		if across := s.across(d); across >= 0 {
			s.try(across)
		}
	default:
		if beside := s.beside(d >> 1); beside >= 0 {
			s.try(l, beside)
		}
	}
}

// across returns a random candidate that crosses the segment of d, or -1.
func (s *search) across(d dart) int32 {
	from, to := d>>1, s.link[d]>>1
	if d&1 == 1 {
		from, to = to, from
	}
	between := to - from - 1
	if between < 0 {
		l := s.owner[from]
		between += s.first[l+1] - s.first[l]
	}
	if between == 0 {
		return -1
	}
	return s.other[s.shift(from, 1+s.rng.Int32N(between))]
}

// beside returns an unchosen candidate of the same axis that runs near the loop of at, or -1.
func (s *search) beside(at slot) int32 {
	axis, direction := s.candidates[s.owner[at]].Axis, 2*s.rng.Int32N(2)-1
	skip := int(2 * s.rng.ExpFloat64())
	at = s.mate(at)
	for range 64 {
		at = s.shift(at, direction)
		if l := s.other[at]; !s.on[l] && s.candidates[l].Axis == axis {
			if skip--; skip < 0 {
				return l
			}
		}
	}
	return -1
}

// needs returns the unchosen loops of a random crossing that meets goal g, preferring one that is
// on a chosen loop.
func (s *search) needs(g int32, buffer *[2]int32) []int32 {
	var ls []int32
	for range 4 {
		ls = buffer[:0]
		for _, l := range s.crossings[pick(s.rng, s.meeting[g])].Loops {
			if !s.on[l] {
				ls = append(ls, l)
			}
		}
		if len(ls) < 2 {
			break
		}
	}
	return ls
}

// reachFor tries to meet goal g, by adding loops or by sliding one there.
func (s *search) reachFor(g int32) {
	if s.met[g] > 0 {
		return
	}
	var buffer [2]int32
	s.try(s.needs(g, &buffer)...)
}
