// Package mend repairs a loop structure by changes that no plane section could make: it pulls
// loops off each other, and routes new ones through the regions that have repeated sides.
package mend

import (
	"context"
	"math/rand/v2"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// Repair changes s until it is valid, ctx ends, or so many random kicks in a row have not helped.
// It leaves the best structure that it met, and keeps every loop in fixed. It adds no loop unless
// every region is a disk.
func Repair(ctx context.Context, s *loops.Structure, fixed []*loops.Loop, kicks int, rng *rand.Rand) error {
	if err := tighten(ctx, s, fixed); err != nil {
		return err
	}
	m := &mender{s: s, rng: rng, fixed: fixed, router: router{rng: rng}}
	if m.adopt(); m.other > 0 {
		return nil
	}
	best, least := s.Loops, m.badness()
	for stale := 0; m.err == nil; stale++ {
		for ctx.Err() == nil && m.split() {
		}
		if m.badness() < least {
			best, least, stale = s.Loops, m.badness(), 0
		}
		if least == 0 || stale == kicks || ctx.Err() != nil {
			return s.Rebuild(best)
		}
		// A defect may take several steps that do not help before one that does.
		if stale%4 == 3 || m.badness() > least+2 {
			m.try(best, func(damage) bool { return true })
		}
		m.kick()
	}
	return m.err
}

// damage sorts a structure's faults.
type damage struct {
	defective []loops.RegionID // by conditions 2 and 3
	defects   int              // missing and repeated sides
	cyclic    []int            // loops
	other     int
}

func (d damage) badness() int { return d.defects + min(len(d.cyclic), 1) }

func measure(s *loops.Structure) damage {
	var d damage
	for _, fault := range s.Faults() {
		switch fault.Condition {
		case 2, 3:
			var r rim
			for _, side := range s.Regions[fault.Region].Sides {
				r = r.with(kind(s, side))
			}
			d.defective, d.defects = append(d.defective, fault.Region), d.defects+r.defects()
		case 5:
			d.cyclic = append(d.cyclic, fault.Loop)
		default:
			d.other++
		}
	}
	return d
}

// mender edits a structure whose regions are disks. It remembers its first error.
type mender struct {
	damage
	s       *loops.Structure
	fixed   []*loops.Loop
	rng     *rand.Rand
	planner *planner
	router  router
	err     error
}

// adopt takes the structure as it now is.
func (m *mender) adopt() {
	m.damage, m.planner = measure(m.s), newPlanner(m.s, m.rng)
	m.router.load(m.s)
}

// try changes the loops, and changes them back unless all regions are disks and accept agrees.
func (m *mender) try(ls []*loops.Loop, accept func(damage) bool) bool {
	old := m.s.Loops
	if m.err != nil {
		return false
	}
	if m.err = m.s.Rebuild(ls); m.err != nil {
		return false
	}
	if after := measure(m.s); after.other > 0 || !accept(after) {
		m.err = m.s.Rebuild(old)
		return false
	}
	m.adopt()
	return true
}

func (m *mender) add(c course, accept func(damage) bool) bool {
	l := m.router.route(c)
	return l != nil && m.try(append(slices.Clip(m.s.Loops), l), accept)
}

// split adds one loop that removes a defect and closes no cycle, and reports whether it found one.
func (m *mender) split() bool {
	better := func(d damage) bool { return d.defects < m.defects && (len(d.cyclic) == 0 || len(m.cyclic) > 0) }
	for _, i := range m.rng.Perm(len(m.defective)) {
		// Twice, since a course may be too narrow for straight chords.
		for range 2 {
			if m.add(m.planner.plan(m.defective[i], -1, mesh.X, mesh.Y, mesh.Z), better) {
				return true
			}
		}
	}
	return false
}

// kick makes a change that does not help by itself.
func (m *mender) kick() {
	if len(m.defective) == 0 {
		m.breakCycle()
		return
	}
	region := m.defective[m.rng.IntN(len(m.defective))]
	noWorse := func(d damage) bool { return d.defects <= m.defects }
	switch m.rng.IntN(3) {
	case 0:
		for _, i := range m.rng.Perm(len(m.s.Regions[region].Sides)) {
			l := int(m.s.Segments[m.s.Regions[region].Sides[i].Segment()].Loop)
			if !slices.Contains(m.fixed, m.s.Loops[l]) && m.try(slices.Delete(slices.Clone(m.s.Loops), l, l+1), func(d damage) bool {
				return d.defects <= m.defects+4 && len(d.cyclic) <= len(m.cyclic)
			}) {
				return
			}
		}
	case 1:
		// This may close a cycle: a loop through a hole often needs a partner on the far side.
		if m.add(m.planner.plan(region, -1, mesh.X, mesh.Y, mesh.Z), noWorse) {
			return
		}
	}
	m.add(m.planner.plan(region, 0, mesh.Axis(m.rng.IntN(3))), noWorse)
}

// breakCycle tries a few loops across the zone that lies above a loop on a cycle.
func (m *mender) breakCycle() {
	s, loop := m.s, m.cyclic[m.rng.IntN(len(m.cyclic))]
	g := s.Segments[slices.IndexFunc(s.Segments, func(g loops.Segment) bool { return int(g.Loop) == loop })]
	zone, tries := s.Zone(g.Regions[1], g.Axis), 6
	better := func(d damage) bool { return d.defects == 0 && len(d.cyclic) < len(m.cyclic) }
	for _, r := range m.rng.Perm(len(s.Regions)) {
		if s.Zone(loops.RegionID(r), g.Axis) == zone {
			if tries--; tries < 0 || m.add(m.planner.plan(loops.RegionID(r), 0, g.Axis), better) {
				return
			}
		}
	}
}
