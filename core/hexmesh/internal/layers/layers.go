// Package layers adds sheets of cells wherever a lattice would have to open one cell to a straight angle.
//
// A convex edge of the polycube has one cell along it; where the model is smooth there, a cover over both
// faces splits the angle in two. A quad between two edges of one smooth curve has a straight angle too; a
// collar along that curve splits it.
package layers

import (
	"context"

	"loopcube/core/hexmesh/internal/grid"
)

// Wishes are the layers that a user asked for.
type Wishes struct {
	// Wall is, per region, the thickness of the sheet wanted under it, or 0; it may be nil.
	Wall []float64
}

// Add puts the layers into a lattice.
func Add(ctx context.Context, g *grid.Grid, w Wishes) {
	cover(ctx, g, w.Wall, true)
	if cutsWall := addCollars(ctx, g); cutsWall {
		clear(g.Depth)
		cover(ctx, g, w.Wall, false)
	}
}
