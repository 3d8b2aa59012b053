package main

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// The block has tiles × tiles unit squares, each with room for one feature, whose rim has so many sides.
const tiles, sides, blockHeight = 10, 24, 2.0

// block returns an OBJ file of a block with round holes, bosses and pockets in turn. No two share a coordinate, a
// radius or a height. Neighbouring tiles repeat the vertices of their common side, which reading welds.
func block(features int) (obj []byte) {
	random, vertices := rand.New(rand.NewPCG(1, 1)), 0
	between := func(lo, hi float64) float64 { return lo + (hi-lo)*random.Float64() }
	// ring adds the vertices of an outline, and returns the number of the first. A radius of 0 gives the tile's square.
	ring := func(x, y, z, radius float64) int {
		for spoke := range sides {
			s, c := math.Sincos(2 * math.Pi * float64(spoke) / sides)
			r := radius
			if r == 0 {
				r = 0.5 / max(math.Abs(s), math.Abs(c))
			}
			obj = fmt.Appendf(obj, "v %.9f %.9f %.9f\n", x+r*c, y+r*s, z)
		}
		vertices += sides
		return vertices - sides + 1
	}
	band := func(from, to int, has func(spoke int) bool) {
		for spoke := range sides {
			if next := (spoke + 1) % sides; has == nil || has(spoke) {
				obj = fmt.Appendf(obj, "f %d %d %d\nf %d %d %d\n", from+spoke, from+next, to+next, from+spoke, to+next, to+spoke)
			}
		}
	}
	// lid closes a ring with a fan round a point, facing up or down.
	lid := func(first int, x, y, z float64, up bool) {
		obj, vertices = fmt.Appendf(obj, "v %.9f %.9f %.9f\n", x, y, z), vertices+1
		for spoke := range sides {
			a, b := first+spoke, first+(spoke+1)%sides
			if !up {
				a, b = b, a
			}
			obj = fmt.Appendf(obj, "f %d %d %d\n", a, b, vertices)
		}
	}
	for n, tile := range random.Perm(tiles * tiles) {
		x, y := float64(tile%tiles), float64(tile/tiles)
		bottom, top := ring(x, y, 0, 0), ring(x, y, blockHeight, 0)
		onRim := [4]bool{x == tiles-1, y == tiles-1, x == 0, y == 0}
		band(bottom, top, func(spoke int) bool { return onRim[(spoke+sides/8)%sides/(sides/4)] })
		if n >= features {
			lid(bottom, x, y, 0, false)
			lid(top, x, y, blockHeight, true)
			continue
		}
		u, v, radius := x+between(-0.22, 0.22), y+between(-0.22, 0.22), between(0.1, 0.2)
		end := [3]float64{0, blockHeight + between(0.2, 0.5), blockHeight - between(0.2, 0.5)}[n%3]
		mouth, far := ring(u, v, blockHeight, radius), ring(u, v, end, radius)
		band(top, mouth, nil)
		band(mouth, far, nil)
		if end == 0 {
			band(far, bottom, nil)
		} else {
			lid(far, u, v, end, true)
			lid(bottom, x, y, 0, false)
		}
	}
	return obj
}
