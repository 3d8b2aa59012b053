package cubemap

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"loopcube/core/internal/geom/solve"
	"loopcube/core/mesh"
)

// areaShare is the weight of area distortion in the energy; angle distortion has the rest.
const areaShare = 0.4

// relaxation is the distortion of a map, behind a barrier against flipped triangles that epsilon softens.
type relaxation struct {
	*system
	epsilon    float64
	leastGain  float64   // the share of the energy that a round must gain, for another to follow
	stepGain   float64   // the energy that a step must gain; an undistorted map has 1
	mostRounds int       // of any loop; 0 leaves each its own bound
	loose      bool      // the planes move too
	stiffness  []float64 // per triangle
	users      [][]int32 // per free index of x, its triangles
	minimizer  solve.Minimizer
	lanes      solve.Lanes
}

// density returns the energy per unit of area, with solve.Positive of the determinant.
func (r *relaxation) density(j jacobian) (energy, chi, root float64) {
	det := j.det()
	chi, root = solve.Positive(det, r.epsilon)
	return ((1-areaShare)*j.square() + areaShare*(det*det+1)) / (2 * chi), chi, root
}

// Evaluate implements solve.Problem.
func (r *relaxation) Evaluate(x, gradient []float64) float64 {
	const laneTriangles, mostLanes = 1000, 4 // each lane has a whole gradient to clear and add
	clear(gradient)
	lanes := min(len(r.elements)/laneTriangles, mostLanes) &^ 1
	sum := r.lanes.Sum(r.team, lanes, len(r.elements), gradient, func(from, to int, gradient []float64) float64 {
		return r.distortion(r.elements[from:to], x, gradient)
	})
	for i := range r.braces {
		off, energy, stiffness := r.braces[i].strain(x)
		sum += energy
		r.braces[i].scatter(gradient, off.Scale(stiffness))
	}
	for _, b := range r.blocks {
		if !r.loose {
			clear(gradient[b.held:b.end])
		}
	}
	return sum
}

// distortion returns the energy of some triangles, and adds its gradient.
func (r *relaxation) distortion(elements []element, x, gradient []float64) (sum float64) {
	for i := range elements {
		e := &elements[i]
		j := e.jacobian(x)
		energy, chi, root := r.density(j)
		if chi <= 0 {
			return math.Inf(1)
		}
		sum += e.area * energy
		s, d := (1-areaShare)/chi, areaShare*j.det()/chi-energy/root
		e.scatter(gradient, jacobian{s*j.ux + d*j.vy, s*j.uy - d*j.vx, s*j.vx - d*j.uy, s*j.vy + d*j.ux})
	}
	return sum
}

// Accept implements solve.Problem.
func (*relaxation) Accept([]float64) {}

// Precondition implements solve.Problem.
func (r *relaxation) Precondition(v []float64) {
	if !r.loose {
		r.solve(v)
		return
	}
	r.eachAxis(func(b *block) { b.matrix.Solve(v[b.first:b.end]) })
}

// stiffen weighs each triangle in the preconditioner by the curvature of its energy.
func (r *relaxation) stiffen(ctx context.Context) {
	// A crushed triangle softens as soon as it opens; at its true stiffness it would hardly move.
	const stiffest = 1e7
	r.stiffness = r.stiffness[:0]
	for i := range r.elements {
		j := r.elements[i].jacobian(r.x)
		energy, chi, root := r.density(j)
		r.stiffness = append(r.stiffness, min(0.5/chi+0.5*energy*j.square()/(root*root), stiffest))
	}
	for i := range r.braces {
		_, _, r.braces[i].stiffness = r.braces[i].strain(r.x)
	}
	r.factor(ctx, func(h mesh.HalfEdge) float64 { return r.stiffness[h.Face()] * r.cotangent(h) })
}

// leastDet returns the smallest ratio of a triangle's signed area on the polycube to that on the model.
func (y *system) leastDet() float64 {
	least := math.Inf(1)
	for i := range y.elements {
		least = min(least, y.elements[i].jacobian(y.x).det())
	}
	return least
}

// descend takes some steps downhill, and returns the energy.
func (r *relaxation) descend(ctx context.Context) float64 {
	const steps = 25
	if r.epsilon == 0 {
		r.openCrushed()
	}
	r.stiffen(ctx)
	return r.minimizer.Minimize(ctx, r, r.x, steps, r.stepGain)
}

func (r *relaxation) bounded(rounds int) int { return min(rounds, cmp.Or(r.mostRounds, rounds)) }

// settle lowers the distortion until little is gained, and reports whether no triangle is flipped. A map
// that starts without flips never gets one.
func (r *relaxation) settle(ctx context.Context) bool {
	untangling, rounds := r.bounded(8), r.bounded(30)
	r.epsilon = 0.02
	for round := 0; r.leastDet() <= 0; round++ {
		if round == untangling || ctx.Err() != nil {
			r.epsilon = 0
			return false
		}
		r.descend(ctx)
		r.epsilon /= 3
	}
	r.epsilon = 0
	last := r.Evaluate(r.x, make([]float64, len(r.x)))
	for round := 0; round < rounds && ctx.Err() == nil; round++ {
		energy := r.descend(ctx)
		if last-energy < r.leastGain*energy {
			break
		}
		last = energy
	}
	return true
}

// carry moves the planes to level/scale, in steps short enough to flip nothing, with the rest of the map in
// tow. A jump could wind a corner's triangles the wrong way round, which no untangling undoes.
func (r *relaxation) carry(ctx context.Context, level []float64, scale float64) {
	rounds := r.bounded(12)
	for round := 0; round < rounds && ctx.Err() == nil && r.leastDet() > 0; round++ {
		from := slices.Clone(r.x)
		move := r.follow(level, scale)
		for t := 1.0; t > 1e-3; t *= 0.7 {
			if floats.AddScaledTo(r.x, from, t, move); r.keepsAreas(from) {
				if t == 1 {
					r.place(level, scale)
					return
				}
				break
			}
			copy(r.x, from)
		}
		r.descend(ctx)
	}
	if r.leastDet() > 0 {
		floats.Add(r.x, r.follow(level, scale))
	}
	r.place(level, scale)
}

// follow returns the smoothest displacement that takes the planes to level/scale, by the stiffness of the
// last descent.
func (r *relaxation) follow(level []float64, scale float64) []float64 {
	move, force := make([]float64, len(r.x)), make([]float64, len(r.x))
	for p, i := range r.planes {
		move[i] = level[p]/scale - r.x[i]
	}
	for i, k := range r.stiffness {
		j := r.elements[i].jacobian(move)
		r.elements[i].scatter(force, jacobian{k * j.ux, k * j.uy, k * j.vx, k * j.vy})
	}
	for i := range r.braces {
		b := &r.braces[i]
		b.scatter(force, b.span(move).Scale(b.stiffness))
	}
	r.solve(force)
	floats.Sub(move, force)
	return move
}

// keepsAreas reports whether every triangle still has a fair share of the area it had before.
func (y *system) keepsAreas(before []float64) bool {
	const share = 0.1
	for i := range y.elements {
		if e := &y.elements[i]; e.jacobian(y.x).det() < share*e.jacobian(before).det() {
			return false
		}
	}
	return true
}
