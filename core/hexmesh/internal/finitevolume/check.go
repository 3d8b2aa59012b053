// Package finitevolume finds and mends the cells that a finite-volume solver objects to. Its measures and limits are
// those with which OpenFOAM's checkMesh -allGeometry fails a mesh.
package finitevolume

import (
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/geom/nearest"
)

// Fault is one reason to object to a cell.
type Fault int

// The faults.
const (
	Flat    Fault = iota // its inner sides hardly span three dimensions: a "small determinant"
	Warped               // a side bends so far that its triangles do not all face away from the centre: "face tets"
	Concave              // the centre of one side is not behind another
	Skew                 // the line to a neighbour's centre misses the side between them by far
	Uneven               // it is far smaller or larger than a neighbour: "interpolation weight" and "volume ratio"
	Faults
)

const (
	leastDeterminant = 0.001 // 1 for a cube
	leastDepth       = 1e-6  // the sine of the angle by which a side's centre lies behind another side
	mostSkewness     = 4     // in reaches of the side
	leastWeight      = 0.05  // a centre's share of the distance to the next, across their side
	leastVolumeRatio = 0.01
)

// side is a quad, as a fan of triangles round its mean.
type side struct {
	corners      [4]r3.Vec
	centre, area r3.Vec
}

type cell struct {
	centre r3.Vec
	volume float64
}

// margins has, for each fault, how far a cell is from it: at most 0 if it has the fault, and 1 if it is safely clear.
type margins [Faults]float64

// safely is the share of a limit by which a cell is safely clear of it.
const safely = 0.1

// survey is a mesh with the centre and volume of each cell.
type survey struct {
	*volume.Mesh
	cells  []cell
	across []volume.Side
}

// Check returns the cells with each fault. It goes by the corners of quadratic cells.
func Check(ctx context.Context, m *volume.Mesh) (faulty [Faults][]int32, err error) {
	_, faulty = check(ctx, m)
	return faulty, ctx.Err()
}

// chunk is how many cells a worker takes at once.
const chunk = 2048

func newSurvey(ctx context.Context, m *volume.Mesh) *survey {
	s := &survey{Mesh: m, cells: make([]cell, len(m.Cells))}
	chunks.All(ctx, func() { s.across = m.Across() }, func() {
		chunks.Each(ctx, len(m.Cells), chunk, func(from, to int) {
			for c := from; c < to; c++ {
				s.cells[c] = measure(sidesOf(m, c))
			}
		})
	})
	return s
}

func check(ctx context.Context, m *volume.Mesh) (s *survey, faulty [Faults][]int32) {
	s = newSurvey(ctx, m)
	has := make([][Faults]bool, len(m.Cells))
	chunks.Each(ctx, len(m.Cells), chunk, func(from, to int) {
		for c := from; c < to; c++ {
			for fault, margin := range s.margins(c) {
				has[c][fault] = !(margin > 0)
			}
		}
	})
	for c := range has {
		for fault, yes := range has[c] {
			if yes {
				faulty[fault] = append(faulty[fault], int32(c))
			}
		}
	}
	return s, faulty
}

func sidesOf(m *volume.Mesh, c int) (sides [6]side) {
	for k := range sides {
		s, mean, weights := &sides[k], r3.Vec{}, 0.0
		for i, corner := range volume.Sides[k] {
			s.corners[i] = nearest.Vec(m.Points[m.Cells[c][corner]])
			mean = r3.Add(mean, r3.Scale(0.25, s.corners[i]))
		}
		for i, p := range s.corners {
			a, b := r3.Sub(p, mean), r3.Sub(s.corners[(i+1)&3], mean)
			area := r3.Scale(0.5, r3.Cross(a, b))
			weight := nearest.Length(area)
			s.area, s.centre, weights = r3.Add(s.area, area), r3.Add(s.centre, r3.Scale(weight/3, r3.Add(a, b))), weights+weight
		}
		s.centre = r3.Add(mean, r3.Scale(1/weights, s.centre))
	}
	return sides
}

// measure sums the pyramids over the sides.
func measure(sides [6]side) (c cell) {
	var apex r3.Vec
	for i := range sides {
		apex = r3.Add(apex, r3.Scale(1.0/6, sides[i].centre))
	}
	for i := range sides {
		out := r3.Sub(sides[i].centre, apex)
		pyramid := r3.Dot(sides[i].area, out) / 3
		c.centre, c.volume = r3.Add(c.centre, r3.Scale(0.75*pyramid, out)), c.volume+pyramid
	}
	c.centre = r3.Add(apex, r3.Scale(1/c.volume, c.centre))
	return c
}

