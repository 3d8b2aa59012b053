// Package refine cuts the sheets of a finished grid. The mesh keeps the shape that it has, so that only the
// places that were off need optimizing again.
package refine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/grid"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/internal/nearest"
	"loopcube/core/internal/sets"
)

// Evenly cuts every cell into n³.
func Evenly(ctx context.Context, g *grid.Grid, n int) *grid.Grid {
	sheets := grid.NewSheets(ctx, g)
	return g.Subdivide(ctx, sheets, slices.Repeat([]int{n}, len(sheets.Cells)))
}

// plan is the sheets to be halved.
type plan struct {
	*grid.Grid
	sheets *grid.Sheets
	parts  []int
	walls  map[int32]bool // sheets that keep their depth
	most   int            // cells
}

// ToFit halves the sheets that cross a report's gaps, and those that cut off the most volume, up to a number of
// cells. It returns nil if it can halve none.
func ToFit(ctx context.Context, g *grid.Grid, r *measure.Report, most int) *grid.Grid {
	if r.Gaps == nil && math.Abs(r.Volume-1) <= measure.VolumeError {
		return nil
	}
	p := plan{Grid: g, sheets: grid.NewSheets(ctx, g), walls: map[int32]bool{}, most: most}
	p.parts = slices.Repeat([]int{1}, len(p.sheets.Cells))
	for c := range g.Depth {
		p.walls[p.sheets.Through(c)[2]] = true
	}
	p.closeGaps(ctx, r.Gaps)
	if math.Abs(r.Volume-1) > measure.VolumeError {
		p.keepVolume(1 - r.Volume)
	}
	if slices.Max(p.parts) == 1 || ctx.Err() != nil {
		return nil
	}
	return g.Subdivide(ctx, p.sheets, p.parts)
}

// halve plans that for a sheet if it can, and reports whether it is planned.
func (p *plan) halve(sheet int32) bool {
	if p.parts[sheet] == 1 && !p.walls[sheet] {
		if p.parts[sheet] = 2; p.sheets.Count(p.parts) > p.most {
			p.parts[sheet] = 1
		}
	}
	return p.parts[sheet] == 2
}

func (p *plan) closeGaps(ctx context.Context, gaps []measure.Spot) {
	const (
		alike    = 0.6 // a direction is halved if it needs that at least this much, over the other
		byLength = 0.1 // of an edge's length that counts as a gap, since a horn may rise between edges that lie well
	)
	need := func(v, w int32) float64 {
		return r3.Norm(p.bulge(v, w)) + byLength*nearest.Distance(p.X.At(v), p.X.At(w))
	}
	skin := p.SkinTree()
	for _, gap := range gaps {
		q := p.Quads[skin.Closest(gap.At).Face/2]
		needs := [2]float64{max(need(q[0], q[1]), need(q[3], q[2])), max(need(q[0], q[3]), need(q[1], q[2]))}
		for way, end := range [2]int32{q[1], q[3]} {
			// Halving an edge that is far shorter than the gap cannot close it.
			long := nearest.Distance(p.X.At(q[0]), p.X.At(end)) > min(gap.Value, measure.LargestGap)/2
			if long && needs[way] >= alike*needs[1-way] && ctx.Err() == nil {
				p.halve(p.sheets.Of(q[0], end))
			}
		}
	}
}

// keepVolume halves the sheets that win back the most of a lost share per cell.
func (p *plan) keepVolume(lost float64) {
	const (
		aim     = 0.75 * measure.VolumeError
		winBack = 2.0 / 3 * 0.75 // of bulge times area: a parabola's segment, of which half as long chords leave a quarter
	)
	gains := make([]float64, len(p.parts))
	for _, q := range p.Quads {
		for _, end := range [2]int32{q[1], q[3]} {
			gains[p.sheets.Of(q[0], end)] += math.Copysign(winBack, lost) * r3.Dot(p.bulge(q[0], end), p.X.Across(q)) / 2 / p.Model.Volume
		}
	}
	order := sets.New(len(gains))
	slices.SortStableFunc(order, func(a, b int32) int {
		return cmp.Compare(gains[b]/float64(p.sheets.Cells[b]), gains[a]/float64(p.sheets.Cells[a]))
	})
	left := math.Abs(lost)
	for _, sheet := range order {
		if left > aim && gains[sheet] > 0 && p.halve(sheet) {
			left -= gains[sheet]
		}
	}
}

// bulge returns the way from the middle of an edge of the boundary to the model.
func (p *plan) bulge(v, w int32) r3.Vec {
	middle := nearest.Lerp(p.X.At(v), p.X.At(w), 0.5)
	return r3.Sub(p.Model.Tree.Closest(middle).Point, middle)
}
