// Package deform moves a copy of a mesh's vertices toward a polycube. Connectivity never changes,
// so a loop found on the copy holds on the original, and the copy is free to pass through itself.
package deform

import (
	"slices"

	"loopcube/core/mesh"
)

// smoothed returns a copy of m after some umbrella steps.
func smoothed(m *mesh.Mesh, steps int) *mesh.Mesh {
	points, sums := slices.Clone(m.Points), make([]mesh.Vec, len(m.Points))
	valence := valences(m)
	for range steps {
		for _, t := range m.Triangles {
			for k, v := range t {
				add(&sums[v], &points[t[(k+1)%3]])
			}
		}
		for v := range points {
			points[v], sums[v] = points[v].Lerp(sums[v].Scale(1/valence[v]), 0.5), mesh.Vec{}
		}
	}
	return m.WithPoints(points)
}

func valences(m *mesh.Mesh) []float64 {
	valence := make([]float64, len(m.Points))
	for _, t := range m.Triangles {
		for _, v := range t {
			valence[v]++
		}
	}
	return valence
}

func add(to, v *mesh.Vec) {
	to[0] += v[0]
	to[1] += v[1]
	to[2] += v[2]
}

// press moves the points of m, by steps in which each triangle pulls its corners to its centroid's coordinate
// along its nearest axis. It sharpens creases and absorbs specks of one label within another.
func press(m *mesh.Mesh, steps int) {
	points, pull := m.Points, make([]mesh.Vec, len(m.Points))
	valence, axes := valences(m), make([]mesh.Axis, len(m.Triangles))
	for step := range steps {
		for f, t := range m.Triangles {
			if step%4 == 0 {
				axes[f] = mesh.NearestLabel(m.AreaNormal(mesh.Face(f))).Axis()
			}
			a := axes[f]
			mean := (points[t[0]][a] + points[t[1]][a] + points[t[2]][a]) / 3
			for _, v := range t {
				pull[v][a] += mean - points[v][a]
			}
		}
		for v := range points {
			for a := range 3 {
				points[v][a] += pull[v][a] / valence[v]
				pull[v][a] = 0
			}
		}
	}
}
