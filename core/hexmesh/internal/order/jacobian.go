package order

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// The Jacobian determinant of a quadratic cell is a polynomial of degree 5 in each direction, and lies between the
// least and the largest of its 216 Bézier coefficients. With the binomial factors kept in the coefficients,
// multiplying two polynomials is a convolution; their terms are indexed i + 6j + 36k.

type term struct {
	index int
	value r3.Vec
}

var (
	stride    = [3]int{1, 6, 36}
	binomial2 = [3]float64{1, 2, 1}
	binomial5 = [6]float64{1, 5, 10, 10, 5, 1}
)

// evenness returns a lower bound on the least Jacobian in a cell of 27 nodes, over its largest. It is 1 for a
// parallelepiped, and above 0 only if the Jacobian is positive throughout.
func evenness(nodes *[27]mesh.Vec) float64 {
	d := derivatives(nodes)
	var cross [216]r3.Vec
	for _, v := range d[1] {
		for _, w := range d[2] {
			cross[v.index+w.index] = r3.Add(cross[v.index+w.index], r3.Cross(v.value, w.value))
		}
	}
	var det [216]float64
	for n := range 5 * 4 * 4 {
		i := n%5 + 6*(n/5%4) + 36*(n/20)
		for _, u := range d[0] {
			det[i+u.index] += r3.Dot(u.value, cross[i])
		}
	}
	least, largest := math.Inf(1), 0.0
	for i, x := range det {
		x /= binomial5[i%6] * binomial5[i/6%6] * binomial5[i/36]
		least, largest = min(least, x), max(largest, math.Abs(x))
	}
	return least / largest
}

// derivatives returns the cell's derivative along each direction, up to a constant factor.
func derivatives(nodes *[27]mesh.Vec) (d [3][18]term) {
	next := func(p [3]uint8, a int, step int) int {
		p[a] = uint8(int(p[a]) + step)
		return volume.NodeAt[p[0]][p[1]][p[2]]
	}
	control := *nodes
	for a := range 3 {
		for k, p := range volume.Places {
			if p[a] == 1 {
				control[k] = control[k].Lerp(control[next(p, a, -1)].Lerp(control[next(p, a, 1)], 0.5), -1)
			}
		}
	}
	for a := range d {
		n := 0
		for k, p := range volume.Places {
			if p[a] < 2 {
				factor := binomial2[p[(a+1)%3]] * binomial2[p[(a+2)%3]]
				index := int(p[0])*stride[0] + int(p[1])*stride[1] + int(p[2])*stride[2]
				d[a][n] = term{index, nearest.Vec(control[next(p, a, 1)].Sub(control[k]).Scale(factor))}
				n++
			}
		}
	}
	return d
}
