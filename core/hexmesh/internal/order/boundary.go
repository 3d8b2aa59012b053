package order

import (
	"math"

	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/mesh"
)

// A curved quad is cut into so many strips each way that the whole boundary has about boundaryQuads.
const (
	boundaryQuads            = 20_000
	fewestStrips, mostStrips = 2, 8
)

// Boundary returns the curved boundary of a quadratic mesh as small, straight quads, without cells, to be measured.
// The quads of different sides share no points.
func Boundary(m *volume.Mesh) (*volume.Mesh, error) {
	under, err := m.Under()
	if err != nil {
		return nil, err
	}
	n := int32(min(max(math.Sqrt(boundaryQuads/float64(len(under))), fewestStrips), mostStrips))
	fine := &volume.Mesh{}
	var own []int32
	for _, s := range under {
		own = m.AppendSide(own[:0], s)
		var x [9]mesh.Vec
		for k, v := range own {
			x[k] = m.Points[v]
		}
		if len(own) == 8 {
			x[8] = m.Centre(own[:4]).Lerp(m.Centre(own[4:]), 2)
		}
		for i := range (n + 1) * (n + 1) {
			column, row, at := i%(n+1), i/(n+1), int32(len(fine.Points))
			u, v := float64(column)/float64(n), float64(row)/float64(n)
			fine.Points = append(fine.Points, parabola(parabola(x[0], x[4], x[1], u), parabola(x[7], x[8], x[5], u), parabola(x[3], x[6], x[2], u), v))
			if column < n && row < n {
				fine.Quads = append(fine.Quads, [4]int32{at, at + 1, at + n + 2, at + n + 1})
			}
		}
	}
	return fine, nil
}

// parabola passes through a, b and c at t = 0, 1/2 and 1.
func parabola(a, b, c mesh.Vec, t float64) mesh.Vec {
	return a.Lerp(c, t).Add(b.Sub(a.Lerp(c, 0.5)).Scale(4 * t * (1 - t)))
}
