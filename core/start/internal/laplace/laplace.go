// Package laplace solves weighted Laplace equations on a mesh by sparse LDLᵀ factorisation
// (up-looking, as in Davis, "Algorithm 849", 2005). It solves three at once, one per coordinate.
package laplace

import (
	"cmp"
	"context"
	"slices"

	"loopcube/core/mesh"
)

// Pattern is the part of a factorisation that depends on connectivity alone.
type Pattern struct {
	mesh   *mesh.Mesh
	order  []mesh.Vertex // the vertex of each row
	row    []int32       // the inverse of order
	parent []int32       // elimination tree; -1 at the root
	first  []int32       // column j of L is entries first[j] to first[j+1]
}

// Analyse orders the vertices of m by nested dissection and sizes the factor.
func Analyse(m *mesh.Mesh) *Pattern {
	n := len(m.Points)
	p := &Pattern{
		mesh: m, order: make([]mesh.Vertex, n),
		row: make([]int32, n), parent: make([]int32, n), first: make([]int32, n+1),
	}
	for v := range p.order {
		p.order[v] = mesh.Vertex(v)
	}
	dissect(m, p.order, make([]bool, n))
	for k, v := range p.order {
		p.row[v] = int32(k)
	}
	seen := make([]int32, n)
	for k := range int32(n) {
		p.parent[k], seen[k] = -1, k
		for h := range m.Spokes(p.order[k]) {
			for j := p.row[m.To(h)]; j < k && seen[j] != k; j = p.parent[j] {
				if p.parent[j] < 0 {
					p.parent[j] = k
				}
				p.first[j+1]++
				seen[j] = k
			}
		}
	}
	for j := range n {
		p.first[j+1] += p.first[j]
	}
	return p
}

// dissect reorders part into two halves and, last, the vertices that separate them.
// lower is scratch space, all false on entry and on return.
func dissect(m *mesh.Mesh, part []mesh.Vertex, lower []bool) {
	if len(part) <= 8 {
		return
	}
	a := longestAxis(m, part)
	slices.SortFunc(part, func(v, w mesh.Vertex) int { return cmp.Compare(m.Points[v][a], m.Points[w][a]) })
	half := len(part) / 2
	for _, v := range part[:half] {
		lower[v] = true
	}
	end := len(part)
	for i := end - 1; i >= half; i-- {
		for h := range m.Spokes(part[i]) {
			if lower[m.To(h)] {
				end--
				part[i], part[end] = part[end], part[i]
				break
			}
		}
	}
	for _, v := range part[:half] {
		lower[v] = false
	}
	dissect(m, part[:half], lower)
	dissect(m, part[half:end], lower)
}

func longestAxis(m *mesh.Mesh, part []mesh.Vertex) mesh.Axis {
	var sum, squares mesh.Vec
	for _, v := range part {
		sum, squares = sum.Add(m.Points[v]), squares.Add(times(m.Points[v], m.Points[v]))
	}
	return mesh.NearestLabel(squares.Sub(times(sum, sum).Scale(1 / float64(len(part))))).Axis()
}

func times(a, b mesh.Vec) mesh.Vec { return mesh.Vec{a[0] * b[0], a[1] * b[1], a[2] * b[2]} }

// subtractProduct is the inner loop. Written by element, it keeps its operands in registers.
func subtractProduct(to, a *mesh.Vec, x, y, z float64) {
	to[0] -= a[0] * x
	to[1] -= a[1] * y
	to[2] -= a[2] * z
}

// Factor is a factorised system. Several goroutines may solve with it at once.
type Factor struct {
	order   []mesh.Vertex
	first   []int32
	vertex  []mesh.Vertex // the row of each entry of L
	value   []mesh.Vec
	inverse []mesh.Vec // of D
}

// Factor factorises mass·x(v) + Σ w·(x(v) - x(neighbour)), where an edge's w is the sum of weight
// over its two halves. The mass and the weights must be positive. It fails only if ctx ends.
func (p *Pattern) Factor(ctx context.Context, mass float64, weight func(mesh.HalfEdge) mesh.Vec) (*Factor, error) {
	m, n := p.mesh, len(p.order)
	f := &Factor{
		order: p.order, first: p.first, inverse: make([]mesh.Vec, n),
		vertex: make([]mesh.Vertex, p.first[n]), value: make([]mesh.Vec, p.first[n]),
	}
	end, seen, stack := slices.Clone(p.first), make([]int32, n), make([]int32, n)
	y := make([]mesh.Vec, n)
	for k := range int32(n) {
		if k%64 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		d, top := mesh.Vec{mass, mass, mass}, n
		seen[k] = k
		for h := range m.Spokes(p.order[k]) {
			w := weight(h).Add(weight(m.Twin(h)))
			d = d.Add(w)
			if j := p.row[m.To(h)]; j < k {
				y[m.To(h)] = y[m.To(h)].Sub(w)
				top = p.climb(j, k, seen, stack[:top])
			}
		}
		for _, j := range stack[top:] {
			yj := y[p.order[j]]
			y[p.order[j]] = mesh.Vec{}
			f.scatter(y, p.first[j], end[j], yj)
			l := times(yj, f.inverse[j])
			d = d.Sub(times(l, yj))
			f.vertex[end[j]], f.value[end[j]] = p.order[k], l
			end[j]++
		}
		f.inverse[k] = mesh.Vec{1 / d[0], 1 / d[1], 1 / d[2]}
	}
	return f, nil
}

// climb puts the ancestors of j that row k has not seen at the end of free, and returns their start.
func (p *Pattern) climb(j, k int32, seen, free []int32) int {
	n := 0
	for ; seen[j] != k; j = p.parent[j] {
		free[n], seen[j] = j, k
		n++
	}
	copy(free[len(free)-n:], free[:n])
	return len(free) - n
}

func (f *Factor) scatter(y []mesh.Vec, from, to int32, by mesh.Vec) {
	values := f.value[from:to]
	for i, v := range f.vertex[from:to] {
		subtractProduct(&y[v], &values[i], by[0], by[1], by[2])
	}
}

// Solve replaces the right-hand side x, one entry per vertex, by the solution.
func (f *Factor) Solve(x []mesh.Vec) {
	for j, v := range f.order {
		f.scatter(x, f.first[j], f.first[j+1], x[v])
	}
	for j, v := range slices.Backward(f.order) {
		a, b, c := x[v][0]*f.inverse[j][0], x[v][1]*f.inverse[j][1], x[v][2]*f.inverse[j][2]
		values := f.value[f.first[j]:f.first[j+1]]
		for i, w := range f.vertex[f.first[j]:f.first[j+1]] {
			l, xw := &values[i], &x[w]
			a, b, c = a-l[0]*xw[0], b-l[1]*xw[1], c-l[2]*xw[2]
		}
		x[v] = mesh.Vec{a, b, c}
	}
}
