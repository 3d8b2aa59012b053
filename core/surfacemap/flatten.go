package surfacemap

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"loopcube/core/internal/layout"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// harmonic moves the free unknowns to the minimum of the Dirichlet energy.
func (y *system) harmonic() {
	gradient := make([]float64, len(y.x))
	for i := range y.elements {
		y.elements[i].scatter(gradient, y.elements[i].jacobian(y.x))
	}
	y.Precondition(gradient)
	floats.Sub(y.x, gradient)
}

// stretch returns the gradient of the as-rigid-as-possible energy: each triangle's distance from a rotation.
func (y *system) stretch() []float64 {
	gradient := make([]float64, len(y.x))
	for i := range y.elements {
		j := y.elements[i].jacobian(y.x)
		cos, sin := j.ux+j.vy, j.vx-j.uy
		if length := math.Sqrt(cos*cos + sin*sin); length > 0 {
			cos, sin = cos/length, sin/length
		}
		y.elements[i].scatter(gradient, jacobian{j.ux - cos, j.uy + sin, j.vx - sin, j.vy - cos})
	}
	return gradient
}

// rigid takes one as-rigid-as-possible step with the planes held.
func (y *system) rigid() {
	gradient := y.stretch()
	y.Precondition(gradient)
	floats.Sub(y.x, gradient)
}

// proportions lets the planes move too, from near the given positions, and returns where they settle.
// A bent limb then gets its own length, not that of its shadow on an axis.
func (y *system) proportions(l *layout.Layout, positions []float64) []float64 {
	const (
		steps = 8
		fine  = 100
	)
	y.place(l.Round(scaled(positions, fine)), fine)
	y.harmonic()
	start := scaled(y.x, 1)
	for range steps {
		gradient := y.stretch()
		for _, i := range y.planes {
			gradient[i] += anchor * (y.x[i] - start[i])
		}
		for _, b := range y.blocks {
			b.matrix.Solve(gradient[b.first:b.end])
		}
		floats.Sub(y.x, gradient)
	}
	settled := make([]float64, len(y.planes))
	for p, i := range y.planes {
		settled[p] = y.x[i]
	}
	return settled
}

func scaled(x []float64, by float64) []float64 { return floats.ScaleTo(make([]float64, len(x)), by, x) }

// tutte maps each patch onto its rectangle: paths by arc length, and every other vertex to a mean of its
// neighbours. By Tutte's theorem that flips no triangle. The layout must be one of patches.
func (y *system) tutte(s *primal.Segmentation, l *layout.Layout) {
	t, m := newSystem(s, l, true), s.Mesh
	for p, i := range y.planes {
		t.x[t.planes[p]] = y.x[i]
	}
	for _, p := range s.Paths {
		along := make([]float64, len(p.Vertices))
		for k, v := range p.Vertices[1:] {
			along[k+1] = along[k] + m.Points[v].Dist(m.Points[p.Vertices[k]])
		}
		last := len(along) - 1
		from, to := t.x[t.slot[p.Vertices[0]][p.Axis]], t.x[t.slot[p.Vertices[last]][p.Axis]]
		for k := 1; k < last; k++ {
			t.x[t.slot[p.Vertices[k]][p.Axis]] = from + (to-from)*along[k]/along[last]
		}
	}
	weight := func(h mesh.HalfEdge) float64 { return min(max(t.cotangent(h), 0.1), 2) }
	t.factor(weight)
	pull := make([]float64, len(t.x))
	for a, b := range t.blocks {
		for _, h := range b.sides {
			i, j := t.slot[m.From(h)][a], t.slot[m.To(h)][a]
			force := weight(h) * (t.x[j] - t.x[i])
			pull[i] += force
			pull[j] -= force
		}
	}
	t.Precondition(pull)
	for v, slot := range t.slot {
		for a, i := range slot {
			y.x[y.slot[v][a]] = t.x[i] + pull[i]
		}
	}
}
