package nearest

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/mesh"
)

// Tree is a hierarchy of boxes around triangles. Their points must stay put while it is used.
type Tree struct {
	surface Surface
	items   []item
	nodes   []node
}

type item struct {
	face   mesh.Face
	lo, hi mesh.Vec
}

// node holds items[first:last]. Its children, if right > 0, are the next node and nodes[right].
type node struct {
	lo, hi             mesh.Vec
	first, last, right int
}

// NewTree indexes the given faces of s, or all if they are nil.
func NewTree(s Surface, faces []mesh.Face) *Tree {
	if faces == nil {
		for f := range s.Triangles {
			faces = append(faces, mesh.Face(f))
		}
	}
	t := &Tree{surface: s, items: make([]item, len(faces))}
	for i, f := range faces {
		it, corners := &t.items[i], s.Triangles[f]
		it.face = f
		for k := range 3 {
			a, b, c := s.Points[3*int(corners[0])+k], s.Points[3*int(corners[1])+k], s.Points[3*int(corners[2])+k]
			it.lo[k], it.hi[k] = min(a, b, c), max(a, b, c)
		}
	}
	t.split(0, len(faces))
	return t
}

func (t *Tree) split(first, last int) {
	const leaf = 4
	n := node{lo: t.items[first].lo, hi: t.items[first].hi, first: first, last: last}
	for i := first; i < last; i++ {
		for k := range 3 {
			n.lo[k], n.hi[k] = min(n.lo[k], t.items[i].lo[k]), max(n.hi[k], t.items[i].hi[k])
		}
	}
	self := len(t.nodes)
	t.nodes = append(t.nodes, n)
	if last-first <= leaf {
		return
	}
	a, middle := mesh.NearestLabel(n.hi.Sub(n.lo)).Axis(), first
	for i := first; i < last; i++ {
		if t.items[i].lo[a]+t.items[i].hi[a] < n.lo[a]+n.hi[a] {
			t.items[i], t.items[middle] = t.items[middle], t.items[i]
			middle++
		}
	}
	if middle == first || middle == last {
		middle = (first + last) / 2
	}
	t.split(first, middle)
	t.nodes[self].right = len(t.nodes)
	t.split(middle, last)
}

// Closest returns the point of the indexed triangles that is closest to p.
func (t *Tree) Closest(p r3.Vec) Hit {
	best := Hit{Face: t.items[0].face, Square: math.Inf(1)}
	t.search(0, p, &best)
	return best
}

func (t *Tree) search(i int, p r3.Vec, best *Hit) {
	n := &t.nodes[i]
	if n.right == 0 {
		for k := n.first; k < n.last; k++ {
			t.surface.try(best, t.items[k].face, p)
		}
		return
	}
	near, far := i+1, n.right
	toNear, toFar := t.nodes[near].square(p), t.nodes[far].square(p)
	if toFar < toNear {
		near, far, toNear, toFar = far, near, toFar, toNear
	}
	if toNear < best.Square {
		t.search(near, p, best)
	}
	if toFar < best.Square {
		t.search(far, p, best)
	}
}

func (n *node) square(p r3.Vec) float64 {
	x := max(n.lo[0]-p.X, p.X-n.hi[0], 0)
	y := max(n.lo[1]-p.Y, p.Y-n.hi[1], 0)
	z := max(n.lo[2]-p.Z, p.Z-n.hi[2], 0)
	return x*x + y*y + z*z
}
