// Package shapes generates the meshes that tests and benchmarks run on.
package shapes

import (
	"math"

	"loopcube/core/mesh"
)

// must panics on a shape that is no manifold: that is a mistake in the calling test.
func must(points []mesh.Vec, triangles [][3]mesh.Vertex) *mesh.Mesh {
	m, err := mesh.New(points, triangles)
	if err != nil {
		panic(err)
	}
	return m
}

// Tetrahedron returns the smallest closed mesh.
func Tetrahedron() *mesh.Mesh {
	return must([]mesh.Vec{{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}},
		[][3]mesh.Vertex{{0, 1, 2}, {0, 3, 1}, {0, 2, 3}, {1, 3, 2}})
}

// Voxels returns the boundary of the unit cells of an nx × ny × nz grid for which solid is true.
func Voxels(nx, ny, nz int, solid func(x, y, z int) bool) *mesh.Mesh {
	inside := func(c [3]int) bool {
		return min(c[0], c[1], c[2]) >= 0 && c[0] < nx && c[1] < ny && c[2] < nz && solid(c[0], c[1], c[2])
	}
	var points []mesh.Vec
	var triangles [][3]mesh.Vertex
	index := map[[3]int]mesh.Vertex{}
	vertex := func(c [3]int) mesh.Vertex {
		if _, ok := index[c]; !ok {
			index[c] = mesh.Vertex(len(points))
			points = append(points, mesh.Vec{float64(c[0]), float64(c[1]), float64(c[2])})
		}
		return index[c]
	}
	for i := range nx * ny * nz {
		cell := [3]int{i % nx, i / nx % ny, i / nx / ny}
		for l := range mesh.Label(6) {
			a, beyond := l.Axis(), cell
			beyond[a] += int(l.Vec()[a])
			if !inside(cell) || inside(beyond) {
				continue
			}
			var q [4]mesh.Vertex
			for k, step := range [4][2]int{{0, 0}, {1, 0}, {1, 1}, {0, 1}} {
				c := cell
				c[a] = max(cell[a], beyond[a])
				c[(a+1)%3] += step[0]
				c[(a+2)%3] += step[1]
				q[k] = vertex(c)
			}
			if l.Negative() {
				q[1], q[3] = q[3], q[1]
			}
			triangles = append(triangles, [3]mesh.Vertex{q[0], q[1], q[2]}, [3]mesh.Vertex{q[0], q[2], q[3]})
		}
	}
	return must(points, triangles)
}

// Box returns a box of unit cells. Box(1, 1, 1) has 12 triangles.
func Box(nx, ny, nz int) *mesh.Mesh {
	return Voxels(nx, ny, nz, func(_, _, _ int) bool { return true })
}

// Ell returns three unit cubes in the shape of an L.
func Ell() *mesh.Mesh { return Voxels(2, 2, 1, func(x, y, _ int) bool { return x+y < 2 }) }

// Plate returns a plate with nx × ny square holes along Z.
func Plate(nx, ny int) *mesh.Mesh {
	return Voxels(2*nx+1, 2*ny+1, 1, func(x, y, _ int) bool { return x%2 == 0 || y%2 == 0 })
}

// Map returns m with every point moved by f.
func Map(m *mesh.Mesh, f func(mesh.Vec) mesh.Vec) *mesh.Mesh {
	points := make([]mesh.Vec, len(m.Points))
	for v, p := range m.Points {
		points[v] = f(p)
	}
	return m.WithPoints(points)
}

// Welded returns m with the vertices that lie in one place made one, and without the triangles that this flattens.
func Welded(m *mesh.Mesh) *mesh.Mesh {
	var points []mesh.Vec
	var triangles [][3]mesh.Vertex
	index := map[mesh.Vec]mesh.Vertex{}
	for _, t := range m.Triangles {
		for k, v := range t {
			p := m.Points[v]
			if _, known := index[p]; !known {
				index[p], points = mesh.Vertex(len(points)), append(points, p)
			}
			t[k] = index[p]
		}
		if t[0] != t[1] && t[1] != t[2] && t[2] != t[0] {
			triangles = append(triangles, t)
		}
	}
	return must(points, triangles)
}

// Sphere returns a unit sphere of 12n² triangles.
func Sphere(n int) *mesh.Mesh {
	half := float64(n) / 2
	return Map(Box(n, n, n), func(p mesh.Vec) mesh.Vec { return p.Sub(mesh.Vec{half, half, half}).Unit() })
}

// Torus returns a ring of radius 1 around Z, of 2 × around × across triangles.
func Torus(around, across int, thickness float64) *mesh.Mesh {
	var points []mesh.Vec
	var triangles [][3]mesh.Vertex
	at := func(i, j int) mesh.Vertex { return mesh.Vertex(i%around*across + j%across) }
	for i := range around {
		for j := range across {
			su, cu := math.Sincos(2 * math.Pi * float64(i) / float64(around))
			sv, cv := math.Sincos(2 * math.Pi * float64(j) / float64(across))
			points = append(points, mesh.Vec{(1 + thickness*cv) * cu, (1 + thickness*cv) * su, thickness * sv})
			triangles = append(triangles,
				[3]mesh.Vertex{at(i, j), at(i+1, j), at(i+1, j+1)}, [3]mesh.Vertex{at(i, j), at(i+1, j+1), at(i, j+1)})
		}
	}
	return must(points, triangles)
}
