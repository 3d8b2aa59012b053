package topology

import (
	"context"
	"slices"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/geom/nearest"
)

// steps has the coordinates of a cell's corners.
var steps = [8][3]int{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}

// divider fills a mesh with the parts of another's cells.
type divider struct {
	*Mesh
	// first has the first new vertex on each edge, and on each face, which goes by a diagonal.
	first map[Edge]int32
	nodes []int32 // of the cell or quad at hand
}

// Split returns the mesh with each sheet cut into some parts, which keep the Sizes of the cell that they came from.
// The parts of each cell follow each other, and the old vertices keep their numbers. The new ones of the boundary
// are anchored but released, and have not moved, so no cell is worse than before. If ctx ends, the result is
// incomplete.
func (s *Sheets) Split(ctx context.Context, parts []int) *Mesh {
	cells, side := s.Count(parts), slices.Max(parts)+1
	points := cells - len(s.Cells) + len(s.Quads)*cells/len(s.Cells)/2
	d := divider{first: map[Edge]int32{}, nodes: make([]int32, side*side*side), Mesh: &Mesh{
		Model: s.Model, X: roomy(s.X, 3*points), Anchors: roomy(s.Anchors, points), States: roomy(s.States, points),
		Cells: make([][8]int32, 0, cells), Sizes: make([][3]float32, 0, cells), Curve: map[Edge]int32{}, WallDepth: s.WallDepth,
	}}
	for c := range int32(len(s.Cells)) {
		if ctx.Err() != nil {
			return d.Mesh
		}
		through := s.Through(c)
		d.cell(&s.Cells[c], [3]int{parts[through[0]], parts[through[1]], parts[through[2]]})
		for len(d.Sizes) < len(d.Cells) {
			d.Sizes = append(d.Sizes, s.Sizes[c])
		}
	}
	for e, c := range s.Curve {
		d.curve(e, parts[s.Of(e[0], e[1])], c)
	}
	for i, q := range s.Quads {
		if ctx.Err() != nil {
			break
		}
		d.quad(q, [2]int{parts[s.Of(q[0], q[1])], parts[s.Of(q[0], q[3])]}, s.Region[i])
	}
	return d.Mesh
}

// roomy returns a copy with room for more. Unlike slices.Grow it leaves that room untouched, which is far quicker.
func roomy[S ~[]E, E any](s S, more int) S { return append(make(S, 0, len(s)+more), s...) }

// between adds the vertex at the shares u and w of the two sides of a face.
func (d *divider) between(q [4]int32, u, w float64) int32 {
	x := d.X
	return d.Add(nearest.Lerp(nearest.Lerp(x.At(q[0]), x.At(q[1]), u), nearest.Lerp(x.At(q[3]), x.At(q[2]), u), w))
}

func share(i, n int) float64 { return float64(i) / float64(n) }

// row is an edge in n parts.
type row struct {
	from, to, first int32
	n               int
}

func (d *divider) edge(a, b int32, n int) row {
	if n == 1 {
		return row{a, b, 0, 1}
	}
	e := EdgeOf(a, b)
	first, known := d.first[e]
	if !known {
		first = d.X.Len()
		d.first[e] = first
		for i := 1; i < n; i++ {
			d.between([4]int32{e[0], e[1], e[1], e[0]}, share(i, n), 0)
		}
	}
	return row{a, b, first, n}
}

// at returns the vertex i steps along.
func (r row) at(i int) int32 {
	switch {
	case i == 0:
		return r.from
	case i == r.n:
		return r.to
	case r.from > r.to:
		i = r.n - i
	}
	return r.first + int32(i-1)
}

// face calls f with each vertex of a face, and its steps along the face's first and last side.
func (d *divider) face(q [4]int32, n [2]int, f func(s, t int, v int32)) {
	bottom, top := d.edge(q[0], q[1], n[0]), d.edge(q[3], q[2], n[0])
	left, right := d.edge(q[0], q[3], n[1]), d.edge(q[1], q[2], n[1])
	for s := range n[0] + 1 {
		f(s, 0, bottom.at(s))
		f(s, n[1], top.at(s))
	}
	for t := 1; t < n[1]; t++ {
		f(0, t, left.at(t))
		f(n[0], t, right.at(t))
	}
	if n[0] == 1 || n[1] == 1 {
		return
	}
	// The inner vertices are numbered from the lowest corner, toward its lower neighbour.
	k, turn := slices.Index(q[:], slices.Min(q[:])), 1
	if q[(k+3)%4] < q[(k+1)%4] {
		turn = 3
	}
	diagonal := Edge{q[(k+2)%4], q[k]}
	v, known := d.first[diagonal]
	if !known {
		v = d.X.Len()
		d.first[diagonal] = v
	}
	origin, along, across := steps[k], steps[(k+turn)%4], steps[(k+3*turn)%4]
	way := along[1] ^ origin[1]
	for t := 1; t < n[1-way]; t++ {
		for s := 1; s < n[way]; s, v = s+1, v+1 {
			at := func(a int) int { return n[a]*origin[a] + s*(along[a]-origin[a]) + t*(across[a]-origin[a]) }
			if !known {
				d.between(q, share(at(0), n[0]), share(at(1), n[1]))
			}
			f(at(0), at(1), v)
		}
	}
}

func (d *divider) cell(c *[8]int32, n [3]int) {
	if n == [3]int{1, 1, 1} {
		d.Cells = append(d.Cells, *c)
		return
	}
	node := func(i, j, k int) *int32 { return &d.nodes[(k*(n[1]+1)+j)*(n[0]+1)+i] }
	for f, corners := range volume.Sides {
		origin, along, across := steps[corners[0]], steps[corners[1]], steps[corners[3]]
		partsTo := func(end [3]int) int { return n[origin[1]^end[1]+2*(origin[2]^end[2])] }
		d.face(Face(c, f), [2]int{partsTo(along), partsTo(across)}, func(s, t int, v int32) {
			at := func(a int) int { return n[a]*origin[a] + s*(along[a]-origin[a]) + t*(across[a]-origin[a]) }
			*node(at(0), at(1), at(2)) = v
		})
	}
	for k := range n[2] {
		for j := range n[1] {
			for i := range n[0] {
				if i+1 < n[0] && j+1 < n[1] && k+1 < n[2] {
					low, high := *node(i+1, j+1, 0), *node(i+1, j+1, n[2])
					*node(i+1, j+1, k+1) = d.between([4]int32{low, high, high, low}, share(k+1, n[2]), 0)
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

func (d *divider) curve(e Edge, n int, c int32) {
	r := d.edge(e[0], e[1], n)
	for i := range n {
		d.Curve[EdgeOf(r.at(i), r.at(i+1))] = c
		if i > 0 {
			v := r.at(i)
			d.Anchors[v] = geometry.Anchor{Kind: geometry.OnCurve, Of: c, At: d.Model.Curves[c].Nearest(d.X.At(v))}
			d.States[v] = Released
		}
	}
}

func (d *divider) quad(q [4]int32, n [2]int, region int32) {
	width := n[0] + 1
	d.face(q, n, func(s, t int, v int32) {
		d.nodes[t*width+s] = v
		if d.Anchors[v].Kind == geometry.Inside {
			d.Anchors[v], d.States[v] = d.AnchorNear(region, q, d.X.At(v)), Released
		}
	})
	for t := range n[1] {
		for s := range n[0] {
			at := d.nodes[t*width+s:]
			d.Quads, d.Region = append(d.Quads, [4]int32{at[0], at[1], at[width+1], at[width]}), append(d.Region, region)
		}
	}
}
