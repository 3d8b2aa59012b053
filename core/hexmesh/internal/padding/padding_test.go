package padding_test

import (
	"testing"

	"loopcube/core/hexmesh/internal/gridtest"
	"loopcube/core/hexmesh/internal/padding"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/testkit/specimen"
)

func TestPaddingGoesOnlyWhereTheModelIsSmoothOverAnEdge(t *testing.T) {
	all := specimen.All()
	for name, padded := range map[string]func(g *topology.Mesh, quad [4]int32) bool{
		"box":      func(*topology.Mesh, [4]int32) bool { return false },
		"ball":     func(*topology.Mesh, [4]int32) bool { return true },
		"cylinder": func(g *topology.Mesh, q [4]int32) bool { n := g.X.Across(q); return n.Z*n.Z < n.X*n.X+n.Y*n.Y },
	} {
		g := gridtest.Lattice(t, all[name], 500)
		want := len(g.Cells)
		for _, q := range g.Quads {
			if padded(g, q) {
				want++
			}
		}
		padding.Add(t.Context(), g)
		if gridtest.Check(t, g); len(g.Cells) != want {
			t.Errorf("%s: %d cells, want %d", name, len(g.Cells), want)
		}
	}
}

func TestAWallGetsOneSheetThatEndsOnItsNeighbours(t *testing.T) {
	g := gridtest.Lattice(t, specimen.All()["box"], 500)
	region, quads, wall := g.Region[0], 0, make([]float64, g.Model.Faces)
	for _, r := range g.Region {
		if r == region {
			quads++
		}
	}
	cells := len(g.Cells)
	wall[region] = 0.02
	g.WallDepth = wall
	padding.Add(t.Context(), g)
	if gridtest.Check(t, g); len(g.Cells)-cells != quads {
		t.Errorf("%d new cells under %d quads", len(g.Cells)-cells, quads)
	}
}
