// Package repair corrects a loop structure by changes that no plane section could make: it pulls
// loops off each other, and routes new ones through the regions that have repeated sides.
package repair

import (
	"context"
	"math/rand/v2"
	"slices"

	"loopcube/core/loops"
)

// setback is how many defects a kick may add.
const setback = 4

// Repair changes s until it is valid, ctx ends, or random kicks, so many for each defect left, have
// not helped. It leaves the best structure that it met, and keeps every loop in fixed. It adds loops
// only if conditions 1, 4 and 5 hold, and keeps those true.
func Repair(ctx context.Context, s *loops.Structure, fixed []*loops.Loop, kicks int, rng *rand.Rand) error {
	if err := tighten(ctx, s, fixed); err != nil {
		return err
	}
	d := measure(s)
	if d.beyondRepair {
		return nil
	}
	m := &repairer{s: s, rng: rng, fixed: fixed, planner: newPlanner(s.Mesh, rng), router: router{rng: rng}}
	m.adopt(d)
	best, least := s.Loops, m.defects
	for stale := 0; m.err == nil; stale++ {
		for cured := true; cured && ctx.Err() == nil; {
			cured = m.split()
		}
		if m.defects < least {
			best, least, stale = s.Loops, m.defects, 0
		}
		// Kicks clear a few defects. With many left, another attempt is the better bet.
		if stale >= kicks*min(least, 4) || least > 2*kicks || ctx.Err() != nil {
			return s.Rebuild(best)
		}
		// A defect may take several steps that do not help before one that does.
		if stale%4 == 3 || m.defects > least+setback {
			m.try(best, least)
		}
		m.kick()
	}
	return m.err
}

// damage sorts a structure's faults.
type damage struct {
	defective    []loops.RegionID // by conditions 2 and 3
	defects      int              // missing and repeated sides
	rings        int              // in the level graphs, up to a constant: fewer means more handles within zones
	beyondRepair bool             // another condition is broken
}

func measure(s *loops.Structure) damage {
	d := damage{rings: len(s.Loops) - s.Zones[0] - s.Zones[1] - s.Zones[2]}
	for _, fault := range s.Faults() {
		if fault.Condition != 2 && fault.Condition != 3 || len(s.Crossings) == 0 {
			return damage{beyondRepair: true}
		}
		var r rim
		for _, side := range s.Regions[fault.Region].Sides {
			r = r.with(kind(s, side))
		}
		d.defective, d.defects = append(d.defective, fault.Region), d.defects+r.defects()
	}
	return d
}

// repairer edits a structure whose regions are disks. It remembers its first error.
type repairer struct {
	damage
	s       *loops.Structure
	fixed   []*loops.Loop
	rng     *rand.Rand
	planner *planner
	router  router
	err     error
}

// adopt takes the structure as it now is.
func (m *repairer) adopt(d damage) {
	m.damage = d
	m.planner.load(m.s)
	m.router.load(m.s)
}

// try changes the loops, and changes them back if that leaves more than so many defects, or any
// other fault.
func (m *repairer) try(ls []*loops.Loop, most int) bool {
	old := m.s.Loops
	if m.err != nil {
		return false
	}
	if m.err = m.s.Rebuild(ls); m.err != nil {
		return false
	}
	after := measure(m.s)
	if after.beyondRepair || after.defects > most || after.rings < m.rings && len(ls) == len(old)-1 {
		m.err = m.s.Rebuild(old)
		return false
	}
	m.adopt(after)
	return true
}

func (m *repairer) add(c course, most int) bool {
	if len(c.sides) > 0 && m.s.DividesZone(c.axis, c.sides) {
		l := m.router.route(c)
		if g, stuck := m.router.obstacle(); l == nil && stuck {
			m.planner.surcharges[g] += 2
		}
		if l == nil {
			return false
		}
		if m.try(append(slices.Clip(m.s.Loops), l), most) {
			return true
		}
	}
	// It would close a cycle, most likely. The next course should take another way.
	for _, side := range c.sides {
		m.planner.surcharges[side.Segment()] += 0.3
	}
	return false
}

// split adds one loop that removes a defect, and reports whether it found one.
func (m *repairer) split() bool {
	for _, i := range m.rng.Perm(len(m.defective)) {
		// Several times, since a course may be too narrow for straight chords.
		for range 4 {
			c := m.planner.plan(m.defective[i], cure)
			if len(c.sides) == 0 {
				break
			}
			if m.add(c, m.defects-1) {
				return true
			}
		}
	}
	return false
}

// kick makes a change that does not help by itself: it drops a loop from a defective region's rim,
// or adds one through it.
func (m *repairer) kick() {
	region := m.defective[m.rng.IntN(len(m.defective))]
	if m.rng.IntN(3) == 0 {
		for _, i := range m.rng.Perm(len(m.s.Regions[region].Sides)) {
			l := int(m.s.Segments[m.s.Regions[region].Sides[i].Segment()].Loop)
			if !slices.Contains(m.fixed, m.s.Loops[l]) && m.try(slices.Delete(slices.Clone(m.s.Loops), l, l+1), m.defects+setback) {
				return
			}
		}
	}
	if m.rng.IntN(2) == 0 || !m.add(m.planner.plan(region, shift), m.defects+setback) {
		m.add(m.planner.plan(region, shake), m.defects)
	}
}
