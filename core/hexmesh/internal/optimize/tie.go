package optimize

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/model"
	"loopcube/core/internal/chunks"
	"loopcube/core/internal/nearest"
	"loopcube/core/internal/sets"
	"loopcube/core/mesh"
)

// tie prices the widest gap between a quad and the model. It acts only along the way between them, so that the quad
// can still slide. Without ties the mesh would slide off ears and horns, and quads would span hollows.
type tie struct {
	quad       [4]int32
	weights    [4]float64 // of the quad's corners
	point, way r3.Vec     // the way is 1 over the tolerance long
	of         int32      // the quad's number
	next       int32      // of the same cell, or -1
}

// tieFrom is the gap, in tolerances, from which a quad is tied. A smaller one costs next to nothing.
const tieFrom = 0.15

// Witnesses returns the vertices of a model by which gaps are found: those where it bends, and no two in one small box.
func Witnesses(m *model.Model, tolerance float64) (vertices []int32) {
	const (
		boxShare = 0.3        // of the tolerance
		level    = 1 - 1.5e-4 // the cosine of 1°
	)
	first, bent := slices.Repeat([]int32{-1}, int(m.Points.Len())), make([]bool, m.Points.Len())
	for t, corners := range m.Triangles {
		for _, v := range corners {
			if first[v] < 0 {
				first[v] = int32(t)
			}
			bent[v] = bent[v] || r3.Dot(m.Normals[first[v]], m.Normals[t]) < level
		}
	}
	taken := map[[3]int32]bool{}
	for v := range m.Points.Len() {
		p := r3.Scale(1/(boxShare*tolerance), m.Points.At(v))
		if box := [3]int32{int32(math.Floor(p.X)), int32(math.Floor(p.Y)), int32(math.Floor(p.Z))}; bent[v] && !taken[box] {
			taken[box], vertices = true, append(vertices, v)
		}
	}
	return vertices
}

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
	tree, hits := o.BoundaryTree(), make([]nearest.Hit, len(o.Witnesses))
	chunks.Each(ctx, len(hits), spanChunk, func(from, to int) {
		var hint mesh.Face
		for i := from; i < to; i++ {
			if p := o.Model.Points.At(o.Witnesses[i]); tree.Within(p, least, &hint) {
				hits[i].Face = hint
			} else {
				hits[i] = tree.Closest(p)
			}
		}
	})
	o.nearestQuad = o.nearestQuad[:0]
	for i, hit := range hits {
		o.nearestQuad = append(o.nearestQuad, int32(hit.Face/2))
		if s := &spans[hit.Face/2]; hit.Square > s.square {
			*s = span{point: o.Model.Points.At(o.Witnesses[i]), square: hit.Square}
			s.weights[0], s.weights[1+hit.Face%2], s.weights[2+hit.Face%2] = hit.Weights.X, hit.Weights.Y, hit.Weights.Z
		}
	}
	return spans
}

// spansFromQuads returns that of each quad's centre.
func (o *Optimizer) spansFromQuads(ctx context.Context, least float64) []span {
	spans := make([]span, len(o.Quads))
	chunks.Each(ctx, len(spans), spanChunk, func(from, to int) {
		var hint mesh.Face
		for i := from; i < to; i++ {
			for _, v := range o.Quads[i] {
				if a := o.Anchors[v]; a.Kind == model.OnFace {
					hint = mesh.Face(a.At)
				}
			}
			if centre := o.X.Centre(o.Quads[i][:]); !o.Model.Tree.Within(centre, least, &hint) {
				hit := o.Model.Tree.Closest(centre)
				spans[i] = span{[4]float64{0.25, 0.25, 0.25, 0.25}, hit.Point, hit.Square}
			}
		}
	})
	return spans
}

// WitnessesOf returns the witnesses that were nearest to the marked quads when they were last tied.
func (o *Optimizer) WitnessesOf(quads []bool) (vertices []int32) {
	for i, q := range o.nearestQuad {
		if quads[q] {
			vertices = append(vertices, o.Witnesses[i])
		}
	}
	return vertices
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
