package geometry

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/chain"
	"loopcube/core/internal/feature"
	"loopcube/core/internal/geom/nearest"
)

// Curve is a sharp curve, or the border of a named face. Segment i runs from point i to the next.
type Curve struct {
	Points []r3.Vec
	Along  []float64  // per point, the length up to it
	Angles []float64  // per segment, of the solid, in radians
	Banks  [][2]int32 // per segment, the triangles on its left and right
	Ring   bool       // the last point is the first
}

func (m *Model) newCurve(s Shell, from feature.Curve, cavity bool) Curve {
	on := s.Mesh
	c := Curve{Points: []r3.Vec{m.Inward(on.Points[from.Vertices[0]])}, Along: []float64{0}, Ring: from.Closed()}
	for k, v := range from.Vertices[1:] {
		h := on.Between(from.Vertices[k], v)
		angle, banks := chain.SolidAngle(on, h), [2]int32{s.First.Triangle + int32(h.Face()), s.First.Triangle + int32(on.Twin(h).Face())}
		if cavity {
			angle, banks = 2*math.Pi-angle, [2]int32{banks[1], banks[0]}
		}
		c.Banks = append(c.Banks, banks)
		c.Points, c.Angles = append(c.Points, m.Inward(on.Points[v])), append(c.Angles, angle)
		c.Along = append(c.Along, c.Along[k]+nearest.Distance(c.Points[k], c.Points[k+1]))
	}
	return c
}

// Length returns the length of the curve.
func (c *Curve) Length() float64 { return c.Along[len(c.Along)-1] }

// At returns the segment and the point at a length along the curve, or round a ring.
func (c *Curve) At(along float64) (int32, r3.Vec) {
	if c.Ring {
		along -= c.Length() * math.Floor(along/c.Length())
	}
	i, _ := slices.BinarySearch(c.Along, along)
	i = min(max(i-1, 0), len(c.Angles)-1)
	t := (along - c.Along[i]) / (c.Along[i+1] - c.Along[i] + 1e-300)
	return int32(i), nearest.Lerp(c.Points[i], c.Points[i+1], min(max(t, 0), 1))
}

// Tangent returns the direction of a segment.
func (c *Curve) Tangent(i int32) r3.Vec { return nearest.Unit(r3.Sub(c.Points[i+1], c.Points[i])) }

// Walk goes downhill from a segment to a point of the curve that is locally closest to p.
func (c *Curve) Walk(segment int32, p r3.Vec) (int32, r3.Vec) {
	best, count := nearest.OnSegment(c.Points[segment], c.Points[segment+1], p), int32(len(c.Angles))
	for _, step := range [2]int32{1, -1} {
		for {
			i := segment + step
			if c.Ring {
				i = (i + count) % count
			}
			if i < 0 || i >= count {
				break
			}
			q := nearest.OnSegment(c.Points[i], c.Points[i+1], p)
			if !(r3.Norm2(r3.Sub(p, q)) < r3.Norm2(r3.Sub(p, best))) {
				break
			}
			segment, best = i, q
		}
	}
	return segment, best
}

// Radii returns for each segment the radius of the tightest stretch through it that turns by the given angle,
// or +Inf. A fillet turns by a quarter, so it takes a wider angle to tell holes, pins and slots from it.
func (c *Curve) Radii(angle float64) []float64 {
	n := len(c.Angles)
	radii := slices.Repeat([]float64{math.Inf(1)}, n)
	last := n - 1
	if c.Ring {
		last = 2*n - 1
	}
	span := func(i int) float64 { return c.Along[i%n+1] - c.Along[i%n] }
	// Turns are summed as vectors, so those of a zigzag cancel.
	turned, along := make([]r3.Vec, last+1), make([]float64, last+1)
	for i := 1; i <= last; i++ {
		turned[i] = r3.Add(turned[i-1], r3.Cross(c.Tangent(int32((i-1)%n)), c.Tangent(int32(i%n))))
		along[i] = along[i-1] + (span(i-1)+span(i))/2
	}
	for from := range n {
		for to := from + 1; to <= min(last, from+n); to++ {
			if turn := nearest.Distance(turned[to], turned[from]); turn >= angle {
				for i := from; i <= to; i++ {
					radii[i%n] = min(radii[i%n], (along[to]-along[from])/turn)
				}
				break
			}
		}
	}
	return radii
}

// Nearest returns the segment that is closest to p.
func (c *Curve) Nearest(p r3.Vec) (segment int32) {
	least := math.Inf(1)
	for i := range c.Angles {
		if square := r3.Norm2(r3.Sub(p, nearest.OnSegment(c.Points[i], c.Points[i+1], p))); square < least {
			segment, least = int32(i), square
		}
	}
	return segment
}
