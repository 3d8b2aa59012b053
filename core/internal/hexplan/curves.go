package hexplan

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/chain"
	"loopcube/core/internal/feature"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// ignoredOn returns the bodies' Ignored points that lie on a sharp curve of some shells. The others are on another
// solid, or were cut off.
func (p *Plan) ignoredOn(shells []*part.Part) (points []mesh.Vec) {
	const on = 1e-6 // of the diagonal
	var marked []mesh.Vec
	for _, b := range p.bodies {
		marked = append(marked, b.Ignored...)
	}
	if marked == nil {
		return nil
	}
	reach := on * diagonal(shells)
	for _, shell := range shells {
		at := func(v mesh.Vertex) r3.Vec { return nearest.Vec(shell.Mesh.Points[v]) }
		for _, c := range feature.Find(shell.Mesh, feature.Options{}).Curves {
			for k, v := range c.Vertices[1:] {
				for _, mark := range marked {
					if nearest.Array(nearest.OnSegment(at(c.Vertices[k]), at(v), nearest.Vec(mark))).Dist(mark) < reach {
						points = append(points, mark)
					}
				}
			}
		}
	}
	return points
}

// knifeEdges warns of edges that are too thin for the cells that the mesh has. No cell that follows an edge has a
// scaled Jacobian above the sine of its angle, so a better mesh has left the faces beside it.
func (s *solid) knifeEdges(q hexmesh.Quality) []hexmesh.Flaw {
	const good = 0.2 // the scaled Jacobian of a faithful mesh; below it, the mesher names the edge itself
	if q.MinJacobian < good {
		return nil
	}
	var places []mesh.Vec
	thinnest := math.Pi
	for _, e := range s.edgesThinnerThan(math.Asin(good)) {
		thinnest, places = min(thinnest, e.angle), append(places, e.middle)
	}
	if places == nil {
		return nil
	}
	what := fmt.Sprintf("no cell can be good along an edge of %.0f°, so the mesh is blunter there than the model", thinnest*180/math.Pi)
	return []hexmesh.Flaw{{What: what, Places: places}}
}

// hasBlade reports whether the solid has a long edge that is too thin for any cell along it to be good.
func (s *solid) hasBlade() bool {
	const thin, long = 20 * math.Pi / 180, 0.1 // radians; of the diagonal
	return slices.ContainsFunc(s.edgesThinnerThan(thin), func(e thinEdge) bool { return e.length > long*diagonal(s.whole) })
}

// thinEdge is a sharp curve, and the angle of the solid along it.
type thinEdge struct {
	angle, length float64
	middle        mesh.Vec
}

func (s *solid) edgesThinnerThan(most float64) (edges []thinEdge) {
	for i, shell := range s.whole {
		g := feature.Find(shell.Mesh, feature.Options{})
		for c, curve := range g.Curves {
			angle := chain.NewTrack(g, c).Angle
			if i > 0 {
				angle = 2*math.Pi - angle
			}
			if angle < most {
				edges = append(edges, thinEdge{angle, curve.Length(shell.Mesh), shell.Mesh.Points[curve.Vertices[len(curve.Vertices)/2]]})
			}
		}
	}
	return edges
}
