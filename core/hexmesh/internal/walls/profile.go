package walls

import "math"

// Above the layers, the rest of the sheet stays one cell, or a few if one would be too big a jump.
const (
	steepest = 2.5 // the most that those cells grow, one over the other, in a sheet of the mean thickness
	thinnest = 0.5 // their least height, in heights of the last layer
	// kept is the share of its height that the last layer must get for the wish to count as met.
	kept = 0.9
)

// spacing says where the columns of a sheet are cut.
type spacing interface {
	transition(n int, thickness float64) int
	levels(n, above int, height float64) (levels []float64, squeezed bool)
}

// halves cuts each column in its middle.
type halves struct{}

func (halves) transition(int, float64) int { return 1 }

func (halves) levels(_, _ int, height float64) ([]float64, bool) { return []float64{height / 2}, false }

// Profile is the heights of layers: First, First·Growth, and so on.
type Profile struct{ First, Growth float64 }

// Height returns that of n layers together.
func (p Profile) Height(n int) float64 {
	sum := 0.0
	for range n {
		sum = sum*p.Growth + p.First
	}
	return sum
}

// Layer returns the height of one layer, counted from 0.
func (p Profile) Layer(i int) float64 { return p.First * math.Pow(p.Growth, float64(i)) }

// transition returns how many cells lead from the last of n layers to the top of a sheet.
func (p Profile) transition(n int, thickness float64) int {
	above, cells := Profile{steepest * p.Layer(n-1), steepest}, 1
	for p.Height(n)+above.Height(cells) < thickness {
		cells++
	}
	return cells
}

// levels returns the distances from the wall at which a column is cut into n layers and so many cells above them.
// A column that is too short gets less growth, and only then a thinner first layer.
func (p Profile) levels(n, above int, height float64) (levels []float64, squeezed bool) {
	need := func(p Profile) float64 { return p.Height(n) + float64(above)*thinnest*p.Layer(n-1) }
	fit := p
	if need(p) > height {
		fit.Growth = solve(1, p.Growth, height, func(g float64) float64 { return need(Profile{p.First, g}) })
		fit.First *= min(1, height/need(fit))
	}
	for i := range n {
		levels = append(levels, fit.Height(i+1))
	}
	if last, base := fit.Layer(n-1), fit.Height(n); above > 1 {
		g := solve(0, max(1, height/last), height-base, func(g float64) float64 { return Profile{g * last, g}.Height(above) })
		for i := 1; i < above; i++ {
			levels = append(levels, base+Profile{g * last, g}.Height(i))
		}
	}
	return levels, fit.Layer(n-1) < kept*p.Layer(n-1)
}

// solve returns where a rising function reaches a value, or the nearer end of the interval.
func solve(lo, hi, value float64, f func(float64) float64) float64 {
	for range 50 {
		if middle := (lo + hi) / 2; f(middle) < value {
			lo = middle
		} else {
			hi = middle
		}
	}
	return lo
}
