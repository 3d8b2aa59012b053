package layers_test

import (
	"testing"

	"loopcube/core/hexmesh/internal/grid"
	"loopcube/core/hexmesh/internal/gridtest"
	"loopcube/core/hexmesh/internal/layers"
	"loopcube/core/internal/testkit/specimen"
)

func TestCoversGoOnlyWhereTheModelIsSmoothOverAnEdge(t *testing.T) {
	all := specimen.All()
	for name, covered := range map[string]func(g *grid.Grid, quad [4]int32) bool{
		"box":      func(*grid.Grid, [4]int32) bool { return false },
		"ball":     func(*grid.Grid, [4]int32) bool { return true },
		"cylinder": func(g *grid.Grid, q [4]int32) bool { n := g.X.Across(q); return n.Z*n.Z < n.X*n.X+n.Y*n.Y },
	} {
		g := gridtest.Lattice(t, all[name], 500)
		want := len(g.Cells)
		for _, q := range g.Quads {
			if covered(g, q) {
				want++
			}
		}
		layers.Add(t.Context(), g, layers.Wishes{})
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
	layers.Add(t.Context(), g, layers.Wishes{Wall: wall})
	if gridtest.Check(t, g); len(g.Cells)-cells != quads || len(g.Depth) != quads {
		t.Errorf("%d new cells, %d of them with a depth, under %d quads", len(g.Cells)-cells, len(g.Depth), quads)
	}
}
