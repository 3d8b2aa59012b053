package primal

import (
	"slices"

	"loopcube/core/mesh"
)

// The price of turned faces is a sum over each label's area. Like fidelity it is made a sum along
// the borders, so that measuring a sketch needs no look at any face: every half-edge gets a flux per
// label, the negative of its twin's, such that those round a face add up to the face's price.
//
// On a closed surface that needs prices which sum to zero. So all are lowered by the same amount per
// area, which changes every labelling alike, and what is still missing for a label is charged to the
// face that is turned furthest from it.

// edgeCost is what a border pays on one half-edge. Prices are times the surface's area.
type edgeCost struct {
	flux  [6]float64
	curve float64 // per length: earned by a border that follows the curve here
}

// turnPrices returns the price of each label on a face of the unsplit mesh. On a tilted face they also
// exchange its fidelity for what it would have if it really lay so.
func (s *Surface) turnPrices(f mesh.Face) (prices [6]float64) {
	facet, tilt, weight := &s.facets[f], mesh.Vec{}, s.prices.Weight(f)
	if facet.tilted {
		n := s.mesh.Normal(f)
		tilt = n.Sub(s.prices.Facing(f, n))
	}
	for l := range mesh.Label(6) {
		prices[l] = float64(s.areas[f]) * (float64(facet.turned*facet.turn(l)+(weight-1)*facet.shortfall(l)) + l.Dot(tilt))
	}
	return prices
}

func (s *Surface) setCosts() {
	m := s.mesh
	s.costs = make([]edgeCost, 3*len(m.Triangles))
	for h := range mesh.HalfEdge(len(s.costs)) {
		if price := s.area * float64(s.prices.Curve[h]); price > 0 {
			s.costs[h].curve, s.curves = price, append(s.curves, h)
			s.baseLoss += price * m.Points[m.From(h)].Dist(m.Points[m.To(h)]) / 2
		}
	}
	var totals [6]float64
	var furthest [6]mesh.Face
	area, prices := 0.0, make([][6]float64, len(s.facets))
	for f := range mesh.Face(len(s.facets)) {
		area, prices[f] = area+float64(s.areas[f]), s.turnPrices(f)
		for l := range mesh.Label(6) {
			if totals[l] += prices[f][l]; s.facets[f].along(l) < s.facets[furthest[l]].along(l) {
				furthest[l] = f
			}
		}
	}
	most := slices.Max(totals[:])
	s.baseLoss += most
	// Each face of a spanning tree, leaves first, settles its balance over the edge to its parent.
	tree := spanningTree(m)
	for i := len(tree) - 1; i >= 0; i-- {
		h := tree[i]
		for l := range mesh.Label(6) {
			price := prices[h.Face()][l] - most*float64(s.areas[h.Face()])/area
			if h.Face() == furthest[l] {
				price += most - totals[l]
			}
			flux := price - s.costs[h.Next()].flux[l] - s.costs[h.Prev()].flux[l]
			s.costs[h].flux[l], s.costs[m.Twin(h)].flux[l] = flux, -flux
		}
	}
}

// spanningTree returns, for every face but the first, its half-edge to an earlier face.
func spanningTree(m *mesh.Mesh) []mesh.HalfEdge {
	seen, tree := make([]bool, len(m.Triangles)), make([]mesh.HalfEdge, 0, len(m.Triangles))
	seen[0] = true
	for i, f := 0, mesh.Face(0); ; i++ {
		for k := range 3 {
			if h := m.Twin(f.HalfEdge(k)); !seen[h.Face()] {
				seen[h.Face()], tree = true, append(tree, h)
			}
		}
		if i == len(tree) {
			return tree
		}
		f = tree[i].Face()
	}
}

// costPage is how many costs are made at once. They are large, so a builder keeps only those that its splits have
// changed, and never moves one.
const costPage = 1 << 9

func (wm *workMesh) cost(h mesh.HalfEdge) *edgeCost {
	if own := wm.costOf[h]; own > 0 {
		return &wm.costs[own/costPage][own%costPage]
	}
	return &wm.surface.costs[h]
}

func (wm *workMesh) setCost(h mesh.HalfEdge, t edgeCost) {
	if wm.costOf[h] == 0 {
		wm.lastCost++
		if wm.costOf[h] = wm.lastCost; int(wm.lastCost/costPage) == len(wm.costs) {
			wm.costs = append(wm.costs, new([costPage]edgeCost))
		}
	}
	*wm.cost(h) = t
}

// splitCosts shares out the costs of a face whose side g was split at t, with rest as its second part.
func (wm *workMesh) splitCosts(g, rest mesh.HalfEdge, t float64) {
	first, next, prev := *wm.cost(g), *wm.cost(g.Next()), wm.cost(g.Prev())
	second, cut, back := first, edgeCost{}, edgeCost{}
	for l := range first.flux {
		cut.flux[l] = t*next.flux[l] - (1-t)*prev.flux[l]
		back.flux[l] = -cut.flux[l]
		second.flux[l] *= 1 - t
		first.flux[l] *= t
	}
	wm.setCost(g, first)
	wm.setCost(g.Next(), cut)
	wm.setCost(rest, second)
	wm.setCost(rest.Next(), next)
	wm.setCost(rest.Prev(), back)
}

// sharp reports whether h lies on a curve, or is as sharp as if it did.
func (wm *workMesh) sharp(h mesh.HalfEdge) bool {
	if wm.surface.prices.HasPaint() { // its facets face the way of their label, but its outline is no crease
		return wm.cost(h).curve > 0 || wm.Normal(h.Face()).Dot(wm.Normal(wm.Twin(h).Face())) < float64(sharpCosine)
	}
	return wm.cost(h).curve > 0 || wm.facets[h.Face()].bends(&wm.facets[wm.Twin(h).Face()])
}

// follows returns how well a border follows a curve along h, from 0 to 1, and how far it runs through
// turned faces. To follow, its labels must suit both sides and bend the way that the surface does.
func (wm *workMesh) follows(c *chain, h mesh.HalfEdge) (follows, turned float64) {
	left, right := &wm.facets[h.Face()], &wm.facets[wm.Twin(h).Face()]
	turned = float64(max(left.turn(c.left), right.turn(c.right)))
	const level = -1e-3 // a border between named faces need not bend at all
	if wm.cost(h).curve > 0 && left.along(c.left)+right.along(c.right)-left.along(c.right)-right.along(c.left) > level {
		follows = 1 - turned
	}
	return follows, turned
}

// turnedLength is the price of a border's length through turned faces, as a share of a bridge's price
// per unit. It draws the unavoidable ones short.
const turnedLength = 10

// hopShare is the price of a border's leaving or joining a curve on its way, as a share of a bridge's.
// It keeps a border on one edge of a chamfer.
const hopShare = 0.25

// edgeLoss returns what a border's edge of the given length adds to the loss, times the area.
func (wm *workMesh) edgeLoss(c *chain, h mesh.HalfEdge, length, follows, turned float64) float64 {
	t := wm.cost(h)
	return t.flux[c.left] - t.flux[c.right] + length*(turned*turnedLength*wm.surface.prices.Bridge*wm.surface.area-follows*t.curve)
}
