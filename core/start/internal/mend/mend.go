// Package mend repairs a loop structure whose regions have too few or repeated sides, by changes
// that no plane section could make: it pulls loops off each other, and routes new ones.
package mend

import (
	"context"
	"math/rand/v2"
	"slices"

	"loopcube/core/loops"
)

// Split adds loops that cut the defective regions of s apart, until none is left or no more can be
// cut. It does nothing unless every region is a disk, and never adds to the faults.
func Split(ctx context.Context, s *loops.Structure, rng *rand.Rand) error {
	const tries = 3 // per region: a course may be too narrow for straight chords
	r := &router{rng: rng}
	for progress := true; progress; {
		progress = false
		before := measure(s)
		if before.other > 0 {
			return nil
		}
		p := newPlanner(s, rng)
		r.load(s)
		for _, region := range slices.Repeat(before.defective, tries) {
			if ctx.Err() != nil {
				return nil
			}
			l := r.route(p.plan(region))
			if l == nil {
				continue
			}
			old := s.Loops
			if err := s.Rebuild(append(slices.Clip(old), l)); err != nil {
				return err
			}
			if after := measure(s); after.other == 0 && after.defects < before.defects && (after.cycles == 0 || before.cycles > 0) {
				progress = true
				break
			}
			if err := s.Rebuild(old); err != nil {
				return err
			}
		}
	}
	return nil
}

// damage sorts a structure's faults.
type damage struct {
	defective []loops.RegionID // by conditions 2 and 3
	defects   int              // missing and repeated sides
	cycles    int
	other     int
}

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
			d.cycles++
		default:
			d.other++
		}
	}
	return d
}
