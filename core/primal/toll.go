package primal

import (
	"math"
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

// toll is what a border pays on one half-edge. Prices are times the surface's area.
type toll struct {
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

func (s *Surface) setTolls() {
	m := s.mesh
	s.tolls = make([]toll, 3*len(m.Triangles))
	for h := range mesh.HalfEdge(len(s.tolls)) {
		if price := s.area * float64(s.prices.Curve[h]); price > 0 {
			s.tolls[h].curve, s.curves = price, append(s.curves, h)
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
			flux := price - s.tolls[h.Next()].flux[l] - s.tolls[h.Prev()].flux[l]
			s.tolls[h].flux[l], s.tolls[m.Twin(h)].flux[l] = flux, -flux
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

// tollPage is how many tolls are made at once. They are large, so a builder keeps only those that its splits have
// changed, and never moves one.
const tollPage = 1 << 9

func (b *Builder) toll(h mesh.HalfEdge) *toll {
	if own := b.tollOf[h]; own > 0 {
		return &b.tolls[own/tollPage][own%tollPage]
	}
	return &b.surface.tolls[h]
}

func (b *Builder) setToll(h mesh.HalfEdge, t toll) {
	if b.tollOf[h] == 0 {
		b.lastToll++
		if b.tollOf[h] = b.lastToll; int(b.lastToll/tollPage) == len(b.tolls) {
			b.tolls = append(b.tolls, new([tollPage]toll))
		}
	}
	*b.toll(h) = t
}

// splitTolls shares out the tolls of a face whose side g was split at t, with rest as its second part.
func (b *Builder) splitTolls(g, rest mesh.HalfEdge, t float64) {
	first, next, prev := *b.toll(g), *b.toll(g.Next()), b.toll(g.Prev())
	second, cut, back := first, toll{}, toll{}
	for l := range first.flux {
		cut.flux[l] = t*next.flux[l] - (1-t)*prev.flux[l]
		back.flux[l] = -cut.flux[l]
		second.flux[l] *= 1 - t
		first.flux[l] *= t
	}
	b.setToll(g, first)
	b.setToll(g.Next(), cut)
	b.setToll(rest, second)
	b.setToll(rest.Next(), next)
	b.setToll(rest.Prev(), back)
}

// sharp reports whether h lies on a curve, or is as sharp as if it did.
func (b *Builder) sharp(h mesh.HalfEdge) bool {
	if b.surface.prices.HasPaint() { // its facets face the way of their label, but its outline is no crease
		return b.toll(h).curve > 0 || b.Normal(h.Face()).Dot(b.Normal(b.Twin(h).Face())) < float64(sharpCosine)
	}
	return b.toll(h).curve > 0 || b.facets[h.Face()].bends(&b.facets[b.Twin(h).Face()])
}

// follows returns how well a border follows a curve along h, from 0 to 1, and how far it runs through
// turned faces. To follow, its labels must suit both sides and bend the way that the surface does.
func (b *Builder) follows(c *chain, h mesh.HalfEdge) (follows, turned float64) {
	left, right := &b.facets[h.Face()], &b.facets[b.Twin(h).Face()]
	turned = float64(max(left.turn(c.left), right.turn(c.right)))
	const level = -1e-3 // a border between named faces need not bend at all
	if b.toll(h).curve > 0 && left.along(c.left)+right.along(c.right)-left.along(c.right)-right.along(c.left) > level {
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
func (b *Builder) edgeLoss(c *chain, h mesh.HalfEdge, length, follows, turned float64) float64 {
	t := b.toll(h)
	return t.flux[c.left] - t.flux[c.right] + length*(turned*turnedLength*b.surface.prices.Bridge*b.surface.area-follows*t.curve)
}

// tally is what some borders add to the measures of a sketch.
type tally struct {
	fidelity, detour, loss float64
	known                  bool
}

// worth is what routes between the same corners are compared by.
func (t tally) worth() float64 { return t.fidelity - t.loss - tension*t.detour }

// measure returns the measures of the chains as they run now.
func (b *Builder) measure() tally {
	area := b.surface.area
	sum := tally{loss: b.surface.baseLoss / area, known: true}
	for i := range b.chains {
		c := &b.chains[i]
		if !c.tally.known {
			c.tally = b.measureChain(c)
		}
		sum.fidelity, sum.detour, sum.loss = sum.fidelity+c.tally.fidelity, sum.detour+c.tally.detour, sum.loss+c.tally.loss
	}
	return sum
}

func (b *Builder) measureChain(c *chain) tally {
	var gain, detour, loss, bridges, turnedBefore, followsBefore float64
	for n, v := range c.vertices[1:] {
		p, q := &b.Points[c.vertices[n]], &b.Points[v]
		length := distance(p, q)
		h := b.Between(c.vertices[n], v)
		follows, turned := b.follows(c, h)
		gain, detour = gain+c.gain(p, q), detour+length-(q[c.axis]-p[c.axis])
		loss, bridges = loss+b.edgeLoss(c, h, length, follows, turned), bridges+max(turned-turnedBefore, 0)
		if n > 0 {
			bridges += hopShare * math.Abs(follows-followsBefore)
		}
		turnedBefore, followsBefore = turned, follows
	}
	area := b.surface.area
	return tally{gain / area, detour / math.Sqrt(area), loss/area + bridges*b.surface.prices.Bridge, true}
}
