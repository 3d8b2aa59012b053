package snap

import (
	"gonum.org/v1/gonum/mat"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/frame"
	"loopcube/core/mesh"
)

// torus is a circle turned about an axis, as a fillet round a shaft or a hole is.
type torus struct {
	axis   frame.Polar
	centre mesh.Vec // of the circle, in the axis's coordinates
	radius float64
}

func (t *torus) toward(p mesh.Vec) mesh.Vec {
	centre := t.centre
	centre[1] = t.axis.Coordinates(p, 0)[1]
	arm := p.Sub(t.axis.Point(centre))
	return arm.Unit().Scale(t.radius).Sub(arm)
}

// fitTorus returns the torus about an axis that is nearest to the ends of some edges, or nil.
func fitTorus(axis frame.Polar, edges [][2]mesh.Vec) *torus {
	var terms, squares []float64
	origin := axis.Coordinates(edges[0][0], 0)
	for _, e := range edges {
		for _, p := range e {
			c := axis.Coordinates(p, 0).Sub(origin)
			terms, squares = append(terms, 2*c[0], 2*c[2], 1), append(squares, c[0]*c[0]+c[2]*c[2])
		}
	}
	var x mat.VecDense
	if x.SolveVec(mat.NewDense(len(squares), 3, terms), mat.NewVecDense(len(squares), squares)) != nil {
		return nil
	}
	t := &torus{axis: axis, centre: origin.Add(mesh.Vec{x.AtVec(0), 0, x.AtVec(1)})}
	for _, e := range edges {
		c := axis.Coordinates(e[0], 0)
		c[1] = t.centre[1]
		t.radius += c.Dist(t.centre) / float64(len(edges))
	}
	return t
}

// fitRound returns the quadric or the torus of which a face of a graph is the facets, or nil.
func fitRound(g *feature.Graph, face int32, piece []mesh.Face) *round {
	edges := creases(g.Mesh, piece, g.FaceOf)
	if edges == nil {
		return nil
	}
	if q := fitQuadric(g.Mesh, piece, edges); q != nil {
		if r := facetsOf(q, g.Mesh, piece, edges); r != nil {
			return r
		}
	}
	for _, c := range g.Curves {
		if c.Left != face && c.Right != face {
			continue
		}
		if axis, circular := frame.AxisOf(g.Mesh, c); circular {
			if t := fitTorus(axis, edges); t != nil {
				if r := facetsOf(t, g.Mesh, piece, edges); r != nil {
					return r
				}
			}
		}
	}
	return nil
}
