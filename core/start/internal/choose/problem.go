// Package choose picks, among candidate loops whose crossings are known, a subset that meets
// conditions 2 to 5 of a polycube loop structure. It needs no mesh: the crossings, in order along
// each loop, form a 4-valent map whose faces are the regions.
package choose

import (
	"cmp"
	"slices"

	"loopcube/core/mesh"
)

// Candidate is a loop that may be chosen.
type Candidate struct {
	Axis mesh.Axis
	Cost float64 // of choosing it
	Keep float64 // the reward for choosing it and a loop that crosses it
}

// Crossing is a point on two candidates.
type Crossing struct {
	Loops    [2]int32
	Along    [2]float64 // increases along each loop
	Cost     float32    // of choosing both loops
	Goals    [3]int32   // that choosing both loops meets; all -1 for none
	Leftward bool       // the second loop heads to the left of the first
}

// A slot is a crossing as seen from one of its loops. Those of a loop are consecutive and in order.
// A dart is a slot and a direction, 2·slot forward and 2·slot+1 backward: it stands for the
// segment that leaves the slot that way, and for the region on its left.
type (
	slot = int32
	dart = int32
)

// term is what a crossing adds to the cost. Each slot has a copy, so that switching a loop reads them in a row.
type term struct {
	cost  float32
	goals [3]int32
}

// Problem is a set of candidates, indexed for search. It is never changed.
type Problem struct {
	candidates []Candidate
	crossings  []Crossing
	rewards    []float64 // per goal
	genus      int

	first   []slot  // loop l has the slots from first[l] to first[l+1]
	owner   []int32 // per slot: its loop
	other   []int32 // per slot: the loop that crosses there
	terms   []term  // per slot
	turn    []dart  // per dart that arrives at a slot: the dart that leaves it to the left
	side    []uint8 // per dart: one bit, for its loop's axis and the side that its region is on
	meeting [][]int32
}

// NewProblem indexes candidates on a surface of the given genus. A choice earns each goal's reward
// once, however many of its crossings meet that goal.
func NewProblem(candidates []Candidate, crossings []Crossing, rewards []float64, genus int) *Problem {
	n := 2 * len(crossings)
	p := &Problem{
		candidates: candidates, crossings: crossings, rewards: rewards, genus: genus,
		owner: make([]int32, n), other: make([]int32, n), terms: make([]term, n), turn: make([]dart, 2*n), side: make([]uint8, 2*n),
		meeting: make([][]int32, len(rewards)),
	}
	slots := p.placeSlots()
	for i, c := range crossings {
		for _, g := range c.Goals {
			if g >= 0 {
				p.meeting[g] = append(p.meeting[g], int32(i))
			}
		}
		for k := range 2 {
			s, left := slots[2*i+k], 2*slots[2*i+1-k]
			if c.Leftward != (k == 0) {
				left++
			}
			p.owner[s], p.other[s], p.terms[s] = c.Loops[k], c.Loops[1-k], term{c.Cost, c.Goals}
			p.turn[2*s], p.turn[2*s+1] = left, left^1
			bit := uint8(1) << (2 * candidates[c.Loops[k]].Axis)
			p.side[2*s], p.side[2*s+1] = bit, bit<<1
		}
	}
	return p
}

// placeSlots fills first, and returns at 2i+k the slot of crossing i on its loop k.
func (p *Problem) placeSlots() []slot {
	p.first = make([]slot, len(p.candidates)+1)
	for _, c := range p.crossings {
		p.first[c.Loops[0]+1]++
		p.first[c.Loops[1]+1]++
	}
	for l := range p.candidates {
		p.first[l+1] += p.first[l]
	}
	type end struct {
		along float64
		index int32
	}
	ends, next := make([]end, len(p.other)), slices.Clone(p.first)
	for i, c := range p.crossings {
		for k, l := range c.Loops {
			ends[next[l]] = end{c.Along[k], int32(2*i + k)}
			next[l]++
		}
	}
	for l := range p.candidates {
		slices.SortFunc(ends[p.first[l]:p.first[l+1]], func(a, b end) int { return cmp.Compare(a.along, b.along) })
	}
	slots := make([]slot, len(ends))
	for s, e := range ends {
		slots[e.index] = slot(s)
	}
	return slots
}

// mate returns the same crossing's slot on its other loop.
func (p *Problem) mate(s slot) slot { return p.turn[2*s] >> 1 }

// shift returns the slot n places after s on its loop; n may be negative.
func (p *Problem) shift(s slot, n int32) slot {
	l := p.owner[s]
	size := p.first[l+1] - p.first[l]
	return p.first[l] + ((s-p.first[l]+n)%size+size)%size
}
