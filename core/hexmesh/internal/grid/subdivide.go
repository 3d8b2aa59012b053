package grid

import (
	"context"
	"slices"

	"loopcube/core/hexmesh/internal/model"
	"loopcube/core/internal/nearest"
)

// steps has the coordinates of a cell's corners.
var steps = [8][3]int{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}

// divider cuts each edge of a grid into n.
type divider struct {
	*Grid
	n int
	// first has the first new vertex on each edge, and on each face, which goes by a diagonal.
	first map[Edge]int32
}

// Subdivide returns g with each cell cut into n³, and the new vertices of the boundary on the model. The old
// vertices keep their numbers. If ctx ends, the result is incomplete.
func (g *Grid) Subdivide(ctx context.Context, n int) *Grid {
	points := int(g.X.Len())*(n*n*n-1) + len(g.Quads)*n*n
	d := divider{n: n, first: make(map[Edge]int32, 7*len(g.Cells)), Grid: &Grid{
		Model: g.Model, X: slices.Grow(slices.Clip(g.X), 3*points), Rest: slices.Grow(slices.Clip(g.Rest), 3*points),
		Anchors: slices.Grow(slices.Clip(g.Anchors), points), Cells: make([][8]int32, 0, n*n*n*len(g.Cells)),
		Curve: map[Edge]int32{}, Depth: map[int32]float64{},
	}}
	nodes := make([]int32, (n+1)*(n+1)*(n+1))
	for c := range g.Cells {
		if ctx.Err() != nil {
			return d.Grid
		}
		d.cell(&g.Cells[c], nodes)
		if depth, wall := g.Depth[int32(c)]; wall {
			for i := range n * n {
				d.Depth[int32(len(d.Cells)-1-i)] = depth / float64(n)
			}
		}
	}
	for e, c := range g.Curve {
		d.curve(e, c)
	}
	for q, quad := range g.Quads {
		d.quad(quad, g.Region[q], nodes)
	}
	return d.Grid
}

// between adds the vertex at s and t along the two sides of a face.
func (d *divider) between(q [4]int32, s, t int) int32 {
	v, u, w := d.Add(q[0], model.Anchor{}), float64(s)/float64(d.n), float64(t)/float64(d.n)
	for _, x := range [2]nearest.Coordinates{d.X, d.Rest} {
		x.Set(v, nearest.Lerp(nearest.Lerp(x.At(q[0]), x.At(q[1]), u), nearest.Lerp(x.At(q[3]), x.At(q[2]), u), w))
	}
	return v
}

// edge returns a function that gives the vertex i steps from a toward b.
func (d *divider) edge(a, b int32) func(i int) int32 {
	e := EdgeOf(a, b)
	first, known := d.first[e]
	if !known {
		first = d.X.Len()
		d.first[e] = first
		for i := 1; i < d.n; i++ {
			d.between([4]int32{e[0], e[1], e[1], e[0]}, i, 0)
		}
	}
	return func(i int) int32 {
		switch {
		case i == 0:
			return a
		case i == d.n:
			return b
		case a > b:
			i = d.n - i
		}
		return first + int32(i-1)
	}
}

// face calls f with each vertex of a face, and its steps along the face's first and last side.
func (d *divider) face(q [4]int32, f func(s, t int, v int32)) {
	n := d.n
	bottom, top, left, right := d.edge(q[0], q[1]), d.edge(q[3], q[2]), d.edge(q[0], q[3]), d.edge(q[1], q[2])
	for i := range n + 1 {
		f(i, 0, bottom(i))
		f(i, n, top(i))
		f(0, i, left(i))
		f(n, i, right(i))
	}
	// The inner vertices are numbered from the lowest corner, toward its lower neighbour.
	k, turn := slices.Index(q[:], slices.Min(q[:])), 1
	if q[(k+3)%4] < q[(k+1)%4] {
		turn = 3
	}
	own := [4]int32{q[k], q[(k+turn)%4], q[(k+2)%4], q[(k+3*turn)%4]}
	v, known := d.first[Edge{own[2], own[0]}]
	if !known {
		v = d.X.Len()
		d.first[Edge{own[2], own[0]}] = v
	}
	origin, along, across := steps[k], steps[(k+turn)%4], steps[(k+3*turn)%4]
	for t := 1; t < n; t++ {
		for s := 1; s < n; s, v = s+1, v+1 {
			if !known {
				d.between(own, s, t)
			}
			at := func(a int) int { return n*origin[a] + s*(along[a]-origin[a]) + t*(across[a]-origin[a]) }
			f(at(0), at(1), v)
		}
	}
}

func (d *divider) cell(c *[8]int32, nodes []int32) {
	n := d.n
	node := func(i, j, k int) *int32 { return &nodes[(k*(n+1)+j)*(n+1)+i] }
	for f, corners := range Faces {
		origin, along, across := steps[corners[0]], steps[corners[1]], steps[corners[3]]
		d.face(Face(c, f), func(s, t int, v int32) {
			at := func(a int) int { return n*origin[a] + s*(along[a]-origin[a]) + t*(across[a]-origin[a]) }
			*node(at(0), at(1), at(2)) = v
		})
	}
	for k := range n {
		for j := range n {
			for i := range n {
				if i+1 < n && j+1 < n && k+1 < n {
					low, high := *node(i+1, j+1, 0), *node(i+1, j+1, n)
					*node(i+1, j+1, k+1) = d.between([4]int32{low, high, high, low}, k+1, 0)
				}
				var part [8]int32
				for corner, step := range steps {
					part[corner] = *node(i+step[0], j+step[1], k+step[2])
				}
				d.Cells = append(d.Cells, part)
			}
		}
	}
}

func (d *divider) curve(e Edge, c int32) {
	at := d.edge(e[0], e[1])
	for i := range d.n {
		if d.Curve[EdgeOf(at(i), at(i+1))] = c; i > 0 {
			d.Seat(at(i), model.Anchor{Kind: model.OnCurve, Of: c, At: d.Model.Curves[c].Nearest(d.X.At(at(i)))})
		}
	}
}

func (d *divider) quad(q [4]int32, region int32, nodes []int32) {
	n := d.n
	d.face(q, func(s, t int, v int32) {
		if nodes[t*(n+1)+s] = v; d.Anchors[v].Kind == model.Inside {
			d.Seat(v, d.AnchorIn(region, q, d.X.At(v)))
		}
	})
	for t := range n {
		for s := range n {
			i := t*(n+1) + s
			d.Quads, d.Region = append(d.Quads, [4]int32{nodes[i], nodes[i+1], nodes[i+n+2], nodes[i+n+1]}), append(d.Region, region)
		}
	}
}
