package adapt_test

import (
	"context"
	"errors"
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/adapt"
	"loopcube/core/hexmesh/internal/gridtest"
	"loopcube/core/hexmesh/internal/lattice"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/internal/testkit/specimen"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// wrung returns a box whose segmentation is twisted by some angle from end to end.
func wrung(angle float64) *primal.Segmentation {
	return specimen.Warp(shapes.Box(8, 8, 8), func(p mesh.Vec) mesh.Vec {
		p = p.Sub(mesh.Vec{4, 4, 4}).Unit()
		sin, cos := math.Sincos(angle * p[2] / 2)
		return mesh.Vec{cos*p[0] - sin*p[1], sin*p[0] + cos*p[1], p[2]}
	})
}

// options offers some starts in turn. A nil one overlaps itself.
func options(starts ...*adapt.Start) adapt.Options {
	return adapt.Options{
		Share: 0.03, Progress: func(string, float64) {},
		Next: func(_ context.Context, try int, _ *adapt.Start, _ []r3.Vec) (*adapt.Start, error) {
			switch {
			case try >= len(starts):
				return nil, nil
			case starts[try] == nil:
				return nil, lattice.ErrOverlap
			}
			return starts[try], nil
		},
	}
}

func startOf(t *testing.T, s *primal.Segmentation, cells int) *adapt.Start {
	return &adapt.Start{Polycube: gridtest.Polycube(t, s), Constraints: gridtest.Constraints(cells)}
}

func TestAPoorSegmentationGivesWayToABetterOne(t *testing.T) {
	poor, good := startOf(t, wrung(7), 500), startOf(t, wrung(0), 500)
	r, err := adapt.Run(t.Context(), options(poor, good))
	if err != nil {
		t.Fatal(err)
	}
	if gridtest.Check(t, r.Mesh); r.Start != good || gridtest.Measure(t, r.Mesh).MinJacobian < 0.5 {
		t.Errorf("the poor one was kept, at a cost of %g", r.Cost)
	}
}

func TestAnOverlapIsAnErrorOnlyIfNoOtherStartComes(t *testing.T) {
	if _, err := adapt.Run(t.Context(), options(nil, startOf(t, wrung(0), 300))); err != nil {
		t.Error(err)
	}
	if _, err := adapt.Run(t.Context(), options(nil, nil)); !errors.Is(err, lattice.ErrOverlap) {
		t.Errorf("got %v", err)
	}
}

func TestADeadlineLeavesTheFirstMesh(t *testing.T) {
	first := startOf(t, wrung(2), 500)
	o := options(first, startOf(t, wrung(0), 500))
	o.Deadline = time.Unix(1, 0)
	r, err := adapt.Run(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	if !r.Hurried || r.Start != first || gridtest.Measure(t, r.Mesh).Inverted != nil {
		t.Errorf("hurried: %v, cost %g", r.Hurried, r.Cost)
	}
}

func TestALooserToleranceTakesFewerCells(t *testing.T) {
	var counts []int
	for _, tolerance := range []float64{0.02, 0.002} {
		s := startOf(t, wrung(0), 0)
		s.Constraints.Tolerance = tolerance
		r, err := adapt.Run(t.Context(), options(s))
		if err != nil {
			t.Fatal(err)
		}
		if gap := gridtest.Measure(t, r.Mesh).Gap; gap > tolerance {
			t.Errorf("a gap of %g, with a tolerance of %g", gap, tolerance)
		}
		counts = append(counts, len(r.Mesh.Cells))
	}
	if 2*counts[0] > counts[1] {
		t.Errorf("%v cells", counts)
	}
}

func TestAnotherFrameIsTriedOnceAndOnlyForAPoorMesh(t *testing.T) {
	for twist, want := range map[float64]int{0: 0, 7: 1} {
		o, other, asked := options(startOf(t, wrung(twist), 500)), startOf(t, wrung(0), 500), 0
		o.Reframed = func(context.Context) (*adapt.Start, error) {
			asked++
			return other, nil
		}
		r, err := adapt.Run(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		if asked != want || (r.Start == other) != (want > 0) {
			t.Errorf("twist %v: asked %d times, cost %g", twist, asked, r.Cost)
		}
	}
}
