// Package cell measures the shape of one hexahedron.
package cell

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// Ends has the corners at the ends of a cell's four edges along each of its three directions. The corner with
// coordinates (i, j, k) has the edges [0][j+2k], [1][i+2k] and [2][i+2j].
var Ends = [3][4][2]uint8{
	{{0, 1}, {3, 2}, {4, 5}, {7, 6}},
	{{0, 3}, {1, 2}, {4, 7}, {5, 6}},
	{{0, 4}, {1, 5}, {3, 7}, {2, 6}},
}

// EdgesAt returns which edge of each direction meets at the corner i+2j+4k.
func EdgesAt(corner int) (u, v, w int) { return corner >> 1 & 3, corner&1 | corner>>1&2, corner & 3 }

// Edges holds the edges of a cell, and their squared lengths.
type Edges struct {
	Vector [3][4]r3.Vec
	Square [3][4]float64
}

// Load takes the edges of a cell, with each direction magnified by its own zoom.
func (e *Edges) Load(x nearest.Coordinates, cell *[8]int32, zoom *[3]float64) {
	p0, p1, p2, p3 := x.At(cell[0]), x.At(cell[1]), x.At(cell[2]), x.At(cell[3])
	p4, p5, p6, p7 := x.At(cell[4]), x.At(cell[5]), x.At(cell[6]), x.At(cell[7])
	e.set(0, 0, zoom[0], p0, p1)
	e.set(0, 1, zoom[0], p3, p2)
	e.set(0, 2, zoom[0], p4, p5)
	e.set(0, 3, zoom[0], p7, p6)
	e.set(1, 0, zoom[1], p0, p3)
	e.set(1, 1, zoom[1], p1, p2)
	e.set(1, 2, zoom[1], p4, p7)
	e.set(1, 3, zoom[1], p5, p6)
	e.set(2, 0, zoom[2], p0, p4)
	e.set(2, 1, zoom[2], p1, p5)
	e.set(2, 2, zoom[2], p3, p7)
	e.set(2, 3, zoom[2], p2, p6)
}

// set is spelled out so that the compiler inlines it.
func (e *Edges) set(a, m int, zoom float64, from, to r3.Vec) {
	x, y, z := zoom*(to.X-from.X), zoom*(to.Y-from.Y), zoom*(to.Z-from.Z)
	e.Vector[a][m], e.Square[a][m] = r3.Vec{X: x, Y: y, Z: z}, x*x+y*y+z*z
}

// Read takes the edges of a cell as they are.
func (e *Edges) Read(x nearest.Coordinates, cell *[8]int32) { e.Load(x, cell, &[3]float64{1, 1, 1}) }

// Of returns the edges of the cell with those eight corners.
func Of(corner func(n int) mesh.Vec) (e Edges) {
	var x [24]float64
	for n := range 8 {
		nearest.Coordinates(x[:]).Set(int32(n), nearest.Vec(corner(n)))
	}
	e.Read(x[:], &[8]int32{0, 1, 2, 3, 4, 5, 6, 7})
	return e
}

// ScaledJacobian returns the least determinant of the unit edges at a corner.
func (e *Edges) ScaledJacobian() float64 {
	least := 1.0 // its square, with its sign
	for corner := range 8 {
		u, v, w := EdgesAt(corner)
		det := r3.Dot(e.Vector[0][u], r3.Cross(e.Vector[1][v], e.Vector[2][w]))
		if q := det * math.Abs(det) / (e.Square[0][u]*e.Square[1][v]*e.Square[2][w] + 1e-300); !(q >= least) {
			least = q
		}
	}
	return math.Copysign(math.Sqrt(math.Abs(least)), least)
}

// Extremes returns the shortest and the longest of the four edges in one direction.
func (e *Edges) Extremes(a int) (short, long int) {
	s := &e.Square[a]
	for m := 1; m < 4; m++ {
		if s[m] < s[short&3] {
			short = m
		}
		if s[m] > s[long&3] {
			long = m
		}
	}
	return short & 3, long & 3
}

// MayTaper reports whether the squares of the four edges in one direction could differ by more than a ratio. It is
// far quicker than Extremes.
func (e *Edges) MayTaper(a int, ratio float64) bool {
	s := &e.Square[a]
	least := (s[0] + s[1] + s[2] + s[3]) / ratio
	return s[0] < least || s[1] < least || s[2] < least || s[3] < least
}

// Taper returns the least ratio of the shortest to the longest of four parallel edges.
func (e *Edges) Taper() float64 {
	least := 1.0
	for a := range 3 {
		short, long := e.Extremes(a)
		least = min(least, e.Square[a][short]/(e.Square[a][long]+1e-300))
	}
	return math.Sqrt(least)
}

// Length returns the root mean square of the edges in one direction.
func (e *Edges) Length(a int) float64 {
	s := &e.Square[a]
	return math.Sqrt((s[0] + s[1] + s[2] + s[3]) / 4)
}

// Side returns the mean length of the four edges in one direction.
func (e *Edges) Side(a int) float64 {
	s := &e.Square[a]
	return (math.Sqrt(s[0]) + math.Sqrt(s[1]) + math.Sqrt(s[2]) + math.Sqrt(s[3])) / 4
}

// Aspect returns the ratio of the longest Side to the shortest.
func (e *Edges) Aspect() float64 {
	a, b, c := e.Side(0), e.Side(1), e.Side(2)
	return max(a, b, c) / (min(a, b, c) + 1e-300)
}

// Volume returns the mean determinant of the edges at a corner.
func (e *Edges) Volume() (sum float64) {
	for corner := range 8 {
		u, v, w := EdgesAt(corner)
		sum += r3.Dot(e.Vector[0][u], r3.Cross(e.Vector[1][v], e.Vector[2][w]))
	}
	return sum / 8
}