// margins judges a cell, and its sides from both cells that share them.
func (s *survey) margins(index int) margins {
	const safeDepth = 0.005 // a sine; in a thin cell it is about the height over the width
	var beyond [6]*cell
	for k, other := range s.across[6*index : 6*index+6] {
		if other != volume.None {
			beyond[k] = &s.cells[other.Cell()]
		}
	}
	c, sides := &s.cells[index], sidesOf(s.Mesh, index)
	depth, warp, skew, even := 1.0, 1.0, 0.0, math.Inf(1)
	for k, other := range beyond {
		own := &sides[k]
		normal := nearest.Unit(own.area)
		for j := range sides {
			if way := r3.Sub(own.centre, sides[j].centre); j != k {
				behind := r3.Dot(way, normal)
				depth = min(depth, behind*math.Abs(behind)/r3.Norm2(way))
			}
		}
		height := r3.Dot(r3.Sub(own.centre, c.centre), normal)
		if warp = min(warp, own.clearance(c.centre, normal, other)); other == nil {
			skew = max(skew, own.skewness(c.centre, r3.Scale(2*height, normal)))
			continue
		}
		way := r3.Sub(other.centre, c.centre)
		weight := height / r3.Dot(way, normal)
		skew = max(skew, own.skewness(c.centre, way))
		even = min(even, min(weight, 1-weight)/leastWeight, min(c.volume, other.volume)/max(c.volume, other.volume)/leastVolumeRatio)
	}
	return margins{
		Flat:    (determinant(&sides, beyond)/leastDeterminant - 1) / safely,
		Warped:  warp / safely,
		Concave: (math.Copysign(math.Sqrt(math.Abs(depth)), depth) - leastDepth) / safeDepth,
		Skew:    (1 - skew/mostSkewness) / safely,
		Uneven:  (even - 1) / safely,
	}
}

// determinant is that of the sum of the outer products of the inner sides' areas, at a mean area of 1, over 8.
func determinant(sides *[6]side, beyond [6]*cell) float64 {
	var x, y, z r3.Vec
	sum, inner := 0.0, 0.0
	for k, other := range beyond {
		if a := sides[k].area; other != nil {
			x, y, z = r3.Add(x, r3.Scale(a.X, a)), r3.Add(y, r3.Scale(a.Y, a)), r3.Add(z, r3.Scale(a.Z, a))
			sum, inner = sum+nearest.Length(a), inner+1
		}
	}
	unit := inner * inner / (sum * sum)
	return r3.Dot(r3.Scale(unit, x), r3.Cross(r3.Scale(unit, y), r3.Scale(unit, z))) / 8
}

// clearance says how well the side's fan, and the better of its two ways to be two triangles, part the centres of
// its cells: about 1 if it is flat, and at most 0 if a triangle has a centre on its wrong side.
func (s *side) clearance(own, normal r3.Vec, other *cell) float64 {
	p, area := &s.corners, nearest.Length(s.area)
	from := func(centre r3.Vec, sign float64) (fan float64, halves [2]float64) {
		var q [4]r3.Vec
		for i := range p {
			q[i] = r3.Sub(p[i], centre)
		}
		middle := r3.Sub(s.centre, centre)
		unit := sign / (area*math.Abs(r3.Dot(middle, normal)) + math.SmallestNonzeroFloat64)
		fan, halves = 1, [2]float64{1, 1}
		for i := range q {
			across := r3.Scale(unit, r3.Cross(q[i], q[(i+1)&3]))
			fan, halves[i&1] = min(fan, 2*r3.Dot(across, middle)), min(halves[i&1], r3.Dot(across, q[(i+2)&3]))
		}
		return fan, halves
	}
	fan, halves := from(own, 1)
	if other != nil {
		otherFan, others := from(other.centre, -1)
		fan, halves = min(fan, otherFan), [2]float64{min(halves[0], others[0]), min(halves[1], others[1])}
	}
	return min(fan, max(halves[0], halves[1]))
}

// skewness returns how far from its centre the way from one cell's centre to the next passes the side.
func (s *side) skewness(from, way r3.Vec) float64 {
	const leastReach = 0.2 // of the way
	out := r3.Sub(s.centre, from)
	miss := r3.Sub(out, r3.Scale(r3.Dot(s.area, out)/r3.Dot(s.area, way), way))
	direction, reach := nearest.Unit(miss), leastReach*nearest.Length(way)
	for _, p := range s.corners {
		reach = max(reach, math.Abs(r3.Dot(direction, r3.Sub(p, s.centre))))
	}
	return nearest.Length(miss) / reach
}
