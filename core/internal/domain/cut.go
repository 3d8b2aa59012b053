package domain

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// snapShare is how near to a plane a vertex counts as on it, in diagonals of the body. It is well above the
// rounding of an STL file.
const snapShare = 1e-5

var errTouches = errors.New("only touches the surface")

// Cut keeps one side of a plane, and closes what it opens with a flat face.
type Cut struct {
	Axis  mesh.Axis
	At    float64
	Below bool    // keep the side of lower coordinates
	Name  string  // of the new face
	Snap  float64 // vertices this near are moved onto the plane

	between func(a, b mesh.Vec, t float64) mesh.Vec // the points of an edge, if it is not straight
}

// height returns how far a point is on the side that is kept.
func (c Cut) height(p mesh.Vec) float64 {
	h := p[c.Axis] - c.At
	if math.Abs(h) <= c.Snap {
		return 0
	}
	if c.Below {
		return -h
	}
	return h
}

// soup is named triangles, with their normals out of the solid.
type soup struct {
	points    []mesh.Vec
	triangles [][3]mesh.Vertex
	names     []string
}

func (s *soup) addFan(ring []mesh.Vertex, name string) {
	for k := 2; k < len(ring); k++ {
		s.triangles, s.names = append(s.triangles, [3]mesh.Vertex{ring[0], ring[k-1], ring[k]}), append(s.names, name)
	}
}

// apply returns the shells of what is kept. Those that the plane does not reach stay as they are.
func (c Cut) apply(shells []shell) (kept []shell, err error) {
	var open soup
	for _, s := range shells {
		if slices.ContainsFunc(s.Mesh.Points, func(p mesh.Vec) bool { return c.height(p) <= 0 }) {
			c.clip(&open, s.soup())
		} else {
			kept = append(kept, s)
		}
	}
	if err := c.close(&open); err != nil {
		return nil, err
	}
	closed, err := open.shells()
	return append(closed, kept...), err
}

// soup returns a shell with its normals out of the solid.
func (s shell) soup() *soup {
	triangles := slices.Clone(s.Mesh.Triangles)
	for f := 0; s.cavity && f < len(triangles); f++ {
		triangles[f][1], triangles[f][2] = triangles[f][2], triangles[f][1]
	}
	return &soup{s.Mesh.Points, triangles, namesOf(s.Part)}
}

// clip adds the kept parts of some triangles. It leaves out those in the plane, which the cap replaces.
func (c Cut) clip(to, from *soup) {
	to.addAbove(from, c.height, func(a, b mesh.Vec) mesh.Vec {
		if a != b && c.between != nil {
			a = crossing(func(p mesh.Vec) float64 { return p[c.Axis] - c.At }, func(t float64) mesh.Vec { return c.between(a, b, t) })
		} else if a != b {
			a = a.Lerp(b, (c.At-a[c.Axis])/(b[c.Axis]-a[c.Axis]))
		}
		a[c.Axis] = c.At
		return a
	})
}

// crossing finds by bisection where a height changes its sign along a way from 0 to 1.
func crossing(height func(mesh.Vec) float64, way func(t float64) mesh.Vec) mesh.Vec {
	const halvings = 45
	t, step, above := 0.5, 0.25, height(way(0)) > 0
	for range halvings {
		if height(way(t)) > 0 == above {
			t += step
		} else {
			t -= step
		}
		step /= 2
	}
	return way(t)
}

// addAbove adds the parts of some triangles that have a positive height. level returns the point of height 0 on an
// edge, and is given a vertex of that height twice.
func (s *soup) addAbove(from *soup, height func(mesh.Vec) float64, level func(a, b mesh.Vec) mesh.Vec) {
	index := map[[2]mesh.Vertex]mesh.Vertex{}
	vertex := func(a, b mesh.Vertex) mesh.Vertex {
		key := [2]mesh.Vertex{min(a, b), max(a, b)}
		if _, known := index[key]; !known {
			p := from.points[a]
			if a != b || height(p) == 0 {
				p = level(p, from.points[b])
			}
			index[key], s.points = mesh.Vertex(len(s.points)), append(s.points, p)
		}
		return index[key]
	}
	for f, t := range from.triangles {
		h := [3]float64{height(from.points[t[0]]), height(from.points[t[1]]), height(from.points[t[2]])}
		if slices.Max(h[:]) <= 0 {
			continue
		}
		var ring []mesh.Vertex
		for k, v := range t {
			if h[k] >= 0 {
				ring = append(ring, vertex(v, v))
			}
			if next := (k + 1) % 3; h[k]*h[next] < 0 {
				ring = append(ring, vertex(v, t[next]))
			}
		}
		s.addFan(ring, from.names[f])
	}
}

// rims returns the closed chains of open edges, in the direction that a cap runs through them.
func (c Cut) rims(s *soup) (rims [][]mesh.Vertex, err error) {
	inPlane := map[[2]mesh.Vertex]bool{}
	on := func(v mesh.Vertex) bool { return s.points[v][c.Axis] == c.At }
	for _, t := range s.triangles {
		for k, v := range t {
			if w := t[(k+1)%3]; on(v) && on(w) {
				inPlane[[2]mesh.Vertex{w, v}] = true
			}
		}
	}
	next, leaving := make([]mesh.Vertex, len(s.points)), make([]int, len(s.points))
	for e := range inPlane {
		next[e[0]] = e[1]
		leaving[e[0]]++
	}
	// A point that touches has no edge in the plane, and a line that touches has edges both ways.
	for v := range mesh.Vertex(len(s.points)) {
		if on(v) && (leaving[v] != 1 || inPlane[[2]mesh.Vertex{next[v], v}]) {
			return nil, fmt.Errorf("%w at %.6g", errTouches, s.points[v])
		}
	}
	for first := range mesh.Vertex(len(s.points)) {
		var rim []mesh.Vertex
		for v := first; leaving[v] == 1; v = next[v] {
			rim, leaving[v] = append(rim, v), 0
		}
		if rim != nil {
			rims = append(rims, rim)
		}
	}
	return rims, nil
}

// shells divides a closed soup into its connected surfaces.
func (s *soup) shells() ([]shell, error) {
	pieceOf := sets.New(len(s.points))
	for _, t := range s.triangles {
		pieceOf.Join(int32(t[0]), int32(t[1]))
		pieceOf.Join(int32(t[0]), int32(t[2]))
	}
	pieces, index := make([]soup, pieceOf.Number()), make([]mesh.Vertex, len(s.points))
	for v, p := range s.points {
		piece := &pieces[pieceOf[v]]
		index[v], piece.points = mesh.Vertex(len(piece.points)), append(piece.points, p)
	}
	for f, t := range s.triangles {
		pieces[pieceOf[t[0]]].addFan([]mesh.Vertex{index[t[0]], index[t[1]], index[t[2]]}, s.names[f])
	}
	var shells []shell
	for _, piece := range pieces {
		cavity := (&mesh.Mesh{Points: piece.points, Triangles: piece.triangles}).Volume() < 0
		for f := range piece.triangles {
			if cavity {
				slices.Reverse(piece.triangles[f][:])
			}
		}
		m, err := mesh.New(piece.points, piece.triangles)
		if err != nil {
			return nil, err
		}
		shells = append(shells, shell{part.New(m, piece.names), cavity})
	}
	return shells, nil
}
