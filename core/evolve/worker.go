package evolve

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"loopcube/core/internal/tune"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// worker holds the scratch space of one goroutine. Nothing in it carries over from one offspring to
// the next.
type worker struct {
	Settings
	mesh    *mesh.Mesh
	router  *loops.Router
	builder *primal.Builder
	random  *rand.Rand

	// s is the structure being edited: base, or trial once there was an edit. Keeping the two
	// apart saves a rebuild whenever a mutation is turned down.
	s, base, trial *loops.Structure
	evaluations    int
}

func newWorker(m *mesh.Mesh, s Settings, weights *loops.Weights, surface *primal.Surface) (w *worker, err error) {
	w = &worker{Settings: s, mesh: m, router: loops.NewRouter(weights), builder: primal.NewBuilder(surface)}
	if w.base, err = loops.Build(m, nil); err == nil {
		w.trial, err = loops.Build(m, nil)
	}
	return w, err
}

// load makes some loops the structure being edited.
func (w *worker) load(list []*loops.Loop) error {
	if slices.Equal(w.trial.Loops, list) {
		w.base, w.trial = w.trial, w.base
	}
	if w.s = w.base; slices.Equal(w.base.Loops, list) {
		return nil
	}
	return w.base.Rebuild(list)
}

// set is load for an edit.
func (w *worker) set(list []*loops.Loop) error {
	w.s = w.trial
	return w.trial.Rebuild(list)
}

// add routes a loop into the structure, and reports whether there was one.
func (w *worker) add(q loops.Request) bool {
	l, err := w.router.Route(w.s, q)
	return err == nil && w.set(append(slices.Clip(w.s.Loops), l)) == nil
}

// remove takes out loop i, if that is allowed.
func (w *worker) remove(i int) bool {
	return !w.s.Loops[i].Pinned && w.s.Removable(i) && w.set(slices.Delete(slices.Clone(w.s.Loops), i, i+1)) == nil
}

// removeAny takes out a random one of the loops that may go.
func (w *worker) removeAny() bool {
	return slices.ContainsFunc(w.random.Perm(len(w.s.Loops)), w.remove)
}

// The shares of Beta that are charged for each loop, true corner and added vertex.
var (
	loopShare   = tune.Get("loop", 0.1)
	cornerShare = tune.Get("corner", 0.3)
	detourPrice = tune.Get("detour", 0.002)
	splitShare  = tune.Get("split", 0.01)
)

// measure makes an individual of the structure being edited. The parent sketch may be nil.
func (w *worker) measure(parent *primal.Sketch) (x *Individual, err error) {
	w.evaluations++
	x = &Individual{Loops: w.s.Loops}
	if w.Paper {
		x.Sketch, err = w.builder.PaperSketch(w.s)
	} else {
		x.Sketch, err = w.builder.Sketch(w.s, parent, w.random)
	}
	if err != nil {
		return nil, fmt.Errorf("measuring a structure of %d loops: %w", len(x.Loops), err)
	}
	if x.Sketch == nil {
		return nil, nil
	}
	complexity := float64(len(x.Loops))
	if !w.Paper {
		complexity = loopShare*complexity + cornerShare*float64(len(x.Sketch.Corners)) + splitShare*float64(x.Sketch.Splits)
	}
	x.quality = x.Sketch.Fidelity - w.Beta*complexity
	if !w.Paper {
		x.quality -= detourPrice * x.Sketch.Detour
	}
	return x, nil
}

// adopt makes an individual of a starting structure.
func (w *worker) adopt(list []*loops.Loop) (*Individual, error) {
	if err := w.load(list); err != nil {
		return nil, err
	}
	x, err := w.measure(nil)
	if err == nil && !w.Paper {
		x.misfits = w.builder.Misfits(misfitSamples)
	}
	return x, err
}

// cube routes one loop per axis, in random order, each later one through an edge of the first so
// that they meet. If they do not cross as a cube's loops do it returns nil, or, if it has to
// succeed, the cube that exists around any vertex.
func (w *worker) cube(certain bool) (*Individual, error) {
	if err := w.set(nil); err != nil {
		return nil, err
	}
	axes := w.random.Perm(3)
	for n, a := range axes {
		var face mesh.Face
		// Of a few faces, take the one that looks most along the third axis, where the two should cross.
		third, best := axes[[3]int{1, 2, 1}[n]], -1.0
		for range 8 {
			f := mesh.Face(w.random.IntN(len(w.mesh.Triangles)))
			if n > 0 {
				f = w.faceOn(w.s.Loops[0])
			}
			if fit := math.Abs(w.mesh.Normal(f)[third]); fit > best {
				face, best = f, fit
			}
		}
		if !w.add(loops.Request{Axis: mesh.Axis(a), Through: w.across(face, mesh.Axis(a)), Free: true, Pull: 0.1}) {
			break
		}
	}
	switch {
	case w.s.Valid():
		return w.adopt(w.s.Loops)
	case certain:
		return w.adopt(loops.Venn(w.mesh, 0))
	}
	return nil, nil
}

func (w *worker) faceOn(l *loops.Loop) mesh.Face {
	return l.Steps[w.random.IntN(len(l.Steps))].Edge.Face()
}

// across returns the side of a face that a loop of the axis crosses most squarely.
func (w *worker) across(f mesh.Face, a mesh.Axis) []mesh.HalfEdge {
	best, steepest := f.HalfEdge(0), 0.0
	for h := f.HalfEdge(0); h < f.HalfEdge(3); h++ {
		if slope := math.Abs(w.mesh.Points[w.mesh.To(h)].Sub(w.mesh.Points[w.mesh.From(h)]).Unit()[a]); slope > steepest {
			best, steepest = h, slope
		}
	}
	return []mesh.HalfEdge{best}
}

// between returns a random integer from lo to hi.
func (w *worker) between(lo, hi int) int { return lo + w.random.IntN(hi-lo+1) }
