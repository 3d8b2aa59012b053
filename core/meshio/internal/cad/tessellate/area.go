package tessellate

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"

	"loopcube/core/meshio/internal/cad/cdt"
)

// area returns the area of the exact face, which unlike that of its triangles is the same for equal faces. By
// Green's theorem it is the integral, round the boundary, of the area per unit of y to the left of each point.
func (c *chart) area() (area float64) {
	const order, stepsOnSide, delta = 12, 48, 16.0
	var places, weights [order]float64
	quad.Legendre{}.FixedLocations(places[:], weights[:], 0, 1)
	leftOf := func(p cdt.Point) (sum float64) {
		for i, share := range places {
			x, y := share*float64(p.X), float64(p.Y)
			here := c.at(x, y)
			sum += weights[i] * c.at(x+delta, y).Sub(here).Cross(c.at(x, y+delta).Sub(here)).Len()
		}
		return sum * float64(p.X) / (delta * delta)
	}
	for _, side := range c.face.Sides {
		for i := range stepsOnSide {
			at := func(share float64) cdt.Point { return c.onGrid(side.Trace((float64(i) + share) / stepsOnSide)) }
			p, q, r := at(0), at(0.5), at(1)
			if p.Y == q.Y && q.Y == r.Y {
				continue
			}
			// Simpson's rule, with the slopes of the parabola through the three points.
			piece := (leftOf(p)*float64(4*q.Y-3*p.Y-r.Y) + 4*leftOf(q)*float64(r.Y-p.Y) + leftOf(r)*float64(p.Y-4*q.Y+3*r.Y)) / 6
			if side.Reversed {
				piece = -piece
			}
			area += piece
		}
	}
	return math.Abs(area)
}
