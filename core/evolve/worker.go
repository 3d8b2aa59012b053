package evolve

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"loopcube/core/internal/layout"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// world is what all workers and individuals of a search share. It never changes.
type world struct {
	Settings
	mesh    *mesh.Mesh
	ceiling float64
	weights *loops.Weights
	surface *primal.Surface
}

// worker holds the scratch space of one goroutine. Nothing in it carries over from one offspring to
// the next.
type worker struct {
	*world
	router  *loops.Router
	builder *primal.Builder
	random  *rand.Rand

	// s is the structure being edited: base, or trial once there was an edit. Keeping the two
	// apart saves a rebuild whenever a mutation is turned down.
	s, base, trial *loops.Structure
	evaluations    int
	place          mesh.Face // where the current walk works
	// effort counts work in a way that is the same on every machine. Walks get equal shares.
	effort int
	// fault is the first internal error of an edit. It spoils the offspring being made.
	fault error
}

func newWorker(shared *world) (*worker, error) {
	w := &worker{world: shared}
	return w, w.reset()
}

// reset makes all scratch space anew.
func (w *worker) reset() (err error) {
	w.router, w.builder, w.fault = loops.NewRouter(w.weights), primal.NewBuilder(w.surface), nil
	if w.base, err = loops.Build(w.mesh, nil); err == nil {
		w.trial, err = loops.Build(w.mesh, nil)
	}
	return err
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

// statesPerEffort is how many states the router expands in the time of one measure.
const statesPerEffort = 1000

// add routes a loop into the structure, and reports whether there was one.
func (w *worker) add(q loops.Request) bool {
	before := w.router.Visited()
	l, err := w.router.Route(w.s, q)
	w.effort += 1 + (w.router.Visited()-before)/statesPerEffort
	if errors.Is(err, loops.ErrNoLoop) || w.failed(err) {
		return false
	}
	return !w.failed(w.set(append(slices.Clip(w.s.Loops), l))) && (q.Free || w.stillValid("adding"))
}

// failed reports whether there is an error, and keeps the first.
func (w *worker) failed(err error) bool {
	w.fault = cmp.Or(w.fault, err)
	return err != nil
}

// stillValid checks the promise of an edit that keeps a structure valid.
func (w *worker) stillValid(edit string) bool {
	return w.s.Valid() || !w.failed(fmt.Errorf("internal error: %s a loop broke %v", edit, w.s.Faults()[0]))
}

// remove takes out loop i, if that is allowed.
func (w *worker) remove(i int) bool {
	return !w.s.Loops[i].Pinned && w.s.Removable(i) &&
		!w.failed(w.set(slices.Delete(slices.Clone(w.s.Loops), i, i+1))) && w.stillValid("removing")
}

const (
	// loopShare and cornerShare are the parts of Beta that each loop and true corner has to earn.
	loopShare, cornerShare = 0.1, 0.61
	// detourPrice keeps the search from buying fidelity with thin, winding patches, which distort a
	// polycube map badly.
	detourPrice = 0.002
	// splitPrice and crowdPrice steer it toward structures that fit on the mesh's own edges, which
	// are the roomiest and the quickest to measure.
	splitPrice, crowdPrice = 0.00002, 0.001
)

// price returns what a structure's loops and corners have to earn in fidelity.
func (w *worker) price(loops, corners int) float64 {
	return w.Beta * (loopShare*float64(loops) + cornerShare*float64(corners))
}

// saturated reports whether x has too little left to gain to pay for the smallest addition.
func (w *worker) saturated(x *Individual) bool {
	// A patch that is worth adding rights its faces by at least this much, in normal · label.
	const leastShortfall = 0.3
	return min(x.residual/leastShortfall, w.ceiling-x.Sketch.Fidelity+x.Sketch.Loss) < w.price(1, 2)
}

// measure makes an individual of the structure being edited. With a parent sketch it returns nil if
// the quality is going to be far below the floor.
func (w *worker) measure(parent *primal.Sketch, floor float64) (*Individual, error) {
	w.evaluations++
	w.effort++
	price := w.price(len(w.s.Loops), w.corners())
	brief := primal.Brief{Parent: parent, Floor: math.Inf(-1), Random: w.random}
	if parent != nil {
		brief.Floor = floor + price + detourPrice*parent.Detour
	}
	k, err := w.builder.Sketch(w.s, brief)
	if k == nil {
		return nil, err
	}
	if price += detourPrice*k.Detour + splitPrice*float64(k.Splits); k.Crowded {
		price += crowdPrice
	}
	return &Individual{Loops: w.s.Loops, Sketch: k, world: w.world, size: sizeOf(w.s), residual: math.Inf(1), quality: k.Fidelity - k.Loss - price}, nil
}

// sizeOf returns Individual.size, in the time that one step of a loop takes.
func sizeOf(s *loops.Structure) int {
	const perCrossing, trianglesPerStep = 4, 4
	size := perCrossing*len(s.Crossings) + len(s.Mesh.Triangles)/trianglesPerStep
	for _, l := range s.Loops {
		size += len(l.Steps)
	}
	return size
}

// adopt makes an individual of a starting structure.
func (w *worker) adopt(list []*loops.Loop) (*Individual, error) {
	if err := w.load(list); err != nil {
		return nil, err
	}
	x, err := w.measure(nil, 0)
	if err == nil {
		w.noteMisfits(x)
		x.overlaps = layout.ChartsOverlap(w.s)
	}
	return x, err
}

// noteMisfits samples the places where the individual that was measured last loses most.
func (w *worker) noteMisfits(x *Individual) {
	x.misfits = w.builder.Misfits(misfitSamples)
	x.residual = w.builder.Amiss()
}

// cube returns a random cube. If its loops do not cross as a cube's do it returns nil, or, if it has
// to succeed, the cube that exists around any vertex.
func (w *worker) cube(certain bool) (*Individual, error) {
	if !w.routeCube(certain) {
		return nil, nil
	}
	return w.adopt(w.s.Loops)
}

// routeCube edits the structure into one loop per axis, in random order, each later one through an
// edge of the first so that they meet. It reports whether that made a cube.
func (w *worker) routeCube(certain bool) bool {
	if w.failed(w.set(nil)) {
		return false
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
	return w.s.Valid() || certain && !w.failed(w.set(loops.Venn(w.mesh, 0)))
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
