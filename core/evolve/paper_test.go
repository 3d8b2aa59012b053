package evolve

import (
	"math"
	"testing"

	"loopcube/core/internal/remesh"
	"loopcube/core/internal/testkit/shapes"
)

func asPaper(s *Settings) {
	s.Paper, s.Alpha, s.Tau, s.Mu, s.Lambda, s.Chi, s.RemoveMax = true, 10, 0.5, 10, 30, 10, 1
}

func TestPaperBeginsWithMuIndividuals(t *testing.T) {
	// The sphere has several cubes to choose from, the plate one start.
	for _, e := range []*Search{seeded(t, shapes.Sphere(4), asPaper), seeded(t, shapes.Plate(1, 1), asPaper)} {
		if n := len(e.Population()); n != 10 {
			t.Errorf("%d individuals, want 10", n)
		}
	}
}

// A notch needs a loop of one axis before one of another, so no order of the axes suits all six ways.
func TestPaperFindsANotchWhicheverWayItFaces(t *testing.T) {
	for _, axes := range [][3]int{{0, 1, 2}, {1, 0, 2}, {0, 2, 1}, {2, 0, 1}, {1, 2, 0}, {2, 1, 0}} {
		notched := shapes.Voxels(3, 3, 3, func(x, y, z int) bool {
			p := [3]int{x, y, z}
			return p[axes[2]] == 0 && (p[axes[0]] == 0 || p[axes[1]] != 1)
		})
		e := seeded(t, remesh.Refine(notched, 500), asPaper)
		for !e.Converged() && e.Best().Sketch.Fidelity < 0.999 {
			if err := e.Step(t.Context()); err != nil {
				t.Fatal(err)
			}
		}
		x := e.Best()
		if x.Sketch.Fidelity < 0.999 || e.Fault() != nil {
			t.Errorf("axes %v: fidelity %v with %d corners, fault %v", axes, x.Sketch.Fidelity, len(x.Sketch.Corners), e.Fault())
		}
		if want := x.Sketch.Fidelity - 0.001*float64(len(x.Loops)); math.Abs(x.quality-want) > 1e-12 {
			t.Errorf("quality %v, want %v", x.quality, want)
		}
	}
}
