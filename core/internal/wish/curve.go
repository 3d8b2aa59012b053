// Package wish finds the triangles and curves that a user's wishes mean. Wishes name places by
// points, so they hold on every mesh of a surface.
package wish

import (
	"math"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// Curve returns the index of the curve of g that is nearest to p, or feature.None if g has none.
func Curve(g *feature.Graph, p mesh.Vec) int32 {
	best, least, at := int32(feature.None), math.Inf(1), nearest.Vec(p)
	for i, c := range g.Curves {
		for k, v := range c.Vertices[1:] {
			on := nearest.OnSegment(nearest.Vec(g.Mesh.Points[c.Vertices[k]]), nearest.Vec(g.Mesh.Points[v]), at)
			if d := nearest.Distance(on, at); d < least {
				best, least = int32(i), d
			}
		}
	}
	return best
}

// Edges says of each half-edge of g whether it lies on the curve nearest to one of some points.
func Edges(g *feature.Graph, points []mesh.Vec) []bool {
	named := map[int32]bool{}
	for _, p := range points {
		named[Curve(g, p)] = true
	}
	on := make([]bool, len(g.CurveOf))
	for h, c := range g.CurveOf {
		on[h] = c != feature.None && named[c]
	}
	return on
}

// Without returns g less the curve nearest to each of some points.
func Without(g *feature.Graph, ignored []mesh.Vec) *feature.Graph {
	if len(ignored) == 0 {
		return g
	}
	return Change(g, nil, Edges(g, ignored))
}

// Change returns g with some half-edges added and others taken out. Either list may be nil.
func Change(g *feature.Graph, added, removed []bool) *feature.Graph {
	on := make([]bool, len(g.CurveOf))
	for h := range mesh.HalfEdge(len(on)) {
		on[h] = g.On(h) && (removed == nil || !removed[h]) || added != nil && added[h]
	}
	changed := feature.FromEdges(g.Mesh, on)
	changed.Scan = g.Scan
	return changed
}

// Enclosed says of each triangle whether its face has curves, and only marked ones.
func Enclosed(g *feature.Graph, marked []bool) []bool {
	some, others := make([]bool, g.Faces), make([]bool, g.Faces)
	for h := range mesh.HalfEdge(len(marked)) {
		face := g.FaceOf[h.Face()]
		some[face], others[face] = some[face] || marked[h], others[face] || g.On(h) && !marked[h]
	}
	inside := make([]bool, len(g.FaceOf))
	for f, face := range g.FaceOf {
		inside[f] = some[face] && !others[face]
	}
	return inside
}
