package optimize

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/internal/nearest"
	"loopcube/core/internal/solve"
)

// energy weighs what is asked of each corner of a cell, whose edges are measured against its target box. Every
// term divides by the corner's volume, so with epsilon at 0 no cell can invert. Below, q is 1 over the square of
// the corner's scaled Jacobian.
type energy struct {
	box     float64 // of the edges' fourth powers plus 1, over 4 volumes: least for the target box
	angle   float64 // of q
	hinge   float64 // of the squared excess of q over limit, over limit
	limit   float64
	taper   float64 // of the excess of the squared ratio of parallel edges over taperLimit
	epsilon float64 // softens the barrier, for untangling
}

// taperLimit is the squared ratio of two parallel edges at which the barrier against a vanishing edge sets in.
const taperLimit = 36

// columnWeight is that of a wall sheet's thickness, which the layers are cut from.
const columnWeight = 30

// slope is the derivatives of a corner's energy by its edges' squared lengths and by their determinant.
type slope struct{ a, b, c, det float64 }

// corner returns the energy of a corner, from its edges' squared lengths and their determinant.
func (e *energy) corner(a, b, c, det float64) (float64, slope) {
	var inverse, rate float64 // of the volume; the derivative of its logarithm
	switch {
	case e.epsilon > 0:
		chi, root := solve.Positive(det, e.epsilon)
		inverse, rate = 1/chi, 1/root
	case det > 0:
		inverse = 1 / det
		rate = inverse
	default:
		return math.Inf(1), slope{}
	}
	k := e.box / 2 * inverse
	box := k / 2 * (a*a + b*b + c*c + 1)
	q, dq := a*b*c*inverse*inverse, e.angle
	value := box + e.angle*q
	if q > e.limit && e.hinge > 0 {
		push := e.hinge * (q - e.limit) / e.limit
		value, dq = value+push*(q-e.limit), dq+2*push
	}
	m := dq * inverse * inverse
	return value, slope{k*a + m*b*c, k*b + m*a*c, k*c + m*a*b, -(box + 2*dq*q) * rate}
}

// element is a cell of a block.
type element struct {
	corners [8]int32
	zoom    [3]float64 // 1 over the sides of its target box
	outward r3.Vec     // in a wall's sheet, the wall's normal, along which its third edges should be as long as that box
	tangled bool       // it was inverted when the minimization began, so its barrier is soft
	folded  bool       // it has, so that part of the barrier is soft
	watched bool       // it folded in an earlier attempt
	guarded bool       // it is near to folding inside, so the barrier covers its Bézier coefficients too
}

// cell returns the energy of an element, and adds its gradient.
func (e *energy) cell(x, gradient nearest.Coordinates, el *element) float64 {
	var f, d cell.Edges // d holds the derivatives by the fields of f
	f.Load(x, &el.corners, &el.zoom)
	sum := 0.0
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
	if e.taper > 0 && el.outward == (r3.Vec{}) { // A thick sheet is cut into thin ones, which taper little.
		sum += e.tapering(&f, &d)
	}
	if el.outward != (r3.Vec{}) {
		for m, column := range f.Vector[2] {
			off := r3.Dot(column, el.outward) - 1
			sum += columnWeight * off * off
			d.Vector[2][m] = r3.Add(d.Vector[2][m], r3.Scale(2*columnWeight*off, el.outward))
		}
	}
	if el.guarded {
		sum += e.inside(&f, &d, el.folded)
	}
	pull := func(a, m int) r3.Vec {
		return r3.Scale(el.zoom[a], r3.Add(d.Vector[a][m], r3.Scale(2*d.Square[a][m], f.Vector[a][m])))
	}
	x0, x1, x2, x3 := pull(0, 0), pull(0, 1), pull(0, 2), pull(0, 3)
	y0, y1, y2, y3 := pull(1, 0), pull(1, 1), pull(1, 2), pull(1, 3)
	z0, z1, z2, z3 := pull(2, 0), pull(2, 1), pull(2, 2), pull(2, 3)
	gradient.Add(el.corners[0], r3.Sub(r3.Vec{}, r3.Add(x0, r3.Add(y0, z0))))
	gradient.Add(el.corners[1], r3.Sub(x0, r3.Add(y1, z1)))
	gradient.Add(el.corners[2], r3.Sub(r3.Add(x1, y1), z3))
	gradient.Add(el.corners[3], r3.Sub(y0, r3.Add(x1, z2)))
	gradient.Add(el.corners[4], r3.Sub(z0, r3.Add(x2, y2)))
	gradient.Add(el.corners[5], r3.Sub(r3.Add(x2, z1), y3))
	gradient.Add(el.corners[6], r3.Add(x3, r3.Add(y3, z3)))
	gradient.Add(el.corners[7], r3.Sub(r3.Add(y2, z2), x3))
	return sum
}

// tapering returns the barrier against a vanishing edge, which the scaled Jacobian does not see.
func (e *energy) tapering(f, d *cell.Edges) (sum float64) {
	for a := range 3 {
		if !f.MayTaper(a, taperLimit) {
			continue
		}
		short, long := f.Extremes(a)
		if least, most := f.Square[a][short], f.Square[a][long]; most > taperLimit*least {
			ratio := most / (taperLimit * least)
			push := 2 * e.taper * (ratio - 1) * ratio
			sum += e.taper * (ratio - 1) * (ratio - 1)
			d.Square[a][long] += push / most
			d.Square[a][short] -= push / least
		}
	}
	return sum
}

