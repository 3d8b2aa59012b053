// Package padding adds sheets of cells wherever a lattice would have to open one cell to a straight angle.
//
// A convex edge of the polycube has one cell along it; where the model is smooth there, padding under both
// faces splits the angle in two. A quad between two edges of one smooth curve has a straight angle too; a
// pillow along that curve splits it.
package padding

import (
	"context"
	"math"

	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/geom/quads"
)

// Add puts those sheets into a lattice, and one under each of its walls. A wall's sheet is equally thick everywhere, so
// it cannot round off the lattice's edges, and comes on top of the padding that does.
// The given regions are padded in any case.
func Add(ctx context.Context, m *topology.Mesh, regions ...int32) {
	padFaces(ctx, m, func(w view) []int32 { return w.planPadding(regions) })
	if m.WallDepth != nil {
		padFaces(ctx, m, view.planWalls)
	}
	pillowCurves(ctx, m)
}

// view is a mesh until the next sheet goes in.
type view struct{ *topology.Links }

// Bound returns the best scaled Jacobian that the cells at a vertex of the boundary can have, for their number round
// each of its edges and between its curves. It leaves out what a single cell in a narrow angle cannot help.
func Bound(l *topology.Links, v int32) float64 {
	w, bound := view{l}, 1.0
	limit := func(angle float64, cells int) {
		if cells > 1 || angle > math.Pi/2 {
			bound = min(bound, wedge{angle: angle}.quality(cells))
		}
	}
	for s := range w.Boundary.Spokes(v) {
		e := w.wedgeAt(s)
		if !e.sharp { // The quads may be tangled, and tell nothing.
			e.angle = math.Pi
		}
		limit(e.angle, e.cells)
	}
	for _, s := range w.sectors(v) {
		limit(s.angle, s.quads)
	}
	return bound
}

// MayEnd reports whether a single cell could fill the solid along a side of a quad.
func MayEnd(l *topology.Links, s quads.Side) bool { return view{l}.wedgeAt(s).angle < widestAngle }
