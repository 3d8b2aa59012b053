package hexmesh

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
)

// tether is a spring between the two surfaces, with some slack. Anchors alone would let the mesh withdraw
// from ears and horns, and let quads span hollows.
type tether struct {
	// A tether runs from a point of the model to the nearest point of the boundary, or, if it is outbound,
	// from the centre of a quad to the nearest point of the model.
	outbound  bool
	point     r3.Vec
	quad      int32
	at, trial mesh.Face // the triangle at its far end, now and as last evaluated
}

// slack is how far, in cells, a tether stretches without force.
const slack = 0.15

// retether ties each quad to the farthest point of the model that it stands for, and its centre to the
// model, wherever that might soon take force.
func (o *optimizer) retether() {
	const taut = slack * slack / 4
	tree := nearest.NewTree(nearest.Surface{Points: o.x, Triangles: o.skin.Triangles}, nil)
	farthest, inbound := make([]float64, len(o.quads)), make([]tether, len(o.quads))
	for _, p := range o.model.samples {
		hit := tree.Closest(p)
		if quad := int32(hit.Face / 2); hit.Square > farthest[quad] {
			farthest[quad], inbound[quad] = hit.Square, tether{point: p, quad: quad, at: hit.Face}
		}
	}
	o.tethers = o.tethers[:0]
	for i, q := range o.quads {
		if farthest[i] > taut {
			o.tethers = append(o.tethers, inbound[i])
		}
		if hit := o.model.tree.Closest(o.centre(q[:])); hit.Square > taut {
			o.tethers = append(o.tethers, tether{outbound: true, quad: int32(i), at: hit.Face})
		}
	}
}

// pull returns the energy of a tether, and adds its gradient.
func (p *problem) pull(t *tether) float64 {
	if t.outbound {
		quad := p.quads[t.quad][:]
		centre := p.centre(quad)
		hit := p.model.surface.Walk(p.model.mesh, t.at, centre)
		energy, force := p.stretch(r3.Sub(centre, hit.Point))
		for _, v := range quad {
			p.force.Add(v, r3.Scale(0.25, force))
		}
		t.trial = hit.Face
		return energy
	}
	s := nearest.Surface{Points: p.x, Triangles: p.skin.Triangles}
	hit := s.Walk(p.skin, t.at, t.point)
	energy, force := p.stretch(r3.Sub(hit.Point, t.point))
	corners := s.Triangles[hit.Face]
	p.force.Add(int32(corners[0]), r3.Scale(hit.Weights.X, force))
	p.force.Add(int32(corners[1]), r3.Scale(hit.Weights.Y, force))
	p.force.Add(int32(corners[2]), r3.Scale(hit.Weights.Z, force))
	t.trial = hit.Face
	return energy
}

func (g *goal) stretch(span r3.Vec) (energy float64, gradient r3.Vec) {
	length := math.Sqrt(r3.Norm2(span))
	if length <= slack {
		return 0, r3.Vec{}
	}
	return g.reach / 2 * (length - slack) * (length - slack), r3.Scale(g.reach*(length-slack)/length, span)
}
