package tessellate

import (
	"math"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/cad/cdt"
)

// Lengths as shares of the diagonal of a body's bounding box.
const (
	maxSag         = 2e-4         // between a chord and its curve
	maxTriangleSag = 2.2 * maxSag // the diagonal of a lattice of such chords sags twice as much
	maxStep        = 1. / 25      // keeps the triangles of a plane in proportion to those beside it
	minStep        = 1. / 2e4     // ends the refinement towards a tip or a kink
	// A triangle may be this long however narrow it is, or a tiny fillet would cost thousands.
	freeStep = 1. / 150
	// A hole whose chords would be shorter than this is no finer than a fillet.
	minRoundStep = 1. / 2000
)

// Angles, in radians, by which a curve or a surface may turn along one edge.
const (
	maxTurn   = 2 * math.Pi / 28 // well under what counts as a sharp edge
	roundTurn = 2 * math.Pi / 64 // on holes and pins: the area of their section is within 0.2%
)

// maxStretch bounds a triangle's length over its width, where a face curves one way only.
const maxStretch = 16

// sizing turns curvatures into edge lengths.
type sizing struct {
	diagonal float64
	fineness float64 // from 1 down, scales the steps on curved faces
}

// step returns the length of an edge along which the curvature is as given.
func (s sizing) step(curvature float64, round bool) float64 {
	step := s.fineness * min(maxTurn/curvature, math.Sqrt(8*maxSag*s.diagonal/curvature))
	if round {
		step = min(step, max(roundTurn/curvature, minRoundStep*s.diagonal))
	}
	return min(max(step, minStep*s.diagonal), maxStep*s.diagonal)
}

// probe is the step of the finite differences on a face, in grid units. It is long enough to pass over
// the ripples of a fitted spline.
const probe = cdt.Span / 1000

// shape is a surface near one point.
type shape struct {
	normal mesh.Vec   // of unit length, on the side from which the parameters run counter-clockwise
	metric cdt.Metric // in which the wanted edges have length 1
}

// shapeAt looks a little way inside the chart, since a surface may have no normal on its rim.
func (c *chart) shapeAt(p cdt.Point) shape {
	x, y := float64(min(max(p.X, 2*probe), cdt.Span-2*probe)), float64(min(max(p.Y, 2*probe), cdt.Span-2*probe))
	at := func(i, j float64) mesh.Vec { return c.at(x+i*probe, y+j*probe) }
	middle, east, west, north, south := at(0, 0), at(1, 0), at(-1, 0), at(0, 1), at(0, -1)
	dx, dy := east.Sub(west).Scale(0.5), north.Sub(south).Scale(0.5)
	normal := dx.Cross(dy).Unit()
	// The steps in a perpendicular frame of the tangent plane are dx = (a, 0) and dy = (b, d).
	a := dx.Len()
	b, d := dx.Dot(dy)/a, dx.Cross(dy).Len()/a
	if !(d > 0) {
		return shape{}
	}
	var mean, spread, angle float64 // of the principal curvatures
	if !c.face.Flat {
		height := func(p, q mesh.Vec) float64 { return p.Sub(middle).Add(q.Sub(middle)).Dot(normal) }
		xx, yy := height(east, west), height(north, south)
		xy := (height(at(1, 1), at(-1, -1)) - xx - yy) / 2
		k11, k12, k22 := xx/(a*a), (xy-xx*b/a)/(a*d), (yy-2*xy*b/a+xx*b*b/(a*a))/(d*d)
		mean, spread, angle = (k11+k22)/2, math.Hypot((k11-k22)/2, k12), math.Atan2(2*k12, k11-k22)/2
	}
	first, second := c.step(math.Abs(mean+spread), c.round), c.step(math.Abs(mean-spread), c.round)
	longest := max(maxStretch*min(first, second), freeStep*c.diagonal)
	first, second = probe*min(first, longest), probe*min(second, longest)
	sin, cos := math.Sincos(angle)
	x1, y1, x2, y2 := a*cos/first, (b*cos+d*sin)/first, -a*sin/second, (d*cos-b*sin)/second
	return shape{normal, cdt.Metric{XX: x1*x1 + x2*x2, XY: x1*y1 + x2*y2, YY: y1*y1 + y2*y2}}
}

// divide cuts the range from 0 to 1 into at least so many pieces of equal weight, none much above 1, given the
// weights of equal intervals. It returns the cuts with both ends.
func divide(weights []float64, atLeast int) []float64 {
	const slack = 0.05 // keeps rounding from adding a piece
	total := 0.0
	for _, w := range weights {
		total += w
	}
	if !(total > 0 && total < math.Inf(1)) {
		weights, total = []float64{1}, 1
	}
	pieces := max(int(math.Ceil(min(total, maxPieces)-slack)), atLeast)
	cuts, i, before := []float64{0}, 0, 0.0
	for k := 1; k < pieces; k++ {
		goal := total * float64(k) / float64(pieces)
		for ; before+weights[i] < goal; i++ {
			before += weights[i]
		}
		cuts = append(cuts, (float64(i)+(goal-before)/weights[i])/float64(len(weights)))
	}
	return append(cuts, 1)
}

// maxPieces bounds the chords of one edge, and the rows of one face.
const maxPieces = 20_000

// weigh returns the weights of equal intervals of the range from 0 to 1, with several intervals to a unit of
// weight, so that a tight bend in a long spline is seen.
func weigh(weight func(from, to float64) float64) []float64 {
	const fewest, most, heaviest = 24, 6000, 0.75
	for n := fewest; ; n *= 3 {
		weights, fine := make([]float64, n), true
		for i := range weights {
			weights[i] = weight(float64(i)/float64(n), float64(i+1)/float64(n))
			fine = fine && weights[i] < heaviest
		}
		if fine || 3*n > most {
			return weights
		}
	}
}
