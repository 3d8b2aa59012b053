package evolve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

const (
	// misfitSamples is how many places of lost fidelity an individual remembers.
	misfitSamples = 64
	// slideShare and shakeShare are the chances of those mutations. Tau divides the rest.
	slideShare, shakeShare = 0.2, 0.4
	// warmth is the mean loss, in units of Beta, that a walk accepts.
	warmth = 0.15
	// promise is how far short of acceptance a mutant may fall and still be nursed, and nursing how
	// many corner moves it then gets.
	promise, nursing = 0.002, 4
	// spacing keeps new loops off crossed edges, and dearest is the cost at which grow gives one up.
	spacing, dearest = 0.3, 4
)

// wander makes an offspring by a short walk of mutations, each kept unless it loses much.
func (w *worker) wander(ctx context.Context, x *Individual) (*Individual, error) {
	// The more loops there are, and the more there is left to gain, the longer the walk.
	budget := min(10+5*len(x.Loops), 200)
	if w.ceiling-x.Sketch.Fidelity > 0.01 {
		budget = max(budget*5/4, 100)
	}
	for w.effort = 0; w.effort < budget; w.effort++ {
		if err := cmp.Or(ctx.Err(), w.load(x.Loops)); err != nil {
			return nil, err
		}
		floor := x.quality + warmth*w.Beta*math.Log(w.random.Float64())
		y, err := w.mutate(x, floor)
		if err != nil {
			return nil, err
		}
		if y != nil && y.quality > floor {
			x, y.misfits = y, w.builder.Misfits(misfitSamples)
		}
	}
	return x, nil
}

// mutate applies one random mutation. A mutant above the floor is the builder's latest sketch.
func (w *worker) mutate(x *Individual, floor float64) (*Individual, error) {
	edit := w.grow
	switch choice := w.random.Float64(); {
	case choice < shakeShare:
		return w.shake(x, w.random.IntN(len(x.Sketch.Corners)), floor)
	case choice < shakeShare+slideShare:
		edit = w.slide
	case w.random.Float64() < w.Tau || w.saturated(x):
		edit = w.prune
	}
	y, err := edit(x, floor)
	if y == nil {
		return nil, err
	}
	return w.nurse(x, y, floor)
}

// nurse gives a mutant that falls a little short a few chances to find better places for the
// corners that it does not share with its parent.
func (w *worker) nurse(x, y *Individual, floor float64) (*Individual, error) {
	for n := 0; n < nursing && y.quality <= floor && y.quality > floor-promise; n++ {
		var moved []int
		for i, c := range y.Sketch.Corners {
			if !slices.Contains(x.Sketch.Corners, c) {
				moved = append(moved, i)
			}
		}
		if len(moved) == 0 {
			break
		}
		z, err := w.shake(y, moved[w.random.IntN(len(moved))], y.quality)
		if err != nil {
			return nil, err
		}
		if z != nil && z.quality > y.quality {
			y = z
		}
	}
	return y, nil
}

// grow adds loops around a place that has the wrong label. A patch appears where loops of the two
// other axes cross, and a limb needs several, so it goes on until there are new corners.
func (w *worker) grow(x *Individual, floor float64) (y *Individual, err error) {
	place, corners := x.misfits[w.random.IntN(len(x.misfits))], len(x.Sketch.Corners)
	turn, tries := mesh.Axis(w.random.IntN(2)), w.between(1, 2)
	for n := 0; n < 2*w.AddMax && tries > 0; n++ {
		f := place
		if n > 1 {
			f = w.near(place, 12)
		}
		turn = 1 - turn
		if !w.addThrough(f, (mesh.NearestLabel(w.mesh.Normal(f)).Axis()+1+turn)%3, dearest) || w.corners() == corners || n+1 < w.AddMin {
			continue
		}
		corners, tries = w.corners(), tries-1
		if y, err = w.measure(x.Sketch, floor-promise); err != nil || y != nil && y.quality > floor-promise/2 {
			break
		}
	}
	if y != nil && !slices.Equal(y.Loops, w.s.Loops) {
		return nil, err // loops were added after the last measure, to no effect
	}
	return y, err
}

func (w *worker) addThrough(f mesh.Face, a mesh.Axis, limit float64) bool {
	return w.add(loops.Request{Axis: a, Through: w.across(f, a), Pull: w.random.Float64(), Spacing: spacing, Limit: limit})
}

// corners counts the true corners of the structure being edited.
func (w *worker) corners() (count int) {
	for _, r := range w.s.Regions {
		if len(r.Sides) != 4 {
			count++
		}
	}
	return count
}

// near returns a face up to about reach faces away, in a random direction.
func (w *worker) near(f mesh.Face, reach int) mesh.Face {
	h, hand := f.HalfEdge(w.random.IntN(3)), w.random.IntN(2)
	for step := range w.between(1, reach) {
		// Leaving left and right by turns walks straight on.
		if h = w.mesh.Twin(h); (step+hand)%2 == 0 {
			h = h.Next()
		} else {
			h = h.Prev()
		}
	}
	return h.Face()
}

// prune removes loops, and may go on to those that the first removal frees.
func (w *worker) prune(x *Individual, floor float64) (y *Individual, err error) {
	for range w.between(w.RemoveMin, w.RemoveMax) {
		if !w.removeAny() {
			break
		}
		if y, err = w.measure(x.Sketch, floor-promise); y == nil || y.quality > floor-promise/2 {
			break
		}
	}
	return y, err
}

// slide replaces a loop by one that passes near it.
func (w *worker) slide(x *Individual, floor float64) (*Individual, error) {
	i := w.random.IntN(len(x.Loops))
	old := x.Loops[i]
	if old.Pinned {
		return nil, nil
	}
	f := w.near(w.faceOn(old), 8)
	if len(x.misfits) > 0 && w.random.IntN(2) == 0 {
		f = w.misfitNear(x, w.mesh.Centroid(f))
	}
	// A loop that the structure cannot do without goes once its successor is there.
	gone := w.remove(i)
	if !w.addThrough(f, old.Axis, 0) || !gone && !w.remove(i) {
		return nil, nil
	}
	return w.measure(x.Sketch, floor)
}

// misfitNear returns the nearest to p of a few places that have the wrong label.
func (w *worker) misfitNear(x *Individual, p mesh.Vec) mesh.Face {
	best, least := mesh.Face(0), math.Inf(1)
	for range 8 {
		f := x.misfits[w.random.IntN(len(x.misfits))]
		if d := w.mesh.Centroid(f).Dist(p); d < least {
			best, least = f, d
		}
	}
	return best
}

// shake moves a corner within its region, further than polishing can.
func (w *worker) shake(x *Individual, i int, floor float64) (*Individual, error) {
	v := x.Sketch.Corners[i].Vertex
	if v < 0 {
		return nil, nil
	}
	for range 4 {
		t := w.mesh.Triangles[w.near(w.mesh.Out(v).Face(), 10)]
		if k := slices.IndexFunc(t[:], func(u mesh.Vertex) bool { return u != v && w.s.RegionOf(u) == w.s.RegionOf(v) }); k >= 0 {
			return w.measure(x.Sketch.WithCorner(i, t[k]), floor)
		}
	}
	return nil, nil
}
