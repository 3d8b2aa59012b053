// Package gridtest makes and checks grids, for the tests of the hex mesher's stages.
package gridtest

import (
	"slices"
	"testing"

	"loopcube/core/hexmesh/internal/grid"
	"loopcube/core/hexmesh/internal/lattice"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/hexmesh/internal/model"
	"loopcube/core/internal/feature"
	"loopcube/core/primal"
)

// Lattice returns one of about so many cells in a segmented surface.
func Lattice(t *testing.T, s *primal.Segmentation, cells int) *grid.Grid {
	t.Helper()
	m := model.New([]*feature.Graph{feature.Find(s.Mesh, feature.Options{})})
	w := lattice.Wishes{Cells: cells, Limit: 100 * cells, Tolerance: measure.LargestGap, Span: 1}
	planner, err := lattice.NewPlanner(t.Context(), m, []*primal.Segmentation{s}, w)
	if err != nil {
		t.Fatal(err)
	}
	g, err := planner.Build(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// Measure compares a grid with its model.
func Measure(t *testing.T, g *grid.Grid) *measure.Report {
	return measure.Of(t.Context(), measure.Mesh{X: g.X, Cells: g.Cells, Quads: g.Quads}, g.Model.Model, measure.LargestGap)
}

// Check fails the test unless cells meet face to face, the quads are the faces left over, exactly their vertices
// are anchored, and the edges of curves are theirs.
func Check(t *testing.T, g *grid.Grid) {
	t.Helper()
	open := map[[4]int32]int{}
	add := func(q [4]int32, sign int) {
		k := slices.Index(q[:], slices.Min(q[:]))
		if next, last := q[(k+1)%4], q[(k+3)%4]; next < last {
			open[[4]int32{q[k], next, q[(k+2)%4], last}] += sign
		} else {
			open[[4]int32{q[k], last, q[(k+2)%4], next}] -= sign
		}
	}
	for c := range g.Cells {
		for f := range grid.Faces {
			add(grid.Face(&g.Cells[c], f), 1)
		}
	}
	outer, edges := make([]bool, g.X.Len()), map[grid.Edge]bool{}
	for _, q := range g.Quads {
		add(q, -1)
		for k, v := range q {
			outer[v], edges[grid.EdgeOf(v, q[(k+1)%4])] = true, true
		}
	}
	for q, count := range open {
		if count != 0 {
			t.Fatalf("face %v has no partner", q)
		}
	}
	for v, a := range g.Anchors {
		if outer[v] == (a.Kind == model.Inside) {
			t.Fatalf("vertex %d has the anchor %+v, and is on the boundary: %v", v, a, outer[v])
		}
	}
	for e := range g.Curve {
		if !edges[e] || min(g.Anchors[e[0]].Kind, g.Anchors[e[1]].Kind) < model.OnCurve {
			t.Fatalf("the edge %v of a curve is not held on the boundary", e)
		}
	}
}
