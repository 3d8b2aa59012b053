package geometry

import (
	"slices"

	"loopcube/core/internal/feature"
	"loopcube/core/mesh"
)

// Uncrowded returns the graph of a scan without the sharp curves that run close beside another, as along a narrow
// groove. Cells between them would be slivers, and on a scan the fit keeps such a groove well enough.
func Uncrowded(g *feature.Graph) *feature.Graph {
	const (
		near    = 0.02 // of the diagonal: about one cell
		crowded = 0.25 // of a curve's vertices
	)
	if !g.Scan || len(g.Curves) < 2 {
		return g
	}
	m := g.Mesh
	lo, hi := mesh.Bounds(m.Points)
	reach, sharp, drop := near*lo.Dist(hi), feature.SharpEdges(m), make([]bool, len(g.Curves))
	for i, c := range g.Curves {
		beside := 0
		for _, v := range c.Vertices {
			isNear := func(w mesh.Vertex) bool { return m.Points[v].Dist(m.Points[w]) < reach }
			for j, other := range g.Curves {
				if j != i && slices.ContainsFunc(other.Vertices, isNear) {
					beside++
					break
				}
			}
		}
		drop[i] = float64(beside) > crowded*float64(len(c.Vertices))
	}
	on := make([]bool, len(g.CurveOf))
	for h, c := range g.CurveOf {
		on[h] = c != feature.None && (!drop[c] || !sharp[h])
	}
	g = feature.FromEdges(m, on)
	g.Scan = true
	return g
}
