// Package wrap builds closed surfaces round any set of triangles.
//
// It contours the outside of a thin skin round the triangles, which needs them neither closed nor
// oriented; pulls that contour back onto them, except where a wall would be too thin; and then merges
// vertices by the planes that they landed on, which brings back sharp edges and corners.
//
// Within the package, lengths are in cells of the grid.
package wrap

import (
	"context"
	"math"

	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

const (
	// diagonalCells is the number of cells along the diagonal of the model's box. It keeps the wrap
	// within about half a percent of the model, and leaves as much again to the mesh.
	diagonalCells = 300
	// skin is the contour's distance from the triangles. It is above half a cell's face diagonal, so
	// that the skin of a sheet has no holes. Gaps under twice this close; walls are at least as thick.
	skin = 0.75
)

// Gap is the width below which the wrap closes a gap and thickens a wall, as a share of the diagonal.
const Gap = 2 * skin / diagonalCells

// Result is one closed, outward-facing manifold for each group of triangles that lie close together.
type Result struct {
	Points    []mesh.Vec
	Triangles [][3]mesh.Vertex
	Source    []mesh.Face // the input triangle nearest to each
	// Moved is the farthest that the wrap is from the input, or an input vertex outside it from the wrap.
	Moved float64
}

// Surface wraps the triangles, which must span some distance. What they enclose is left out.
func Surface(ctx context.Context, points []mesh.Vec, triangles [][3]mesh.Vertex) (*Result, error) {
	return onGrid(ctx, points, triangles, diagonalCells)
}

func onGrid(ctx context.Context, points []mesh.Vec, triangles [][3]mesh.Vertex, cells float64) (*Result, error) {
	lo, hi := mesh.Bounds(points)
	cell := hi.Dist(lo) / cells
	// The margin is no whole number, so that flat faces do not run through the grid's nodes.
	const margin = 3.37
	origin := lo.Sub(mesh.Vec{1, 1, 1}.Scale(margin * cell))
	scaled := make([]mesh.Vec, len(points))
	for v, p := range points {
		scaled[v] = p.Sub(origin).Scale(1 / cell)
	}
	in := newInput(scaled, triangles)
	g, err := newGrid(ctx, in, hi.Sub(origin).Scale(1/cell).Add(mesh.Vec{margin, margin, margin}))
	if err != nil {
		return nil, err
	}
	skins, err := g.contour()
	if err != nil {
		return nil, err
	}
	r := &Result{}
	for _, m := range skins {
		landings, err := pullBack(ctx, m, in, g)
		if err != nil {
			return nil, err
		}
		if m, err = merge(ctx, m, landings, in); err != nil {
			return nil, err
		}
		r.add(m, in)
	}
	r.Moved = cell * max(r.Moved, r.protrusion(scaled))
	for v, p := range r.Points {
		r.Points[v] = origin.Add(p.Scale(cell))
	}
	return r, ctx.Err()
}

// input is a set of triangles that can be asked for its nearest point.
type input struct {
	mesh.Mesh // without connectivity
	tree      *nearest.Tree
}

func newInput(points []mesh.Vec, triangles [][3]mesh.Vertex) *input {
	return &input{mesh.Mesh{Points: points, Triangles: triangles},
		nearest.NewTree(nearest.Surface{Points: nearest.Flatten(points), Triangles: triangles}, nil)}
}

func (in *input) closest(p mesh.Vec) (mesh.Vec, mesh.Face) {
	hit := in.tree.Closest(nearest.Vec(p))
	return mesh.Vec{hit.Point.X, hit.Point.Y, hit.Point.Z}, hit.Face
}

func (in *input) distance(p mesh.Vec) float64 {
	return math.Sqrt(in.tree.Closest(nearest.Vec(p)).Square)
}

// add appends a surface, and measures it at the corners, the middles of the sides, and the centroids.
func (r *Result) add(m *mesh.Mesh, in *input) {
	first := mesh.Vertex(len(r.Points))
	r.Points = append(r.Points, m.Points...)
	for f, t := range m.Triangles {
		centroid := m.Centroid(mesh.Face(f))
		at, source := in.closest(centroid)
		r.Triangles, r.Source = append(r.Triangles, [3]mesh.Vertex{first + t[0], first + t[1], first + t[2]}), append(r.Source, source)
		r.Moved = max(r.Moved, at.Dist(centroid))
		for k, v := range t {
			r.Moved = max(r.Moved, in.distance(m.Points[v]), in.distance(m.Points[v].Lerp(m.Points[t[(k+1)%3]], 0.5)))
		}
	}
	keepToSides(m, in, r.Source[len(r.Source)-len(m.Triangles):])
}

// keepToSides corrects the sources beside sharp edges: a triangle that overhangs the rim of a hole is
// nearest to its wall, and takes the source of a neighbour that faces its own way.
func keepToSides(m *mesh.Mesh, in *input, source []mesh.Face) {
	const agrees, rounds = 0.8, 3 // a cosine
	fit := func(f, source mesh.Face) float64 { return math.Abs(m.Normal(f).Dot(in.Normal(source))) }
	for range rounds {
		for h := range mesh.HalfEdge(3 * len(source)) {
			if f, other := h.Face(), source[m.Twin(h).Face()]; fit(f, source[f]) < agrees && fit(f, other) > fit(f, source[f]) {
				source[f] = other
			}
		}
	}
}

// protrusion returns how far the points stick out of the result.
func (r *Result) protrusion(points []mesh.Vec) float64 {
	const (
		farthest = 3    // all is inside the skin, so a point farther than this lies deep within
		grazing  = 0.01 // a buried point may lie in the plane of its nearest triangle
	)
	wrap, most := newInput(r.Points, r.Triangles), 0.0
	for _, p := range points {
		at, f := wrap.closest(p)
		if d := at.Dist(p); d < farthest && p.Sub(at).Dot(wrap.Normal(f)) > grazing*d {
			most = max(most, d)
		}
	}
	return most
}
