package evolve

import (
	"context"
	"math"
	"slices"
	"syscall"

	"loopcube/core/internal/tune"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

const misfitSamples = 64

var (
	walkLength = int(tune.Get("walk", 5))
	walkBase   = int(tune.Get("walkbase", 10))
	zeal       = tune.Get("zeal", 0.3)
	warmth     = tune.Get("warmth", 0.15)
	pullMax    = tune.Get("pull", 1)
	spacing    = tune.Get("spacing", 0.3)
	limit      = tune.Get("limit", 4)
	pSlide     = tune.Get("pslide", 0.2)
	pShake     = tune.Get("pshake", 0.4)
)

// Stats counts tries and gains per mutation, for experiments.
var Stats [4][4]float64

func cpu() float64 {
	var r syscall.Rusage
	_ = syscall.Getrusage(0, &r)
	return float64(r.Utime.Nano()+r.Stime.Nano()) / 1e9
}

// wander makes an offspring by a short walk of mutations, each kept unless it loses much.
func (w *worker) wander(ctx context.Context, x *Individual) (*Individual, error) {
	// The more loops there are, and the more there is left to gain, the longer the walk.
	budget := min(int(float64(walkBase+walkLength*len(x.Loops))*(1+min(zeal*(w.ceiling-x.Sketch.Fidelity)/0.015, zeal))), 250)
	for w.effort = 0; w.effort < budget; w.effort++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := w.load(x.Loops); err != nil {
			return nil, err
		}
		floor := x.quality + warmth*w.Beta*math.Log(w.random.Float64())
		mutate, kind := w.grow, 0
		switch choice := w.random.Float64(); {
		case choice < pSlide:
			mutate, kind = w.slide, 1
		case choice < pSlide+pShake:
			mutate, kind = w.shake, 2
		case w.random.Float64() < w.Tau || w.saturated(x):
			mutate, kind = w.prune, 3
		}
		t0 := cpu()
		y, err := mutate(x, floor)
		if y != nil && kind != 2 {
			y, err = w.nurse(x, y, floor)
		}
		Stats[kind][3] += cpu() - t0
		if err != nil {
			return nil, err
		}
		Stats[kind][0]++
		if y != nil && y.quality > floor {
			if y.quality-x.quality > 1e-4 {
				Stats[kind][1]++
				Stats[kind][2] += min(0.003, y.quality-x.quality)
			}
			x, y.misfits = y, w.builder.Misfits(misfitSamples)
		}
	}
	return x, nil
}

var (
	promise   = tune.Get("promise", 0.002)
	nursing   = int(tune.Get("nursing", 4))
	growTries = int(tune.Get("tries", 2))
)

// nurse gives a mutant that falls a little short a few chances to find better places for the
// corners that it does not share with its parent. The builder must hold y, and holds the result if
// that is above the floor.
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
		z, err := w.shakeCorner(y, moved[w.random.IntN(len(moved))], y.quality)
		if err != nil {
			return nil, err
		}
		if z != nil && z.quality > y.quality {
			y = z
		}
	}
	return y, nil
}

// A mutation edits the worker's structure and returns what it measured last, or nil.

// grow adds loops around a place that has the wrong label. A patch appears where loops of the two
// other axes cross, and a limb needs several, so it goes on until there are new corners.
func (w *worker) grow(x *Individual, floor float64) (y *Individual, err error) {
	place, corners := x.misfits[w.random.IntN(len(x.misfits))], len(x.Sketch.Corners)
	turn, tries := mesh.Axis(w.random.IntN(2)), w.between(1, growTries)
	for n := 0; n < max(2*w.AddMax, 1) && tries > 0; n++ {
		f := place
		if n > 1 {
			f = w.near(place, 12)
		}
		turn = 1 - turn
		if !w.addThrough(f, (mesh.NearestLabel(w.mesh.Normal(f)).Axis()+1+turn)%3, limit) || w.corners() == corners || n+1 < w.AddMin {
			continue
		}
		corners, tries = w.corners(), tries-1
		if y, err = w.measure(x.Sketch, floor-promise); err != nil || y != nil && y.quality > floor-promise/2 {
			break
		}
	}
	if y != nil && !slices.Equal(y.Loops, w.s.Loops) {
		return nil, err
	}
	return y, err
}

func (w *worker) addThrough(f mesh.Face, a mesh.Axis, limit float64) bool {
	pull := w.random.Float64()
	return w.add(loops.Request{Axis: a, Through: w.across(f, a), Pull: pullMax * pull, Spacing: spacing, Limit: limit})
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
	for range w.between(max(w.RemoveMin, 1), max(w.RemoveMax, 1)) {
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
func (w *worker) shake(x *Individual, floor float64) (*Individual, error) {
	return w.shakeCorner(x, w.random.IntN(len(x.Sketch.Corners)), floor)
}

func (w *worker) shakeCorner(x *Individual, i int, floor float64) (*Individual, error) {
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
