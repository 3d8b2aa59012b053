package objective

import (
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/feature"
	"loopcube/core/mesh"
)

const (
	// paintTurn is the price of another label on paint, per share of the area. Fidelity can offer 2 at most.
	paintTurn = 4
	// paintPrice and keepPrice are those of a patch of paint and of a kept curve, however small: about
	// what 50 corners cost at the default β.
	paintPrice, keepPrice = 0.03, 0.03
	// paintLean outweighs any unit normal, so that a start's deformation turns paint toward its label.
	paintLean = 2.5
)

// Wishes are what a user asks of the triangles and edges of a mesh. Any of the lists may be nil.
type Wishes struct {
	Painted []int8    // per triangle: its label, or -1
	Weight  []float32 // per triangle: how many times its shape counts
	Kept    []bool    // per half-edge, the same for twins
	Ignored []bool    // per triangle: all the curves round its face are ignored
}

// Wish adds the prices of wishes. It is the last step in making an objective.
func (o *Objective) Wish(w Wishes) {
	m := o.Mesh
	o.wishes = w
	for f := range mesh.Face(len(o.Turned)) {
		if w.Ignored != nil && w.Ignored[f] {
			o.Turned[f] = 0
		}
		o.Turned[f] *= o.Weight(f)
	}
	for h := range mesh.HalfEdge(len(o.Curve)) {
		o.Curve[h] *= (o.Weight(h.Face()) + o.Weight(m.Twin(h).Face())) / 2
	}
	if w.Kept != nil {
		o.priceKept(feature.FromEdges(m, w.Kept))
	}
	if w.Painted != nil {
		o.pricePaint(w.Painted)
	}
}

func (o *Objective) priceKept(g *feature.Graph) {
	prices := make([]float32, len(g.Curves))
	for i, c := range g.Curves {
		prices[i] = float32(curvePrice + keepPrice/max(c.Length(o.Mesh), leastSide))
	}
	for h, c := range g.CurveOf {
		if c != feature.None {
			o.Curve[h] = prices[c]
		}
	}
}

func (o *Objective) pricePaint(labels []int8) {
	m, patches := o.Mesh, PaintPatches(o.Mesh, labels)
	areas, total := make([]float64, patches.Number()), m.Area()
	for f, patch := range patches {
		areas[patch] += m.AreaNormal(mesh.Face(f)).Len()
	}
	if o.Lean == nil {
		o.Lean = make([]mesh.Vec, len(labels))
	}
	for f, patch := range patches {
		if labels[f] >= 0 {
			o.Lean[f] = mesh.Label(labels[f]).Vec().Scale(paintLean)
			o.Turned[f] = float32(paintTurn + paintPrice*total/max(areas[patch], leastSide))
		}
	}
}

// PaintPatches joins the neighbouring triangles that are painted with one label. A negative label is no paint.
func PaintPatches(m *mesh.Mesh, labels []int8) sets.Union {
	patches := sets.New(len(labels))
	for h := range mesh.HalfEdge(3 * len(labels)) {
		if a, b := h.Face(), m.Twin(h).Face(); labels[a] >= 0 && labels[a] == labels[b] {
			patches.Join(int32(a), int32(b))
		}
	}
	return patches
}

// Weight returns how many times the shape of a triangle counts: 1, unless more or less detail is wished.
func (o *Objective) Weight(f mesh.Face) float32 {
	if o.wishes.Weight == nil {
		return 1
	}
	return o.wishes.Weight[f]
}

// HasPaint reports whether any label is wished.
func (o *Objective) HasPaint() bool { return o.wishes.Painted != nil }

// Demands reports whether a triangle is painted, or lies at a kept curve.
func (o *Objective) Demands(f mesh.Face) bool {
	w := &o.wishes
	return w.Painted != nil && w.Painted[f] >= 0 || w.Kept != nil && slices.Contains(w.Kept[f.HalfEdge(0):f.HalfEdge(3)], true)
}

// Facing returns the direction that a triangle's label should have: its normal, unless it is painted
// or lies at a tip.
// To all that chooses labels and borders, paint thus looks like a face that is turned from any other label.
func (o *Objective) Facing(f mesh.Face, normal mesh.Vec) mesh.Vec {
	switch {
	case o.wishes.Painted != nil && o.wishes.Painted[f] >= 0:
		return mesh.Label(o.wishes.Painted[f]).Vec()
	case o.Tilted(f):
		return o.tilted[f]
	}
	return normal
}
