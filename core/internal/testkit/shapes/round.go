package shapes

import (
	"math"

	"loopcube/core/mesh"
)

// Lathe returns the solid that a profile of radii and heights sweeps round Z in so many facets. The profile runs
// counter-clockwise. It is closed, unless its ends are on the axis.
func Lathe(facets int, profile ...[2]float64) *mesh.Mesh {
	var points []mesh.Vec
	rings := make([][]mesh.Vertex, len(profile))
	for i, p := range profile {
		for k := range facets {
			if sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(facets)); k == 0 || p[0] > 0 {
				points = append(points, mesh.Vec{p[0] * cos, p[0] * sin, p[1]})
			}
			rings[i] = append(rings[i], mesh.Vertex(len(points)-1))
		}
	}
	var triangles [][3]mesh.Vertex
	for i, low := range rings {
		high := rings[(i+1)%len(rings)]
		for k := range facets {
			next := (k + 1) % facets
			if low[k] != low[next] {
				triangles = append(triangles, [3]mesh.Vertex{low[k], low[next], high[next]})
			}
			if high[k] != high[next] {
				triangles = append(triangles, [3]mesh.Vertex{low[k], high[next], high[k]})
			}
		}
	}
	m, err := mesh.New(points, triangles)
	if err != nil {
		panic(err)
	}
	return m
}

// Gear returns a ring about Z with radii of 4 and 8, a height of 4, and so many teeth that are 2 high. Its top is
// turned against its bottom by an angle.
func Gear(teeth int, twist float64) *mesh.Mesh {
	const perTooth = 8
	around := teeth * perTooth
	ring := Voxels(6, around, 8, func(x, y, _ int) bool { return x < 4 || y%perTooth/2 == 1 || y%perTooth/2 == 2 })
	var points []mesh.Vec
	var triangles [][3]mesh.Vertex
	index := map[mesh.Vec]mesh.Vertex{}
	for f, t := range ring.Triangles {
		if y := ring.Centroid(mesh.Face(f))[1]; y == 0 || y == float64(around) {
			continue
		}
		for k, v := range t {
			p := ring.Points[v]
			p[1] = math.Mod(p[1], float64(around))
			if _, known := index[p]; !known {
				sin, cos := math.Sincos(2*math.Pi*p[1]/float64(around) + twist*p[2]/8)
				index[p], points = mesh.Vertex(len(points)), append(points, mesh.Vec{(4 + p[0]) * cos, (4 + p[0]) * sin, p[2] / 2})
			}
			t[k] = index[p]
		}
		triangles = append(triangles, t)
	}
	m, err := mesh.New(points, triangles)
	if err != nil {
		panic(err)
	}
	return m
}

// Tilted returns m turned and shifted off all axes.
func Tilted(m *mesh.Mesh) *mesh.Mesh {
	turn := mesh.Frame{{2. / 3, -1. / 3, 2. / 3}, {2. / 3, 2. / 3, -1. / 3}, {-1. / 3, 2. / 3, 2. / 3}}
	return Map(m, func(p mesh.Vec) mesh.Vec { return turn.Apply(p).Add(mesh.Vec{7, -3, 11}) })
}
