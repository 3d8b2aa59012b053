package domain

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"loopcube/core/internal/sets"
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
			c.clip(&open, s)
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

// clip adds the kept parts of a shell's triangles. It leaves out those in the plane, which the cap replaces.
func (c Cut) clip(to *soup, s shell) {
	points, index := s.Mesh.Points, map[[2]mesh.Vertex]mesh.Vertex{}
	// vertex returns the point where an edge crosses the plane, or for a == b that vertex.
	vertex := func(a, b mesh.Vertex) mesh.Vertex {
		key := [2]mesh.Vertex{min(a, b), max(a, b)}
		if _, known := index[key]; !known {
			p := points[a]
			if a != b {
				p = p.Lerp(points[b], (c.At-p[c.Axis])/(points[b][c.Axis]-p[c.Axis]))
			}
			if c.height(p) == 0 {
				p[c.Axis] = c.At
			}
			index[key], to.points = mesh.Vertex(len(to.points)), append(to.points, p)
		}
		return index[key]
	}
	for f, t := range s.Mesh.Triangles {
		if s.cavity {
			t[1], t[2] = t[2], t[1]
		}
		h := [3]float64{c.height(points[t[0]]), c.height(points[t[1]]), c.height(points[t[2]])}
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
		to.addFan(ring, s.Faces[s.FaceOf[f]].Name)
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
