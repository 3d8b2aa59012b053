// Package finitevolume finds the cells that a finite-volume solver objects to. Its measures and limits are those
// with which OpenFOAM's checkMesh -allGeometry fails a mesh.
package finitevolume

import (
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/nearest"
)

// Fault is one reason to object to a cell.
type Fault int

// The faults.
const (
	Flat    Fault = iota // its inner sides hardly span three dimensions: a "small determinant"
	Warped               // a side bends so far that its triangles do not all face away from the centre: "face tets"
	Concave              // the centre of one side is not behind another
	Skew                 // the line to a neighbour's centre misses the side between them by far
	Uneven               // it is far smaller than a neighbour: "interpolation weight" and "volume ratio"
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

// Check returns the cells with each fault. It goes by the corners of quadratic cells.
func Check(ctx context.Context, m *volume.Mesh) (faulty [Faults][]int32, err error) {
	const poll = 4096
	cells := make([]cell, len(m.Cells))
	for c := range cells {
		if c%poll == 0 && ctx.Err() != nil {
			return faulty, ctx.Err()
		}
		cells[c] = measure(sidesOf(m, c))
	}
	across := m.Across()
	for c := range cells {
		if c%poll == 0 && ctx.Err() != nil {
			return faulty, ctx.Err()
		}
		var beyond [6]*cell
		for k, s := range across[6*c : 6*c+6] {
			if s != volume.None {
				beyond[k] = &cells[s.Cell()]
			}
		}
		for fault, has := range cells[c].faults(sidesOf(m, c), beyond) {
			if has {
				faulty[fault] = append(faulty[fault], int32(c))
			}
		}
	}
	return faulty, nil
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
			weight := length(area)
			s.area, s.centre, weights = r3.Add(s.area, area), r3.Add(s.centre, r3.Scale(weight/3, r3.Add(a, b))), weights+weight
		}
		s.centre = r3.Add(mean, r3.Scale(1/weights, s.centre))
	}
	return sides
}

func length(v r3.Vec) float64 { return math.Sqrt(r3.Norm2(v)) }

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

// faults judges a cell. beyond has its neighbours, and nil on the boundary.
func (c cell) faults(sides [6]side, beyond [6]*cell) (has [Faults]bool) {
	has[Flat] = !(determinant(&sides, beyond) >= leastDeterminant)
	for k, other := range beyond {
		s := &sides[k]
		normal := nearest.Unit(s.area)
		for j := range sides {
			way := r3.Sub(sides[j].centre, s.centre)
			depth := -r3.Dot(way, normal)
			has[Concave] = has[Concave] || j != k && (depth <= 0 || depth*depth < leastDepth*leastDepth*r3.Norm2(way))
		}
		has[Warped] = has[Warped] || s.warped(c.centre, other)
		height := r3.Dot(r3.Sub(s.centre, c.centre), normal)
		if other == nil {
			has[Skew] = has[Skew] || s.skew(c.centre, r3.Scale(2*height, normal))
			continue
		}
		way := r3.Sub(other.centre, c.centre)
		has[Skew] = has[Skew] || s.skew(c.centre, way)
		has[Uneven] = has[Uneven] || height < leastWeight*r3.Dot(way, normal) || c.volume < leastVolumeRatio*other.volume
	}
	return has
}

// determinant is that of the sum of the outer products of the inner sides' areas, at a mean area of 1, over 8.
func determinant(sides *[6]side, beyond [6]*cell) float64 {
	var x, y, z r3.Vec
	sum, inner := 0.0, 0.0
	for k, other := range beyond {
		if a := sides[k].area; other != nil {
			x, y, z = r3.Add(x, r3.Scale(a.X, a)), r3.Add(y, r3.Scale(a.Y, a)), r3.Add(z, r3.Scale(a.Z, a))
			sum, inner = sum+length(a), inner+1
		}
	}
	unit := inner * inner / (sum * sum)
	return r3.Dot(r3.Scale(unit, x), r3.Cross(r3.Scale(unit, y), r3.Scale(unit, z))) / 8
}

// warped reports whether the side's fan, or both of its ways to be two triangles, fail to part the two centres.
func (s *side) warped(own r3.Vec, other *cell) bool {
	parts := func(a, b, c r3.Vec) bool {
		normal := r3.Cross(r3.Sub(b, a), r3.Sub(c, a))
		return r3.Dot(normal, r3.Sub(own, a)) < 0 && (other == nil || r3.Dot(normal, r3.Sub(other.centre, a)) > 0)
	}
	p := &s.corners
	for i := range p {
		if !parts(p[i], p[(i+1)&3], s.centre) {
			return true
		}
	}
	halves := func(i int) bool { return parts(p[i], p[i+1], p[i+2]) && parts(p[i], p[i+2], p[(i+3)&3]) }
	return !halves(0) && !halves(1)
}

// skew reports whether the way from one centre to the next passes the side too far from its centre.
func (s *side) skew(from, way r3.Vec) bool {
	const leastReach = 0.2 // of the way
	out := r3.Sub(s.centre, from)
	miss := r3.Sub(out, r3.Scale(r3.Dot(s.area, out)/r3.Dot(s.area, way), way))
	direction, reach := nearest.Unit(miss), leastReach*length(way)
	for _, p := range s.corners {
		reach = max(reach, math.Abs(r3.Dot(direction, r3.Sub(p, s.centre))))
	}
	return length(miss) > mostSkewness*reach
}