// inside returns a weak barrier on the Bézier coefficients of f, and adds its derivatives to d.
func (e *energy) inside(f, d *cell.Edges, folded bool) float64 {
	const share = 0.2
	barrier := energy{box: share * e.box, angle: share * e.angle, epsilon: e.epsilon}
	if folded && e.epsilon == 0 {
		barrier = energy{box: untanglingBox, epsilon: softBarrier / 10}
	}
	var slopes [27]slope
	sum := 0.0
	for i, k := range f.Bezier() {
		var value float64
		value, slopes[i] = barrier.corner(k.A, k.B, k.C, k.Det)
		sum += value
	}
	for vw := range 16 {
		v, w := vw&3, vw>>2
		across := r3.Cross(f.Vector[1][v], f.Vector[2][w])
		var a r3.Vec
		for u := range 4 {
			t := &cell.Terms[4*vw+u]
			s := &slopes[t.Index]
			d.Square[0][u] += t.Weight * s.a
			d.Square[1][v] += t.Weight * s.b
			d.Square[2][w] += t.Weight * s.c
			d.Vector[0][u] = r3.Add(d.Vector[0][u], r3.Scale(t.Weight*s.det, across))
			a = r3.Add(a, r3.Scale(t.Weight*s.det, f.Vector[0][u]))
		}
		d.Vector[1][v] = r3.Add(d.Vector[1][v], r3.Cross(f.Vector[2][w], a))
		d.Vector[2][w] = r3.Add(d.Vector[2][w], r3.Cross(a, f.Vector[1][v]))
	}
	return sum
}

// stiffen adds to each vertex of an element an estimate of the energy's curvature there.
func (e *energy) stiffen(x nearest.Coordinates, el *element, stiffness []symmetric) {
	var f cell.Edges
	f.Load(x, &el.corners, &el.zoom)
	for corner := range 8 {
		u, v, w := cell.EdgesAt(corner)
		side := [3]r3.Vec{f.Vector[0][u], f.Vector[1][v], f.Vector[2][w]}
		a, b, c, det := f.Square[0][u], f.Square[1][v], f.Square[2][w], r3.Dot(side[0], r3.Cross(side[1], side[2]))
		_, s := e.corner(a, b, c, det)
		chi, root := solve.Positive(det, e.epsilon)
		bend := -s.det / root
		if q := a * b * c / (chi * chi); q > e.limit && e.hinge > 0 {
			bend += 8 * e.hinge * q * q / (e.limit * root * root)
		}
		var own r3.Vec
		var at int32
		stretch := 0.0
		for k, m := range [3]int{u, v, w} {
			ends, high := cell.Ends[k][m], corner>>k&1
			across := r3.Scale(el.zoom[k]*float64(1-2*high), r3.Cross(side[(k+1)%3], side[(k+2)%3]))
			pull := el.zoom[k] * el.zoom[k] * [3]float64{s.a, s.b, s.c}[k]
			stiffness[el.corners[ends[1-high]]].add(pull, bend/2, across)
			own, at, stretch = r3.Add(own, across), el.corners[ends[high]], stretch+pull
		}
		stiffness[at].add(stretch, bend/2, own)
		stiffness[at].add(0, columnWeight*el.zoom[2]*el.zoom[2], el.outward)
	}
}

// symmetric is a symmetric 3 × 3 matrix.
type symmetric struct{ xx, yy, zz, xy, xz, yz float64 }

// add adds even times the identity, and along times the outer square of a.
func (m *symmetric) add(even, along float64, a r3.Vec) {
	x, y, z := along*a.X, along*a.Y, along*a.Z
	m.xx, m.yy, m.zz = m.xx+even+x*a.X, m.yy+even+y*a.Y, m.zz+even+z*a.Z
	m.xy, m.xz, m.yz = m.xy+x*a.Y, m.xz+x*a.Z, m.yz+y*a.Z
}

func (m *symmetric) trace() float64 { return m.xx + m.yy + m.zz }

// inverse returns the inverse, or zero if there is none.
func (m *symmetric) inverse() symmetric {
	xx, xy, xz := m.yy*m.zz-m.yz*m.yz, m.xz*m.yz-m.xy*m.zz, m.xy*m.yz-m.xz*m.yy
	k := 1 / (m.xx*xx + m.xy*xy + m.xz*xz)
	if !(k > 0 && k < math.MaxFloat64) {
		return symmetric{}
	}
	return symmetric{k * xx, k * (m.xx*m.zz - m.xz*m.xz), k * (m.xx*m.yy - m.xy*m.xy), k * xy, k * xz, k * (m.xy*m.xz - m.xx*m.yz)}
}

func (m *symmetric) times(a r3.Vec) r3.Vec {
	return r3.Vec{X: m.xx*a.X + m.xy*a.Y + m.xz*a.Z, Y: m.xy*a.X + m.yy*a.Y + m.yz*a.Z, Z: m.xz*a.X + m.yz*a.Y + m.zz*a.Z}
}
