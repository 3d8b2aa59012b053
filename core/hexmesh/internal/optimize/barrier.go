package optimize

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/internal/geom/solve"
)

// barrier is the energy of untangling, after Garanzha and others, "Foldover-free maps in 50 lines of code" (2021).
// It takes edges that are measured in the sides of a box, and is least for that box. With an epsilon above 0 it is
// finite for an inverted corner too.
type barrier struct{ epsilon float64 }

// softEpsilon is that with which untangling starts, in volumes of the box.
const softEpsilon = 0.2

// slope is the derivatives of a corner's energy by its edges' squared lengths and by their determinant.
type slope struct{ a, b, c, det float64 }

// corner returns the energy of a corner, from its edges' squared lengths and their determinant.
func (e barrier) corner(a, b, c, det float64) (float64, slope) {
	if e.epsilon == 0 && !(det > 0) {
		return math.Inf(1), slope{}
	}
	chi, root := solve.Positive(det, e.epsilon)
	k := 0.5 / chi
	value := k / 2 * (a*a + b*b + c*c + 1)
	return value, slope{k * a, k * b, k * c, -value / root}
}

// corners returns the energy of a cell's corners, and adds its derivatives by the fields of f to d.
func (e barrier) corners(f, d *cell.Edges) (sum float64) {
	for corner := range 8 {
		u, v, w := cell.EdgesAt(corner)
		a, b, c := f.Vector[0][u], f.Vector[1][v], f.Vector[2][w]
		bc := r3.Cross(b, c)
		value, s := e.corner(f.Square[0][u], f.Square[1][v], f.Square[2][w], r3.Dot(a, bc))
		sum += value
		d.Square[0][u] += s.a
		d.Square[1][v] += s.b
		d.Square[2][w] += s.c
		a = r3.Scale(s.det, a)
		d.Vector[0][u] = r3.Add(d.Vector[0][u], r3.Scale(s.det, bc))
		d.Vector[1][v] = r3.Add(d.Vector[1][v], r3.Cross(c, a))
		d.Vector[2][w] = r3.Add(d.Vector[2][w], r3.Cross(a, b))
	}
	return sum
}

// inside is corners for the Bézier coefficients of the cell's Jacobian, which show a fold between its corners.
func (e barrier) inside(f, d *cell.Edges, weight float64) (sum float64) {
	var slopes [27]slope
	for i, k := range f.Bezier() {
		var value float64
		value, slopes[i] = e.corner(k.A, k.B, k.C, k.Det)
		sum += value
	}
	for vw := range 16 {
		v, w := vw&3, vw>>2
		across := r3.Cross(f.Vector[1][v], f.Vector[2][w])
		var a r3.Vec
		for u := range 4 {
			t := &cell.Terms[4*vw+u]
			s, k := &slopes[t.Index], weight*t.Weight
			d.Square[0][u] += k * s.a
			d.Square[1][v] += k * s.b
			d.Square[2][w] += k * s.c
			d.Vector[0][u] = r3.Add(d.Vector[0][u], r3.Scale(k*s.det, across))
			a = r3.Add(a, r3.Scale(k*s.det, f.Vector[0][u]))
		}
		d.Vector[1][v] = r3.Add(d.Vector[1][v], r3.Cross(f.Vector[2][w], a))
		d.Vector[2][w] = r3.Add(d.Vector[2][w], r3.Cross(a, f.Vector[1][v]))
	}
	return weight * sum
}
