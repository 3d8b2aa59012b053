package surfacemap

import (
	"fmt"
	"math"
	"slices"

	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// refine returns s on a finer copy of its mesh. It has no long edge, so that the map can bend, and no
// edge that cuts across from path to path, which could force a triangle onto a line.
func refine(s *primal.Segmentation) (*primal.Segmentation, error) {
	const edgesAcross = 30
	limit := math.Sqrt(s.Mesh.Area()) / edgesAcross
	for {
		m := s.Mesh
		finer, err := split(s, func(h mesh.HalfEdge) bool { return m.Points[m.From(h)].Dist(m.Points[m.To(h)]) > limit })
		if err != nil {
			return nil, err
		}
		if finer == s {
			break
		}
		s = finer
	}
	m, onPath := s.Mesh, make([]bool, len(s.Mesh.Points))
	for _, p := range s.Paths {
		for _, v := range p.Vertices {
			onPath[v] = true
		}
	}
	return split(s, func(h mesh.HalfEdge) bool {
		return onPath[m.From(h)] && onPath[m.To(h)] && s.PatchOf[h.Face()] == s.PatchOf[m.Twin(h).Face()]
	})
}

// split halves the chosen edges. It returns s itself if there are none.
func split(s *primal.Segmentation, chosen func(mesh.HalfEdge) bool) (*primal.Segmentation, error) {
	m := s.Mesh
	points := slices.Clip(m.Points)
	middle := slices.Repeat([]mesh.Vertex{-1}, 3*len(m.Triangles))
	for h := range mesh.HalfEdge(len(middle)) {
		if h < m.Twin(h) && chosen(h) {
			middle[h], middle[m.Twin(h)] = mesh.Vertex(len(points)), mesh.Vertex(len(points))
			points = append(points, m.Points[m.From(h)].Lerp(m.Points[m.To(h)], 0.5))
		}
	}
	if len(points) == len(m.Points) {
		return s, nil
	}
	finer := *s
	finer.PatchOf, finer.Paths = nil, slices.Clone(s.Paths)
	var triangles [][3]mesh.Vertex
	for f, t := range m.Triangles {
		triangles = bisect(triangles, points, t, [3]mesh.Vertex(middle[3*f:]))
		for len(finer.PatchOf) < len(triangles) {
			finer.PatchOf = append(finer.PatchOf, s.PatchOf[f])
		}
	}
	for i, p := range s.Paths {
		vertices := []mesh.Vertex{p.Vertices[0]}
		for k, v := range p.Vertices[1:] {
			if between := middle[m.Between(p.Vertices[k], v)]; between >= 0 {
				vertices = append(vertices, between)
			}
			vertices = append(vertices, v)
		}
		finer.Paths[i].Vertices = vertices
	}
	var err error
	if finer.Mesh, err = mesh.New(points, triangles); err != nil {
		return nil, fmt.Errorf("refining the surface: %w", err)
	}
	return &finer, nil
}

// bisect appends the pieces of a triangle, cutting at the longest side that has a middle first.
func bisect(pieces [][3]mesh.Vertex, points []mesh.Vec, t, middle [3]mesh.Vertex) [][3]mesh.Vertex {
	k, longest := -1, -1.0
	for side := range 3 {
		if length := points[t[side]].Dist(points[t[(side+1)%3]]); middle[side] >= 0 && length > longest {
			k, longest = side, length
		}
	}
	if k < 0 {
		return append(pieces, t)
	}
	next, prev := (k+1)%3, (k+2)%3
	pieces = bisect(pieces, points, [3]mesh.Vertex{t[k], middle[k], t[prev]}, [3]mesh.Vertex{-1, -1, middle[prev]})
	return bisect(pieces, points, [3]mesh.Vertex{middle[k], t[next], t[prev]}, [3]mesh.Vertex{-1, middle[next], -1})
}
