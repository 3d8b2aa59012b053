// Package gridtest makes and checks grids, for the tests of the hex mesher's stages.
package gridtest

import (
	"testing"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/lattice"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/feature"
	"loopcube/core/primal"
)

// Polycube maps a segmented surface.
func Polycube(t *testing.T, s *primal.Segmentation) *lattice.Polycube {
	t.Helper()
	m := geometry.New([]*feature.Graph{feature.Find(s.Mesh, feature.Options{})})
	polycube, err := lattice.Map(t.Context(), m, []*primal.Segmentation{s})
	if err != nil {
		t.Fatal(err)
	}
	return polycube
}

// Constraints returns those of about so many cells, or of the mesher's own choice for 0.
func Constraints(cells int) lattice.Constraints {
	return lattice.Constraints{Cells: cells, Limit: 1e6, Tolerance: measure.LargestGap, Span: 1}
}

// Lattice returns one of about so many cells in a segmented surface.
func Lattice(t *testing.T, s *primal.Segmentation, cells int) *topology.Mesh {
	t.Helper()
	l, err := Polycube(t, s).Fill(t.Context(), Constraints(cells))
	if err != nil {
		t.Fatal(err)
	}
	return l.Mesh
}

// Measure compares a grid with its model.
func Measure(t *testing.T, g *topology.Mesh) *measure.Report {
	return measure.Of(t.Context(), measure.Mesh{X: g.X, Cells: g.Cells, Quads: g.Quads}, g.Model.Model, measure.LargestGap)
}

// Check fails the test unless a grid keeps the rules of topology.Mesh.
func Check(t *testing.T, g *topology.Mesh) {
	t.Helper()
	if err := g.Validate(); err != nil {
		t.Fatal(err)
	}
}
