package core

import (
	"context"

	"loopcube/core/hexmesh"
	"loopcube/core/part"
	"loopcube/core/primal"
)

// fit meshes the solid inside the first shell and outside the others. It segments those that have no given
// segmentation.
func fit(ctx context.Context, shells []*part.Part, given []*primal.Segmentation, search Options, o hexmesh.Options) (*hexmesh.Mesh, error) {
	all := make([]hexmesh.Shell, len(shells))
	for i, p := range shells {
		if all[i] = (hexmesh.Shell{Segmentation: given[i], Part: p}); given[i] == nil {
			r, err := Segment(ctx, p.Mesh, search)
			if err != nil {
				return nil, err
			}
			all[i].Segmentation = r.Segmentation
		}
	}
	o.Part, o.Cavities, o.Workers = shells[0], all[1:], search.Workers
	return hexmesh.Build(ctx, all[0].Segmentation, o)
}
