package steer

import (
	"errors"
	"math"
	"slices"
	"testing"

	"loopcube/core/internal/priced"
	"loopcube/core/internal/remesh"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/start"
)

// byHand places loops as a user of the editor does.
type byHand struct {
	t testing.TB
	*priced.Model
	*Slicer
	s *loops.Structure
}

func newByHand(t testing.TB, input *mesh.Mesh) *byHand {
	h := &byHand{t: t, Model: priced.New(remesh.Refine(input, 4*priced.SearchSize(input)), mesh.Identity())}
	h.Slicer = NewSlicer(h.Model)
	h.set(nil, nil)
	return h
}

func (h *byHand) set(ls []*loops.Loop, err error) {
	h.t.Helper()
	if err == nil {
		h.s, err = loops.Build(h.Mesh, ls)
	}
	if err != nil {
		h.t.Fatal(err)
	}
}

// near returns the middle of the triangle nearest to a point.
func (h *byHand) near(p mesh.Vec) (nearest mesh.Face, at mesh.Vec) {
	for f := range mesh.Face(len(h.Mesh.Triangles)) {
		if h.Mesh.Centroid(f).Dist(p) < h.Mesh.Centroid(nearest).Dist(p) {
			nearest = f
		}
	}
	return nearest, h.Mesh.Centroid(nearest)
}

func (h *byHand) slice(axis mesh.Axis, p mesh.Vec) {
	h.t.Helper()
	f, at := h.near(p)
	rings, err := h.Slice(h.s, axis, f, at)
	h.set(slices.Concat(h.s.Loops, rings), err)
}

// sliceRing slices a torus round Z, with the outer X and Y slices at some distance from the middle.
func sliceRing(t *testing.T, outer float64) *byHand {
	h := newByHand(t, shapes.Torus(96, 32, 0.3))
	h.slice(mesh.Z, mesh.Vec{1.3, 0, 0})
	top := math.Sqrt(0.09 - (outer-1)*(outer-1))
	for _, p := range []mesh.Vec{{0, 1, 0.3}, {outer, 0, top}, {-outer, 0, top}} {
		h.slice(mesh.X, p)
	}
	for _, p := range []mesh.Vec{{1, 0, 0.3}, {0, outer, top}, {0, -outer, top}} {
		h.slice(mesh.Y, p)
	}
	return h
}

func TestSevenSlicesStartATorus(t *testing.T) {
	// Slices at 0.95 from the middle would only just miss each other, so they have to lean.
	for _, outer := range []float64{0.8, 0.95} {
		if h := sliceRing(t, outer); !h.s.Valid() || len(h.s.Loops) != 10 {
			t.Errorf("at %v: %d loops with the faults %v", outer, len(h.s.Loops), h.s.Faults())
		}
	}
}

func TestASliceKeepsAValidStructureValid(t *testing.T) {
	h := sliceRing(t, 0.8)
	for i := range 12 {
		f := mesh.Face(i * 7919 % len(h.Mesh.Triangles))
		rings, err := h.Slice(h.s, mesh.Axis(i%3), f, h.Mesh.Centroid(f))
		if errors.Is(err, loops.ErrNoLoop) {
			continue
		}
		if h.set(slices.Concat(h.s.Loops, rings), err); !h.s.Valid() {
			t.Fatalf("slice %d left the faults %v", i, h.s.Faults())
		}
	}
	if len(h.s.Loops) < 18 {
		t.Errorf("twelve slices added only %d loops", len(h.s.Loops)-10)
	}
}

func TestALoopSlidesAndTheFaultsFollow(t *testing.T) {
	h := sliceRing(t, 0.8)
	const outerX = 4
	for _, c := range []struct {
		x     float64
		valid bool
	}{{0.9, true}, {1.2, false}, {0.75, true}} {
		f, at := h.near(mesh.Vec{c.x, 0, 0.3})
		before := h.s.Loops
		h.set(h.Slide(h.s, outerX, f, at))
		lo, hi := mesh.Bounds(h.s.Loops[outerX].Points(h.Mesh))
		if h.s.Valid() != c.valid || lo[0] > at[0]+0.03 || hi[0] < at[0]-0.03 || len(except(h.s.Loops, before)) != 1 {
			t.Errorf("slid to %v: the loop spans %v to %v, with the faults %v", at, lo[0], hi[0], h.s.Faults())
		}
	}
}

func TestHintsLeadToAValidStructure(t *testing.T) {
	for name, c := range map[string]struct {
		h    *byHand
		most int
	}{
		"nothing on a torus": {newByHand(t, shapes.Torus(48, 16, 0.3)), 7},
		"nothing on a ball":  {newByHand(t, shapes.Sphere(8)), 3},
		"slices that miss":   {sliceRing(t, 1.2), 6},
	} {
		h := c.h
		hints, err := Hints(t.Context(), h.Model, h.s.Loops, start.Options{Seed: 1, Count: 4})
		for _, hint := range hints {
			h.set(hint.Apply(h.s.Loops), nil)
		}
		if err != nil || !h.s.Valid() || len(hints) == 0 || len(hints) > c.most {
			t.Errorf("%s: %d hints left the faults %v (%v)", name, len(hints), h.s.Faults(), err)
		}
		if more, err := Hints(t.Context(), h.Model, h.s.Loops, start.Options{Seed: 1, Count: 4}); len(more) > 0 || err != nil {
			t.Errorf("%s: a valid structure got %d hints (%v)", name, len(more), err)
		}
	}
}
