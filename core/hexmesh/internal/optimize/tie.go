package optimize

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/chunks"
	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
)

// tie is a spring, with some slack, from a place in a quad to a point of the model. It acts only along the way
// between them, so that the quad can still slide. Without ties the mesh would slide off ears and horns, and quads
// would span hollows.
type tie struct {
	quad             [4]int32
	weights          [4]float64
	point, way       r3.Vec
	slack, stiffness float64
}

const (
	tieSlack     = 0.6 // of the tolerance
	firmer       = 1.6 // for each time that the mesh was found too far from the model
	tieFrom      = 0.2 // of the tolerance: the gap from which a quad is tied
	tieStiffness = 750 // per squared tolerance: weaker ties let the mesh creep off horns, stronger ones spoil cells
)

// retie ties each quad that is far from the model to the point that is furthest from it.
func (o *optimizer) retie(ctx context.Context) {
	var fromModel, fromQuads []gap
	chunks.All(ctx, func() { fromModel = o.gapsFromModel(ctx) }, func() { fromQuads = o.gapsFromQuads(ctx) })
	clear(o.ties)
	for i, q := range o.Quads {
		widest := &fromModel[i]
		if fromQuads[i].square > widest.square {
			widest = &fromQuads[i]
		}
		if widest.square > 0 && !o.untied(q) {
			t := tie{point: widest.point, weights: widest.weights}
			// A point that is out of reach must not tear the mesh.
			reach := max(o.Tolerance, math.Sqrt(widest.square))
			t.quad, t.slack, t.stiffness = q, tieSlack*o.Tolerance, tieStiffness*math.Pow(firmer, float64(o.Insistence))/(reach*reach)
			t.way = nearest.Unit(t.span(o.X))
			o.add(t)
		}
	}
}

// gap is the way from a place in a quad to a point of the model. It is zero where it is too short for a tie.
type gap struct {
	weights [4]float64
	point   r3.Vec
	square  float64 // of its length
}

const gapChunk = 512 // points

func (o *optimizer) tiedSquare() float64 { return tieFrom * tieFrom * o.Tolerance * o.Tolerance }

// gapsFromModel returns, per quad, the widest gap of the model's vertices that are nearest to it.
func (o *optimizer) gapsFromModel(ctx context.Context) []gap {
	m, tree := o.Model, o.SkinTree()
	hits := make([]nearest.Hit, m.Points.Len())
	chunks.Each(ctx, len(hits), gapChunk, func(from, to int) {
		var hint mesh.Face
		for v := from; v < to; v++ {
			if p := m.Points.At(int32(v)); !tree.Within(p, o.tiedSquare(), &hint) {
				hits[v] = tree.Closest(p)
			}
		}
	})
	gaps := make([]gap, len(o.Quads))
	for v, hit := range hits {
		if g := &gaps[hit.Face/2]; hit.Square > g.square {
			*g = gap{weightsAt(hit), m.Points.At(int32(v)), hit.Square}
		}
	}
	return gaps
}

// weightsAt returns those of a quad's corners at a hit on the grid's SkinTree.
func weightsAt(hit nearest.Hit) (weights [4]float64) {
	weights[0], weights[1+hit.Face%2], weights[2+hit.Face%2] = hit.Weights.X, hit.Weights.Y, hit.Weights.Z
	return weights
}

// gapsFromQuads returns that of each quad's centre.
func (o *optimizer) gapsFromQuads(ctx context.Context) []gap {
	gaps := make([]gap, len(o.Quads))
	chunks.Each(ctx, len(gaps), gapChunk, func(from, to int) {
		var hint mesh.Face
		for i := from; i < to; i++ {
			if centre := o.X.Centre(o.Quads[i][:]); !o.Model.Tree.Within(centre, o.tiedSquare(), &hint) {
				hit := o.Model.Tree.Closest(centre)
				gaps[i] = gap{[4]float64{0.25, 0.25, 0.25, 0.25}, hit.Point, hit.Square}
			}
		}
	})
	return gaps
}

func (o *optimizer) add(t tie) {
	owner := o.stars.Holding(o.Cells, t.quad, -1)
	o.ties[owner] = append(o.ties[owner], t)
}

func (t *tie) span(x nearest.Coordinates) r3.Vec {
	span := r3.Scale(-1, t.point)
	for k, v := range t.quad {
		span = r3.Add(span, r3.Scale(t.weights[k], x.At(v)))
	}
	return span
}

// strained returns the cells whose ties are stretched beyond a share of the tolerance.
func (o *optimizer) strained(share float64) (cells []int32) {
	for c, ties := range o.ties {
		if slices.ContainsFunc(ties, func(t tie) bool { return r3.Dot(t.span(o.X), t.way) > share*o.Tolerance }) {
			cells = append(cells, c)
		}
	}
	return cells
}

// pull returns the energy of a tie, and adds its gradient.
func (t *tie) pull(x, gradient nearest.Coordinates) float64 {
	energy, force := stretch(r3.Scale(r3.Dot(t.span(x), t.way), t.way), t.slack, t.stiffness)
	for k, v := range t.quad {
		gradient.Add(v, r3.Scale(t.weights[k], force))
	}
	return energy
}

// stretch returns the energy of a spring with slack, and its gradient.
func stretch(span r3.Vec, slack, stiffness float64) (energy float64, gradient r3.Vec) {
	length := math.Sqrt(r3.Norm2(span))
	if length <= slack {
		return 0, r3.Vec{}
	}
	return stiffness / 2 * (length - slack) * (length - slack), r3.Scale(stiffness*(length-slack)/length, span)
}
