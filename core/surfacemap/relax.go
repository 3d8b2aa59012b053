package surfacemap

import (
	"context"
	"math"

	"loopcube/core/internal/solve"
	"loopcube/core/mesh"
)

// areaShare is the weight of area distortion in the energy; angle distortion has the rest.
const areaShare = 0.4

// relaxation is the distortion of a map, behind a barrier against flipped triangles that epsilon softens.
type relaxation struct {
	*system
	epsilon float64
}

// density returns the energy per unit of area, with solve.Positive of the determinant.
func (r *relaxation) density(j jacobian) (energy, chi, root float64) {
	det := j.det()
	chi, root = solve.Positive(det, r.epsilon)
	return ((1-areaShare)*j.square() + areaShare*(det*det+1)) / (2 * chi), chi, root
}

// Evaluate implements solve.Problem.
func (r *relaxation) Evaluate(x, gradient []float64) float64 {
	clear(gradient)
	sum := 0.0
	for i := range r.elements {
		e := &r.elements[i]
		j := e.jacobian(x)
		energy, chi, root := r.density(j)
		if chi <= 0 {
			return math.Inf(1)
		}
		sum += e.area * energy
		s, d := (1-areaShare)/chi, areaShare*j.det()/chi-energy/root
		e.scatter(gradient, jacobian{s*j.ux + d*j.vy, s*j.uy - d*j.vx, s*j.vx - d*j.uy, s*j.vy + d*j.ux})
	}
	for _, b := range r.blocks {
		clear(gradient[b.held:b.end])
	}
	return sum
}

// Accept implements solve.Problem.
func (*relaxation) Accept() {}

// stiffen weighs each triangle in the preconditioner by the curvature of its energy.
func (r *relaxation) stiffen() {
	stiffness := make([]float64, len(r.elements))
	for i := range r.elements {
		j := r.elements[i].jacobian(r.x)
		energy, chi, root := r.density(j)
		stiffness[i] = min(0.5/chi+0.5*energy*j.square()/(root*root), 1e9)
	}
	r.factor(func(h mesh.HalfEdge) float64 { return stiffness[h.Face()] * r.cotangent(h) })
}

// leastDet returns the smallest ratio of a triangle's signed area on the polycube to that on the model.
func (y *system) leastDet() float64 {
	least := math.Inf(1)
	for i := range y.elements {
		least = min(least, y.elements[i].jacobian(y.x).det())
	}
	return least
}

// relax lowers the distortion, and reports whether no triangle is left flipped. A map that starts
// without flips never gets one.
func (y *system) relax(ctx context.Context, progress func(float64)) bool {
	const (
		rounds    = 30
		steps     = 15
		tolerance = 1e-5
		settled   = 0.01
	)
	r := relaxation{system: y}
	if y.leastDet() <= 0 {
		r.epsilon = 0.2
	}
	var minimizer solve.Minimizer
	last := math.Inf(1)
	for round := 0; round < rounds && ctx.Err() == nil; round++ {
		r.stiffen()
		energy := minimizer.Minimize(ctx, &r, y.x, steps, tolerance)
		progress(1 - math.Pow(0.7, float64(round+1)))
		if least := y.leastDet(); least <= 0 {
			r.epsilon = min(0.6*r.epsilon, max(solve.Tighten(least, r.epsilon, 0.2), 0.1*r.epsilon))
			continue
		}
		if math.Abs(last-energy) < settled*energy {
			break
		}
		r.epsilon, last = 0, energy
	}
	return y.leastDet() > 0
}
