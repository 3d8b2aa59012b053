package snap

import (
	"slices"

	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/feature"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

const (
	// sweeps is how often a point is put on each of the faces that it is on, in turn.
	sweeps = 16
	// farthestGaps is the most that a point moves, in gaps between the facets and their true shape.
	farthestGaps = 4
)

// Rounds takes the boundary of a mesh from the facets of round faces onto their true shape. A curved cell would
// otherwise copy the facets as ripples, and those of 48 round a hole change its peak stress by 3%.
type Rounds struct {
	mesh  *volume.Mesh
	under []*round // per quad; nil if its face is not round
}

// Rounds finds the round faces under a mesh whose FaceOf refers to the model's faces.
func (m *Model) Rounds(v *volume.Mesh) *Rounds {
	var shapeOf []*round // per triangle of all shells
	for _, p := range m.shells {
		graph := feature.Find(p.Mesh, feature.Options{Group: p.FaceOf})
		pieces, shapes := make([][]mesh.Face, graph.Faces), make([]*round, graph.Faces)
		for f, i := range graph.FaceOf {
			pieces[i] = append(pieces[i], mesh.Face(f))
		}
		for i, piece := range pieces {
			shapes[i] = fitRound(graph, int32(i), piece)
		}
		for _, i := range graph.FaceOf {
			shapeOf = append(shapeOf, shapes[i])
		}
	}
	r := &Rounds{v, make([]*round, len(v.Quads))}
	for i, q := range v.Quads {
		if tree := m.faces[v.FaceOf[i]]; tree != nil {
			r.under[i] = shapeOf[tree.Closest(nearest.Vec(v.Centre(q[:]))).Face]
		}
	}
	return r
}

// Onto moves p to where the faces of some quads meet: onto the round ones, and along the others, which pass
// through the point base.
func (r *Rounds) Onto(quads []int32, base, p mesh.Vec) mesh.Vec {
	start, reach := p, p.Dist(base)
	if reach == 0 && !slices.ContainsFunc(quads, func(i int32) bool { return r.under[i] != nil }) {
		return p
	}
	for range sweeps {
		for _, i := range quads {
			if q := r.under[i]; q != nil {
				p, reach = p.Add(q.toward(p)), max(reach, farthestGaps*q.gap)
			} else {
				n := r.mesh.Normal(r.mesh.Quads[i])
				p = p.Add(n.Scale(n.Dot(base.Sub(p))))
			}
		}
	}
	if p.Dist(start) <= reach {
		return p
	}
	return base
}
