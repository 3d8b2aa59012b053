package brep

import (
	"math"
	"slices"
	"sort"

	"loopcube/core/mesh"
)

// maxDegree is OpenCASCADE's limit.
const maxDegree = 25

// basis is the B-spline basis along one parameter.
type basis struct {
	degree, poles int
	periodic      bool
	knots         []float64 // each as often as it counts; a periodic list runs on past both ends
}

// pole is a control point times its weight, and the weight.
type pole [4]float64

func (p *pole) add(q *pole, share float64) {
	p[0], p[1], p[2], p[3] = p[0]+share*q[0], p[1]+share*q[1], p[2]+share*q[2], p[3]+share*q[3]
}

func (p *pole) point() mesh.Vec { return mesh.Vec{p[0] / p[3], p[1] / p[3], p[2] / p[3]} }

// at fills in the degree+1 functions that are not zero at t, and returns the index of the first one's pole.
// Beyond its ends an open spline continues its last piece. See Piegl and Tiller, The NURBS Book, A2.2.
func (b *basis) at(t float64, values *[maxDegree + 1]float64) (first int) {
	last := len(b.knots) - b.degree - 1
	if from, to := b.knots[b.degree], b.knots[last]; b.periodic {
		t -= (to - from) * math.Floor((t-from)/(to-from))
	}
	first = sort.Search(last-b.degree-1, func(i int) bool { return b.knots[b.degree+1+i] > t })
	span := first + b.degree
	values[0] = 1
	for j := 1; j <= b.degree; j++ {
		carried := 0.0
		for k := range j {
			right, left := b.knots[span+k+1]-t, t-b.knots[span+1-j+k]
			share := values[k] / (right + left)
			values[k], carried = carried+right*share, left*share
		}
		values[j] = carried
	}
	return first
}

func (r *reader) poles(n, dimension int, rational bool) (poles []pole) {
	for ; n > 0 && r.err == nil; n-- {
		p, weight := r.vec(dimension), 1.0
		if rational {
			weight = r.number()
		}
		poles = append(poles, pole{p[0] * weight, p[1] * weight, p[2] * weight, weight})
	}
	return poles
}

// knots reads n knots with their multiplicities. With none, the basis is that of a Bézier curve.
func (r *reader) knots(b *basis, n int) {
	if b.degree < 1 || b.degree > maxDegree || b.poles < 2 {
		r.fail("a spline of degree %d with %d poles", b.degree, b.poles)
		return
	}
	if n == 0 {
		b.knots = append(make([]float64, b.poles), slices.Repeat([]float64{1}, b.poles)...)
	}
	atEnd := 0
	for ; n > 0 && r.err == nil; n-- {
		knot := r.number()
		atEnd = r.index(b.degree + 2)
		b.knots = append(b.knots, slices.Repeat([]float64{knot}, atEnd)...)
	}
	want := b.poles + b.degree + 1
	if b.periodic {
		want = b.poles + atEnd
	}
	if len(b.knots) != want || atEnd == 0 && b.periodic || !b.periodic && b.poles <= b.degree {
		r.fail("a spline with %d knots for %d poles", len(b.knots), b.poles)
		return
	}
	if b.periodic {
		period := b.knots[len(b.knots)-1] - b.knots[0]
		for range b.degree + 1 - atEnd {
			b.knots = slices.Insert(b.knots, 0, b.knots[b.poles-1]-period)
			b.knots = append(b.knots, b.knots[len(b.knots)-b.poles]+period)
		}
	}
}

func (r *reader) splineCurve(dimension int, bezier bool) Curve {
	var b basis
	rational, knots := r.flag(), 0
	if bezier {
		b.degree = r.integer()
		b.poles = b.degree + 1
	} else {
		b.periodic, b.degree, b.poles, knots = r.flag(), r.integer(), r.integer(), r.integer()
	}
	poles := r.poles(b.poles, dimension, rational)
	r.knots(&b, knots)
	return func(t float64) mesh.Vec {
		var values [maxDegree + 1]float64
		var sum pole
		first := b.at(t, &values)
		for i, share := range values[:b.degree+1] {
			sum.add(&poles[(first+i)%b.poles], share)
		}
		return sum.point()
	}
}

func (r *reader) splineSurface(bezier bool) Surface {
	var bu, bv basis
	var knotsU, knotsV int
	rationalU, rationalV := r.flag(), r.flag()
	if bezier {
		bu.degree, bv.degree = r.integer(), r.integer()
		bu.poles, bv.poles = bu.degree+1, bv.degree+1
	} else {
		bu.periodic, bv.periodic, bu.degree, bv.degree = r.flag(), r.flag(), r.integer(), r.integer()
		bu.poles, bv.poles, knotsU, knotsV = r.integer(), r.integer(), r.integer(), r.integer()
	}
	poles := r.poles(bu.poles*bv.poles, 3, rationalU || rationalV)
	r.knots(&bu, knotsU)
	r.knots(&bv, knotsV)
	return func(u, v float64) mesh.Vec {
		var alongU, alongV [maxDegree + 1]float64
		var sum pole
		firstU, firstV := bu.at(u, &alongU), bv.at(v, &alongV)
		for i, shareU := range alongU[:bu.degree+1] {
			row, k := poles[(firstU+i)%bu.poles*bv.poles:], firstV
			for _, shareV := range alongV[:bv.degree+1] {
				for k >= bv.poles {
					k -= bv.poles
				}
				sum.add(&row[k], shareU*shareV)
				k++
			}
		}
		return sum.point()
	}
}
