package evolve

import (
	"cmp"
	"context"
	"math"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

const (
	// misfitSamples is how many places of loss an individual remembers.
	misfitSamples = 64
	// walkEffort is the length of a walk, in the units of worker.effort: about ten mutations.
	walkEffort = 28
	// warmth is the mean loss, in units of Beta, that a walk accepts.
	warmth = 0.15
	// blur is the distance from a walk's place, in diagonals, within which all is equally near.
	blur = 0.03
)

// walk picks a place where x loses much, and mutates it there, keeping each mutation unless that
// loses much. It returns the best individual on its way, which may be x.
func (w *worker) walk(ctx context.Context, x *Individual) (*Individual, error) {
	if w.place = mesh.Face(w.random.IntN(len(w.mesh.Triangles))); len(x.misfits) > 0 && w.random.IntN(4) > 0 {
		w.place = x.misfits[w.random.IntN(len(x.misfits))]
	}
	return w.wander(ctx, x, func(*Individual) bool { return true })
}

// wander is a walk at the worker's place, through allowed mutants alone.
func (w *worker) wander(ctx context.Context, x *Individual, allowed func(*Individual) bool) (*Individual, error) {
	best := x
	for w.effort = 0; w.effort < walkEffort; w.effort++ {
		if err := cmp.Or(ctx.Err(), w.load(x.Loops)); err != nil {
			return nil, err
		}
		floor := x.quality + warmth*w.Beta*math.Log(w.random.Float64())
		y, err := w.mutate(x, floor)
		if err != nil {
			return nil, err
		}
		if y != nil && y.quality > floor && allowed(y) {
			if x, y.family, y.overlaps, y.amiss = y, best.family, best.overlaps, best.amiss; x.quality > best.quality {
				best = x
			}
		}
	}
	return best, nil
}

// nearby draws one of n things, with a chance that falls with its squared distance from the place.
func (w *worker) nearby(n int, at func(int) mesh.Vec) int {
	p, best, least := w.mesh.Centroid(w.place), 0, math.Inf(1)
	for i := range n {
		d := at(i).Sub(p)
		if key := (d.Dot(d) + blur*blur) * w.random.ExpFloat64(); key < least {
			best, least = i, key
		}
	}
	return best
}

func (w *worker) cornerNearby(x *Individual) int {
	return w.nearby(len(x.Sketch.Corners), func(i int) mesh.Vec { return w.mesh.Points[max(x.Sketch.Corners[i].Vertex, 0)] })
}

func (w *worker) loopNearby() int {
	return w.nearby(len(w.s.Loops), func(i int) mesh.Vec { return w.mesh.Centroid(w.closest(w.s.Loops[i])) })
}

// closest returns about the face on a loop that is nearest to the place.
func (w *worker) closest(l *loops.Loop) mesh.Face {
	const stride = 3
	p, best, least := w.mesh.Centroid(w.place), l.Steps[0].Edge, math.Inf(1)
	for i := 0; i < len(l.Steps); i += stride {
		q := &w.mesh.Points[w.mesh.From(l.Steps[i].Edge)]
		x, y, z := q[0]-p[0], q[1]-p[1], q[2]-p[2]
		if d := x*x + y*y + z*z; d < least {
			best, least = l.Steps[i].Edge, d
		}
	}
	return best.Face()
}
