package loops

import (
	"errors"
	"slices"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

// cabin returns the structure that has a loop through the middle of every unit of a shapes.Cabin.
func cabin(t *testing.T, n int) *Structure {
	t.Helper()
	levels := [3][]float64{{0.51, 1.52}}
	for i := range 2*n + 1 {
		levels[1], levels[2] = append(levels[1], float64(i)+0.43), append(levels[2], float64(i)+0.64)
	}
	m := shapes.Cabin(n)
	s := build(t, m, planes(m, levels)...)
	if !s.Valid() {
		t.Fatal(s.Faults())
	}
	return s
}

func TestNoLoopGoesRoundAHandleInsideItsZone(t *testing.T) {
	s := cabin(t, 2)
	m, router, added := s.Mesh, NewRouter(NewWeights(s.Mesh, 4)), 0
	for h := range mesh.HalfEdge(3 * len(m.Triangles)) {
		requests := []Request{{Axis: mesh.X, Through: []mesh.HalfEdge{h}}}
		if h == m.Out(m.From(h)) {
			for _, course := range s.Courses(mesh.X, s.RegionOf(m.From(h))) {
				requests = append(requests, Request{Axis: mesh.X, Through: []mesh.HalfEdge{h}, Course: course})
			}
		}
		for _, q := range requests {
			l, err := router.Route(s, q)
			if errors.Is(err, ErrNoLoop) {
				continue
			}
			if err != nil {
				t.Fatal(err)
			}
			if with := build(t, m, append(slices.Clone(s.Loops), l)...); !with.Valid() {
				t.Fatalf("edge %d, course %v: %v", h, q.Course, with.Faults())
			}
			added++
		}
	}
	if added < 100 {
		t.Errorf("only %d loops were found", added)
	}
}
