package tessellate

import (
	"math"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/cad/brep"
	"loopcube/core/meshio/internal/cad/cdt"
)

// chart is a face in its surface's parameters, whose box is stretched over the grid of a triangulation.
type chart struct {
	sizing
	face   *brep.Face
	lo, hi mesh.Vec // of the parameters
	round  bool     // it is a hole or a pin, or half of one

	plane  *cdt.Triangulation // nil until the boundary is in, and again when one of its edges changes
	vertex []mesh.Vertex      // per node. Nodes on a seam or a pole share theirs
	normal []mesh.Vec         // per node; nil until the inside is filled
	rim    int                // the nodes before it are on the boundary
	walls  map[[2]int]chord   // by their nodes, either way round
}

// outlineSamples is the number of points on each side from which a box is taken.
const outlineSamples = 64

func newChart(f *brep.Face, s sizing) *chart {
	var outline []mesh.Vec
	for _, side := range f.Sides {
		for i := range outlineSamples + 1 {
			outline = append(outline, side.Trace(float64(i)/outlineSamples))
		}
	}
	c := &chart{sizing: s, face: f}
	c.lo, c.hi = mesh.Bounds(outline)
	c.round = f.Conical && c.hi[0]-c.lo[0] > math.Pi-maxTurn
	return c
}

// overhang is how far, in grid units, a boundary may run outside the box of its samples.
const overhang = cdt.Span / 2

func (c *chart) onGrid(uv mesh.Vec) cdt.Point {
	scaled := func(k int) int64 {
		x := cdt.Span * (uv[k] - c.lo[k]) / (c.hi[k] - c.lo[k])
		if math.IsNaN(x) {
			return 0
		}
		return int64(math.Round(min(max(x, -overhang), cdt.Span+overhang)))
	}
	return cdt.Point{X: scaled(0), Y: scaled(1)}
}

func (c *chart) at(x, y float64) mesh.Vec {
	return c.face.Surface(c.lo[0]+x/cdt.Span*(c.hi[0]-c.lo[0]), c.lo[1]+y/cdt.Span*(c.hi[1]-c.lo[1]))
}

func (c *chart) point(p cdt.Point) mesh.Vec { return c.at(float64(p.X), float64(p.Y)) }

func (c *chart) corners(nodes [3]int) (p, q, r cdt.Point) {
	return c.plane.Nodes[nodes[0]].Point, c.plane.Nodes[nodes[1]].Point, c.plane.Nodes[nodes[2]].Point
}

func (c *chart) centroid(nodes [3]int) cdt.Point {
	p, q, r := c.corners(nodes)
	return cdt.Point{X: (p.X + q.X + r.X) / 3, Y: (p.Y + q.Y + r.Y) / 3}
}

// triangle returns the vertices at three nodes, and false if two are the same, as they are at a pole.
func (c *chart) triangle(nodes [3]int) ([3]mesh.Vertex, bool) {
	t := [3]mesh.Vertex{c.vertex[nodes[0]], c.vertex[nodes[1]], c.vertex[nodes[2]]}
	return t, t[0] != t[1] && t[1] != t[2] && t[2] != t[0]
}

// triangles visits the face's triangles with their nodes, including those that the loop's body adds.
func (c *chart) triangles(yield func(int, [3]int) bool) {
	for i := 0; i < c.plane.Len(); i++ {
		if nodes, inside := c.plane.Triangle(i); inside {
			if _, proper := c.triangle(nodes); proper && !yield(i, nodes) {
				return
			}
		}
	}
}
