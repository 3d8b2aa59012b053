package core

import (
	"context"
	"math"
	"slices"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/objective"
	"loopcube/core/internal/remesh"
	"loopcube/core/internal/wish"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// However often more or less detail is wished in one place, its weight stays within these bounds.
const leastWeight, mostWeight = 1e-3, 1e3

// marked returns a graph of the model's mesh with the kept curves, and without the ignored ones.
func (m *Model) marked(g *feature.Graph) *feature.Graph {
	if len(m.wishes.Curves) == 0 {
		return g
	}
	kept, ignored := m.MarkedCurves()
	return wish.Change(g, wish.Edges(m.canvas().Graph, kept), wish.Edges(m.canvas().Graph, ignored))
}

// outlines returns what simplifying has to keep: the curves, the outlines of paint, and the ignored
// curves too, which still tell which faces are ignored.
func (m *Model) outlines() *feature.Graph {
	if len(m.wishes.Paint)+len(m.wishes.Curves) == 0 {
		return m.curves()
	}
	_, ignored := m.MarkedCurves()
	on, labels := wish.Edges(m.canvas().Graph, ignored), m.bridged()
	for h := mesh.HalfEdge(0); labels != nil && int(h) < len(on); h++ {
		on[h] = on[h] || labels[h.Face()] != labels[m.Mesh.Twin(h).Face()]
	}
	return wish.Change(m.curves(), on, nil)
}

// bridged is painted, with each dab of a brush joined to the nearest place that faces the way of its label, if one
// is close. A patch that reached out for the dab by itself would do so through a neck as thin as a hair.
// Each dab also grows by an edge, which smoothing the border takes off again.
func (m *Model) bridged() []int8 {
	const reach, width = 6, 0.8 // in radii of the dab
	labels, edge := m.painted(), math.Sqrt(2*m.Mesh.Area()/float64(len(m.Mesh.Triangles)))
	for _, p := range m.wishes.Paint {
		if p.Erase || p.Radius == 0 || labels[m.canvas().Triangle(p.At)] != int8(p.Label) {
			continue
		}
		spread := func(at mesh.Vec, radius float64) {
			for _, f := range m.canvas().Dab(at, radius) {
				if labels[f] < 0 {
					labels[f] = int8(p.Label)
				}
			}
		}
		spread(p.At, p.Radius+edge)
		to, gap := p.At, math.Inf(1)
		for _, f := range m.canvas().Dab(p.At, reach*p.Radius) {
			if at := m.Mesh.Centroid(f); at.Dist(p.At) < gap && mesh.NearestLabel(m.Frame.Apply(m.straight().AreaNormal(f))) == p.Label {
				to, gap = at, at.Dist(p.At)
			}
		}
		for along := p.Radius / 2; along < p.At.Dist(to); along += p.Radius / 2 {
			spread(p.At.Lerp(to, along/gap), width*p.Radius)
		}
	}
	return labels
}

// wished returns the wishes per triangle and edge of the model's mesh.
func (m *Model) wished() (w objective.Wishes) {
	w.Painted, w.Weight = m.bridged(), m.weights(m.Mesh)
	if kept, ignored := m.MarkedCurves(); kept != nil || ignored != nil {
		g := m.canvas().Graph
		w.Kept, w.Ignored = wish.Edges(g, kept), wish.Enclosed(g, wish.Edges(g, ignored))
	}
	return w
}

// weights returns how many times each triangle counts, on a mesh in the model's coordinates; or nil.
func (m *Model) weights(on *mesh.Mesh) []float32 {
	if len(m.wishes.Detail) == 0 {
		return nil
	}
	weights := slices.Repeat([]float32{1}, len(on.Triangles))
	for _, d := range m.wishes.Detail {
		for f, weight := range weights {
			if on.Centroid(mesh.Face(f)).Dist(d.At) <= d.Radius {
				weights[f] = float32(min(max(float64(weight)*d.Factor, leastWeight), mostWeight))
			}
		}
	}
	return weights
}

// wishedPrices returns the objective on the model's own mesh, with its wishes.
func (m *Model) wishedPrices() *objective.Objective {
	o := m.prices(m.curves())
	o.Wish(m.wished())
	return o
}

// pricesOn returns the objective on a copy that was simplified along the model's outlines.
func (m *Model) pricesOn(c *remesh.Coarse) *objective.Objective {
	if m.wishes.Empty() {
		return m.prices(c.Features)
	}
	fine, g := m.wished(), m.curves()
	o := m.prices(feature.FromEdges(c.Mesh, coarseEdges(c, g.On)))
	w := objective.Wishes{Painted: coarseFaces(c, fine.Painted), Ignored: coarseFaces(c, fine.Ignored), Weight: m.weights(m.inPlace(c))}
	if fine.Kept != nil {
		w.Kept = coarseEdges(c, func(h mesh.HalfEdge) bool { return fine.Kept[h] })
	}
	o.Wish(w)
	return o
}

// continued returns a mesh to search on, and on it a valid structure of the model, followed by some that add
// the loops which paint and kept curves call for.
func (m *Model) continued(ctx context.Context, ls []*loops.Loop, o Options) (*remesh.Coarse, [][]*loops.Loop, error) {
	coarse, starts, err := m.lower(ctx, ls)
	if err != nil || len(m.wishes.Paint)+len(m.wishes.Curves) == 0 {
		return coarse, starts, err
	}
	prices := m.pricesOn(coarse)
	more, err := extend(ctx, prices, starts[0], o, prices.Demands)
	return coarse, append(starts, more...), err
}

// inPlace returns a simplified copy in the model's coordinates.
func (m *Model) inPlace(c *remesh.Coarse) *mesh.Mesh {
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
