package core

import (
	"context"
	"errors"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
	"loopcube/core/part"
	"loopcube/core/primal"
)

// fit meshes the solid inside the first shell and outside the others. It segments those that have no given
// segmentation.
func fit(ctx context.Context, shells []*part.Part, given []*primal.Segmentation, search Options, o hexmesh.Options) (*hexmesh.Mesh, error) {
	if len(shells) > 1 {
		return nil, errors.New("a solid with cavities cannot be meshed")
	}
	p, s := shells[0], given[0]
	if s == nil {
		r, err := Segment(ctx, p.Mesh, search)
		if err != nil {
			return nil, err
		}
		s = r.Segmentation
	}
	m, err := hexmesh.Build(ctx, s, o)
	if m == nil {
		return nil, err
	}
	for _, f := range p.Faces {
		m.Faces = append(m.Faces, f.Name)
	}
	tree := nearest.NewTree(nearest.Surface{Points: nearest.Flatten(p.Mesh.Points), Triangles: p.Mesh.Triangles}, nil)
	for _, q := range m.Quads {
		var centre mesh.Vec
		for _, v := range q {
			centre = centre.Add(m.Points[v].Scale(0.25))
		}
		m.FaceOf = append(m.FaceOf, p.FaceOf[tree.Closest(nearest.Vec(centre)).Face])
	}
	return m, err
}
