package optimize

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// tie prices the widest gap between a quad and the model. It acts only along the way between them, so that the quad
// can still slide. Without ties the mesh would slide off ears and horns, and quads would span hollows.
type tie struct {
	quad       [4]int32
	weights    [4]float64 // of the quad's corners
	point, way r3.Vec     // the way is 1 over the tolerance long
	of         int32      // the quad's number
	slack      uint8      // the most of its vertices
	next       int32      // of the same cell, or -1
}

// tieFrom is the gap, in tolerances, from which a quad is tied. A smaller one costs next to nothing.
const tieFrom = 0.15

// span is the way from a place in a quad to a point of the model. It is zero where it is too short for a tie.
type span struct {
	weights [4]float64
	point   r3.Vec
	square  float64 // of its length
}

const spanChunk = 512 // points

// retie ties each quad that is far from the model to the point that is furthest from it.
func (o *Optimizer) retie(ctx context.Context) {
	var fromModel, fromQuads []span
	least := tieFrom * tieFrom * o.Tolerance * o.Tolerance
	chunks.All(ctx, func() { fromModel = o.spansFromModel(ctx, least) }, func() { fromQuads = o.spansFromQuads(ctx, least) })
	o.ties, o.firstTie = o.ties[:0], sets.Filled(o.firstTie, len(o.Cells), -1)
	for q := range int32(len(o.Quads)) {
		// A quad that only sags under a round face is tied at its centre, at the price of its widest gap. Ties at the
		// model's vertices would each pull it another way, and leave its rows crooked.
		const sagging = 0.3 // the least share of the widest gap's square that the centre's then has
		if off, centre := &fromModel[q], &fromQuads[q]; centre.square > sagging*off.square {
			o.tie(q, centre.weights, centre.point, o.Tolerance*math.Sqrt(centre.square/max(centre.square, off.square)))
		} else if off.square > 0 {
			o.tie(q, off.weights, off.point, o.Tolerance)
		}
	}
	// Of the witnesses that were once far off, each corner of a quad keeps one.
	kept := map[[2]int32]bool{}
	for i, w := range o.Witnesses[:len(o.hits)] {
		if w.way == (r3.Vec{}) {
			continue
		}
		q, s := int32(o.hits[i].Face/4), o.spanOf(i)
		corner := [2]int32{q, int32(floats.MaxIdx(s.weights[:]))}
		if !kept[corner] && (s.point != fromModel[q].point || s.square < least) {
			kept[corner] = true
			o.tie(q, s.weights, s.point, o.Tolerance)
			if s.square < least {
				o.ties[len(o.ties)-1].way = r3.Scale(1/o.Tolerance, w.way)
			}
		}
	}
	for _, t := range o.pulls {
		t.next, o.firstTie[o.Owner(t.of)] = o.firstTie[o.Owner(t.of)], int32(len(o.ties))
		o.ties = append(o.ties, t)
	}
}

func (o *Optimizer) tie(q int32, weights [4]float64, point r3.Vec, tolerance float64) {
	t := tie{quad: o.Quads[q], weights: weights, point: point, of: q, next: o.firstTie[o.Owner(q)]}
	t.way = r3.Scale(1/tolerance, nearest.Unit(t.span(o.X)))
	o.firstTie[o.Owner(q)], o.ties = int32(len(o.ties)), append(o.ties, t)
}

// spansFromModel returns, per quad, the widest span of the witnesses that are nearest to it.
func (o *Optimizer) spansFromModel(ctx context.Context, least float64) []span {
	spans := make([]span, len(o.Quads))
	if len(o.Quads) == 0 || len(o.Witnesses) == 0 {
		return spans
	}
	tree, hits := nearest.NewTree(measure.Mesh{X: o.X, Quads: o.Quads}.Surface(), nil), make([]nearest.Hit, len(o.Witnesses))
	chunks.Each(ctx, len(hits), spanChunk, func(from, to int) {
		var hint mesh.Face
		for i := from; i < to; i++ {
			w := &o.Witnesses[i]
			if p := w.point; w.way == (r3.Vec{}) && tree.Within(p, least, &hint) {
				hits[i].Face = hint
			} else {
				hits[i] = tree.Closest(p)
			}
		}
	})
	const far = 0.7 // tolerances
	o.hits = hits
	for i, hit := range hits {
		if w := &o.Witnesses[i]; hit.Square > far*far*o.Tolerance*o.Tolerance {
			w.way = nearest.Unit(r3.Sub(hit.Point, w.point))
		}
		if hit.Square > max(spans[hit.Face/4].square, least) {
			spans[hit.Face/4] = o.spanOf(i)
		}
	}
	return spans
}

