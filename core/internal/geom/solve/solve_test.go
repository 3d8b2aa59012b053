package solve

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestLaplacianBalancesForces(t *testing.T) {
	const n, hubs = 200, 190
	random := rand.New(rand.NewPCG(1, 2))
	var links []Link
	var weights []float64
	for i := range int32(n) {
		links = append(links, Link{i, i - 1}, Link{i, random.Int32N(n)})
		weights = append(weights, 0.1+random.Float64(), 0.1+random.Float64())
	}
	l := NewLaplacian(n, hubs, links)
	l.Factor(weights)
	for _, free := range []int{n, hubs} {
		x, residual := make([]float64, n+1), make([]float64, n+1) // entry 0 is the fixed value
		for i := range free {
			x[i+1] = random.NormFloat64()
			residual[i+1] = x[i+1]
		}
		l.Solve(x[1 : free+1])
		for i, k := range links {
			force := weights[i] * (x[k.A+1] - x[k.B+1])
			residual[k.A+1] -= force
			residual[k.B+1] += force
		}
		for i, r := range residual[1 : free+1] {
			if !(math.Abs(r) < 1e-9) {
				t.Fatalf("with %d free, unknown %d has a residual of %g", free, i, r)
			}
		}
	}
}

// valley is Rosenbrock's function, behind a wall that the first full step would cross.
type valley struct{}

func (valley) Accept([]float64)       {}
func (valley) Precondition([]float64) {}
func (valley) Evaluate(x, g []float64) float64 {
	if x[0] > 2 {
		return math.Inf(1)
	}
	a, b := 1-x[0], x[1]-x[0]*x[0]
	g[0], g[1] = -2*a-400*x[0]*b, 200*b
	return a*a + 100*b*b
}

func TestMinimizerFollowsACurvedValley(t *testing.T) {
	x := []float64{-1.2, 1}
	new(Minimizer).Minimize(t.Context(), valley{}, x, 2000, 0)
	if math.Hypot(x[0]-1, x[1]-1) > 1e-5 {
		t.Errorf("ended at %v, want (1, 1)", x)
	}
}

// cliff is far steeper than its preconditioner says, like the energy of a crushed triangle.
type cliff struct{ valley }

func (cliff) Evaluate(x, g []float64) float64 {
	g[0] = 2e14 * x[0]
	return 1e14 * x[0] * x[0]
}

func TestMinimizerFindsAVeryShortStep(t *testing.T) {
	if value := new(Minimizer).Minimize(t.Context(), cliff{}, []float64{1}, 10, 0); value > 1 {
		t.Errorf("stopped at %g, want about 0", value)
	}
}

func TestPositiveKeepsItsPrecisionFarBelowZero(t *testing.T) {
	for det, want := range map[float64]float64{-1e6: 2.5e-19, 0: 5e-7, 1e6: 1e6} {
		if chi, _ := Positive(det, 1e-6); math.Abs(chi/want-1) > 1e-9 {
			t.Errorf("at %g it is %g, want %g", det, chi, want)
		}
	}
}
