package evolve

import (
	"math"
	"slices"

	"loopcube/core/internal/layout"
	"loopcube/core/loops"
)

// leastMerged is the gain, in units of Beta, below which an offspring is not worth a measure.
const leastMerged = 0.025

// merge makes one individual of all that the walks from a parent have gained, given best first. They
// worked at different places, so most of their changes hold side by side.
func (w *worker) merge(parent *Individual, offspring []*Individual) (*Individual, error) {
	x := offspring[0]
	for _, y := range offspring[1:] {
		ls, ok := mergeLoops(parent.Loops, x.Loops, y.Loops)
		if !ok || y.quality < parent.quality+leastMerged*w.Beta {
			continue
		}
		if err := w.load(ls); err != nil {
			return nil, err
		}
		if !w.s.Valid() {
			continue
		}
		z, err := w.measure(x.Sketch.WithChanges(parent.Sketch, y.Sketch), x.quality)
		if err != nil {
			return nil, err
		}
		if z != nil && z.quality > x.quality {
			x = z
		}
	}
	if x == parent {
		return x, nil
	}
	x.family = parent.family
	if err := w.findMisfits(x); err != nil {
		return nil, err
	}
	if x.overlaps = parent.overlaps; !slices.Equal(x.Loops, parent.Loops) {
		x.overlaps = layout.ChartsOverlap(w.s)
	}
	if x.standing() < parent.standing() {
		return parent, nil
	}
	return x, nil
}

// findMisfits samples the places where a new individual loses most.
func (w *worker) findMisfits(x *Individual) error {
	if err := w.load(x.Loops); err != nil {
		return err
	}
	y, err := w.measure(x.Sketch, math.Inf(-1))
	if y != nil {
		w.noteMisfits(x)
	}
	return err
}

// mergeLoops applies to ours the change that made theirs of base. It fails if both replaced one loop.
func mergeLoops(base, ours, theirs []*loops.Loop) ([]*loops.Loop, bool) {
	merged := slices.Clone(ours)
	for _, l := range base {
		if slices.Contains(theirs, l) {
			continue
		}
		i := slices.Index(merged, l)
		if i < 0 {
			return nil, false
		}
		merged = slices.Delete(merged, i, i+1)
	}
	for _, l := range theirs {
		if !slices.Contains(base, l) {
			merged = append(merged, l)
		}
	}
	return merged, true
}
