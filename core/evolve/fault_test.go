package evolve

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

func TestAFaultCostsOnlyItsOffspring(t *testing.T) {
	for want, spoil := range map[string]func(*worker) error{
		"EOF": func(*worker) error { return io.EOF },
		"nil pointer": func(w *worker) error {
			w.trial = nil // the next offspring on this worker must not inherit that
			return w.set(nil)
		},
		"needs an axis": func(w *worker) error {
			w.add(loops.Request{Axis: mesh.X})
			return nil
		},
	} {
		e := seeded(t, shapes.Sphere(4), func(s *Settings) { s.Workers = 2 })
		made, err := e.breed(t.Context(), 6, func(w *worker, i int) (*Individual, error) {
			x, err := w.adopt(e.Best().Loops)
			if i == 1 {
				err = errors.Join(err, spoil(w))
			}
			return x, err
		})
		if err != nil || len(made) != 5 || e.Fault() == nil || !strings.Contains(e.Fault().Error(), want) {
			t.Errorf("%d offspring, error %v, fault %v; want 5, none and %q", len(made), err, e.Fault(), want)
		}
	}
}

func TestNoLoopIsNoFault(t *testing.T) {
	e := seeded(t, shapes.Sphere(4), func(*Settings) {})
	w := e.workers[0]
	if err := w.load(e.Best().Loops); err != nil {
		t.Fatal(err)
	}
	if w.add(loops.Request{Axis: mesh.X, Through: []mesh.HalfEdge{0}, Limit: 1e-9}) || w.fault != nil {
		t.Errorf("a loop was added, or there is a fault: %v", w.fault)
	}
}

func TestThePopulationOutlivesAGenerationOfFaults(t *testing.T) {
	for _, asPaper := range []bool{false, true} {
		e := seeded(t, shapes.Sphere(4), func(s *Settings) { s.Paper = asPaper })
		best := e.Best()
		e.workers[0].surface, e.workers[0].builder = nil, nil // every measure panics
		if err := e.Step(t.Context()); err != nil || e.Fault() == nil || e.Best() != best || !slices.Contains(e.Population(), best) {
			t.Errorf("paper %v: error %v, fault %v, population %v, want it to hold %p", asPaper, err, e.Fault(), e.Population(), best)
		}
	}
}
