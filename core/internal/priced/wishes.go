package priced

import (
	"maps"
	"math"
	"slices"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/objective"
	"loopcube/core/internal/wish"
	"loopcube/core/mesh"
)

// Wishes are those of core.Wishes that prices depend on.
type Wishes struct {
	Paint  []Paint
	Curves []Mark
	Detail []Detail
}

// Paint asks for a label within a radius of a point, or with radius 0 on the face there.
type Paint struct {
	At     mesh.Vec
	Radius float64
	Label  mesh.Label
	Erase  bool
}

// Mark keeps or ignores the curve nearest to a point.
type Mark struct {
	At   mesh.Vec
	Keep bool
}

// Detail multiplies what the shape is worth inside a ball.
type Detail struct {
	At     mesh.Vec
	Radius float64
	Factor float64
}

// However often more or less detail is wished in one place, its weight stays within these bounds.
const leastWeight, mostWeight = 1e-3, 1e3

// Painted returns per triangle its painted label or -1, or nil if there is no paint.
func (m *Model) Painted() []int8 {
	if len(m.Wishes.Paint) == 0 {
		return nil
	}
	labels := slices.Repeat([]int8{-1}, len(m.Mesh.Triangles))
	for _, p := range m.Wishes.Paint {
		label := int8(p.Label)
		if p.Erase {
			label = -1
		}
		for _, f := range m.Covered(p) {
			labels[f] = label
		}
	}
	return labels
}

// Covered returns the triangles that some paint would cover.
func (m *Model) Covered(p Paint) []mesh.Face {
	if p.Radius > 0 {
		return m.Canvas().Dab(p.At, p.Radius)
	}
	return m.Canvas().Fill(p.At)
}

// Marks returns, for each marked curve of the canvas, whether it is kept.
func (m *Model) Marks() map[int32]bool {
	marks := map[int32]bool{}
	for _, c := range m.Wishes.Curves {
		if i := wish.Curve(m.Canvas().Graph, c.At); i != feature.None {
			marks[i] = c.Keep
		}
	}
	return marks
}

// Middle returns a point that lies on a curve of the canvas and on no other.
func (m *Model) Middle(curve int32) mesh.Vec {
	vertices := m.Canvas().Curves[curve].Vertices
	i := len(vertices) / 2
	return m.Mesh.Points[vertices[i-1]].Lerp(m.Mesh.Points[vertices[i]], 0.5)
}

// MarkedCurves returns the Middle of each kept curve and of each ignored one.
func (m *Model) MarkedCurves() (kept, ignored []mesh.Vec) {
	marks := m.Marks()
	for _, curve := range slices.Sorted(maps.Keys(marks)) {
		if marks[curve] {
			kept = append(kept, m.Middle(curve))
		} else {
			ignored = append(ignored, m.Middle(curve))
		}
	}
	return kept, ignored
}

// marked returns a graph of the model's mesh with the kept curves, and without the ignored ones.
func (m *Model) marked(g *feature.Graph) *feature.Graph {
	if len(m.Wishes.Curves) == 0 {
		return g
	}
	kept, ignored := m.MarkedCurves()
	return wish.Change(g, wish.Edges(m.Canvas().Graph, kept), wish.Edges(m.Canvas().Graph, ignored))
}

// outlines returns what simplifying has to keep: the curves, the outlines of paint, and the ignored
// curves too, which still tell which faces are ignored.
func (m *Model) outlines() *feature.Graph {
	if len(m.Wishes.Paint)+len(m.Wishes.Curves) == 0 {
		return m.Curves()
	}
	_, ignored := m.MarkedCurves()
	on, labels := wish.Edges(m.Canvas().Graph, ignored), m.bridged()
	for h := mesh.HalfEdge(0); labels != nil && int(h) < len(on); h++ {
		on[h] = on[h] || labels[h.Face()] != labels[m.Mesh.Twin(h).Face()]
	}
	return wish.Change(m.Curves(), on, nil)
}

// bridged is Painted, with each dab of a brush joined to the nearest place that faces the way of its label, if one
// is close. A patch that reached out for the dab by itself would do so through a neck as thin as a hair.
// Each dab also grows by an edge, which smoothing the border takes off again.
func (m *Model) bridged() []int8 {
	const reach, width = 6, 0.8 // in radii of the dab
	labels, edge := m.Painted(), math.Sqrt(2*m.Mesh.Area()/float64(len(m.Mesh.Triangles)))
	for _, p := range m.Wishes.Paint {
		if p.Erase || p.Radius == 0 || labels[m.Canvas().Triangle(p.At)] != int8(p.Label) {
			continue
		}
		spread := func(at mesh.Vec, radius float64) {
			for _, f := range m.Canvas().Dab(at, radius) {
				if labels[f] < 0 {
					labels[f] = int8(p.Label)
				}
			}
		}
		spread(p.At, p.Radius+edge)
		to, gap := p.At, math.Inf(1)
		for _, f := range m.Canvas().Dab(p.At, reach*p.Radius) {
			if at := m.Mesh.Centroid(f); at.Dist(p.At) < gap && mesh.NearestLabel(m.Frame.Apply(m.Straight().AreaNormal(f))) == p.Label {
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
		g := m.Canvas().Graph
		w.Kept, w.Ignored = wish.Edges(g, kept), wish.Enclosed(g, wish.Edges(g, ignored))
	}
	return w
}

// weights returns how many times each triangle counts, on a mesh in the model's coordinates; or nil.
func (m *Model) weights(on *mesh.Mesh) []float32 {
	if len(m.Wishes.Detail) == 0 {
		return nil
	}
	weights := slices.Repeat([]float32{1}, len(on.Triangles))
	for _, d := range m.Wishes.Detail {
		for f, weight := range weights {
			if on.Centroid(mesh.Face(f)).Dist(d.At) <= d.Radius {
				weights[f] = float32(min(max(float64(weight)*d.Factor, leastWeight), mostWeight))
			}
		}
	}
	return weights
}