// spanOf returns that of a witness.
func (o *Optimizer) spanOf(i int) span {
	hit := &o.hits[i]
	s := span{point: o.Witnesses[i].point, square: hit.Square}
	for k := range s.weights {
		s.weights[k] = hit.Weights.Z / 4
	}
	s.weights[hit.Face%4] += hit.Weights.X
	s.weights[(hit.Face+1)%4] += hit.Weights.Y
	return s
}

// spansFromQuads returns that of each quad's centre, or of a side.
func (o *Optimizer) spansFromQuads(ctx context.Context, least float64) []span {
	spans := make([]span, len(o.Quads))
	chunks.Each(ctx, len(spans), spanChunk, func(from, to int) {
		var hint mesh.Face
		for i := from; i < to; i++ {
			for _, v := range o.Quads[i] {
				if a := o.Anchors[v]; a.Kind == geometry.OnFace {
					hint = mesh.Face(a.At)
				}
			}
			if centre := o.X.Centre(o.Quads[i][:]); !o.Model.Tree.Within(centre, least, &hint) {
				hit := o.Model.Tree.Closest(centre)
				spans[i] = span{[4]float64{0.25, 0.25, 0.25, 0.25}, hit.Point, hit.Square}
			}
			o.widenAtSides(&spans[i], o.Quads[i], &hint)
		}
	})
	return spans
}

// widenAtSides replaces the span of a quad's centre with that of the middle of a side, if that bridges a hollow.
func (o *Optimizer) widenAtSides(s *span, quad [4]int32, hint *mesh.Face) {
	const far = 0.6 // tolerances
	for k, v := range quad {
		middle := nearest.Lerp(o.X.At(v), o.X.At(quad[(k+1)%4]), 0.5)
		if !o.Model.Tree.Within(middle, max(s.square, far*far*o.Tolerance*o.Tolerance), hint) {
			hit := o.Model.Tree.Closest(middle)
			*s = span{point: hit.Point, square: hit.Square}
			s.weights[k], s.weights[(k+1)%4] = 0.5, 0.5
		}
	}
}

// WitnessesOf returns the witnesses that were nearest to the marked quads when they were last tied.
func (o *Optimizer) WitnessesOf(quads []bool) (witnesses []Witness) {
	for i, hit := range o.hits {
		if quads[hit.Face/4] {
			witnesses = append(witnesses, o.Witnesses[i])
		}
	}
	return witnesses
}

func (t *tie) span(x nearest.Coordinates) r3.Vec {
	span := r3.Scale(-1, t.point)
	for k, v := range t.quad {
		span = r3.Add(span, r3.Scale(t.weights[k], x.At(v)))
	}
	return span
}

// price returns that of a tie, and its derivative by the gap along its way.
func (t *tie) price(x nearest.Coordinates) (value, slope float64) {
	distance := r3.Dot(t.span(x), t.way)
	value, slope = gapPrice(math.Abs(distance))
	return value, math.Copysign(slope, distance)
}

// pull returns the weighted price of a tie, and adds its gradient.
func (t *tie) pull(x, gradient nearest.Coordinates, weight float64) float64 {
	value, slope := t.price(x)
	for k, v := range t.quad {
		gradient.Add(v, r3.Scale(weight*slope*t.weights[k], t.way))
	}
	return weight * value
}

func (t *tie) stiffen(x nearest.Coordinates, weight float64, stiffness []symmetric) {
	const steeper = 3 // the curvature of the price, over its slope per distance
	_, slope := t.price(x)
	k := weight * steeper * math.Abs(slope) / max(math.Abs(r3.Dot(t.span(x), t.way)), tieFrom)
	for i, v := range t.quad {
		stiffness[v].add(0, k*t.weights[i], t.way)
	}
}
