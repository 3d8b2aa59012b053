package domain

import (
	"errors"
	"math"

	"loopcube/core/internal/geom/polygon"
	"loopcube/core/mesh"
)

var errCrosses = errors.New("the outline of the cut crosses itself, so the surface does too")

// close covers the soup's open rims with flat triangles.
func (c Cut) close(s *soup) error {
	rims, err := c.rims(s)
	if err != nil {
		return err
	}
	areas := make([]float64, len(rims)) // negative for a hole
	for i, rim := range rims {
		if areas[i] = polygon.Normal(s.points, rim)[c.Axis]; !c.Below {
			areas[i] *= -1
		}
	}
	holes := make([][][]mesh.Vertex, len(rims))
	for i, hole := range rims {
		if areas[i] > 0 {
			continue
		}
		owner, least := -1, math.Inf(1)
		for j, rim := range rims {
			if areas[j] > -areas[i] && areas[j] < least && polygon.Encloses(s.points, rim, s.points[hole[0]]) {
				owner, least = j, areas[j]
			}
		}
		if owner < 0 {
			return errCrosses
		}
		holes[owner] = append(holes[owner], hole)
	}
	cutter := polygon.NewCutter(s.points)
	var triangles [][3]mesh.Vertex
	for i, rim := range rims {
		if areas[i] <= 0 {
			continue
		}
		simple := false
		if rim = cutter.Keyhole(rim, holes[i]); rim != nil {
			triangles, simple = cutter.Cut(triangles, rim)
		}
		if !simple {
			return errCrosses
		}
	}
	flipToDelaunay(s.points, triangles)
	for _, t := range triangles {
		s.addFan(t[:], c.Name)
	}
	return nil
}

// flipToDelaunay swaps the diagonals of flat triangles until none has two opposite angles over 180°, which
// removes the slivers that cutting off ears leaves.
func flipToDelaunay(points []mesh.Vec, triangles [][3]mesh.Vertex) {
	const slack = 1e-6 // radians; points on one circle would flip for ever
	type edge = [2]mesh.Vertex
	sideOf := map[edge]mesh.HalfEdge{}
	var queue []edge
	put := func(f mesh.Face, t [3]mesh.Vertex) {
		triangles[f] = t
		for k, v := range t {
			e := edge{v, t[(k+1)%3]}
			sideOf[e], queue = f.HalfEdge(k), append(queue, e)
		}
	}
	angle := func(e edge, tip mesh.Vertex) float64 {
		u, v := points[e[0]].Sub(points[tip]), points[e[1]].Sub(points[tip])
		return math.Atan2(u.Cross(v).Len(), u.Dot(v))
	}
	for f, t := range triangles {
		put(mesh.Face(f), t)
	}
	for len(queue) > 0 {
		e := queue[len(queue)-1]
		queue = queue[:len(queue)-1]
		h, exists := sideOf[e]
		twin, inner := sideOf[edge{e[1], e[0]}]
		if !exists || !inner {
			continue
		}
		left, right := triangles[h.Face()][h.Prev()%3], triangles[twin.Face()][twin.Prev()%3]
		if angle(e, left)+angle(e, right) > math.Pi+slack {
			delete(sideOf, e)
			delete(sideOf, edge{e[1], e[0]})
			put(h.Face(), [3]mesh.Vertex{left, e[0], right})
			put(twin.Face(), [3]mesh.Vertex{right, e[1], left})
		}
	}
}
