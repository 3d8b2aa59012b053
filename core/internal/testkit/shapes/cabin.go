package shapes

import "loopcube/core/mesh"

// Cabin returns n bars along Y under n bars along Z, stacked along X like the logs of a cabin. All
// its (n-1)² handles lie in the one plane where the two layers meet, and so in a single zone.
func Cabin(n int) *mesh.Mesh {
	return Voxels(2, 2*n+1, 2*n+1, func(x, y, z int) bool { return [2]int{z, y}[x]%2 == 1 })
}
