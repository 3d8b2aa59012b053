// Package loops holds structures of oriented X-, Y- and Z-loops on a surface, tells whether one is
// the dual of a polycube, and finds the additions and removals that keep it so.
//
// Walk along a loop with the outward normal up: its positive side is on your right.
package loops

import (
	"fmt"

	"loopcube/core/mesh"
)

// Span is the number of positions along an edge. Positions are integers so that the order of
// crossings inside a triangle is decided exactly.
const Span = 1 << 30

// Step is where a loop crosses Edge into Edge.Face(): At/Span of the way from the edge's first
// vertex, which lies on the loop's negative side. At is strictly between 0 and Span.
type Step struct {
	Edge mesh.HalfEdge
	At   int32
}

// Point returns the step's place on the surface.
func (s Step) Point(m *mesh.Mesh) mesh.Vec {
	return m.Points[m.From(s.Edge)].Lerp(m.Points[m.To(s.Edge)], float64(s.At)/Span)
}

// Loop is a closed curve that runs straight from each step to the next, leaving every triangle by
// another side than it came in. Loops are shared between structures: never change one.
type Loop struct {
	Axis   mesh.Axis
	Steps  []Step
	Pinned bool // the optimizer keeps it
}

// Points returns the loop as a closed polyline.
func (l *Loop) Points(m *mesh.Mesh) []mesh.Vec {
	points := make([]mesh.Vec, len(l.Steps))
	for i, s := range l.Steps {
		points[i] = s.Point(m)
	}
	return points
}

// following returns the step after step i.
func (l *Loop) following(i int) Step {
	if i+1 == len(l.Steps) {
		return l.Steps[0]
	}
	return l.Steps[i+1]
}

// fits returns an error unless the loop is a closed walk on m.
func (l *Loop) fits(m *mesh.Mesh) error {
	if l == nil || l.Axis > mesh.Z || len(l.Steps) < 3 {
		return fmt.Errorf("it needs an axis and at least 3 steps")
	}
	for i, s := range l.Steps {
		if s.Edge < 0 || int(s.Edge) >= 3*len(m.Triangles) || s.At <= 0 || s.At >= Span {
			return fmt.Errorf("step %d is not on an edge of the mesh", i)
		}
	}
	for i, s := range l.Steps {
		if exit := m.Twin(l.following(i).Edge); exit == s.Edge || exit.Face() != s.Edge.Face() {
			return fmt.Errorf("step %d does not lead to the next", i)
		}
	}
	return nil
}
