// Package objective prices what a segmentation loses of a model's features. Fidelity weighs by area,
// and would give up any small boss to save its corners; these prices are per feature instead. The
// start, the search and the final paths all use them.
//
// Prices are in units of fidelity, on a mesh that lies in the polycube's frame and has a diagonal of
// about 1. For scale: at the default β, a box-shaped boss has to earn 0.0054.
package objective

import (
	"math"

	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/feature"
	"loopcube/core/mesh"
)

// TurnedCosine is the cosine of 80 degrees. A triangle whose normal is further from its label is lost.
var TurnedCosine = math.Cos(80 * math.Pi / 180)

const (
	// organicTurn and partTurn are the prices of turning the whole area. The first gives a limb or an
	// ear its own box once that rights about a fifth of a percent of the surface. The second lets a whole fin
	// outweigh a dozen slivers.
	organicTurn, partTurn = 1.5, 4.0
	// sidePrice is that of turning one side of a feature, however small: a quarter of a hole. A side that
	// is flat along an axis costs flatSidePrice, for it may be all there is of a feature: the floor of a
	// counterbore has to pay for eight corners alone.
	sidePrice, flatSidePrice = 0.004, 0.008
	// flatCosine is the mean of normal · label from which a side is flat: 8 degrees.
	flatCosine = 0.99
	// leastSide is the area below which a side counts only in proportion: it is a crumb of the mesh.
	leastSide = 1e-5
	// curvePrice is that of a unit of sharp curve that no border follows.
	curvePrice = 0.02
	// bridgePrice is that of each stretch of border that runs through a turned area. A thin bridge of
	// label has no area to speak of, but two such stretches, which cost more than the corners it saves.
	bridgePrice = 0.002
)

// Objective holds the prices on one mesh. It never changes once made.
type Objective struct {
	Mesh *mesh.Mesh
	// Part is set for a designed shape, whose every face matters.
	Part bool
	// Turned holds per triangle the price of being turned, per share of the surface's area.
	Turned []float32
	// Curve holds per half-edge the price per length of lying on no border; twins agree.
	Curve []float32
	// Lean holds per triangle a short vector toward the label that suits all of its face, if one does. Added
	// to the normal, it settles the tie on a chamfer the same way all along it.
	Lean []mesh.Vec
	// Bridge is the price of a stretch of border through a turned area.
	Bridge float64

	wishes Wishes
	tilted []mesh.Vec // see roundTips
}

// Plain returns the objective that puts no price on anything: fidelity alone counts.
func Plain(m *mesh.Mesh) *Objective {
	return &Objective{Mesh: m, Turned: make([]float32, len(m.Triangles)), Curve: make([]float32, 3*len(m.Triangles))}
}

// New prices the features of a graph's mesh.
func New(g *feature.Graph, part bool) *Objective {
	m := g.Mesh
	o := Plain(m)
	for h := range o.Curve {
		if g.On(mesh.HalfEdge(h)) {
			o.Curve[h] = float32(curvePrice)
		}
	}
	if o.Part = part; !part {
		o.Turned = sets.Filled(o.Turned, len(m.Triangles), float32(organicTurn))
		return o
	}
	o.Bridge, o.Lean = bridgePrice, leans(g)
	labels := make([]mesh.Label, len(m.Triangles))
	for f := range mesh.Face(len(labels)) {
		labels[f] = mesh.NearestLabel(m.Normal(f).Add(o.Lean[f]))
	}
	o.tilted = roundTips(g, labels)
	for f, n := range o.tilted {
		if n != (mesh.Vec{}) {
			o.Lean[f] = n.Sub(m.Normal(mesh.Face(f)))
		}
	}
	sideOf, all := o.sides(g)
	total := m.Area()
	for f, i := range sideOf {
		price := sidePrice
		if all[i].facing > flatCosine*all[i].area {
			price = flatSidePrice
		}
		o.Turned[f] = float32(partTurn + price*total/max(all[i].area, leastSide))
	}
	return o
}

// side is a part of a face with one nearest label.
type side struct {
	area   float64
	facing float64 // its area as seen along that label
}

// sides divides the faces of a graph where their nearest label changes: a round hole has four.
func (o *Objective) sides(g *feature.Graph) (sideOf []int32, all []side) {
	m := g.Mesh
	labels := make([]mesh.Label, len(m.Triangles))
	for f := range labels {
		labels[f] = mesh.NearestLabel(o.Facing(mesh.Face(f), m.AreaNormal(mesh.Face(f))))
	}
	union := sets.New(len(labels))
	for h := range mesh.HalfEdge(3 * len(labels)) {
		if a, b := h.Face(), m.Twin(h).Face(); a < b && labels[a] == labels[b] && !g.On(h) {
			union.Join(int32(a), int32(b))
		}
	}
	all = make([]side, union.Number())
	for f, i := range union {
		n := m.AreaNormal(mesh.Face(f))
		all[i] = side{all[i].area + n.Len(), all[i].facing + labels[f].Dot(n)}
	}
	return union, all
}

// Turn returns how far a triangle counts as turned, given normal · label: not at all up to 70
// degrees, and wholly from 82. The ramp leads the search away from the edge of what is lost.
func Turn(cosine float32) float32 {
	const begins, ends = 0.342, 0.139
	return min(max((begins-cosine)/(begins-ends), 0), 1)
}

// Score returns what a label earns on a triangle with the given unit normal, per share of the area.
func (o *Objective) Score(f mesh.Face, normal mesh.Vec, l mesh.Label) float64 {
	cosine := l.Dot(o.Facing(f, normal))
	return cosine - float64(o.Turned[f]*Turn(float32(cosine)))
}

// Curves says of each half-edge whether it lies on a priced curve.
func (o *Objective) Curves() []bool {
	on := make([]bool, len(o.Curve))
	for h, price := range o.Curve {
		on[h] = price > 0
	}
	return on
}
