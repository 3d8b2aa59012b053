package evolve

import (
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

const (
	// slideShare and shakeShare are the chances of those mutations. Tau divides the rest.
	slideShare, shakeShare = 0.25, 0.35
	// promise is how far short of acceptance a mutant may fall and still get to move its new corners,
	// and secondChances how many such moves it then gets.
	promise, secondChances = 0.002, 4
	// In the units of loops.Request: spacing keeps new loops off crossed edges, leastPull keeps their
	// search to a band round their plane, and dearest is the cost at which one is given up.
	spacing, leastPull, dearest = 0.3, 1, 1.2
	// A part has more loops in the way, and a small feature may need one all round it.
	partSpacing, partDearest = 0.1, 2
	// How many faces away a mutation works: from the walk's place, from a loop or corner that it moves,
	// and for the further loops of a limb.
	placeReach, slideReach, shakeReach, limbReach = 4, 8, 10, 12
)

// mutate applies one random mutation near the walk's place.
func (w *worker) mutate(x *Individual, floor float64) (*Individual, error) {
	edit := w.grow
	switch choice := w.random.Float64(); {
	case choice < shakeShare:
		return w.shake(x, w.cornerNearby(x), floor)
	case choice < shakeShare+slideShare:
		edit = w.slide
	case w.random.Float64() < w.Tau || w.saturated(x):
		edit = w.prune
	}
	y, err := edit(x, floor)
	if y == nil {
		return nil, err
	}
	return w.retryCorners(x, y, floor)
}

// retryCorners gives a mutant that falls a little short a few chances to find better places for the
// corners that it does not share with its parent.
func (w *worker) retryCorners(x, y *Individual, floor float64) (*Individual, error) {
	for n := 0; n < secondChances && y.quality <= floor && y.quality > floor-promise; n++ {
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
	place, corners := w.near(w.place, placeReach), len(x.Sketch.Corners)
	turn, tries := mesh.Axis(w.random.IntN(2)), w.between(1, 2)
	for n := 0; n < 2*w.AddMax && tries > 0; n++ {
		f := place
		if n > 1 {
			f = w.near(place, limbReach)
		}
		turn = 1 - turn
		if !w.addThrough(f, (mesh.NearestLabel(w.Prices.Facing(f, w.mesh.Normal(f))).Axis()+1+turn)%3) || w.corners() == corners || n+1 < w.AddMin {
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

func (w *worker) addThrough(f mesh.Face, a mesh.Axis) bool {
	q := loops.Request{Axis: a, Through: w.across(f, a), Pull: leastPull + w.random.Float64(), Spacing: spacing, Limit: dearest}
	if w.Prices.Part {
		q.Spacing, q.Limit = partSpacing, partDearest
	}
	return w.add(q)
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
		if !w.removeNearby() {
			break
		}
		if y, err = w.measure(x.Sketch, floor-promise); y == nil || y.quality > floor-promise/2 {
			break
		}
	}
	return y, err
}

// removeNearby takes out a loop near the walk's place, if one of a few may go.
func (w *worker) removeNearby() bool {
	const tries = 6
	for range tries {
		if w.remove(w.loopNearby()) {
			return true
		}
	}
	return false
}

// slide replaces a loop by one that passes near it.
func (w *worker) slide(x *Individual, floor float64) (*Individual, error) {
	i := w.loopNearby()
	old := x.Loops[i]
	if old.Pinned {
		return nil, nil
	}
	f := w.near(w.closest(old), slideReach)
	if w.random.IntN(3) == 0 {
		f = w.near(w.place, placeReach)
	}
	// A loop that the structure cannot do without goes once its successor is there.
	gone := w.remove(i)
	if !w.addThrough(f, old.Axis) || !gone && !w.remove(i) {
		return nil, nil
	}
	return w.measure(x.Sketch, floor-promise)
}

// shake moves a corner within its region, further than polishing can.
func (w *worker) shake(x *Individual, i int, floor float64) (*Individual, error) {
	v := x.Sketch.Corners[i].Vertex
	if v < 0 {
		return nil, nil
	}
	for range 4 {
		t := w.mesh.Triangles[w.near(w.mesh.Out(v).Face(), shakeReach)]
		if k := slices.IndexFunc(t[:], func(u mesh.Vertex) bool { return u != v && w.s.RegionOf(u) == w.s.RegionOf(v) }); k >= 0 {
			return w.measure(x.Sketch.WithCorner(i, t[k]), floor)
		}
	}
	return nil, nil
}
