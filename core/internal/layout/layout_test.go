package layout_test

import (
	"math/rand/v2"
	"testing"

	"loopcube/core/internal/layout"
	"loopcube/core/internal/testkit/audit"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/internal/testkit/specimen"
	"loopcube/core/primal"
)

// embedded counts the points, edges and squares that a polycube covers on the lattice. A closed surface that
// does not touch itself has two squares at each edge, and its Euler characteristic.
func embedded(l *layout.Layout, level []int32, genus int) bool {
	points, edges, squares := map[[3]int32]bool{}, map[[3]int32]int{}, 0
	for f, face := range l.Faces {
		lows, simple := l.Squares(level, int32(f))
		if !simple {
			return false
		}
		u, v := layout.Across(face.Label)
		squares += len(lows)
		for _, low := range lows {
			for i := range int32(9) {
				p := [3]int32{2 * low[0], 2 * low[1], 2 * low[2]}
				p[u] += i % 3
				p[v] += i / 3
				if i%2 == 1 {
					edges[p]++
				} else if i != 4 {
					points[p] = true
				}
			}
		}
	}
	return len(edges) == 2*squares && len(points)-len(edges)+squares == 2-2*genus
}

func TestSeparateUndoesRandomOverlaps(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	overlapping, parted := 0, 0
	for _, s := range []*primal.Segmentation{specimen.Clamp(), specimen.Saddles(), audit.Squares(shapes.Plate(2, 2))} {
		for _, l := range []*layout.Layout{layout.Charts(s), layout.Patches(s)} {
			for range 40 {
				want := l.Positions(s)
				for p := range want {
					want[p] = 2*want[p] + 3*random.NormFloat64()
				}
				level, apart := l.Separate(want, 6)
				if apart != embedded(l, level, s.Mesh.Genus()) {
					t.Fatalf("Separate reports %v for the planes %v, wrongly", apart, level)
				}
				if !embedded(l, l.Round(want), s.Mesh.Genus()) {
					if overlapping++; apart {
						parted++
					}
				}
			}
		}
	}
	if overlapping < 40 || parted < overlapping*9/10 {
		t.Errorf("parted %d of %d overlapping polycubes", parted, overlapping)
	}
}

func TestChartsIgnoreFlatPaths(t *testing.T) {
	s := audit.Squares(shapes.Plate(2, 1))
	l := layout.Charts(s)
	if len(l.Faces) != 14 || len(l.Edges) != 36 || len(l.Axes) != 14 {
		t.Errorf("%d faces, %d edges and %d planes, want 14, 36 and 14", len(l.Faces), len(l.Edges), len(l.Axes))
	}
	if cubes, squares := l.Size(l.Round(l.Positions(s))); cubes != 13 || squares != 50 {
		t.Errorf("%g cubes and %g squares, want 13 and 50", cubes, squares)
	}
}
