package optimize

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/geom/solve"
)

// stiffen adds to each vertex of a valid element an estimate of the curvature of its energy. jumps is that of its
// jumps' prices, by the logarithm of its volume.
func (el *element) stiffen(x nearest.Coordinates, jumps float64, stiffness []symmetric) {
	var f cell.Edges
	f.Read(x, &el.corners)
	var turn [3][4]float64 // per edge, against turning it
	for corner := range 8 {
		u, v, w := cell.EdgesAt(corner)
		side := [3]r3.Vec{f.Vector[0][u], f.Vector[1][v], f.Vector[2][w]}
		det := r3.Dot(side[0], r3.Cross(side[1], side[2]))
		q := f.Square[0][u] * f.Square[1][v] * f.Square[2][w] / (det * det)
		_, slope := angle.of(q - 1)
		bend := 4 * q * q * (angle.curvature(q-1) + 1.5*slope/q)
		var own r3.Vec
		var at int32
		for k, m := range [3]int{u, v, w} {
			ends, high := cell.Ends[k][m], corner>>k&1
			way := r3.Sub(r3.Scale(1/f.Square[k][m], side[k]), r3.Scale(1/det, r3.Cross(side[(k+1)%3], side[(k+2)%3])))
			stiffness[el.corners[ends[1-high]]].add(0, bend, way)
			own, at = r3.Add(own, r3.Scale(float64(1-2*high), way)), el.corners[ends[high]]
			turn[k][m] += 2 * slope * q
		}
		stiffness[at].add(0, bend, own)
	}
	var b box
	b.measure(&f, &el.size)
	for a := range 3 {
		s := &f.Square[a]
		squares, inverses := total(s), 1/s[0]+1/s[1]+1/s[2]+1/s[3]
		excess := squares*inverses/16 - 1
		_, slope := taper.of(excess)
		const steeper = 3 // the curvature of a cubed price over its slope
		whole := (4*(b.byLong[a]*b.long[a]+b.byLow[a]*b.low[a]) + 2*steeper*math.Abs(b.tension(a)) + jumps) / 16
		for m, ends := range cell.Ends[a] {
			rise := (s[m]*inverses - squares/s[m]) / 8
			stretch := whole + slope*((s[m]*inverses+squares/s[m])/4-0.5) + taper.curvature(excess)*rise*rise
			for _, end := range ends {
				k := &stiffness[el.corners[end]]
				k.add((turn[a][m]+whole/2)/s[m], (stretch-turn[a][m])/(s[m]*s[m]), f.Vector[a][m])
			}
		}
	}
	for k := 0; el.wall != nil && k < 4; k++ {
		stiffness[el.corners[el.wall.tops[k]]].add(0, 2*wallWeight, el.wall.up)
	}
}

// stiffen is that of element, for the barrier.
func (e barrier) stiffen(x nearest.Coordinates, el *element, stiffness []symmetric) {
	var f cell.Edges
	f.Load(x, &el.corners, &el.zoom)
	for corner := range 8 {
		u, v, w := cell.EdgesAt(corner)
		side := [3]r3.Vec{f.Vector[0][u], f.Vector[1][v], f.Vector[2][w]}
		det := r3.Dot(side[0], r3.Cross(side[1], side[2]))
		_, s := e.corner(f.Square[0][u], f.Square[1][v], f.Square[2][w], det)
		_, root := solve.Positive(det, e.epsilon)
		bend, stretch := -s.det/root, 0.0
		var own r3.Vec
		var at int32
		for k, m := range [3]int{u, v, w} {
			ends, high := cell.Ends[k][m], corner>>k&1
			across := r3.Scale(el.zoom[k]*float64(1-2*high), r3.Cross(side[(k+1)%3], side[(k+2)%3]))
			pull := el.zoom[k] * el.zoom[k] * [3]float64{s.a, s.b, s.c}[k]
			stiffness[el.corners[ends[1-high]]].add(pull, bend/2, across)
			own, at, stretch = r3.Add(own, across), el.corners[ends[high]], stretch+pull
		}
		stiffness[at].add(stretch, bend/2, own)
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
