package main

import (
	"math"

	"loopcube/core/mesh"
)

// quads is a closed surface of counter-clockwise quadrilaterals.
type quads struct {
	points []mesh.Vec
	faces  [][4]mesh.Vertex
}

// field is negative inside a solid, and about the distance to its surface.
type field func(mesh.Vec) float64

// carve returns the skin of the unit cells within reach of the origin whose centre is inside f.
func carve(reach int, f field) quads {
	var q quads
	index := map[mesh.Vec]mesh.Vertex{}
	vertex := func(p mesh.Vec) mesh.Vertex {
		if _, ok := index[p]; !ok {
			index[p] = mesh.Vertex(len(q.points))
			q.points = append(q.points, p)
		}
		return index[p]
	}
	n := 2 * reach
	for i := range n * n * n {
		centre := mesh.Vec{float64(i%n-reach) + 0.5, float64(i/n%n-reach) + 0.5, float64(i/n/n-reach) + 0.5}
		if f(centre) >= 0 {
			continue
		}
		for l := range mesh.Label(6) {
			if f(centre.Add(l.Vec())) < 0 {
				continue
			}
			mid, u := centre.Add(l.Vec().Scale(0.5)), ((l + 2) % 6).Vec().Scale(0.5)
			v := l.Vec().Cross(u)
			q.faces = append(q.faces, [4]mesh.Vertex{
				vertex(mid.Sub(u).Sub(v)), vertex(mid.Add(u).Sub(v)), vertex(mid.Add(u).Add(v)), vertex(mid.Sub(u).Add(v)),
			})
		}
	}
	return q
}

// smooth returns the surface of f: its skin, carved from a bent grid, evened out and pulled onto
// the zero level.
func smooth(reach int, bend func(mesh.Vec) mesh.Vec, f field) quads {
	q := carve(reach, func(p mesh.Vec) float64 { return f(bend(p)) })
	for v, p := range q.points {
		q.points[v] = bend(p)
	}
	for range 12 {
		sum, count := make([]mesh.Vec, len(q.points)), make([]float64, len(q.points))
		for _, face := range q.faces {
			for k, v := range face {
				sum[v] = sum[v].Add(q.points[face[(k+1)%4]])
				count[v]++
			}
		}
		for v, p := range q.points {
			q.points[v] = f.project(p.Lerp(sum[v].Scale(1/count[v]), 0.5))
		}
	}
	return q
}

func (f field) project(p mesh.Vec) mesh.Vec {
	for range 4 {
		var slope mesh.Vec
		for a := range mesh.Axis(3) {
			step := mesh.LabelOf(a, false).Vec().Scale(1e-3)
			slope[a] = f(p.Add(step)) - f(p.Sub(step))
		}
		p = p.Sub(slope.Unit().Scale(f(p)))
	}
	return p
}

// triangulate cuts each quad along the diagonal that leaves the rounder triangles.
func (q quads) triangulate() (*mesh.Mesh, error) {
	roundness := func(i, j, k mesh.Vertex) float64 {
		a, b, c := q.points[i], q.points[j], q.points[k]
		return b.Sub(a).Cross(c.Sub(a)).Len() / math.Pow(a.Dist(b)+b.Dist(c)+c.Dist(a), 2)
	}
	triangles := make([][3]mesh.Vertex, 0, 2*len(q.faces))
	for _, face := range q.faces {
		a, b, c, d := face[0], face[1], face[2], face[3]
		if min(roundness(a, b, c), roundness(a, c, d))+1e-9 < min(roundness(b, c, d), roundness(b, d, a)) {
			a, b, c, d = b, c, d, a
		}
		triangles = append(triangles, [3]mesh.Vertex{a, b, c}, [3]mesh.Vertex{a, c, d})
	}
	return mesh.New(q.points, triangles)
}
