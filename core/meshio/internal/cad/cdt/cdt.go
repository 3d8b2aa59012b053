// Package cdt keeps a constrained Delaunay triangulation of a plane region, under a metric that may vary
// from point to point. Points lie on an integer grid, so that no rounding can fold a triangle.
package cdt

import "math"

// Span is the side of the grid, which starts at 0. Nodes may lie half a span outside it. With the frame
// round them, a cross product fits into 63 bits.
const Span = 1 << 28

// Point is a place on the grid.
type Point struct{ X, Y int64 }

// Midpoint returns the grid point halfway between two.
func Midpoint(a, b Point) Point { return Point{(a.X + b.X) / 2, (a.Y + b.Y) / 2} }

// turn is positive if c is to the left of the line from a to b.
func turn(a, b, c Point) int64 { return (b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X) }

// Node is a corner of triangles.
type Node struct {
	Point
	Metric Metric
	corner int // one that is at this node
}

// Triangulation covers a frame round the grid. Corner c belongs to triangle c/3, and also stands for the
// edge from it to the next corner, counter-clockwise.
type Triangulation struct {
	Nodes []Node // the first Frame of them are the frame's

	node   []int  // per corner
	twin   []int  // per corner, the same edge in the neighbour; -1 on the frame
	walls  []int8 // per corner, how often its edge is a piece of the boundary
	inside []bool // per triangle; set by Enclose
	recent int    // the corner at which the next search starts
	steps  uint32 // state of the search's random choices
}

// Frame is the number of nodes that a new triangulation has.
const Frame = 3

// New returns an empty triangulation.
func New() *Triangulation {
	t := &Triangulation{node: []int{0, 1, 2}, twin: []int{-1, -1, -1}, walls: make([]int8, 3), inside: make([]bool, 1)}
	for c, p := range []Point{{-Span, -Span}, {5 * Span, -Span}, {-Span, 5 * Span}} {
		t.Nodes = append(t.Nodes, Node{Point: p, corner: c})
	}
	return t
}

func next(c int) int     { return c - c%3 + (c+1)%3 }
func previous(c int) int { return c - c%3 + (c+2)%3 }

func (t *Triangulation) at(c int) Point { return t.Nodes[t.node[c]].Point }

// Len returns the number of triangles, inside the boundary or not.
func (t *Triangulation) Len() int { return len(t.inside) }

// Triangle returns the nodes of a triangle, and whether it is inside the boundary.
func (t *Triangulation) Triangle(i int) (nodes [3]int, inside bool) {
	return [3]int(t.node[3*i:]), t.inside[i]
}

// IsWall reports whether a corner's edge is on the boundary.
func (t *Triangulation) IsWall(c int) bool { return t.walls[c] > 0 }

// Neighbour returns the triangle beyond a corner's edge.
func (t *Triangulation) Neighbour(c int) int { return t.twin[c] / 3 }

// Quad returns the ends of a corner's edge, then the nodes to its left and to its right.
func (t *Triangulation) Quad(c int) [4]int {
	return [4]int{t.node[c], t.node[next(c)], t.node[previous(c)], t.node[previous(t.twin[c])]}
}

// locate returns a corner of the triangle that holds p. Its random choices keep the walk from circling.
func (t *Triangulation) locate(p Point) int {
	c := t.recent
	for tried := 0; tried < 3; {
		if turn(t.at(c), t.at(next(c)), p) >= 0 {
			c, tried = next(c), tried+1
			continue
		}
		t.steps = t.steps*1664525 + 1013904223
		c, tried = t.twin[c], 0
		c = c - c%3 + int(t.steps>>16)%3
	}
	t.recent = c
	return c
}

// outer is what lies beyond an edge.
type outer struct {
	twin  int
	walls int8
}

func (t *Triangulation) beyond(c int) outer { return outer{t.twin[c], t.walls[c]} }

func (t *Triangulation) link(c int, o outer) {
	if t.twin[c], t.walls[c] = o.twin, o.walls; o.twin >= 0 {
		t.twin[o.twin], t.walls[o.twin] = c, o.walls
	}
}

// set gives a triangle its nodes, and returns its first corner.
func (t *Triangulation) set(triangle int, nodes ...int) int {
	for k, n := range nodes {
		t.node[3*triangle+k], t.Nodes[n].corner = n, 3*triangle+k
	}
	return 3 * triangle
}

