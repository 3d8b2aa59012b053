package polygon

import (
	"cmp"
	"math"
	"slices"

	"loopcube/core/mesh"
)

// Encloses reports whether p, seen along the ring's normal, lies inside the ring.
func Encloses(points []mesh.Vec, ring []mesh.Vertex, p mesh.Vec) bool {
	view := newPlane(p, Normal(points, ring))
	inside := false
	a := view.project(points[ring[len(ring)-1]])
	for _, v := range ring {
		b := view.project(points[v])
		if (a.y > 0) != (b.y > 0) && (a.cross(b) > 0) == (b.y > a.y) {
			inside = !inside
		}
		a = b
	}
	return inside
}

// Keyhole joins inner rings, which wind the other way, to the ring around them by slits, and
// returns one ring for Cut. It returns nil if it finds no place for a slit.
func (c *Cutter) Keyhole(outer []mesh.Vertex, inner [][]mesh.Vertex) []mesh.Vertex {
	view := newPlane(c.points[outer[0]], Normal(c.points, outer))
	at := func(v mesh.Vertex) point { return view.project(c.points[v]) }
	// Taken from right to left, each ring's rightmost corner sees some corner of what is joined so far.
	rings := make([][]mesh.Vertex, len(inner))
	for i, ring := range inner {
		first := 0
		for k, v := range ring {
			if at(v).x > at(ring[first]).x {
				first = k
			}
		}
		rings[i] = slices.Concat(ring[first:], ring[:first+1])
	}
	slices.SortStableFunc(rings, func(a, b []mesh.Vertex) int { return cmp.Compare(at(b[0]).x, at(a[0]).x) })
	for _, ring := range rings {
		c.flat = c.flat[:0]
		for _, v := range outer {
			c.flat = append(c.flat, at(v))
		}
		k := c.nearestVisible(at(ring[0]))
		if k < 0 {
			return nil
		}
		outer = slices.Concat(outer[:k+1], ring, outer[k:])
	}
	return outer
}

// nearestVisible returns the nearest corner of c.flat that p sees on its right, or -1.
func (c *Cutter) nearestVisible(p point) int {
	best, least := -1, math.Inf(1)
	for k, q := range c.flat {
		if d := q.sub(p); d.x > 0 && d.dot(d) < least && !c.Exhausted() && c.sees(k, p) {
			best, least = k, d.dot(d)
		}
	}
	return best
}

func (c *Cutter) sees(k int, p point) bool {
	n := len(c.flat)
	before, q, after := c.flat[(k+n-1)%n], c.flat[k], c.flat[(k+1)%n]
	left := side(q, after, p) > 0
	if other := side(q, before, p) < 0; side(q, after, before) > 0 {
		left = left && other
	} else {
		left = left || other
	}
	if !left {
		return false
	}
	c.work -= n
	for i, a := range c.flat {
		b := c.flat[(i+1)%n]
		if a != q && b != q && side(p, q, a) != side(p, q, b) && side(a, b, p) != side(a, b, q) {
			return false
		}
	}
	return true
}
