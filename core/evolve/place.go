package evolve

import (
	"math"
	"math/rand/v2"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

const (
	// misfitSamples is how many places of loss an individual remembers.
	misfitSamples = 64
	// blur is the distance from a walk's place, in diagonals, within which all is equally near.
	blur = 0.03
)

// placeOn picks a place for a walk: mostly one where x loses much.
func (w *world) placeOn(x *Individual, random *rand.Rand) mesh.Face {
	if len(x.misfits) > 0 && random.IntN(4) > 0 {
		return x.misfits[random.IntN(len(x.misfits))]
	}
	return mesh.Face(random.IntN(len(w.mesh.Triangles)))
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
