package cdt

import (
	"math"
	"slices"
)

// Metric measures a step (x, y) as the root of XX·x² + 2·XY·x·y + YY·y².
type Metric struct{ XX, XY, YY float64 }

// Length measures a step.
func (m Metric) Length(x, y float64) float64 { return math.Sqrt(max(m.XX*x*x+2*m.XY*x*y+m.YY*y*y, 0)) }

// Distance measures the step between two points.
func (m Metric) Distance(a, b Point) float64 { return m.Length(float64(b.X-a.X), float64(b.Y-a.Y)) }

func (m Metric) determinant() float64 { return max(m.XX*m.YY-m.XY*m.XY, 0) }

// dot is the inner product of the steps from o to a and to b.
func (m Metric) dot(o, a, b Point) float64 {
	ax, ay, bx, by := float64(a.X-o.X), float64(a.Y-o.Y), float64(b.X-o.X), float64(b.Y-o.Y)
	return m.XX*ax*bx + m.XY*(ax*by+ay*bx) + m.YY*ay*by
}

// toSegment measures the distance from p to the segment from a to b.
func (m Metric) toSegment(p, a, b Point) float64 {
	share := 0.0
	if square := m.dot(a, b, b); square > 0 {
		share = min(max(m.dot(a, b, p)/square, 0), 1)
	}
	return m.Length(float64(a.X-p.X)+share*float64(b.X-a.X), float64(a.Y-p.Y)+share*float64(b.Y-a.Y))
}

// Circumcircle returns the centre and radius of the circle through three points. The centre is false if it is off the grid.
func (m Metric) Circumcircle(a, b, c Point) (centre Point, radius float64, ok bool) {
	bx, by, cx, cy := float64(b.X-a.X), float64(b.Y-a.Y), float64(c.X-a.X), float64(c.Y-a.Y)
	b1, b2, c1, c2 := m.XX*bx+m.XY*by, m.XY*bx+m.YY*by, m.XX*cx+m.XY*cy, m.XY*cx+m.YY*cy
	toB, toC, twice := m.dot(a, b, b), m.dot(a, c, c), 2*(b1*c2-b2*c1)
	x, y := (toB*c2-toC*b2)/twice, (toC*b1-toB*c1)/twice
	radius, x, y = m.Length(x, y), x+float64(a.X), y+float64(a.Y)
	if !(x >= 0 && x <= Span && y >= 0 && y <= Span) {
		return Point{}, radius, false
	}
	return Point{int64(x), int64(y)}, radius, true
}

// Mean returns the mean metric of some nodes.
func (t *Triangulation) Mean(nodes ...int) (m Metric) {
	share := 1 / float64(len(nodes))
	for _, n := range nodes {
		own := t.Nodes[n].Metric
		m = Metric{m.XX + share*own.XX, m.XY + share*own.XY, m.YY + share*own.YY}
	}
	return m
}

// Inside reports whether p is inside the boundary.
func (t *Triangulation) Inside(p Point) bool { return t.inside[t.locate(p)/3] }

// HasRoom reports whether p is inside the boundary, and at least the given distances from all nodes that
// it sees and from all walls. The second distance must be the smaller.
func (t *Triangulation) HasRoom(p Point, m Metric, fromNodes, fromWalls float64) bool {
	if !t.Inside(p) {
		return false
	}
	near := append(make([]int, 0, 16), t.recent/3)
	for i := 0; i < len(near); i++ {
		for c := 3 * near[i]; c < 3*near[i]+3; c++ {
			switch distance := m.toSegment(p, t.at(c), t.at(next(c))); {
			case distance >= fromNodes:
			case m.Distance(p, t.at(c)) < fromNodes || t.IsWall(c) && distance < fromWalls:
				return false
			case !t.IsWall(c) && !slices.Contains(near, t.twin[c]/3):
				near = append(near, t.twin[c]/3)
			}
		}
	}
	return true
}
