// Package refine cuts the sheets of a finished grid. The mesh keeps the shape that it has, so that only the
// places that were off need optimizing again.
package refine

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/grid"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/internal/nearest"
)

// Evenly cuts every cell into n³.
func Evenly(ctx context.Context, g *grid.Grid, n int) *grid.Grid {
	sheets := grid.NewSheets(g)
	return g.Subdivide(ctx, sheets, slices.Repeat([]int{n}, len(sheets.Cells)))
}

// At halves the sheets that cross some spots of the boundary, the first spots first, up to a number of cells.
// It returns nil if it can halve none.
func At(ctx context.Context, g *grid.Grid, spots []measure.Spot, most int) *grid.Grid {
	// A direction is halved if it needs that at least this much, over the other.
	const alike = 0.6
	sheets, skin := grid.NewSheets(g), g.SkinTree()
	parts, walls := slices.Repeat([]int{1}, len(sheets.Cells)), map[int32]bool{}
	for c := range g.Depth {
		walls[sheets.Through(c)[2]] = true
	}
	for _, spot := range spots {
		q := g.Quads[skin.Closest(spot.At).Face/2]
		needs := [2]float64{max(need(g, q[0], q[1]), need(g, q[3], q[2])), max(need(g, q[0], q[3]), need(g, q[1], q[2]))}
		for way, end := range [2]int32{q[1], q[3]} {
			// Halving an edge that is far shorter than the gap cannot close it.
			sheet, long := sheets.Of(q[0], end), nearest.Distance(g.X.At(q[0]), g.X.At(end)) > min(spot.Value, measure.LargestGap)/2
			if parts[sheet] == 1 && !walls[sheet] && long && needs[way] >= alike*needs[1-way] {
				if parts[sheet] = 2; sheets.Count(parts) > most {
					parts[sheet] = 1
				}
			}
		}
	}
	if slices.Max(parts) == 1 {
		return nil
	}
	return g.Subdivide(ctx, sheets, parts)
}

// need says how much an edge of the boundary needs a vertex in its middle: by how far that is from the model,
// and a little by its length, since a horn may rise between edges that lie well.
func need(g *grid.Grid, v, w int32) float64 {
	const byLength = 0.1
	a, b := g.X.At(v), g.X.At(w)
	return math.Sqrt(g.Model.Tree.Closest(nearest.Lerp(a, b, 0.5)).Square) + byLength*r3.Norm(r3.Sub(a, b))
}
