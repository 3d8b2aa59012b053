package hexmesh

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A twisted cell can be right at all its corners and still fold over inside, where a solver integrates.
// Its Jacobian determinant is a triquadratic polynomial, and is positive throughout if its 27 Bézier
// coefficients are. Each is a mean of determinants of three edges, one from each direction.

// coefficient is a Bézier coefficient, with the mean squared lengths of the edges in it.
type coefficient struct{ a, b, c, det float64 }

// term returns the edges of determinant i of 64, the coefficient that it belongs to, and its weight there.
func term(i int) (u, v, w, index int, weight float64) {
	u, v, w = i&3, i>>2&3, i>>4&3
	x, y, z := v&1+w&1, u&1+w>>1, u>>1+v>>1
	return u, v, w, x + 3*y + 9*z, 1 / float64((1+x&1)*(1+y&1)*(1+z&1))
}

func (f *frame) bezier() (b [27]coefficient) {
	for i := range 64 {
		u, v, w, index, weight := term(i)
		k := &b[index]
		k.a += weight * f.square[0][u]
		k.b += weight * f.square[1][v]
		k.c += weight * f.square[2][w]
		k.det += weight * r3.Dot(f.edge[0][u], r3.Cross(f.edge[1][v], f.edge[2][w]))
	}
	return b
}

// soundness returns the least Bézier coefficient, scaled by its edges. Above 0, the cell does not fold.
func (f *frame) soundness() float64 {
	least := 1.0
	for _, k := range f.bezier() {
		least = min(least, k.det/math.Sqrt(k.a*k.b*k.c+1e-300))
	}
	return least
}

// twisted reports whether two edges of one direction are over 25° apart. Other cells are too near to a
// parallelepiped for soundness to be worth its cost while optimizing.
func (f *frame) twisted() bool {
	for a := range f.edge {
		for m := 1; m < 4; m++ {
			if dot := r3.Dot(f.edge[a][0], f.edge[a][m]); dot*math.Abs(dot) < 0.82*f.square[a][0]*f.square[a][m] {
				return true
			}
		}
	}
	return false
}

// inside returns a weak barrier on the Bézier coefficients of f, and adds its derivatives to d.
func (e *energy) inside(f, d *frame) float64 {
	const share = 0.1
	barrier := energy{shape: share * e.shape, size: share * e.size, epsilon: e.epsilon}
	b, sum := f.bezier(), 0.0
	for i := range b {
		var value float64
		k := &b[i]
		value, k.a, k.b, k.c, k.det = barrier.corner(k.a, k.b, k.c, k.det)
		sum += value
	}
	for i := range 64 {
		u, v, w, index, weight := term(i)
		k := &b[index]
		d.square[0][u] += weight * k.a
		d.square[1][v] += weight * k.b
		d.square[2][w] += weight * k.c
		a := r3.Scale(weight*k.det, f.edge[0][u])
		d.edge[0][u] = r3.Add(d.edge[0][u], r3.Scale(weight*k.det, r3.Cross(f.edge[1][v], f.edge[2][w])))
		d.edge[1][v] = r3.Add(d.edge[1][v], r3.Cross(f.edge[2][w], a))
		d.edge[2][w] = r3.Add(d.edge[2][w], r3.Cross(a, f.edge[1][v]))
	}
	return sum
}
