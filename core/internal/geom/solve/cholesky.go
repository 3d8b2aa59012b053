// Package solve holds the numerical methods that the surface map and the hex mesh share.
package solve

import (
	"context"
	"slices"
)

// Link is a spring between two unknowns. A negative index stands for a fixed value.
type Link struct{ A, B int32 }

// Laplacian factors the matrix of a network of springs as L·D·Lᵀ. The pattern is analysed once, and
// can then be factored with any weights that make the matrix positive definite.
type Laplacian struct {
	place  []int32 // per unknown, its position in the order of elimination
	rows   [][]entry
	links  []Link
	parent []int32 // elimination tree
	start  []int   // column j of L is index[start[j]:start[j+1]], ascending
	index  []int32
	value  []float64
	pivot  []float64
	work   []float64
}

// entry is a spring to an unknown that is eliminated earlier.
type entry struct{ column, link int32 }

// NewLaplacian analyses a network of n unknowns. Those from hubs on are eliminated last, so they may
// have many links, and Solve can hold them at zero.
func NewLaplacian(n, hubs int, links []Link) *Laplacian {
	l := &Laplacian{
		place: dissect(n, hubs, links), links: links, rows: make([][]entry, n),
		parent: make([]int32, n), start: make([]int, n+1), pivot: make([]float64, n), work: make([]float64, n),
	}
	for i, k := range links {
		if k.A >= 0 && k.B >= 0 && k.A != k.B {
			a, b := l.place[k.A], l.place[k.B]
			l.rows[max(a, b)] = append(l.rows[max(a, b)], entry{min(a, b), int32(i)})
		}
	}
	seen := make([]int32, n)
	for k := range int32(n) {
		l.parent[k], seen[k] = -1, k
		for _, e := range l.rows[k] {
			for i := e.column; seen[i] != k; i = l.parent[i] {
				if l.parent[i] < 0 {
					l.parent[i] = k
				}
				l.start[i+1]++
				seen[i] = k
			}
		}
	}
	for k := range n {
		l.start[k+1] += l.start[k]
	}
	l.index, l.value = make([]int32, l.start[n]), make([]float64, l.start[n])
	return l
}

// Factor takes one weight per link, and computes L a row at a time.
func (l *Laplacian) Factor(weights []float64) { l.FactorContext(context.Background(), weights) }

// FactorContext is Factor that gives up when ctx ends. Solve then gives nonsense.
func (l *Laplacian) FactorContext(ctx context.Context, weights []float64) {
	clear(l.pivot)
	for i, k := range l.links {
		for _, end := range [2]int32{k.A, k.B} {
			if end >= 0 && k.A != k.B {
				l.pivot[l.place[end]] += weights[i]
			}
		}
	}
	n, y := len(l.pivot), l.work
	clear(y)
	end, seen, stack := slices.Clone(l.start), make([]int32, n), make([]int32, n)
	for k := range int32(n) {
		if k%256 == 0 && ctx.Err() != nil {
			return
		}
		top := n
		seen[k] = k
		for _, e := range l.rows[k] {
			y[e.column] -= weights[e.link]
			depth := 0
			for i := e.column; seen[i] != k; i = l.parent[i] {
				stack[depth], seen[i] = i, k
				depth++
			}
			top -= depth
			copy(stack[top:], stack[:depth])
		}
		d := l.pivot[k]
		for _, i := range stack[top:] {
			yi, values := y[i], l.value[l.start[i]:end[i]]
			y[i] = 0
			for p, row := range l.index[l.start[i]:end[i]] {
				y[row] -= values[p] * yi
			}
			l.index[end[i]], l.value[end[i]] = k, yi/l.pivot[i]
			d -= yi * l.value[end[i]]
			end[i]++
		}
		// Cancellation must not leave a pivot at or below zero.
		l.pivot[k] = max(d, 1e-13*l.pivot[k], 1e-100)
	}
}

// Solve replaces the forces in x by the displacements they cause. If x leaves out the hubs, they are
// held at zero.
func (l *Laplacian) Solve(x []float64) {
	y := l.work
	clear(y)
	for i, v := range x {
		y[l.place[i]] = v
	}
	for j := range x {
		yj, values := y[j], l.value[l.start[j]:l.start[j+1]]
		for p, row := range l.index[l.start[j]:l.start[j+1]] {
			y[row] -= values[p] * yj
		}
	}
	clear(y[len(x):])
	for j := len(x) - 1; j >= 0; j-- {
		yj, values := y[j]/l.pivot[j], l.value[l.start[j]:l.start[j+1]]
		for p, row := range l.index[l.start[j]:l.start[j+1]] {
			yj -= values[p] * y[row]
		}
		y[j] = yj
	}
	for i := range x {
		x[i] = y[l.place[i]]
	}
}
