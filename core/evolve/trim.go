package evolve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"loopcube/core/internal/layout"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// trim returns a start without the loops that do not earn their price. It does not make the charts overlap.
func (w *worker) trim(ctx context.Context, x *Individual) (*Individual, error) {
	tried := map[*loops.Loop]bool{}
	for before := 0; before != len(x.Loops); {
		y, err := w.withoutSpares(ctx, x)
		if err != nil {
			return nil, err
		}
		x, before = y, len(y.Loops)
		for i := before - 1; i >= 0; i-- {
			if err := cmp.Or(ctx.Err(), w.load(x.Loops)); err != nil {
				return nil, err
			}
			if tried[x.Loops[i]] || !w.remove(i) {
				continue
			}
			tried[x.Loops[i]] = true
			y, err := w.measure(x.Sketch, x.quality)
			if err != nil {
				return nil, err
			}
			if y != nil && y.quality > x.quality {
				if y.overlaps = layout.ChartsOverlap(w.s); y.standing() > x.standing() {
					x = y
				}
			}
		}
	}
	return x, w.findMisfits(x)
}

// withoutSpares returns x without the loops that make no true corner. All else keeps its place, so
// they go many at a time, and only the end is measured.
func (w *worker) withoutSpares(ctx context.Context, x *Individual) (*Individual, error) {
	if err := w.load(x.Loops); err != nil {
		return nil, err
	}
	for a := range mesh.Axis(3) {
		for spare := w.spares(a); len(spare) > 0 && ctx.Err() == nil; spare = w.spares(a) {
			all := w.s.Loops
			// Together they may close a cycle in the level graph; one alone cannot.
			for w.setWithout(all, spare); !w.s.Valid() && len(spare) > 1; w.setWithout(all, spare) {
				spare = spare[:len(spare)/2]
			}
			if w.fault != nil || !w.stillValid("removing") {
				return nil, w.fault
			}
		}
	}
	if len(w.s.Loops) == len(x.Loops) {
		return x, nil
	}
	y, err := w.measure(x.Sketch, math.Inf(-1))
	if y == nil || y.quality < x.quality {
		return x, err
	}
	y.overlaps = x.overlaps
	w.noteMisfits(y)
	return y, nil
}

func (w *worker) setWithout(all, gone []*loops.Loop) {
	w.failed(w.set(slices.DeleteFunc(slices.Clone(all), func(l *loops.Loop) bool { return slices.Contains(gone, l) })))
}

// spares returns removable loops of an axis that run between no two true corners, and share no zone.
func (w *worker) spares(a mesh.Axis) (spare []*loops.Loop) {
	s := w.s
	needed, zones, taken := make([]bool, len(s.Loops)), make([][2]int32, len(s.Loops)), make([]bool, s.Zones[a])
	for _, g := range s.Segments {
		below, above := &s.Regions[g.Regions[0]], &s.Regions[g.Regions[1]]
		needed[g.Loop] = needed[g.Loop] || len(below.Sides) != 4 && len(above.Sides) != 4
		zones[g.Loop] = [2]int32{below.Zone[a], above.Zone[a]}
	}
	for i, l := range slices.Backward(s.Loops) {
		if z := zones[i]; l.Axis == a && !l.Pinned && !needed[i] && !taken[z[0]] && !taken[z[1]] && s.Removable(i) {
			spare, taken[z[0]], taken[z[1]] = append(spare, l), true, true
		}
	}
	return spare
}