// Insert adds a node, and returns its index. It adds none, and returns false, if the
// place is taken by a node or a wall.
func (t *Triangulation) Insert(p Point, m Metric) (int, bool) {
	c := t.locate(p)
	rim, free := []int{c, next(c), previous(c)}, []int{c / 3}
	for _, e := range rim {
		if t.at(e) == p {
			return t.node[e], false
		}
	}
	for _, e := range rim {
		if turn(t.at(e), t.at(next(e)), p) != 0 {
			continue
		}
		if t.IsWall(e) {
			return t.node[e], false
		}
		o := t.twin[e]
		rim, free = []int{next(e), previous(e), next(o), previous(o)}, append(free, o/3)
		break
	}
	free = append(free, t.Len(), t.Len()+1)
	t.inside = append(t.inside, t.inside[c/3], t.inside[c/3])
	t.node, t.twin, t.walls = append(t.node, make([]int, 6)...), append(t.twin, make([]int, 6)...), append(t.walls, make([]int8, 6)...)
	t.Nodes = append(t.Nodes, Node{Point: p, Metric: m})
	var from [4]int
	var outside [4]outer
	for k, e := range rim {
		from[k], outside[k] = t.node[e], t.beyond(e)
	}
	for k := range rim {
		after := (k + 1) % len(rim)
		rim[k] = t.set(free[k], from[k], from[after], len(t.Nodes)-1)
		t.link(rim[k], outside[k])
		t.link(rim[k]+1, outer{twin: 3*free[after] + 2})
	}
	// Each flip gives the new node one more edge, so this ends under any metric.
	for len(rim) > 0 {
		e := rim[len(rim)-1]
		if rim = rim[:len(rim)-1]; t.CanFlip(e) && !t.delaunay(e) {
			left, right := t.Flip(e)
			rim = append(rim, left+1, right+2)
		}
	}
	return len(t.Nodes) - 1, true
}

// CanFlip reports whether a corner's edge is no wall, and the diagonal of a convex quadrilateral.
func (t *Triangulation) CanFlip(c int) bool {
	if t.twin[c] < 0 || t.IsWall(c) {
		return false
	}
	a, b, left, right := t.at(c), t.at(next(c)), t.at(previous(c)), t.at(previous(t.twin[c]))
	return turn(left, a, right) > 0 && turn(right, b, left) > 0
}

// Flip replaces an edge for which CanFlip holds by the other diagonal. It returns the first corners of the
// triangles (left, a, right) and (b, left, right), in the terms of Quad.
func (t *Triangulation) Flip(c int) (int, int) {
	o, q := t.twin[c], t.Quad(c)
	bLeft, leftA, aRight, rightB := t.beyond(next(c)), t.beyond(previous(c)), t.beyond(next(o)), t.beyond(previous(o))
	first, second := t.set(c/3, q[2], q[0], q[3]), t.set(o/3, q[1], q[2], q[3])
	t.link(first, leftA)
	t.link(first+1, aRight)
	t.link(first+2, outer{twin: second + 1})
	t.link(second, bLeft)
	t.link(second+2, rightB)
	return first, second
}

// delaunay reports whether the angles that face an edge sum to no more than half a turn, in the mean metric
// of the four nodes. Four points on a circle keep the diagonal that they have.
func (t *Triangulation) delaunay(c int) bool {
	const rounding = 1e-6
	q := t.Quad(c)
	m := t.Mean(q[:]...)
	a, b, left, right := t.Nodes[q[0]].Point, t.Nodes[q[1]].Point, t.Nodes[q[2]].Point, t.Nodes[q[3]].Point
	cotLeft, cotRight := m.dot(left, a, b)/float64(turn(a, b, left)), m.dot(right, a, b)/float64(turn(b, a, right))
	return !(cotLeft+cotRight < -rounding*math.Sqrt(m.determinant()))
}

// Relax flips edges inside the boundary until they are Delaunay. A varying metric can make flips circle,
// so the sweeps are bounded.
func (t *Triangulation) Relax() {
	const maxSweeps = 30
	for sweep, flipped := 0, true; flipped && sweep < maxSweeps; sweep++ {
		flipped = false
		for c := range t.node {
			if t.inside[c/3] && c < t.twin[c] && t.CanFlip(c) && !t.delaunay(c) {
				t.Flip(c)
				flipped = true
			}
		}
	}
}
