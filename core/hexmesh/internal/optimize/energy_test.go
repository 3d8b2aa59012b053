package optimize

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/geom/nearest"
)

// twoCells returns a block of two distorted cells, one on the other.
func twoCells(random *rand.Rand) *block {
	b := &block{o: &Optimizer{}, pairs: [][2]int32{{0, 1}}, borders: []border{{1, 2.5}}}
	for z := range 3 {
		for _, p := range [4][2]float64{{0, 0}, {1, 0}, {1, 1}, {0, 1}} {
			b.x.Append(r3.Vec{X: p[0] + 0.4*random.Float64(), Y: p[1] + 0.4*random.Float64(), Z: float64(z*(z+1)) + 0.4*random.Float64()})
		}
	}
	for first := int32(0); first < 8; first += 4 {
		el := element{size: [3]float64{1, 0.7, 2}, zoom: [3]float64{1.3, 1, 0.5}}
		for k := range el.corners {
			el.corners[k] = first + int32(k)
		}
		b.elements = append(b.elements, el)
	}
	b.force = make(nearest.Coordinates, len(b.x))
	return b
}

func TestGradientMatchesDifferences(t *testing.T) {
	for name, change := range map[string]func(b *block){
		"plain":      func(*block) {},
		"guarded":    func(b *block) { b.elements[0].guarded = true },
		"wall":       func(b *block) { b.elements[0].wall = &wall{up: r3.Vec{Y: 0.1, Z: 0.6}, tops: [4]int{4, 5, 6, 7}} },
		"untangling": func(b *block) { b.epsilon, b.elements[0].tangled, b.elements[1].tangled = 0.1, true, true },
		"tied": func(b *block) {
			b.ties = []tie{{quad: [4]int32{0, 3, 2, 1}, weights: [4]float64{0.1, 0.2, 0.3, 0.4}, point: r3.Vec{Z: -0.3}, way: r3.Vec{Z: 2}}}
		},
	} {
		b := twoCells(rand.New(rand.NewPCG(1, 2)))
		change(b)
		x := append([]float64(nil), b.x...)
		gradient, unused := make([]float64, len(x)), make([]float64, len(x))
		b.Evaluate(x, gradient)
		for i := range x {
			const step = 1e-6
			x[i] += step
			ahead := b.Evaluate(x, unused)
			x[i] -= 2 * step
			want := (ahead - b.Evaluate(x, unused)) / (2 * step)
			x[i] += step
			if !(math.Abs(gradient[i]-want) < 1e-5*(1+math.Abs(want))) {
				t.Errorf("%s, coordinate %d: %g, want %g", name, i, gradient[i], want)
			}
		}
	}
}
