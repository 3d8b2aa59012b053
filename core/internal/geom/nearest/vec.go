package nearest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/mesh"
)

// Array undoes Vec.
func Array(p r3.Vec) mesh.Vec { return mesh.Vec{p.X, p.Y, p.Z} }

// Lerp returns a at t = 0 and b at t = 1.
func Lerp(a, b r3.Vec, t float64) r3.Vec { return r3.Add(a, r3.Scale(t, r3.Sub(b, a))) }

// Length is r3.Norm without its slow care for overflow.
func Length(a r3.Vec) float64 { return math.Sqrt(r3.Norm2(a)) }

// Distance is the Length from a to b.
func Distance(a, b r3.Vec) float64 { return math.Sqrt(r3.Norm2(r3.Sub(a, b))) }

// Unit is r3.Unit, except that zero stays zero.
func Unit(a r3.Vec) r3.Vec { return r3.Scale(1/math.Sqrt(r3.Norm2(a)+1e-300), a) }

// OnSegment returns the point from a to b that is closest to p.
func OnSegment(a, b, p r3.Vec) r3.Vec {
	along := r3.Sub(b, a)
	t, square := r3.Dot(r3.Sub(p, a), along), r3.Norm2(along)
	switch {
	case t <= 0:
		return a
	case t >= square:
		return b
	}
	return r3.Add(a, r3.Scale(t/square, along))
}

// Len returns the number of points.
func (c Coordinates) Len() int32 { return int32(len(c) / 3) }

// Append adds a point, and returns its index.
func (c *Coordinates) Append(p r3.Vec) int32 {
	*c = append(*c, p.X, p.Y, p.Z)
	return c.Len() - 1
}

// diagonal returns that of the points' box.
func (c Coordinates) diagonal() float64 {
	lo, hi := mesh.Vec(c), mesh.Vec(c)
	for p := range slices.Chunk(c, 3) {
		for k, x := range p {
			lo[k], hi[k] = min(lo[k], x), max(hi[k], x)
		}
	}
	return hi.Dist(lo)
}

// Centre returns the mean of some points.
func (c Coordinates) Centre(points []int32) r3.Vec {
	var sum r3.Vec
	for _, v := range points {
		sum = r3.Add(sum, c.At(v))
	}
	return r3.Scale(1/float64(len(points)), sum)
}

// Across returns the cross product of a quad's diagonals: its normal, twice as long as it is large.
func (c Coordinates) Across(q [4]int32) r3.Vec {
	return r3.Cross(r3.Sub(c.At(q[2]), c.At(q[0])), r3.Sub(c.At(q[3]), c.At(q[1])))
}
