package choose

import (
	"math/bits"

	"loopcube/core/internal/base/sets"
)

// tally is what a choice is judged by.
type tally struct {
	cost    float64 // of loops and crossings, less the rewards
	defects int32   // repeated sides, and regions with under three sides
	regions int32
	points  int32 // live crossings
}

// state is a choice of candidates and its map. Switching a loop retraces only the regions that it
// touches. A chosen loop that crosses no other is in no region's boundary: it counts as absent.
type state struct {
	*Problem
	tally
	on    []bool  // per candidate
	entry []slot  // per candidate: one of its live slots, or -1
	link  []dart  // per dart of a live slot: the dart of the same direction at the next live slot
	met   []int32 // per goal: the live crossings that meet it
	alive bitset  // per slot: it is linked into the map
	seen  []uint32
	epoch uint32

	live     []slot     // scratch
	gaps     []slot     // scratch
	steps    [][2]int32 // scratch
	zones    sets.Union // scratch, over the sides of loops
	zoneAt   []int32    // scratch, per slot
	seenZone []uint32   // scratch, per side of a loop
}

func newState(p *Problem) *state {
	s := &state{
		Problem: p, on: make([]bool, len(p.candidates)), entry: make([]slot, len(p.candidates)),
		link: make([]dart, len(p.turn)), seen: make([]uint32, len(p.turn)), met: make([]int32, len(p.rewards)),
		zoneAt: make([]int32, len(p.owner)), seenZone: make([]uint32, 2*len(p.candidates)), alive: make(bitset, len(p.owner)/64+1),
	}
	for l := range s.entry {
		s.entry[l] = -1
	}
	return s
}

// missing counts the handles that the map does not follow, plus its components beyond the first.
// By Euler's formula it is zero exactly when every region is a disk.
func (s *state) missing() int32 {
	if s.points == 0 {
		return int32(s.genus) + 1
	}
	return (s.regions-s.points)/2 - 1 + int32(s.genus)
}

// trace walks round the region of d, marks its darts as seen, and returns its defects.
func (s *state) trace(d dart) int32 {
	sides, n := uint8(0), 0
	for ; s.seen[d] != s.epoch; d = s.turn[s.link[d]] {
		s.seen[d] = s.epoch
		sides |= s.side[d]
		n++
	}
	return int32(max(n, 3) - bits.OnesCount8(sides))
}

// count adds the region of d to the tally, or takes it off, unless this epoch has seen it.
func (s *state) count(d dart, sign int32) {
	if s.seen[d] != s.epoch {
		s.defects += sign * s.trace(d)
		s.regions += sign
	}
}

// countAround counts the regions at the crossings in s.live.
func (s *state) countAround(sign int32) {
	s.epoch++
	for _, at := range s.live {
		mate := s.mate(at)
		s.count(2*at, sign)
		s.count(2*at+1, sign)
		s.count(2*mate, sign)
		s.count(2*mate+1, sign)
	}
}

// countBeside counts the regions on both sides of the segments that leave the slots in s.gaps.
func (s *state) countBeside(sign int32) {
	s.epoch++
	for _, at := range s.gaps {
		s.count(2*at, sign)
		s.count(s.link[2*at]+1, sign)
	}
}

// flip switches loop l and keeps the tally true.
func (s *state) flip(l int32) {
	s.findLive(l)
	if s.on[l] {
		s.countAround(-1)
		s.detach(l)
		s.findGaps()
		s.countBeside(1)
		return
	}
	s.findGaps()
	s.countBeside(-1)
	s.attach(l)
	s.countAround(1)
}

// flipBack switches loop l without tracing. The caller restores the tally.
func (s *state) flipBack(l int32) {
	s.findLive(l)
	if s.on[l] {
		s.detach(l)
	} else {
		s.attach(l)
	}
}

// findLive lists in s.live the slots of l at which a chosen loop crosses.
func (s *state) findLive(l int32) {
	s.live = s.live[:0]
	for i, other := range s.other[s.first[l]:s.first[l+1]] {
		if s.on[other] {
			s.live = append(s.live, s.first[l]+slot(i))
		}
	}
}

// findGaps lists in s.gaps the segments that hold the crossings in s.live, whose loop is off.
func (s *state) findGaps() {
	s.gaps = s.gaps[:0]
	for _, at := range s.live {
		if l := s.other[at]; s.entry[l] >= 0 {
			s.gaps = append(s.gaps, s.before(l, s.mate(at)))
		}
	}
}

// before returns the live slot of l that precedes the dead slot at. There must be one.
func (s *state) before(l int32, at slot) slot {
	if from := s.alive.last(s.first[l], at); from >= 0 {
		return from
	}
	return s.alive.last(at+1, s.first[l+1])
}

func (s *state) join(from, to slot) { s.link[2*from], s.link[2*to+1] = 2*to, 2*from+1 }

func (s *state) attach(l int32) {
	s.on[l] = true
	s.cost += s.candidates[l].Cost
	for i, at := range s.live {
		s.join(at, s.live[(i+1)%len(s.live)])
		s.enter(l, at)
		other, mate := s.other[at], s.mate(at)
		if s.entry[other] < 0 {
			s.join(mate, mate)
		} else {
			from := s.before(other, mate)
			s.join(mate, s.link[2*from]>>1)
			s.join(from, mate)
		}
		s.enter(other, mate)
		s.alive.flip(at)
		s.alive.flip(mate)
		s.pay(at, 1)
	}
}

func (s *state) detach(l int32) {
	s.on[l] = false
	s.enter(l, -1)
	s.cost -= s.candidates[l].Cost
	for _, at := range s.live {
		other, mate := s.other[at], s.mate(at)
		from := s.link[2*mate+1] >> 1
		s.join(from, s.link[2*mate]>>1)
		if from == mate {
			from = -1
		}
		s.enter(other, from)
		s.alive.flip(at)
		s.alive.flip(mate)
		s.pay(at, -1)
	}
}

// enter sets the entry of a loop, and books its gaining a first crossing or losing its last.
func (s *state) enter(l int32, at slot) {
	switch was := s.entry[l]; {
	case was < 0 && at >= 0:
		s.cost -= s.candidates[l].Keep
	case was >= 0 && at < 0:
		s.cost += s.candidates[l].Keep
	}
	s.entry[l] = at
}

// pay books a crossing that comes to life (sign 1) or goes (sign -1).
func (s *state) pay(at slot, sign int32) {
	c := &s.terms[at]
	s.points += sign
	s.cost += float64(sign) * float64(c.cost)
	for _, g := range c.goals {
		if g < 0 {
			return
		}
		was := s.met[g]
		if s.met[g] += sign; was == 0 || s.met[g] == 0 {
			s.cost -= float64(sign) * s.rewards[g]
		}
	}
}

// isLive reports whether both loops of a slot are chosen.
func (s *state) isLive(at slot) bool { return s.alive.has(at) }

// faults appends one dart of every defective region.
func (s *state) faults(darts []dart) []dart {
	s.epoch++
	s.liveSlots(func(_ int, at slot) {
		for d := 2 * at; d <= 2*at+1; d++ {
			if s.seen[d] != s.epoch && s.trace(d) > 0 {
				darts = append(darts, d)
			}
		}
	})
	return darts
}
