package cubemap

import (
	"context"
	"fmt"
	"math"
	"slices"

	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// Surface is a segmentation with some lines along its edges, which remeshing keeps like its paths.
type Surface struct {
	*primal.Segmentation
	Lines  [][]mesh.Vertex
	Source []mesh.Face // per triangle, one near it of the mesh that NewSurface was given
}

// NewSurface returns s as it is.
func NewSurface(s *primal.Segmentation, lines [][]mesh.Vertex) Surface {
	source := make([]mesh.Face, len(s.PatchOf))
	for f := range source {
		source[f] = mesh.Face(f)
	}
	return Surface{s, lines, source}
}

// withChains returns a copy of s in which every path and line has gone through f.
func (s Surface) withChains(f func([]mesh.Vertex) []mesh.Vertex) Surface {
	seg := *s.Segmentation
	seg.Paths, s.Lines = slices.Clone(s.Paths), slices.Clone(s.Lines)
	for i, p := range seg.Paths {
		seg.Paths[i].Vertices = f(p.Vertices)
	}
	for i, line := range s.Lines {
		s.Lines[i] = f(line)
	}
	s.Segmentation = &seg
	return s
}

const (
	edgesAcross = 30   // the root of the area, over the longest edge with which a map can still bend
	finestShare = 2e-5 // of the area; cutting smaller triangles would turn slivers into millions
)

// Refine returns s on a finer copy of its mesh, whose vertices keep their numbers. It has no large triangle,
// and no edge that cuts across from path to path, which could force a triangle onto a line.
func (s Surface) Refine(ctx context.Context) (Surface, error) { return s.refine(ctx, edgesAcross) }

func (s Surface) refine(ctx context.Context, across float64) (Surface, error) {
	area := s.Mesh.Area()
	limit := math.Sqrt(area) / across
	for before := 0; before != len(s.PatchOf); {
		m := s.Mesh
		before = len(s.PatchOf)
		var err error
		if s, err = s.split(ctx, func(h mesh.HalfEdge) bool {
			return m.Points[m.From(h)].Dist(m.Points[m.To(h)]) > limit &&
				m.AreaNormal(h.Face()).Len()+m.AreaNormal(m.Twin(h).Face()).Len() > 2*finestShare*area
		}); err != nil {
			return s, err
		}
	}
	m, onPath := s.Mesh, make([]bool, len(s.Mesh.Points))
	for _, p := range s.Paths {
		for _, v := range p.Vertices {
			onPath[v] = true
		}
	}
	return s.split(ctx, func(h mesh.HalfEdge) bool {
		return onPath[m.From(h)] && onPath[m.To(h)] && s.PatchOf[h.Face()] == s.PatchOf[m.Twin(h).Face()]
	})
}

// split halves the chosen edges.
func (s Surface) split(ctx context.Context, chosen func(mesh.HalfEdge) bool) (Surface, error) {
	m := s.Mesh
	points := slices.Clip(m.Points)
	middle := slices.Repeat([]mesh.Vertex{-1}, 3*len(m.Triangles))
	for h := range mesh.HalfEdge(len(middle)) {
		if h < m.Twin(h) && chosen(h) {
			middle[h], middle[m.Twin(h)] = mesh.Vertex(len(points)), mesh.Vertex(len(points))
			points = append(points, m.Points[m.From(h)].Lerp(m.Points[m.To(h)], 0.5))
		}
	}
	if len(points) == len(m.Points) || ctx.Err() != nil {
		return s, ctx.Err()
	}
	finer := s.withChains(func(chain []mesh.Vertex) []mesh.Vertex {
		vertices := []mesh.Vertex{chain[0]}
		for k, v := range chain[1:] {
			if between := middle[m.Between(chain[k], v)]; between >= 0 {
				vertices = append(vertices, between)
			}
			vertices = append(vertices, v)
		}
		return vertices
	})
	finer.PatchOf, finer.Source = nil, nil
	var triangles [][3]mesh.Vertex
	for f, t := range m.Triangles {
		triangles = bisect(triangles, points, t, [3]mesh.Vertex(middle[3*f:]))
		for len(finer.PatchOf) < len(triangles) {
			finer.PatchOf, finer.Source = append(finer.PatchOf, s.PatchOf[f]), append(finer.Source, s.Source[f])
		}
	}
	var err error
	if finer.Mesh, err = mesh.New(points, triangles); err != nil {
		return s, fmt.Errorf("refining the surface: %w", err)
	}
	return finer, nil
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
