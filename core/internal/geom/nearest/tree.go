package nearest

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/base/sets"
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
		faces = sets.NewOf[mesh.Face](len(s.Triangles))
	}
	t := &Tree{surface: s, items: make([]item, len(faces)), nodes: make([]node, 0, len(faces))}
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
	const leaf, shared = 4, 8000 // triangles: the most in a leaf, and the fewest that are worth a second goroutine
	const sharedPart = 3         // nor are fewer than this part of all, since each fork copies half its nodes
	n := node{lo: t.items[first].lo, hi: t.items[first].hi, first: first, last: last}
	for i := first; i < last; i++ {
		it := &t.items[i]
		for k := range 3 {
			if it.lo[k] < n.lo[k] {
				n.lo[k] = it.lo[k]
			}
			if it.hi[k] > n.hi[k] {
				n.hi[k] = it.hi[k]
			}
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
	if last-first < max(shared, len(t.items)/sharedPart) {
		t.split(first, middle)
		t.nodes[self].right = len(t.nodes)
		t.split(middle, last)
		return
	}
	right := Tree{items: t.items, nodes: make([]node, 0, last-middle)}
	var group sync.WaitGroup
	group.Go(func() { right.split(middle, last) })
	t.split(first, middle)
	group.Wait()
	offset := len(t.nodes)
	t.nodes[self].right = offset
	for _, n := range right.nodes {
		if n.right > 0 {
			n.right += offset
		}
		t.nodes = append(t.nodes, n)
	}
}

// Closest returns the point of the indexed triangles that is closest to p.
func (t *Tree) Closest(p r3.Vec) Hit {
	best := Hit{Face: t.items[0].face, Square: math.Inf(1)}
	t.search(0, p, &best)
	return best
}

// Within reports whether some triangle is nearer to p than the root of square. It looks at hint first, and
// leaves the triangle that it found there.
func (t *Tree) Within(p r3.Vec, square float64, hint *mesh.Face) bool {
	if t.surface.On(*hint, p).Square < square {
		return true
	}
	return t.within(0, p, square, hint)
}

func (t *Tree) within(i int, p r3.Vec, square float64, found *mesh.Face) bool {
	n := &t.nodes[i]
	if n.right == 0 {
		for k := n.first; k < n.last; k++ {
			if it := &t.items[k]; toBox(&it.lo, &it.hi, p) < square && t.surface.On(it.face, p).Square < square {
				*found = it.face
				return true
			}
		}
		return false
	}
	near, far, toNear, toFar := t.children(i, p)
	return toNear < square && t.within(near, p, square, found) || toFar < square && t.within(far, p, square, found)
}

// children returns those of a node, the one nearer to p first, and their squared distances.
func (t *Tree) children(i int, p r3.Vec) (near, far int, toNear, toFar float64) {
	near, far = i+1, t.nodes[i].right
	toNear, toFar = toBox(&t.nodes[near].lo, &t.nodes[near].hi, p), toBox(&t.nodes[far].lo, &t.nodes[far].hi, p)
	if toFar < toNear {
		return far, near, toFar, toNear
	}
	return near, far, toNear, toFar
}

// Visit calls f for every triangle whose box meets the given one.
func (t *Tree) Visit(lo, hi mesh.Vec, f func(mesh.Face)) { t.visit(0, &lo, &hi, f) }

func (t *Tree) visit(i int, lo, hi *mesh.Vec, f func(mesh.Face)) {
	meets := func(from, to *mesh.Vec) bool {
		return from[0] <= hi[0] && lo[0] <= to[0] && from[1] <= hi[1] && lo[1] <= to[1] && from[2] <= hi[2] && lo[2] <= to[2]
	}
	switch n := &t.nodes[i]; {
	case !meets(&n.lo, &n.hi):
	case n.right == 0:
		for k := n.first; k < n.last; k++ {
			if it := &t.items[k]; meets(&it.lo, &it.hi) {
				f(it.face)
			}
		}
	default:
		t.visit(i+1, lo, hi, f)
		t.visit(n.right, lo, hi, f)
	}
}

func (t *Tree) search(i int, p r3.Vec, best *Hit) {
	n := &t.nodes[i]
	if n.right == 0 {
		for k := n.first; k < n.last; k++ {
			if it := &t.items[k]; toBox(&it.lo, &it.hi, p) < best.Square {
				t.surface.try(best, it.face, p)
			}
		}
		return
	}
	near, far, toNear, toFar := t.children(i, p)
	if toNear < best.Square {
		t.search(near, p, best)
	}
	if toFar < best.Square {
		t.search(far, p, best)
	}
}

// toBox returns the squared distance from p to a box.
func toBox(lo, hi *mesh.Vec, p r3.Vec) float64 {
	x, y, z := outside(p.X, lo[0], hi[0]), outside(p.Y, lo[1], hi[1]), outside(p.Z, lo[2], hi[2])
	return x*x + y*y + z*z
}

// outside returns the distance from x to an interval. It spares the care that max takes over NaN.
func outside(x, lo, hi float64) float64 {
	below, above := lo-x, x-hi
	return (below + math.Abs(below) + above + math.Abs(above)) / 2
}
