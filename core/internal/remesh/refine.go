// Package remesh makes the copies of a mesh that the search runs on, and carries loops between them.
package remesh

import (
	"math"

	"loopcube/core/internal/heap"
	"loopcube/core/mesh"
)

// Normalize returns m in a frame, centred, and scaled to a diagonal of 1. Coordinates are rounded
// to 2^-26, so that models that differ only in scale and offset almost always become the same.
func Normalize(m *mesh.Mesh, frame mesh.Frame) *mesh.Mesh {
	points := make([]mesh.Vec, len(m.Points))
	lo, hi := mesh.Bounds(m.Points)
	centre, size := lo.Lerp(hi, 0.5), max(hi[0]-lo[0], hi[1]-lo[1], hi[2]-lo[2])
	for v, p := range m.Points {
		points[v] = frame.Apply(p.Sub(centre).Scale(1 / size))
	}
	lo, hi = mesh.Bounds(points)
	const grid = 1 << 26
	scale := grid / hi.Dist(lo)
	for v, p := range points {
		for k := range p {
			points[v][k] = math.Round(p[k]*scale) / grid
		}
	}
	return m.WithPoints(points)
}

// evenEdge returns the side of the equilateral triangles of which so many would cover m.
func evenEdge(m *mesh.Mesh, triangles int) float64 {
	return math.Sqrt(m.Area() * 4 / math.Sqrt(3) / float64(triangles))
}

// Refine halves edges, longest first, until none is more than twice as long as in an even mesh of
// the given number of triangles. The surface does not move, and the vertices of m come first.
// It returns m itself if that is fine enough.
func Refine(m *mesh.Mesh, triangles int) *mesh.Mesh {
	unit := Normalize(m, mesh.Identity())
	limit := 2 * evenEdge(unit, triangles)
	var queue heap.Min
	var edges [][2]mesh.Vertex
	consider := func(m *mesh.Mesh, h mesh.HalfEdge) {
		if length := m.Points[m.From(h)].Dist(m.Points[m.To(h)]); length > limit {
			queue.Push(float32(1/length), int32(len(edges)))
			edges = append(edges, [2]mesh.Vertex{m.From(h), m.To(h)})
		}
	}
	for h := range mesh.HalfEdge(3 * len(m.Triangles)) {
		if h < m.Twin(h) {
			consider(unit, h)
		}
	}
	if len(edges) == 0 {
		return m
	}
	var e mesh.Editor
	e.Load(unit)
	points := append([]mesh.Vec(nil), m.Points...)
	// A hair-thin model would otherwise be cut up without end.
	most := 4*len(m.Triangles) + 10*triangles
	for queue.Len() > 0 && len(e.Triangles) < most {
		_, i := queue.Pop()
		a, b := edges[i][0], edges[i][1]
		e.Split(e.Between(a, b), 0.5)
		points = append(points, points[a].Lerp(points[b], 0.5))
		for h := range e.Spokes(mesh.Vertex(len(points) - 1)) {
			consider(&e.Mesh, h)
		}
	}
	refined, _, _ := e.Finish()
	return refined.WithPoints(points)
}
