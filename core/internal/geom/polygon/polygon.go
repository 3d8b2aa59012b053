// Package polygon cuts nearly flat polygons in space into triangles.
package polygon

import (
	"math"

	"loopcube/core/mesh"
)

// straight is the sine below which a corner counts as no corner. It is above the rounding of
// single precision, so that a vertex in the middle of a side never becomes the tip of a sliver.
const straight = 1e-5

// Normal returns the polygon's normal, as long as twice its area.
func Normal(points []mesh.Vec, ring []mesh.Vertex) mesh.Vec {
	var sum mesh.Vec
	origin := points[ring[0]]
	for k := 2; k < len(ring); k++ {
		sum = sum.Add(points[ring[k-1]].Sub(origin).Cross(points[ring[k]].Sub(origin)))
	}
	return sum
}

type point struct{ x, y float64 }

func (p point) sub(q point) point     { return point{p.x - q.x, p.y - q.y} }
func (p point) dot(q point) float64   { return p.x*q.x + p.y*q.y }
func (p point) cross(q point) float64 { return p.x*q.y - p.y*q.x }

// side is 1 if c is clearly left of the line from a to b, -1 if clearly right, and 0 otherwise.
func side(a, b, c point) int {
	u, v := b.sub(a), c.sub(a)
	switch area := u.cross(v); {
	case area*area <= straight*straight*u.dot(u)*v.dot(v):
		return 0
	case area > 0:
		return 1
	}
	return -1
}

// plane views space along a normal, so that a ring around the normal runs counter-clockwise.
type plane struct{ origin, u, v mesh.Vec }

func newPlane(origin, normal mesh.Vec) plane {
	n, other := normal.Unit(), mesh.Vec{1, 0, 0}
	if math.Abs(n[0]) > 0.7 {
		other = mesh.Vec{0, 1, 0}
	}
	u := other.Cross(n).Unit()
	return plane{origin, u, n.Cross(u)}
}

func (p plane) project(q mesh.Vec) point {
	q = q.Sub(p.origin)
	return point{q.Dot(p.u), q.Dot(p.v)}
}

// Cutter triangulates polygons over one set of points, within a bound on the total work.
type Cutter struct {
	points []mesh.Vec
	work   int // point-in-triangle tests left

	flat       []point
	prev, next []int
	concave    []int // the corners that can lie inside an ear
}

// NewCutter returns a Cutter that is exhausted after a few seconds of work on concave polygons.
func NewCutter(points []mesh.Vec) *Cutter {
	return &Cutter{points: points, work: 5e8 + 100*len(points)}
}

// Exhausted reports whether the work bound was reached, so that some polygons may be folded.
func (c *Cutter) Exhausted() bool { return c.work < 0 }

// Cut appends len(ring)-2 triangles with the ring's winding. It makes a fan from the first corner
// where that does not fold, as other tools do. The ring may touch itself, as a keyhole does.
// If it crosses itself the triangles overlap, and simple is false.
func (c *Cutter) Cut(triangles [][3]mesh.Vertex, ring []mesh.Vertex) (_ [][3]mesh.Vertex, simple bool) {
	view := newPlane(c.points[ring[0]], Normal(c.points, ring))
	c.flat = c.flat[:0]
	for _, v := range ring {
		c.flat = append(c.flat, view.project(c.points[v]))
	}
	if !c.fans() {
		return c.clipEars(triangles, ring)
	}
	for k := 2; k < len(ring); k++ {
		triangles = append(triangles, [3]mesh.Vertex{ring[0], ring[k-1], ring[k]})
	}
	return triangles, true
}

func (c *Cutter) fans() bool {
	for k := 2; k < len(c.flat); k++ {
		if side(c.flat[k-1], c.flat[k], c.flat[0]) <= 0 {
			return false
		}
	}
	return true
}

func (c *Cutter) convex(k int) bool { return side(c.flat[k], c.flat[c.next[k]], c.flat[c.prev[k]]) > 0 }

func (c *Cutter) clipEars(triangles [][3]mesh.Vertex, ring []mesh.Vertex) ([][3]mesh.Vertex, bool) {
	n := len(ring)
	c.prev, c.next, c.concave = c.prev[:0], c.next[:0], c.concave[:0]
	for k := range n {
		c.prev, c.next = append(c.prev, (k+n-1)%n), append(c.next, (k+1)%n)
		if !c.convex(k) {
			c.concave = append(c.concave, k)
		}
	}
	simple := true
	for k, tried := 1, 0; n > 2; {
		a, b := c.prev[k], c.next[k]
		if !c.isEar(k) && tried < n && !c.Exhausted() {
			k, tried = b, tried+1
			continue
		}
		simple = simple && tried < n && !c.Exhausted()
		triangles = append(triangles, [3]mesh.Vertex{ring[a], ring[k], ring[b]})
		c.next[a], c.prev[b], c.next[k] = b, a, -1
		k, tried, n = c.next[b], 0, n-1 // skipping a corner avoids fans of slivers
	}
	return triangles, simple
}

func (c *Cutter) isEar(k int) bool {
	if c.work--; c.Exhausted() || !c.convex(k) {
		return false
	}
	a, tip, b := c.flat[c.prev[k]], c.flat[k], c.flat[c.next[k]]
	c.work -= len(c.concave)
	for _, other := range c.concave {
		p := c.flat[other]
		if c.next[other] < 0 || p == a || p == tip || p == b {
			continue
		}
		if side(b, a, p) >= 0 && tip.sub(a).cross(p.sub(a)) >= 0 && b.sub(tip).cross(p.sub(tip)) >= 0 {
			return false
		}
	}
	return true
}
