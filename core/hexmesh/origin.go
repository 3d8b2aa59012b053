package hexmesh

import (
	"context"
	"sync"

	"loopcube/core/hexmesh/internal/adapt"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/base/chunks"
	"loopcube/core/primal"
)

// Origin is the mesher's own form of a mesh: still tied to the model, so that work on it can go on. It never changes.
type Origin struct {
	start  *start
	result adapt.Outcome
	spent  float64
	step   *step // nil unless it was edited
	copies Copies

	linking sync.Once
	links   *topology.Links // of the result's mesh
}

// Segmentations returns those that the cells fill: one for the outer shell, and one for each cavity.
func (o *Origin) Segmentations() []*primal.Segmentation { return o.start.segmentations }

// Spent returns Options.Spent, and the share of the work that Build added to it.
func (o *Origin) Spent() float64 { return o.spent }

// Equal reports whether two runs came to the same cost.
func (o *Origin) Equal(other *Origin) bool {
	return o == other || o != nil && other != nil && o.result.Cost == other.result.Cost
}

// Cost says in one number how far a mesh from Build is from ideal: by its angles, evenness, gaps, lost edges and
// count. It serves to choose between meshes of one model. A difference of 0.1 can be seen. Other meshes cost 0.
func (m *Mesh) Cost() float64 {
	if m.Origin == nil {
		return 0
	}
	return m.Origin.result.Cost
}

// mesh returns the cells tagged and measured, with the errors of Build.
func (o *Origin) mesh(ctx context.Context) (m *Mesh, err error) {
	g, tolerance := o.result.Mesh, o.start.Constraints.Tolerance
	var report *measure.Report
	chunks.All(ctx, func() {
		m = o.start.mesh(g)
		m.Approximated = o.start.approximated(g)
	}, func() {
		report = measure.Of(ctx, measure.Mesh{X: g.X, Cells: g.Cells, Quads: g.Quads}, g.Model.Model, min(tolerance, measure.LargestGap))
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	m.Origin = o
	return m, m.judge(report, g.Model.Model, tolerance)
}
