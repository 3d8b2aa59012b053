package edit

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/gridtest"
	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/testkit/specimen"
)

var options = optimize.Options{Tolerance: 0.005}

func grid(t *testing.T) *topology.Mesh { return gridtest.Lattice(t, specimen.Saddles(), 500) }

// check fails unless an edited mesh is valid, and fills its model as well as before.
func check(t *testing.T, before, after *topology.Mesh) {
	t.Helper()
	gridtest.Check(t, after)
	was, is := gridtest.Measure(t, before), gridtest.Measure(t, after)
	if len(is.Inverted) > 0 || math.Abs(is.Volume-was.Volume) > 1e-3 || is.Sharp < was.Sharp-1e-2 {
		t.Fatalf("%d cells are inverted; the volume went from %v to %v, and the sharp edges from %v to %v", len(is.Inverted), was.Volume, is.Volume, was.Sharp, is.Sharp)
	}
}

func randomEdge(m *topology.Mesh, r *rand.Rand) (at, along r3.Vec) {
	q := m.Quads[r.IntN(len(m.Quads))]
	return nearest.Lerp(m.X.At(q[0]), m.X.At(q[1]), 0.5), r3.Sub(m.X.At(q[1]), m.X.At(q[0]))
}

func TestRecountedStacksKeepTheShape(t *testing.T) {
	m, r := grid(t), rand.New(rand.NewPCG(1, 2))
	for range 20 {
		at, along := randomEdge(m, r)
		s, err := StackAt(m.Link(), at, along)
		if err != nil {
			t.Fatal(err)
		}
		n, grading := 2+r.IntN(5), 1+r.Float64()
		next, err := s.Recount(t.Context(), options, n, grading)
		if err != nil {
			t.Fatal(err)
		}
		check(t, m, next)
		again, err := StackAt(next.Link(), at, along)
		if err != nil {
			t.Fatal(err)
		}
		line := again.Line(0)
		if got := nearest.Distance(line[len(line)-2], line[len(line)-1]) / nearest.Distance(line[0], line[1]); again.Cells() != n ||
			len(next.Cells) != len(m.Cells)+(n-s.Cells())*len(s.Base) || math.Abs(got-grading) > 0.01 {
			t.Fatalf("asked for %d cells graded by %v, and got %d by %v", n, grading, again.Cells(), got)
		}
		m = next
	}
}

func TestPaddingIsAStackThatCanBeCollapsed(t *testing.T) {
	m, r := grid(t), rand.New(rand.NewPCG(3, 4))
	collapsed := 0
	for range 6 {
		q := m.Quads[r.IntN(len(m.Quads))]
		at := m.X.Centre(q[:])
		padded, err := Pad(t.Context(), m, options, at, 2)
		if err != nil {
			t.Fatal(err)
		}
		check(t, m, padded)
		s, err := StackAt(padded.Link(), at, m.X.Across(q))
		if err != nil || len(padded.Cells) != len(m.Cells)+2*len(s.Base) {
			t.Fatalf("%d cells became %d (%v)", len(m.Cells), len(padded.Cells), err)
		}
		// Under one flat face the padding is parallel to the cells behind it, and the stack reaches another face.
		if plain, err := s.Collapse(t.Context(), options); err == nil {
			check(t, m, plain)
			collapsed += 1 - min(len(m.Cells)-len(plain.Cells), 1)
		}
	}
	if collapsed == 0 {
		t.Error("no collapse restored the cells")
	}
}

func TestAPlaceOutsideIsRefused(t *testing.T) {
	if _, err := StackAt(grid(t).Link(), r3.Vec{X: 5}, r3.Vec{X: 1}); !errors.Is(err, ErrElsewhere) {
		t.Errorf("got %v", err)
	}
}
