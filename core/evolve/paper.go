package evolve

import (
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// mutateAsPaper is the mutation of the paper's Algorithm 1: it adds a random number of loops per
// axis, each along a random topological structure from a random edge, or removes random loops.
// It returns nil if that changed nothing.
func (w *worker) mutateAsPaper(parent *Individual) (*Individual, error) {
	if err := w.load(parent.Loops); err != nil {
		return nil, err
	}
	if w.random.Float64() > w.Tau {
		for a := range mesh.Axis(3) {
			for range w.between(w.AddMin, w.AddMax) {
				h := mesh.HalfEdge(w.random.IntN(3 * len(w.mesh.Triangles)))
				if courses := w.s.Courses(a, w.s.RegionOf(w.mesh.From(h))); len(courses) > 0 {
					w.add(loops.Request{Axis: a, Through: []mesh.HalfEdge{h}, Course: courses[w.random.IntN(len(courses))]})
				}
			}
		}
	} else {
		for range w.between(w.RemoveMin, w.RemoveMax) {
			w.removeAny()
		}
	}
	if w.s == w.base {
		return nil, nil // copies of parents would crowd out the offspring that lead somewhere
	}
	return w.measure(nil, 0)
}
