package hexmesh

import (
	"math"

	"loopcube/core/mesh"
)

// Copies says how a grid becomes a whole mesh, so that a place in that leads back to the grid.
type Copies struct {
	Mirrors []Mirror
	// Extruded, unless it is zero, is the unit direction in which the grid's front is extruded to a flat mesh.
	Extruded mesh.Vec
}

// Copied returns an origin from Build that takes edits in its copies too.
func (o *Origin) Copied(c Copies) *Origin {
	return &Origin{start: o.start, result: o.result, copies: c}
}

// fold returns an edit as it is on the grid, and what takes a point of the grid back to the edit's own copy.
func (o *Origin) fold(e Edit) (_ Edit, back func(mesh.Vec) mesh.Vec) {
	g := o.result.Mesh
	var shift mesh.Vec
	if way := o.copies.Extruded; way != (mesh.Vec{}) {
		front, rear := math.Inf(1), math.Inf(-1)
		for v := range g.X.Len() {
			depth := g.Model.Outward(g.X.At(v)).Dot(way)
			front, rear = min(front, depth), max(rear, depth)
		}
		if e.Kind == EditPadding { // the front itself must not be the nearest face
			front = (front + rear) / 2
		}
		shift = way.Scale(e.At.Dot(way) - front)
		e.At = e.At.Sub(shift)
	}
	var used []Mirror
	inside := g.Model.Outward(g.X.Centre(g.Cells[0][:]))
	for _, m := range o.copies.Mirrors {
		if e.At[m.Axis] < m.At != (inside[m.Axis] < m.At) {
			e.At, e.Along[m.Axis], used = m.image(e.At), -e.Along[m.Axis], append(used, m)
		}
	}
	return e, func(p mesh.Vec) mesh.Vec {
		for _, m := range used {
			p = m.image(p)
		}
		return p.Add(shift)
	}
}

func (m Mirror) image(p mesh.Vec) mesh.Vec {
	p[m.Axis] = 2*m.At - p[m.Axis]
	return p
}
