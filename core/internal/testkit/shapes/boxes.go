package shapes

import (
	"math/rand/v2"
	"slices"

	"loopcube/core/mesh"
)

// BoxSolid returns a block with so many random boxes added or cut away: bosses, ribs, steps, pockets,
// slots and tunnels. It is about one unit wide, and a third of its slabs are only detail thick.
func BoxSolid(boxes int, detail float64, seed uint64) *mesh.Mesh {
	const n = 9
	rng := rand.New(rand.NewPCG(seed, 77))
	cells := make([]bool, n*n*n)
	fill := func(cells []bool, lo, hi [3]int, solid bool) {
		for i := range cells {
			if x, y, z := i%n, i/n%n, i/n/n; lo[0] <= x && x < hi[0] && lo[1] <= y && y < hi[1] && lo[2] <= z && z < hi[2] {
				cells[i] = solid
			}
		}
	}
	surface := func(cells []bool) (m *mesh.Mesh) {
		defer func() { _ = recover() }() // Voxels panics on what is no manifold
		return Voxels(n, n, n, func(x, y, z int) bool { return cells[x+n*(y+n*z)] })
	}
	fill(cells, [3]int{1, 1, 1}, [3]int{n - 1, n - 1, n - 1}, true)
	for boxes > 0 {
		var lo, hi [3]int
		for a := range lo {
			lo[a] = rng.IntN(n)
			hi[a] = lo[a] + 1 + rng.IntN([]int{2, 3, n}[rng.IntN(3)])
		}
		changed := slices.Clone(cells)
		if fill(changed, lo, hi, rng.IntN(2) == 0); !slices.Equal(changed, cells) && surface(changed) != nil {
			cells, boxes = changed, boxes-1
		}
	}
	var levels [3][n + 1]float64
	for a := range levels {
		for i := range n {
			width := 0.05 + 0.2*rng.Float64()
			if rng.IntN(3) == 0 {
				width = detail
			}
			levels[a][i+1] = levels[a][i] + width
		}
	}
	return Map(surface(cells), func(p mesh.Vec) mesh.Vec {
		return mesh.Vec{levels[0][int(p[0])], levels[1][int(p[1])], levels[2][int(p[2])]}
	})
}
