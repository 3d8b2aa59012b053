package hexmesh

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/nearest"
	"loopcube/core/internal/solve"
)

// energy weighs what is asked of each corner of each cell. Every term divides by the corner's volume, so
// with epsilon at 0 no cell can invert. Below, q is 1 over the corner's scaled Jacobian.
type energy struct {
	shape   float64 // of the mean squared edge to the power 3/2, over the volume: least for a cube
	size    float64 // of the volume plus its reciprocal: least for the mean cell
	angle   float64 // of q²
	hinge   float64 // of the square of the excess of q over limit
	limit   float64
	epsilon float64 // softens the barrier, for untangling
}

// corner returns the energy of a corner, from its edges' squared lengths and their determinant, with the
// derivatives by those four.
func (e *energy) corner(a, b, c, det float64) (value, da, db, dc, ddet float64) {
	chi, root := det, det
	if e.epsilon > 0 {
		chi, root = solve.Positive(det, e.epsilon)
	}
	if !(chi > 0) {
		return math.Inf(1), 0, 0, 0, 0
	}
	inverse, mean := 1/chi, (a+b+c)*(1.0/3)
	rootInverse := inverse
	if e.epsilon > 0 {
		rootInverse = 1 / root
	}
	dShape := e.shape * math.Sqrt(mean) * inverse
	value = dShape*mean + e.size*(det*det+1)*inverse
	qq := a * b * c * inverse * inverse
	ddet = 2*e.size*det*inverse - value*rootInverse
	value += e.angle * qq
	dqq := e.angle
	if e.hinge > 0 && qq > e.limit*e.limit {
		q := math.Sqrt(qq)
		value += e.hinge * (q - e.limit) * (q - e.limit)
		dqq += e.hinge * (q - e.limit) / q
	}
	ddet -= 2 * dqq * qq * rootInverse
	dqq *= inverse * inverse
	dShape *= 0.5
	return value, dShape + dqq*b*c, dShape + dqq*a*c, dShape + dqq*a*b, ddet
}

// cell returns the energy of a cell, and adds its gradient. With guard, the barrier covers its inside too.
func (e *energy) cell(x, gradient nearest.Coordinates, cell *[8]int32, zoom *[3]float64, guard bool) float64 {
	var f, d frame // d holds the derivatives by the fields of f
	f.load(x, cell, zoom)
	sum := 0.0
	for corner := range 8 {
		u, v, w := edgesAt(corner)
		bc := r3.Cross(f.edge[1][v], f.edge[2][w])
		value, da, db, dc, ddet := e.corner(f.square[0][u], f.square[1][v], f.square[2][w], r3.Dot(f.edge[0][u], bc))
		sum += value
		d.square[0][u] += da
		d.square[1][v] += db
		d.square[2][w] += dc
		a := r3.Scale(ddet, f.edge[0][u])
		d.edge[0][u] = r3.Add(d.edge[0][u], r3.Scale(ddet, bc))
		d.edge[1][v] = r3.Add(d.edge[1][v], r3.Cross(f.edge[2][w], a))
		d.edge[2][w] = r3.Add(d.edge[2][w], r3.Cross(a, f.edge[1][v]))
	}
	if guard {
		sum += e.inside(&f, &d)
	}
	f.scatter(&d, gradient, cell, zoom)
	return sum
}

// stiffen adds to each vertex of a cell an estimate of the energy's curvature there.
func (e *energy) stiffen(x nearest.Coordinates, cell *[8]int32, zoom *[3]float64, stiffness []float64) {
	var f frame
	f.load(x, cell, zoom)
	ends := cellEdges()
	for corner := range 8 {
		u, v, w := edgesAt(corner)
		side := [3]r3.Vec{f.edge[0][u], f.edge[1][v], f.edge[2][w]}
		det := r3.Dot(side[0], r3.Cross(side[1], side[2]))
		_, root := solve.Positive(det, e.epsilon)
		step := 1e-3 * root
		_, da, db, dc, ddet := e.corner(f.square[0][u], f.square[1][v], f.square[2][w], det)
		_, _, _, _, further := e.corner(f.square[0][u], f.square[1][v], f.square[2][w], det+step)
		stretch, bend := [3]float64{da, db, dc}, math.Abs(further-ddet)/step
		for a, m := range [3]int{u, v, w} {
			s := zoom[a] * zoom[a] * (stretch[a] + bend*r3.Norm2(r3.Cross(side[(a+1)%3], side[(a+2)%3]))/6)
			stiffness[cell[ends[a][m][0]]] += s
			stiffness[cell[ends[a][m][1]]] += s
		}
	}
}
