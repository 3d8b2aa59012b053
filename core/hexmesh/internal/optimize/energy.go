package optimize

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/cell"
)

// The energy of a cell is a sum of prices. Each is of an excess x that is 0 for a perfect cell and has no unit:
//
//	angle   per corner, 1 over its squared scaled Jacobian, less 1
//	taper   per direction, the mean of its four squared edges times that of their inverses, less 1
//	aspect  the same for the cell's three directions, measured in its wanted sizes
//	length  per direction, its square in wanted sizes, less 1, if that is positive
//	jump    per neighbour, the ratio of their volumes plus its inverse, less 2
//	gap     per quad, about the squared distance from the model, in tolerances
//
// A gentle pull toward the wanted sizes comes on top. Wherever a short side costs, the cell's height counts and not
// its edge, so no cell gains by leaning over.
var (
	angle  = price{scale: 1, even: 0.6}
	taper  = price{scale: 1.3, even: 1}
	aspect = price{scale: 0.33, even: 1}
	length = price{scale: 0.3}
	jump   = price{scale: 1.3, even: 1.5}
	gap    = price{scale: 1}
)

// sizeWeight is that of each direction's ratio to its wanted size plus the inverse, less 2.
const sizeWeight = 1.0

// price turns an excess into energy. The scale makes excesses of different kinds about equally harmful to a solver.
// The scaled excess costs its cube, so that the worst cells count, and even times itself, which evens out good ones.
type price struct{ scale, even float64 }

// knee is the scaled excess from which a price grows only linearly, so that one cell beyond help tears no others.
const knee = 10

// of returns the price of an excess, and its derivative.
func (p price) of(excess float64) (value, slope float64) {
	x := p.scale * excess
	r := x / (1 + x*(1.0/knee))
	return x * (p.even + r*r), p.scale * (p.even + r*r*(3-r*(2.0/knee)))
}

// curvature returns the second derivative.
func (p price) curvature(excess float64) float64 {
	x := max(p.scale*excess, 0)
	d := 1 / (1 + x/knee)
	return p.scale * p.scale * 6 * x * d * d * d * d
}

// element is a cell, with what its energy depends on.
type element struct {
	corners  [8]int32
	size     [3]float64 // wanted
	zoom     [3]float64 // 1 over the sides of the box that untangling aims at
	volume   float64
	pressure float64 // the derivative of its jumps' prices by its volume
	wall     *wall   // or nil
	tangled  bool    // it was inverted when the minimization began, so it has the soft energy
	guarded  bool    // it is near to folding inside, so its Bézier coefficients have a barrier too
	folded   bool    // it has, so that barrier is soft
	watched  bool    // it folded in an earlier attempt, so it stays guarded
	held     bool    // it folded even so, and its vertices stay where they are
}

// shape returns the energy of a cell but for its jumps and gaps, or +Inf if it is inverted. It adds the derivatives
// by the fields of f to d.
func (el *element) shape(f, d *cell.Edges) (sum float64) {
	var inverse [3][4]float64
	for a := range inverse {
		s := &f.Square[a]
		inverse[a] = [4]float64{1 / s[0], 1 / s[1], 1 / s[2], 1 / s[3]}
	}
	for corner := range 8 {
		u, v, w := cell.EdgesAt(corner)
		a, b, c := f.Vector[0][u], f.Vector[1][v], f.Vector[2][w]
		bc := r3.Cross(b, c)
		det := r3.Dot(a, bc)
		if !(det > 0) {
			return math.Inf(1)
		}
		r := 1 / det
		q := f.Square[0][u] * f.Square[1][v] * f.Square[2][w] * r * r
		value, slope := angle.of(q - 1)
		sum, slope = sum+value, slope*q
		d.Square[0][u] += slope * inverse[0][u]
		d.Square[1][v] += slope * inverse[1][v]
		d.Square[2][w] += slope * inverse[2][w]
		slope *= -2 * r
		a = r3.Scale(slope, a)
		d.Vector[0][u] = r3.Add(d.Vector[0][u], r3.Scale(slope, bc))
		d.Vector[1][v] = r3.Add(d.Vector[1][v], r3.Cross(c, a))
		d.Vector[2][w] = r3.Add(d.Vector[2][w], r3.Cross(a, b))
	}
	for a := range inverse {
		squares, inverses := total(&f.Square[a]), total(&inverse[a])
		value, slope := taper.of(squares*inverses/16 - 1)
		sum += value
		for m, i := range inverse[a] {
			d.Square[a][m] += slope / 16 * (inverses - squares*i*i)
		}
	}
	return sum + el.proportions(f, d)
}

