package core

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

func startOnly() Options {
	o := DefaultOptions()
	o.Generations = 0
	return o
}

func TestAModelWithHandlesStartsByItself(t *testing.T) {
	for name, m := range map[string]*mesh.Mesh{"plate": shapes.Plate(2, 2), "knot": shapes.Trefoil(200, 12, 0.3)} {
		r, err := Segment(t.Context(), m, startOnly())
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if err := r.Segmentation.Validate(); err != nil || r.Segmentation.Mesh.Genus() != m.Genus() {
			t.Errorf("%s: genus %d, %v", name, r.Segmentation.Mesh.Genus(), err)
		}
	}
}

func TestAFinerCopyGivesAStartOnTheSearchMesh(t *testing.T) {
	m := NewModel(shapes.Torus(120, 30, 0.3), false)
	coarse, starts, err := m.startOnFiner(t.Context(), startOnly().starting(), nil)
	if err != nil {
		t.Fatal(err)
	}
	if s, err := loops.Build(coarse.Mesh, starts[0]); err != nil || !s.Valid() || len(coarse.Mesh.Triangles) >= len(m.Mesh.Triangles) {
		t.Errorf("no valid start on a simplified copy: %v", err)
	}
}

func TestASpentBudgetIsAStartErrorWithPlaces(t *testing.T) {
	shift := mesh.Vec{100, 0, 0}
	m, o := NewModel(shapes.Map(shapes.Torus(40, 16, 0.3), shift.Add), false), startOnly()
	r, err := m.Segment(t.Context(), nil, o)
	if err != nil {
		t.Fatal(err)
	}
	partial := r.Loops[:2]
	ls, dropped, err := m.Complete(t.Context(), partial, o)
	if err != nil || len(dropped) > 0 || !slices.Contains(ls, partial[0]) {
		t.Fatalf("completing dropped %v: %v", dropped, err)
	}

	o.StartBudget = time.Nanosecond
	var failure *StartError
	if _, err := m.Segment(t.Context(), nil, o); !errors.As(err, &failure) {
		t.Fatalf("got %v, want a StartError", err)
	}
	if _, _, err := m.Complete(t.Context(), partial, o); !errors.As(err, &failure) || !strings.Contains(err.Error(), "near (") {
		t.Fatalf("got %v, want a StartError that says where", err)
	}
	if !slices.Equal(failure.Closest, partial) || failure.Where[0].Dist(shift) > 1.31 {
		t.Errorf("closest has %d loops; the trouble at %v is not on the model", len(failure.Closest), failure.Where[0])
	}
}
