package solve

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/base/sets"
)

// Lanes sums the terms of an energy on several goroutines, each into a gradient of its own. The zero value is
// ready, and keeps its memory from one call to the next.
type Lanes struct {
	energies  []float64
	gradients [][]float64
}

// Sum returns the energy of so many terms, and adds their gradient. Part does that for some of them. The result
// depends on the number of lanes, but not on the number of workers.
func (l *Lanes) Sum(ctx context.Context, lanes, terms int, gradient []float64, part func(from, to int, gradient []float64) float64) float64 {
	if lanes < 2 {
		return part(0, terms, gradient)
	}
	for len(l.gradients) < lanes {
		l.energies, l.gradients = append(l.energies, 0), append(l.gradients, nil)
	}
	chunks.Each(context.WithoutCancel(ctx), lanes, 1, func(i, _ int) {
		own := gradient
		if i > 0 {
			own = sets.Cleared(l.gradients[i], len(gradient))
			l.gradients[i] = own
		}
		l.energies[i] = part(i*terms/lanes, (i+1)*terms/lanes, own)
	})
	for _, own := range l.gradients[1:lanes] {
		floats.Add(gradient, own)
	}
	return floats.Sum(l.energies[:lanes])
}
