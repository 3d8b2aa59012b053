package wish

import (
	"math"
	"slices"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// A click fills a whole face if its normals are within wholeCosine of their mean (70 degrees), which
// takes in a cone but not a pipe. Otherwise it fills as far as fillCosine from the clicked normal (40).
const wholeCosine, fillCosine = 0.34, 0.77

// Canvas finds the triangles of a surface that a click or a dab of a brush covers. It can be shared.
type Canvas struct {
	*feature.Graph
	tree *nearest.Tree
}

// NewCanvas returns the canvas of a graph's mesh. Paint stops at the graph's curves.
func NewCanvas(g *feature.Graph) *Canvas {
	return &Canvas{g, nearest.NewTree(nearest.Surface{Points: nearest.Flatten(g.Mesh.Points), Triangles: g.Mesh.Triangles}, nil)}
}

// Triangle returns the triangle nearest to p.
func (c *Canvas) Triangle(p mesh.Vec) mesh.Face { return c.tree.Closest(nearest.Vec(p)).Face }

// Vertex returns the corner of that triangle that is nearest to p.
func (c *Canvas) Vertex(p mesh.Vec) mesh.Vertex {
	best, least := mesh.Vertex(0), math.Inf(1)
	for _, v := range c.Mesh.Triangles[c.Triangle(p)] {
		if d := c.Mesh.Points[v].Dist(p); d < least {
			best, least = v, d
		}
	}
	return best
}

// Dab returns the triangle at p, and those that it reaches within a radius without passing a curve.
func (c *Canvas) Dab(p mesh.Vec, radius float64) []mesh.Face {
	return c.flood(c.Triangle(p), func(f mesh.Face) bool { return c.Mesh.Centroid(f).Dist(p) <= radius })
}

// Fill returns the face at p, or the side of it that p lies on if no one label could suit it all.
func (c *Canvas) Fill(p mesh.Vec) []mesh.Face {
	m, first := c.Mesh, c.Triangle(p)
	whole := c.flood(first, func(mesh.Face) bool { return true })
	var mean mesh.Vec
	for _, f := range whole {
		mean = mean.Add(m.AreaNormal(f))
	}
	mean = mean.Unit()
	if !slices.ContainsFunc(whole, func(f mesh.Face) bool { return m.Normal(f).Dot(mean) < wholeCosine }) {
		return whole
	}
	return c.flood(first, func(f mesh.Face) bool { return m.Normal(f).Dot(m.Normal(first)) > fillCosine })
}

func (c *Canvas) flood(first mesh.Face, wanted func(mesh.Face) bool) []mesh.Face {
	faces, seen := []mesh.Face{first}, make([]bool, len(c.Mesh.Triangles))
	seen[first] = true
	for i := 0; i < len(faces); i++ {
		for k := range 3 {
			h := faces[i].HalfEdge(k)
			if f := c.Mesh.Twin(h).Face(); !seen[f] && !c.On(h) && wanted(f) {
				seen[f], faces = true, append(faces, f)
			}
		}
	}
	return faces
}
