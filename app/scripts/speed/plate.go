package main

import (
	"fmt"
	"math"
)

// plate returns an OBJ file of unit squares with a round hole each. Neighbours repeat the vertices of
// their common side, which reading welds.
func plate(columns, rows int) (obj []byte) {
	const sides, radius, thickness = 24, 0.25, 0.3
	for cell := range columns * rows {
		x, y := cell%columns, cell/columns
		// Each spoke has four vertices: on the square and on the hole, below and above.
		at := func(spoke, k int) int { return 1 + 4*(cell*sides+spoke%sides) + k }
		for spoke := range sides {
			s, c := math.Sincos(2 * math.Pi * float64(spoke) / sides)
			for k := range 4 {
				r := []float64{0.5 / max(math.Abs(s), math.Abs(c)), radius}[k%2]
				obj = fmt.Appendf(obj, "v %.9f %.9f %g\n", float64(x)+r*c, float64(y)+r*s, thickness*float64(k/2))
			}
			band := func(from, to int) {
				obj = fmt.Appendf(obj, "f %d %d %d %d\n", at(spoke, from), at(spoke+1, from), at(spoke+1, to), at(spoke, to))
			}
			band(1, 0)
			band(2, 3)
			band(3, 1)
			if onRim := [4]bool{x == columns-1, y == rows-1, x == 0, y == 0}; onRim[(spoke+sides/8)%sides/(sides/4)] {
				band(0, 2)
			}
		}
	}
	return obj
}
