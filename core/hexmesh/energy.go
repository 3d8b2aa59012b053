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

// cellEdges returns the ends of a cell's four edges along each of its three directions. The corner with
// coordinates (i, j, k) has the edges [0][j+2k], [1][i+2k] and [2][i+2j].
func cellEdges() [3][4][2]uint8 {
	return [3][4][2]uint8{
		{{0, 1}, {3, 2}, {4, 5}, {7, 6}},
		{{0, 3}, {1, 2}, {4, 7}, {5, 6}},
		{{0, 4}, {1, 5}, {3, 7}, {2, 6}},
	}
}

// edgesAt returns which edge of each direction meets at the corner i+2j+4k.
func edgesAt(corner int) (u, v, w int) { return corner >> 1 & 3, corner&1 | corner>>1&2, corner & 3 }

// frame holds the edges of a cell, each direction magnified by its own zoom, and their squared lengths.
type frame struct {
	edge   [3][4]r3.Vec
	square [3][4]float64
}

func (f *frame) load(x nearest.Coordinates, cell *[8]int32, zoom *[3]float64) {
	var p [8]r3.Vec
	for k, v := range cell {
		p[k] = x.At(v)
	}
	ends := cellEdges()
	for a := range ends {
		for m := range ends[a] {
			e := r3.Scale(zoom[a], r3.Sub(p[ends[a][m][1]&7], p[ends[a][m][0]&7]))
			f.edge[a][m], f.square[a][m] = e, r3.Norm2(e)
		}
	}
}

// cell returns the energy of a cell, and adds its gradient.
func (e *energy) cell(x, gradient nearest.Coordinates, cell *[8]int32, zoom *[3]float64) float64 {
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
	var g [8]r3.Vec
	ends := cellEdges()
	for a := range ends {
		for m := range ends[a] {
			pull := r3.Scale(zoom[a], r3.Add(d.edge[a][m], r3.Scale(2*d.square[a][m], f.edge[a][m])))
			from, to := ends[a][m][0]&7, ends[a][m][1]&7
			g[from], g[to] = r3.Sub(g[from], pull), r3.Add(g[to], pull)
		}
	}
	for k, v := range cell {
		gradient.Add(v, g[k])
	}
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

// zoomOf magnifies the directions in which a cell is far smaller than the mean cell. It is then urged to
// grow only a little: cells in a tip or a knife edge would otherwise buckle.
func zoomOf(x nearest.Coordinates, cell *[8]int32) (zoom [3]float64) {
	const smallCell, flatCell = 0.7, 0.6 // of the mean cell's edge; of the cell's own longest
	var f frame
	f.load(x, cell, &[3]float64{1, 1, 1})
	var length [3]float64
	for a, s := range f.square {
		length[a] = max(math.Sqrt((s[0]+s[1]+s[2]+s[3])/4), 1e-3)
	}
	longest := min(max(length[0], length[1], length[2]), smallCell)
	for a := range zoom {
		zoom[a] = smallCell / longest * max(1, flatCell*longest/length[a])
	}
	return zoom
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
