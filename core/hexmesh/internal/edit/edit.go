// Package edit makes the changes that a person asks of a finished grid: the number of cells across a stack of
// sheets, its collapse, and padding under a face. Each is found by a place, so that it applies to another grid of
// the same model too. None changes the mesh that it is given.
package edit

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/geom/nearest"
)

// ErrElsewhere says that a place is not in the mesh.
var ErrElsewhere = errors.New("the place is outside the meshed solid, or in a sector that is a copy of another")

// CellAt returns the cell that a point is in, or on.
func CellAt(m *topology.Mesh, at r3.Vec) (int32, error) {
	best, least := int32(-1), 1.5 // in radii of the cell: a coarse mesh may cut a corner of the model
	for c := range m.Cells {
		corners := &m.Cells[c]
		radius := max(nearest.Distance(m.X.At(corners[0]), m.X.At(corners[6])), nearest.Distance(m.X.At(corners[1]), m.X.At(corners[7]))) / 2
		if nearest.Distance(at, m.X.At(corners[0])) > 4*radius {
			continue
		}
		if d := nearest.Distance(at, m.X.Centre(corners[:])) / radius; d < least {
			best, least = int32(c), d
		}
	}
	if best < 0 {
		return best, ErrElsewhere
	}
	return best, nil
}

// settle untangles an edited mesh, and optimizes the marked vertices, which may be none. It refuses a result with
// more tangled cells than the mesh had before.
func settle(ctx context.Context, before *topology.Mesh, o *optimize.Optimizer, marks []bool, passes int) (*topology.Mesh, error) {
	const attempts = 3
	o.Untangle(ctx, attempts)
	o.Improve(ctx, marks, optimize.Effort{Passes: passes})
	if n := len(o.Tangled()); n > 0 && ctx.Err() == nil && n > len(optimize.New(ctx, before.Clone(), o.Options).Tangled()) {
		return nil, fmt.Errorf("it would leave %d inverted cells", n)
	}
	return o.Mesh, ctx.Err()
}

func toSegment(p, a, b r3.Vec) float64 {
	along := r3.Sub(b, a)
	t := r3.Dot(r3.Sub(p, a), along) / math.Max(r3.Norm2(along), math.SmallestNonzeroFloat64)
	return nearest.Distance(p, nearest.Lerp(a, b, min(max(t, 0), 1)))
}
