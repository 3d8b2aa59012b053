package shapes

import (
	"math"

	"loopcube/core/mesh"
)

// Bent returns a bar of 4 × 4 × 60 unit cells, wound about Z at a radius of 12. It rises by so much per cell.
func Bent(rise float64) *mesh.Mesh {
	const radius = 12
	return Map(Box(4, 60, 4), func(p mesh.Vec) mesh.Vec {
		sin, cos := math.Sincos(p[1] / radius)
		r := radius - 2 + p[0]
		return mesh.Vec{r * cos, r * sin, p[2] + rise*p[1]}
	})
}
