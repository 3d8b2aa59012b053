package hexmesh

import (
	"context"
	"errors"

	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/mesh"
)

// settling is how long cells are optimized after some of their vertices were moved.
var settling = optimize.Effort{Passes: 6, Gain: 0.01}

// untangleRounds is as many as the mesher's own last step takes.
const untangleRounds = 8

// Pin returns a mesh from Build with some vertices at given places, where they stay from then on, and the others
// optimized anew. It has the errors of Build.
func (m *Mesh) Pin(ctx context.Context, places map[int32]mesh.Vec) (*Mesh, error) {
	if m.Origin == nil {
		return nil, errors.New("only a mesh from Build can have its vertices pinned")
	}
	pinned := Origin{start: m.Origin.start, result: m.Origin.result}
	g := pinned.result.Mesh.Clone()
	for v, p := range places {
		if v < 0 || v >= g.X.Len() {
			return nil, errors.New("a vertex to pin is not in the mesh")
		}
		g.X.Set(v, g.Model.Inward(p))
		g.States[v] = topology.Frozen
	}
	o := optimize.New(ctx, g, pinned.result.Options)
	o.Untangle(ctx, untangleRounds)
	o.Improve(ctx, nil, settling)
	pinned.result.Mesh = g
	return pinned.mesh(ctx)
}
