package nearest

import (
	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/mesh"
)

// First returns where the way from one point to another first meets a wanted triangle. It looks at all triangles
// in the way's box, so it suits short ways.
func (t *Tree) First(from, to r3.Vec, wanted func(mesh.Face) bool) (hit Hit, found bool) {
	const margin = 1e-9 // of a triangle, so that a way through an edge meets one of its sides
	way, share, x := r3.Sub(to, from), 1.0, t.surface.Points
	lo, hi := mesh.Bounds([]mesh.Vec{Array(from), Array(to)})
	t.Visit(lo, hi, func(f mesh.Face) {
		corners := &t.surface.Triangles[f]
		a := x.At(int32(corners[0]))
		b, c, start := r3.Sub(x.At(int32(corners[1])), a), r3.Sub(x.At(int32(corners[2])), a), r3.Sub(from, a)
		p, q := r3.Cross(way, c), r3.Cross(start, b)
		det := r3.Dot(b, p)
		u, v, along := r3.Dot(start, p)/det, r3.Dot(way, q)/det, r3.Dot(c, q)/det
		if u >= -margin && v >= -margin && u+v <= 1+margin && along >= 0 && along < share && wanted(f) {
			share, found = along, true
			hit = Hit{f, Lerp(from, to, along), r3.Vec{X: 1 - u - v, Y: u, Z: v}, along * along * r3.Norm2(way)}
		}
	})
	return hit, found
}
