package solve

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Problem is a function to minimize.
type Problem interface {
	// Evaluate returns the value at x and overwrites the gradient. It may return +Inf, behind a barrier,
	// and it may move x onto constraints.
	Evaluate(x, gradient []float64) float64
	// Accept says that the point last evaluated is the new iterate. It may project that point's gradient.
	Accept(gradient []float64)
	// Precondition multiplies v by an estimate of the inverse Hessian.
	Precondition(v []float64)
}

// Minimizer is L-BFGS. Unlike gonum's it takes a preconditioner, and backs away from infinite values.
// The zero value is ready, and keeps its memory from one call to the next.
type Minimizer struct {
	memory []float64
}

const history = 5

// pair is one step, the change of the gradient over it, and that change preconditioned.
type pair struct {
	s, y, py   []float64
	rho, alpha float64
}

// Minimize improves x in place, until it has taken the given number of steps, a few steps in a row have
// each gained less than tolerance, or ctx ends. It returns the value at x, which never rises.
func (m *Minimizer) Minimize(ctx context.Context, p Problem, x []float64, steps int, tolerance float64) float64 {
	vector := m.vectors(len(x))
	g, nextG, pg, nextX, d := vector(), vector(), vector(), vector(), vector()
	pairs := make([]pair, history)
	for i := range pairs {
		pairs[i].s, pairs[i].y, pairs[i].py = vector(), vector(), vector()
	}
	value := p.Evaluate(x, g)
	p.Accept(g)
	copy(pg, g)
	p.Precondition(pg)
	known, slow, scale := 0, 0, 1.0
	for ; steps > 0 && slow < 3 && ctx.Err() == nil; steps-- {
		direction(pairs[:known], scale, g, pg, d)
		slope := floats.Dot(g, d)
		if known == 0 && -slope < tolerance/10 {
			break
		}
		next, found := backtrack(value, slope, tolerance/1000, func(t float64) float64 {
			return p.Evaluate(floats.AddScaledTo(nextX, x, t, d), nextG)
		})
		if !found {
			if known == 0 {
				break
			}
			known, scale = 0, 1
			continue
		}
		p.Accept(nextG)
		if slow++; value-next > tolerance {
			slow = 0
		}
		newest := pairs[history-1]
		known = min(known, history-1)
		sy := floats.Dot(floats.SubTo(newest.s, nextX, x), floats.SubTo(newest.y, nextG, g))
		copy(d, nextG)
		p.Precondition(d)
		floats.SubTo(newest.py, d, pg)
		if pg, d = d, pg; sy > 0 {
			newest.rho, scale = 1/sy, sy/floats.Dot(newest.py, newest.y)
			copy(pairs[1:], pairs)
			pairs[0] = newest
			known++
		}
		copy(x, nextX)
		value, g, nextG = next, nextG, g
	}
	return value
}

// vectors returns a function that hands out the vectors of one minimization.
func (m *Minimizer) vectors(n int) func() []float64 {
	if need := (3*history + 5) * n; len(m.memory) < need {
		m.memory = make([]float64, need)
	}
	rest := m.memory
	return func() (v []float64) {
		v, rest = rest[:n], rest[n:]
		return v
	}
}

// direction is the two-loop recursion. The newest pair comes first. The preconditioner is linear, so it is only ever
// applied to the gradient: pg.
func direction(pairs []pair, scale float64, gradient, pg, d []float64) {
	floats.ScaleTo(d, -1, gradient)
	for i := range pairs {
		q := &pairs[i]
		q.alpha = q.rho * floats.Dot(q.s, d)
		floats.AddScaled(d, -q.alpha, q.y)
	}
	floats.ScaleTo(d, -scale, pg)
	for _, q := range pairs {
		floats.AddScaled(d, -scale*q.alpha, q.py)
	}
	for i := len(pairs) - 1; i >= 0; i-- {
		q := &pairs[i]
		floats.AddScaled(d, q.alpha-q.rho*floats.Dot(q.y, d), q.s)
	}
}

// backtrack shortens a step until it meets Armijo's condition, or could gain only a negligible amount.
func backtrack(value, slope, negligible float64, at func(t float64) float64) (next float64, found bool) {
	for t := 1.0; -slope*t > negligible && t > 1e-20; {
		if next = at(t); next <= value+1e-4*t*slope {
			return next, true
		}
		shrink := 0.25
		if !math.IsInf(next, 0) && !math.IsNaN(next) {
			shrink = min(max(-slope*t/(2*(next-value-slope*t)), 0.1), 0.5)
		}
		t *= shrink
	}
	return value, false
}

// Positive is the regularized determinant of Garanzha and others, "Foldover-free maps in 50 lines of
// code" (2021): above zero for epsilon > 0, and max(det, 0) in the limit. Its derivative is chi/root.
func Positive(det, epsilon float64) (chi, root float64) {
	root = math.Sqrt(det*det + epsilon*epsilon)
	if det >= 0 {
		return (det + root) / 2, root
	}
	return epsilon * epsilon / (2 * (root - det)), root
}
