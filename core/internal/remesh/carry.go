package remesh

import (
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// FineVertex returns the vertex of the fine mesh that a coarse vertex is.
func (c *Coarse) FineVertex(v mesh.Vertex) mesh.Vertex { return c.fineVertex[v] }

// Spread gives each fine vertex the value of the coarse vertex that absorbed it.
func (c *Coarse) Spread(values []uint8) []uint8 {
	fine := make([]uint8, len(c.cluster))
	for v, coarse := range c.cluster {
		fine[v] = values[coarse]
	}
	return fine
}

// Lift carries loops to the fine mesh. A coarse edge stands for a strip of fine faces, which the
// loops run through side by side, so the structure is exactly the same.
func (c *Coarse) Lift(coarse []*loops.Loop) []*loops.Loop {
	m, lifted := c.Fine, make([]*loops.Loop, len(coarse))
	for i, l := range coarse {
		fine := &loops.Loop{Axis: l.Axis, Pinned: l.Pinned}
		for _, step := range l.Steps {
			exit := c.Mesh.Twin(step.Edge)
			h := m.Twin(c.fineFace[exit.Face()].HalfEdge(int(exit % 3)))
			for c.coarseFace[h.Face()] < 0 {
				fine.Steps = append(fine.Steps, loops.Step{Edge: h, At: step.At})
				if c.cluster[m.From(h.Prev())] == c.cluster[m.From(h)] {
					h = m.Twin(h.Next())
				} else {
					h = m.Twin(h.Prev())
				}
			}
			fine.Steps = append(fine.Steps, loops.Step{Edge: h, At: step.At})
		}
		lifted[i] = fine
	}
	return lifted
}

// Lower carries the loops that Simplify was told to keep to the coarse mesh.
func (c *Coarse) Lower(fine []*loops.Loop) []*loops.Loop {
	lowered := make([]*loops.Loop, len(fine))
	for i, l := range fine {
		coarse := &loops.Loop{Axis: l.Axis, Pinned: l.Pinned}
		for k, step := range l.Steps {
			f := c.coarseFace[step.Edge.Face()]
			if f < 0 {
				continue
			}
			step.Edge = f.HalfEdge(int(step.Edge % 3))
			// Loops of both directions take their position from the same end of the strip.
			for j := k + len(l.Steps) - 1; step.Edge > c.Mesh.Twin(step.Edge); j-- {
				earlier := l.Steps[j%len(l.Steps)]
				if c.coarseFace[earlier.Edge.Face()] >= 0 {
					break
				}
				step.At = earlier.At
			}
			coarse.Steps = append(coarse.Steps, step)
		}
		lowered[i] = coarse
	}
	return lowered
}
