package evolve

import (
	"context"
	"math"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// paper is the strategy of Algorithm 1 in the DualCube paper: one blind mutation per offspring, the
// paper's own corners and paths, and fidelity less Beta for each loop. docs/paper.md lists where it
// departs from the text.
type paper struct{}

// startFaces is how many random faces a new loop chooses its start from.
const startFaces = 4

func (paper) weights(m *mesh.Mesh, alpha float64) *loops.Weights {
	return loops.NewPaperWeights(m, alpha)
}

// first returns Mu individuals at least, repeating the best if there are too few.
func (p paper) first(ctx context.Context, e *Search, starts [][]*loops.Loop, cubes int, _ bool) ([]*Individual, error) {
	found, err := e.breed(ctx, len(starts)+cubes, func(w *worker, i int) (*Individual, error) {
		if i < len(starts) {
			if err := w.load(starts[i]); err != nil {
				return nil, err
			}
		} else if !w.routeCube(i == len(starts)) {
			return nil, nil
		}
		return p.measure(w)
	})
	for len(found) > 0 && len(found) < e.settings.Mu {
		found = slices.Insert(found, 0, new(*found[0]))
	}
	return found, err
}

// next takes half of the population from the best offspring, and half from the best parents.
func (p paper) next(ctx context.Context, e *Search) ([]*Individual, error) {
	offspring, err := e.breed(ctx, e.settings.Lambda, func(w *worker, _ int) (*Individual, error) {
		return p.mutate(w, e.population[w.random.IntN(len(e.population))])
	})
	parents := e.population[:min(len(e.population), max(e.settings.Mu/2, 1-len(offspring)))]
	next := slices.Concat(offspring[:min(len(offspring), e.settings.Mu-len(parents))], parents)
	rank(next)
	return next, err
}

func (paper) leastGain(*Search) float64 { return 0 }

func (paper) converged(e *Search) bool { return e.stale >= e.settings.Chi }

// mutate adds a random number of loops per axis, or removes random loops. It returns nil if that
// changed nothing.
func (p paper) mutate(w *worker, parent *Individual) (*Individual, error) {
	if err := w.load(parent.Loops); err != nil {
		return nil, err
	}
	if w.random.Float64() > w.Tau {
		var axes []mesh.Axis
		for a := range mesh.Axis(3) {
			axes = append(axes, slices.Repeat([]mesh.Axis{a}, w.between(w.AddMin, w.AddMax))...)
		}
		// A loop round a limb may be valid only once one of another axis is there, so no axis is always first.
		for _, i := range w.random.Perm(len(axes)) {
			p.add(w, axes[i])
		}
	} else {
		for range w.between(w.RemoveMin, w.RemoveMax) {
			_ = slices.ContainsFunc(w.random.Perm(len(w.s.Loops)), w.remove)
		}
	}
	if w.s == w.base {
		return nil, nil // copies of parents would crowd out the offspring that lead somewhere
	}
	return p.measure(w)
}

// add tries one loop: the best-aligned through a well-aligned edge or, with RandomCourses, one along
// a random topological structure from any edge.
func (paper) add(w *worker, a mesh.Axis) {
	if w.RandomCourses {
		h := mesh.HalfEdge(w.random.IntN(3 * len(w.mesh.Triangles)))
		if courses := w.s.Courses(a, w.s.RegionOf(w.mesh.From(h))); len(courses) > 0 {
			w.add(loops.Request{Axis: a, Through: []mesh.HalfEdge{h}, Course: courses[w.random.IntN(len(courses))]})
		}
		return
	}
	start, least := mesh.Face(0), math.Inf(1)
	for range startFaces {
		f := mesh.Face(w.random.IntN(len(w.mesh.Triangles)))
		if tilt := math.Abs(w.mesh.Normal(f)[a]); tilt < least {
			start, least = f, tilt
		}
	}
	w.add(loops.Request{Axis: a, Through: w.across(start, a)})
}

// measure makes an individual of the structure being edited.
func (paper) measure(w *worker) (*Individual, error) {
	w.evaluations++
	k, err := w.builder.PaperSketch(w.s)
	if err != nil {
		return nil, err
	}
	return &Individual{Loops: w.s.Loops, Sketch: k, world: w.world, quality: k.Fidelity - w.Beta*float64(len(w.s.Loops))}, nil
}
