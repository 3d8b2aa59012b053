package cell

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A twisted cell can be right at all its corners and still fold over inside, where a solver integrates.
// Its Jacobian determinant is a triquadratic polynomial, and is positive throughout if its 27 Bézier
// coefficients are. Each is a mean of determinants of three edges, one from each direction.

// Coefficient is a Bézier coefficient, with the mean squared lengths of the edges in it.
type Coefficient struct{ A, B, C, Det float64 }

// Term is one of the 64 determinants: the coefficient that it belongs to, and its weight there.
type Term struct {
	Index  int
	Weight float64
}

// Terms has that of the edges u, v and w at u + 4v + 16w.
var Terms = func() (terms [64]Term) {
	for i := range terms {
		u, v, w := i&3, i>>2&3, i>>4&3
		x, y, z := v&1+w&1, u&1+w>>1, u>>1+v>>1
		terms[i] = Term{x + 3*y + 9*z, 1 / float64((1+x&1)*(1+y&1)*(1+z&1))}
	}
	return terms
}()

// Bezier returns the coefficients of the cell's Jacobian determinant.
func (e *Edges) Bezier() (b [27]Coefficient) {
	for vw := range 16 {
		v, w := vw&3, vw>>2
		across := r3.Cross(e.Vector[1][v], e.Vector[2][w])
		for u := range 4 {
			t := &Terms[4*vw+u]
			k := &b[t.Index]
			k.A += t.Weight * e.Square[0][u]
			k.B += t.Weight * e.Square[1][v]
			k.C += t.Weight * e.Square[2][w]
			k.Det += t.Weight * r3.Dot(e.Vector[0][u], across)
		}
	}
	return b
}

// Soundness returns the least Bézier coefficient, scaled by its edges. Above 0, the cell does not fold.
func (e *Edges) Soundness() float64 {
	least := 1.0
	for _, k := range e.Bezier() {
		least = min(least, k.Det/math.Sqrt(k.A*k.B*k.C+1e-300))
	}
	return least
}

// Twisted reports whether two edges of one direction are over 25° apart. Other cells are too near to a
// parallelepiped for Soundness to be worth its cost, unless they are almost flat.
func (e *Edges) Twisted() bool {
	const cosineSquared = 0.82
	for a := range e.Vector {
		for m := 1; m < 4; m++ {
			if dot := r3.Dot(e.Vector[a][0], e.Vector[a][m]); dot*math.Abs(dot) < cosineSquared*e.Square[a][0]*e.Square[a][m] {
				return true
			}
		}
	}
	return false
}

// Quality returns the scaled Jacobian, or the soundness if that is lower.
func (e *Edges) Quality() float64 {
	const safe = 0.75 // a scaled Jacobian above which cells are not looked into
	scaled := e.ScaledJacobian()
	if scaled < safe && scaled > 0 && e.Twisted() {
		return min(scaled, 2*e.Soundness())
	}
	return scaled
}