func total(x *[4]float64) float64 { return x[0] + x[1] + x[2] + x[3] }

// box is the parallelepiped of a cell's mean edges, and the energy of its proportions.
type box struct {
	side, across [3]r3.Vec // across[a] is the cross product of the other two sides
	volume       float64
	// Per direction, in wanted sizes: the squared length, and 1 over the squared height; and the energy's
	// derivatives by them.
	long, low, byLong, byLow [3]float64
	energy                   float64
}

func meanEdge(e *[4]r3.Vec) r3.Vec {
	return r3.Scale(0.25, r3.Add(r3.Add(e[0], e[1]), r3.Add(e[2], e[3])))
}

func (b *box) measure(f *cell.Edges, size *[3]float64) {
	x, y, z := meanEdge(&f.Vector[0]), meanEdge(&f.Vector[1]), meanEdge(&f.Vector[2])
	b.side[0], b.side[1], b.side[2] = x, y, z
	b.across[0], b.across[1], b.across[2] = r3.Cross(y, z), r3.Cross(z, x), r3.Cross(x, y)
	b.volume = r3.Dot(x, b.across[0])
	inverse := 1 / (b.volume * b.volume)
	for a, want := range size {
		b.long[a], b.low[a] = r3.Norm2(b.side[a])/(want*want), r3.Norm2(b.across[a])*inverse*want*want
	}
	long, low := b.long[0]+b.long[1]+b.long[2], b.low[0]+b.low[1]+b.low[2]
	energy, slope := aspect.of(long*low/9 - 1)
	for a := range 3 {
		over, under := math.Sqrt(b.long[a]), math.Sqrt(b.low[a])
		energy += sizeWeight * (over + under - 2)
		b.byLong[a], b.byLow[a] = slope/9*low+sizeWeight/2/over, slope/9*long+sizeWeight/2/under
		if over > 1 {
			value, slope := length.of(b.long[a] - 1)
			energy, b.byLong[a] = energy+value, b.byLong[a]+slope
		}
	}
	b.energy = energy
}

// tension returns the derivative of the energy by the logarithm of one side.
func (b *box) tension(a int) float64 { return 2 * (b.byLong[a]*b.long[a] - b.byLow[a]*b.low[a]) }

// proportions returns the energy of a cell's sizes and aspect. The derivatives that it adds include the pressure.
func (el *element) proportions(f, d *cell.Edges) float64 {
	var b box
	if b.measure(f, &el.size); !(b.volume > 0) {
		return math.Inf(1)
	}
	inverse := 1 / b.volume
	byVolume := el.pressure - 2*inverse*(b.byLow[0]*b.low[0]+b.byLow[1]*b.low[1]+b.byLow[2]*b.low[2])
	var byAcross [3]r3.Vec
	for a, want := range el.size {
		byAcross[a] = r3.Scale(2*b.byLow[a]*inverse*inverse*want*want, b.across[a])
	}
	for a, others := range [3][2]int{{1, 2}, {2, 0}, {0, 1}} {
		next, last := others[0], others[1]
		g := r3.Add(r3.Scale(2*b.byLong[a]/(el.size[a]*el.size[a]), b.side[a]), r3.Scale(byVolume, b.across[a]))
		g = r3.Scale(0.25, r3.Add(g, r3.Add(r3.Cross(byAcross[next], b.side[last]), r3.Cross(b.side[next], byAcross[last]))))
		e := &d.Vector[a]
		e[0], e[1], e[2], e[3] = r3.Add(e[0], g), r3.Add(e[1], g), r3.Add(e[2], g), r3.Add(e[3], g)
	}
	return b.energy
}

// jumpBetween returns the price of two neighbours' volumes, and its derivative by the logarithm of the first.
func jumpBetween(a, b float64) (value, slope float64) {
	inverse := 1 / (a * b)
	value, slope = jump.of((a - b) * (a - b) * inverse)
	return value, slope * (a*a - b*b) * inverse
}

// gapPrice returns the price of a distance from the model, in tolerances, and its derivative. Far beyond the
// tolerance it grows linearly.
func gapPrice(distance float64) (value, slope float64) {
	const atTolerance = 6 // the excess of a gap of one tolerance: that of a corner of 22°
	d := 1 / (1 + distance)
	value, slope = gap.of(2 * atTolerance * distance * distance * d)
	// The tolerance is a bound that the user sets, so a wall rises before it.
	const from, width, height = 0.68, 0.32, 1500 // tolerances; energy at the tolerance
	over := max(distance-from, 0) / width
	steep := min(over, 1.5)
	return value + height*steep*(2*over-steep), slope*2*atTolerance*(1-d*d) + 2*height*steep/width
}
