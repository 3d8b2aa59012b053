package lattice

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/chain"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/geom/quads"
)

// tie returns the boundary as a mesh without cells, with each vertex on its corner, curve or face, and the
// places of its vertices on the polycube.
func (p *planner) tie(k *boundary, e *embedding) (g *topology.Mesh, rest nearest.Coordinates) {
	g = &topology.Mesh{
		Model: p.model.Grouped(e.RegionOfFace), Anchors: make([]geometry.Anchor, len(k.at)),
		Quads: k.quads, Region: e.RegionOfQuad, Curve: map[topology.Edge]int32{}, States: make([]topology.State, len(k.at)),
	}
	for v, s := range k.on {
		g.X.Append(s.at)
		rest.Append(k.rest(int32(v)))
	}
	for c, ch := range e.Chains {
		if len(ch.Sides) > 0 {
			tieChain(g, rest, e.net, int32(c), ch)
		}
	}
	for c, v := range e.Corners {
		if v != chain.None {
			g.Anchors[v] = geometry.Anchor{Kind: geometry.OnCorner, Of: int32(c), At: p.model.Ends[c].At}
			g.X.Set(v, p.model.Corners[c])
		}
	}
	shift, hints := followChains(g, rest, k, e.net), bankHints(g, k, e)
	for q, quad := range g.Quads {
		for _, v := range quad {
			if g.Anchors[v].Kind == geometry.Inside {
				at := r3.Add(g.X.At(v), shift.At(v))
				g.Anchors[v] = g.Model.AnchorOn(g.Region[q], hints[v], at)
				_, at = g.Model.Foot(g.Anchors[v], at)
				g.X.Set(v, at)
			}
		}
	}
	if p.WallDepth != nil {
		g.WallDepth = g.Model.PerRegion(p.WallDepth)
	}
	return g, rest
}

// tieChain puts the vertices of a chain on its curve, in order and apart.
func tieChain(g *topology.Mesh, rest nearest.Coordinates, net *quads.Mesh, c int32, ch chain.Chain) {
	const crowded, sweeps = 0.4, 30 // of an edge's fair share of the curve
	curve, last := &g.Model.Curves[c], len(ch.Sides)
	along, fair, vertices := make([]float64, last+1), make([]float64, last), make([]int32, 0, last+1)
	total := 0.0
	for i, s := range ch.Sides {
		g.Curve[topology.EdgeOf(net.From(s), net.To(s))] = c
		vertices, fair[i] = append(vertices, net.From(s)), nearest.Distance(rest.At(net.From(s)), rest.At(net.To(s)))
		total += fair[i]
	}
	vertices = append(vertices, net.To(ch.Sides[last-1]))
	for i, v := range vertices {
		if along[i] = ch.Along[i] * curve.Length(); i == 0 || i == last {
			continue
		}
		segment, _ := curve.At(along[i])
		segment, foot := curve.Walk(segment, g.X.At(v))
		move := curve.Along[segment] + nearest.Distance(curve.Points[segment], foot) - along[i]
		if curve.Ring {
			move = math.Remainder(move, curve.Length())
		}
		along[i] += move
	}
	tight := func(i int) bool { return along[i+1]-along[i] < crowded*fair[i]*curve.Length()/total }
	for range sweeps {
		for i := 1; i < last; i++ {
			if tight(i-1) || tight(i) {
				along[i] = along[i-1] + (along[i+1]-along[i-1])*fair[i-1]/(fair[i-1]+fair[i])
			}
		}
	}
	for i, v := range vertices {
		// An end that joins another chain belongs to that. It may have lost its room since, and then never comes.
		if joins := i == 0 && ch.Joins[0] || i == last && ch.Joins[1]; joins && g.Anchors[v].Kind != geometry.Inside {
			continue
		}
		segment, at := curve.At(along[i])
		g.Anchors[v] = geometry.Anchor{Kind: geometry.OnCurve, Of: c, At: segment}
		g.X.Set(v, at)
	}
}

// bankHints returns a triangle near each vertex. Beside a chain it is on the right side of the curve, which a
// region cannot tell where a curve fades out.
func bankHints(g *topology.Mesh, k *boundary, e *embedding) []int32 {
	hints := make([]int32, len(k.on))
	for v, s := range k.on {
		hints[v] = s.triangle
	}
	for c, ch := range e.Chains {
		for i, s := range ch.Sides {
			curve := &g.Model.Curves[c]
			segment, _ := curve.At((ch.Along[i] + ch.Along[i+1]) / 2 * curve.Length())
			for bank, side := range [2]quads.Side{s, e.net.Twin(s)} {
				for _, v := range g.Quads[side.Quad()] {
					hints[v] = curve.Banks[segment][bank]
				}
			}
		}
	}
	return hints
}

// followChains returns a move for each vertex that spreads those which the tied ones made.
func followChains(g *topology.Mesh, rest nearest.Coordinates, k *boundary, net *quads.Mesh) nearest.Coordinates {
	const sweeps = 10 // about the square of the number of rows that follow
	shift := make(nearest.Coordinates, len(g.X))
	for v, s := range k.on {
		shift.Set(int32(v), r3.Sub(g.X.At(int32(v)), s.at))
	}
	for sweep := 0; sweep < sweeps && len(g.Curve) > 0; sweep++ {
		for v := range g.X.Len() {
			if g.Anchors[v].Kind != geometry.Inside {
				continue
			}
			sum, weight := r3.Vec{}, 0.0
			for s := range net.Spokes(v) {
				w := 1 / nearest.Distance(rest.At(v), rest.At(net.To(s)))
				sum, weight = r3.Add(sum, r3.Scale(w, shift.At(net.To(s)))), weight+w
			}
			shift.Set(v, r3.Scale(1/weight, sum))
		}
	}
	return shift
}
