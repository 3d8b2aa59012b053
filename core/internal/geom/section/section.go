// Package section cuts a surface with planes across an axis, which gives loops of that axis.
package section

import (
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// Entering returns the side by which the plane at level enters f, with the high end on its right,
// or -1 if it misses f. A vertex on the plane counts as below it.
func Entering(m *mesh.Mesh, f mesh.Face, a mesh.Axis, level float64) mesh.HalfEdge {
	t := &m.Triangles[f]
	for k, v := range t {
		if m.Points[v][a] <= level && m.Points[t[(k+1)%3]][a] > level {
			return f.HalfEdge(k)
		}
	}
	return -1
}

// Ring returns the loop in which the plane at level cuts m, starting with an entering side.
func Ring(m *mesh.Mesh, first mesh.HalfEdge, a mesh.Axis, level float64) *loops.Loop {
	l := &loops.Loop{Axis: a, Steps: make([]loops.Step, 0, 64)}
	low, high := m.Points[m.From(first)][a], m.Points[m.To(first)][a]
	for h := first; ; {
		at := int32((level - low) / (high - low) * loops.Span)
		l.Steps = append(l.Steps, loops.Step{Edge: h, At: min(max(at, 1), loops.Span-1)})
		if apex := m.Points[m.From(h.Prev())][a]; apex > level {
			h, high = m.Twin(h.Prev()), apex
		} else {
			h, low = m.Twin(h.Next()), apex
		}
		if h == first {
			return l
		}
	}
}

// All returns every loop in which the plane at level cuts m.
func All(m *mesh.Mesh, a mesh.Axis, level float64) []*loops.Loop {
	var found []*loops.Loop
	done := make([]bool, len(m.Triangles))
	for f := range done {
		if h := Entering(m, mesh.Face(f), a, level); h >= 0 && !done[f] {
			l := Ring(m, h, a, level)
			for _, step := range l.Steps {
				done[step.Edge.Face()] = true
			}
			found = append(found, l)
		}
	}
	return found
}
