package priced

import (
	"loopcube/core/internal/feature"
	"loopcube/core/internal/objective"
	"loopcube/core/internal/remesh"
	"loopcube/core/mesh"
)

// Prices returns the objective on the model's own mesh, with its wishes.
func (m *Model) Prices() *objective.Objective {
	o := m.featurePrices(m.Curves())
	o.Wish(m.wished())
	return o
}

// PricesOn returns the objective on a copy that was simplified along the model's outlines.
func (m *Model) PricesOn(c *remesh.Coarse) *objective.Objective {
	if len(m.Wishes.Paint)+len(m.Wishes.Curves)+len(m.Wishes.Detail) == 0 {
		return m.featurePrices(c.Features)
	}
	fine, g := m.wished(), m.Curves()
	o := m.featurePrices(feature.FromEdges(c.Mesh, coarseEdges(c, g.On)))
	w := objective.Wishes{Painted: coarseFaces(c, fine.Painted), Ignored: coarseFaces(c, fine.Ignored), Weight: m.weights(m.InPlace(c))}
	if fine.Kept != nil {
		w.Kept = coarseEdges(c, func(h mesh.HalfEdge) bool { return fine.Kept[h] })
	}
	o.Wish(w)
	return o
}

// InPlace returns a simplified copy in the model's coordinates.
func (m *Model) InPlace(c *remesh.Coarse) *mesh.Mesh {
	points := make([]mesh.Vec, len(c.Mesh.Points))
	for v := range points {
		points[v] = m.Mesh.Points[c.FineVertex(mesh.Vertex(v))]
	}
	return c.Mesh.WithPoints(points)
}

func coarseFaces[T int8 | bool](c *remesh.Coarse, fine []T) []T {
	if fine == nil {
		return nil
	}
	values := make([]T, len(c.Mesh.Triangles))
	for f := range values {
		values[f] = fine[c.FineFace(mesh.Face(f))]
	}
	return values
}

// coarseEdges marks what is left of some of the edges that simplifying was told to keep.
func coarseEdges(c *remesh.Coarse, fine func(mesh.HalfEdge) bool) []bool {
	touched := make([]bool, len(c.Fine.Points))
	for h := range mesh.HalfEdge(3 * len(c.Fine.Triangles)) {
		touched[c.Fine.From(h)] = touched[c.Fine.From(h)] || fine(h)
	}
	on := make([]bool, 3*len(c.Mesh.Triangles))
	for h := range mesh.HalfEdge(len(on)) {
		on[h] = c.Features.On(h) && touched[c.FineVertex(c.Mesh.From(h))] && touched[c.FineVertex(c.Mesh.To(h))]
	}
	return on
}

// featurePrices returns the objective on the mesh of a graph: the model's curves, or a simplified copy's.
func (m *Model) featurePrices(g *feature.Graph) *objective.Objective {
	if m.Features == Off {
		return objective.Plain(g.Mesh)
	}
	return objective.New(g, m.IsPart())
}
