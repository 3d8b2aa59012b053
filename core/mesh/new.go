package mesh

import (
	"errors"
	"fmt"
	"math"
)

// ErrNotManifold is wrapped by every error of New.
var ErrNotManifold = errors.New("not one closed, oriented surface")

func defect(what string) error { return fmt.Errorf("%w: %s", ErrNotManifold, what) }

// New links triangles into a mesh, and keeps both slices. It repairs nothing: unless they form one
// closed, oriented manifold that uses every point, the error names the first fault and its place.
func New(points []Vec, triangles [][3]Vertex) (*Mesh, error) {
	m := &Mesh{Points: points, Triangles: triangles}
	for _, step := range []func() error{m.checkElements, m.link, m.checkConnected} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func (m *Mesh) checkElements() error {
	if len(m.Triangles) < 4 {
		return defect(fmt.Sprintf("it has %d triangles, and a solid needs at least 4", len(m.Triangles)))
	}
	for v, p := range m.Points {
		if sum := p[0] + p[1] + p[2]; math.IsNaN(sum) || math.IsInf(sum, 0) {
			return defect(fmt.Sprintf("vertex %d has a coordinate that is not a finite number", v))
		}
	}
	for f, t := range m.Triangles {
		for k, v := range t {
			if v < 0 || int(v) >= len(m.Points) {
				return defect(fmt.Sprintf("triangle %d names vertex %d of %d", f, v, len(m.Points)))
			}
			if v == t[(k+1)%3] {
				return defect(fmt.Sprintf("triangle %d repeats vertex %d", f, v))
			}
		}
	}
	return nil
}

// sortedBy returns the half-edges in a stable order of a vertex key, in linear time.
func (m *Mesh) sortedBy(edges []HalfEdge, key func(HalfEdge) Vertex) []HalfEdge {
	next := make([]int32, len(m.Points)+1)
	for _, h := range edges {
		next[key(h)+1]++
	}
	for v := range m.Points {
		next[v+1] += next[v]
	}
	sorted := make([]HalfEdge, len(edges))
	for _, h := range edges {
		v := key(h)
		sorted[next[v]] = h
		next[v]++
	}
	return sorted
}

func (m *Mesh) link() error {
	low := func(h HalfEdge) Vertex { return min(m.From(h), m.From(h.Next())) }
	high := func(h HalfEdge) Vertex { return max(m.From(h), m.From(h.Next())) }
	m.twin = make([]HalfEdge, 3*len(m.Triangles))
	for h := range m.twin {
		m.twin[h] = HalfEdge(h)
	}
	edges := m.sortedBy(m.sortedBy(m.twin, high), low)
	for len(edges) > 0 {
		h, n := edges[0], 1
		for n < len(edges) && low(edges[n]) == low(h) && high(edges[n]) == high(h) {
			n++
		}
		if n != 2 || m.From(h) == m.From(edges[1]) {
			return edgeDefect(n, m.Points[low(h)].Lerp(m.Points[high(h)], 0.5))
		}
		m.twin[h], m.twin[edges[1]] = edges[1], h
		edges = edges[2:]
	}
	return m.linkVertices()
}

func edgeDefect(triangles int, at Vec) error {
	switch triangles {
	case 1:
		return defect(fmt.Sprintf("it has a hole at %.6g", at))
	case 2:
		return defect(fmt.Sprintf("two triangles have opposite winding at %.6g", at))
	}
	return defect(fmt.Sprintf("%d triangles share a non-manifold edge at %.6g", triangles, at))
}

func (m *Mesh) linkVertices() error {
	m.out = make([]HalfEdge, len(m.Points))
	valence := make([]int32, len(m.Points))
	for h := range HalfEdge(len(m.twin)) {
		m.out[m.From(h)] = h
		valence[m.From(h)]++
	}
	for v, left := range valence {
		if left == 0 {
			return defect(fmt.Sprintf("no triangle uses vertex %d", v))
		}
		for range m.Spokes(Vertex(v)) {
			left--
		}
		if left != 0 {
			return defect(fmt.Sprintf("two sheets are pinched together at %.6g", m.Points[v]))
		}
	}
	return nil
}

func (m *Mesh) checkConnected() error {
	seen := make([]bool, len(m.Points))
	seen[0] = true
	for stack := []Vertex{0}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for h := range m.Spokes(v) {
			if w := m.To(h); !seen[w] {
				seen[w] = true
				stack = append(stack, w)
			}
		}
	}
	for v, reached := range seen {
		if !reached {
			return defect(fmt.Sprintf("it has separate bodies, one of them at %.6g", m.Points[v]))
		}
	}
	return nil
}
