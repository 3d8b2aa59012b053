package hexmesh

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/nearest"
	"loopcube/core/internal/solve"
)

// cornerEdges returns the three neighbours of each corner of a cell, in right-handed order.
func cornerEdges() [8][3]uint8 {
	return [8][3]uint8{{1, 3, 4}, {2, 0, 5}, {3, 1, 6}, {0, 2, 7}, {7, 5, 0}, {4, 6, 1}, {5, 7, 2}, {6, 4, 3}}
}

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

// cell returns the energy of a cell that is magnified by zoom, and adds its gradient.
func (e *energy) cell(x, gradient nearest.Coordinates, cell *[8]int32, zoom float64) float64 {
	var p, g [8]r3.Vec
	for k, v := range cell {
		p[k] = r3.Scale(zoom, x.At(v))
	}
	sum, edges := 0.0, cornerEdges()
	for k := range edges {
		i, j, l := edges[k][0]&7, edges[k][1]&7, edges[k][2]&7
		a, b, c := r3.Sub(p[i], p[k]), r3.Sub(p[j], p[k]), r3.Sub(p[l], p[k])
		bc := r3.Cross(b, c)
		value, da, db, dc, ddet := e.corner(r3.Norm2(a), r3.Norm2(b), r3.Norm2(c), r3.Dot(a, bc))
		sum += value
		ga := r3.Add(r3.Scale(2*da, a), r3.Scale(ddet, bc))
		g[i] = r3.Add(g[i], ga)
		gb := r3.Add(r3.Scale(2*db, b), r3.Scale(ddet, r3.Cross(c, a)))
		g[j] = r3.Add(g[j], gb)
		gc := r3.Add(r3.Scale(2*dc, c), r3.Scale(ddet, r3.Cross(a, b)))
		g[l] = r3.Add(g[l], gc)
		g[k] = r3.Sub(g[k], r3.Add(ga, r3.Add(gb, gc)))
	}
	for k, v := range cell {
		gradient.Add(v, r3.Scale(zoom, g[k]))
	}
	return sum
}

// stiffen adds to each vertex of a cell an estimate of the energy's curvature there.
func (e *energy) stiffen(x nearest.Coordinates, cell *[8]int32, zoom float64, stiffness []float64) {
	for k, edges := range cornerEdges() {
		var side [3]r3.Vec
		for i, other := range edges {
			side[i] = r3.Scale(zoom, r3.Sub(x.At(cell[other]), x.At(cell[k])))
		}
		a, b, c := r3.Norm2(side[0]), r3.Norm2(side[1]), r3.Norm2(side[2])
		det := r3.Dot(side[0], r3.Cross(side[1], side[2]))
		_, root := solve.Positive(det, e.epsilon)
		step := 1e-3 * root
		_, da, db, dc, ddet := e.corner(a, b, c, det)
		_, _, _, _, further := e.corner(a, b, c, det+step)
		bend := math.Abs(further-ddet) / step
		for i, stretch := range [3]float64{da, db, dc} {
			s := zoom * zoom * (stretch + bend*r3.Norm2(r3.Cross(side[(i+1)%3], side[(i+2)%3]))/6)
			stiffness[cell[edges[i]]] += s
			stiffness[cell[k]] += s
		}
	}
}

// scaledJacobian returns the least determinant of the unit edges at a corner of the cell, and the least
// of the edges as they are.
func scaledJacobian(x nearest.Coordinates, cell *[8]int32) (scaled, plain float64) {
	scaled, plain = 1, math.Inf(1)
	for k, edges := range cornerEdges() {
		p := x.At(cell[k])
		a, b, c := r3.Sub(x.At(cell[edges[0]]), p), r3.Sub(x.At(cell[edges[1]]), p), r3.Sub(x.At(cell[edges[2]]), p)
		det := r3.Dot(a, r3.Cross(b, c))
		scaled, plain = min(scaled, det/math.Sqrt(r3.Norm2(a)*r3.Norm2(b)*r3.Norm2(c)+1e-300)), min(plain, det)
	}
	return scaled, plain
}
