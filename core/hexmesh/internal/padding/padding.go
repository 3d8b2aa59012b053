// Package padding adds sheets of cells wherever a lattice would have to open one cell to a straight angle.
//
// A convex edge of the polycube has one cell along it; where the model is smooth there, padding under both
// faces splits the angle in two. A quad between two edges of one smooth curve has a straight angle too; a
// pillow along that curve splits it.
package padding

import (
	"context"

	"loopcube/core/hexmesh/internal/topology"
)

// Add puts those sheets into a lattice, and one under each of its walls.
func Add(ctx context.Context, m *topology.Mesh) {
	padFaces(ctx, m)
	pillowCurves(ctx, m)
}

// view is a mesh until the next sheet goes in.
type view struct{ *topology.Links }
