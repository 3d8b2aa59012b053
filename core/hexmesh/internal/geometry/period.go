package geometry

import (
	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/frame"
	"loopcube/core/internal/geom/nearest"
)

// Period is two sets of triangles whose quads must match.
type Period struct {
	From, To []int32
	motion   frame.Motion
}

// Period returns the one whose motion, in the input's unit, takes the first triangles to the second.
func (m *Model) Period(from, to []int32, motion frame.Motion) Period {
	motion.Shift = nearest.Array(m.Inward(motion.Apply(m.origin)))
	return Period{from, to, motion}
}

// Apply takes a point from the first triangles to the second.
func (p *Period) Apply(x r3.Vec) r3.Vec { return nearest.Vec(p.motion.Apply(nearest.Array(x))) }

// Undo takes it back.
func (p *Period) Undo(x r3.Vec) r3.Vec { return nearest.Vec(p.motion.Undo(nearest.Array(x))) }

// Containing marks the regions that have any of some triangles.
func (r *Regions) Containing(triangles []int32) []bool {
	marks := make([]bool, r.Faces)
	for _, t := range triangles {
		marks[r.of[t]] = true
	}
	return marks
}
