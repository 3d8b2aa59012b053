package refine

import (
	"context"
	"math"
	"slices"

	"loopcube/core/hexmesh/internal/grid"
	"loopcube/core/hexmesh/internal/model"
	"loopcube/core/internal/nearest"
)

// ringGrowth is the most that a ring is thicker than the one before.
const ringGrowth = 1.75

// Grade cuts the thick sheets under some regions into rings, which grow from a first thickness per region.
func Grade(ctx context.Context, g *grid.Grid, first []float64) *grid.Grid {
	even(ctx, g, first)
	sheets := grid.NewSheets(ctx, g)
	parts, thinnest := slices.Repeat([]int{1}, len(sheets.Cells)), map[int32]float64{}
	for q, quad := range g.Quads {
		c := sheets.Stars.Holding(g.Cells, quad, -1)
		if _, thick := g.Depth[c]; thick && first[g.Region[q]] > 0 && !slices.Contains(quad[:], g.Cells[c][0]) && !slices.Contains(quad[:], g.Cells[c][2]) {
			depth, sheet := nearest.Distance(g.X.Centre(g.Cells[c][:4]), g.X.Centre(quad[:])), sheets.Through(c)[2]
			rings := math.Log1p(depth/first[g.Region[q]]*(ringGrowth-1)) / math.Log(ringGrowth)
			parts[sheet], thinnest[c] = max(parts[sheet], int(math.Round(rings))), first[g.Region[q]]
			delete(g.Depth, c)
		}
	}
	graded, at := g.Subdivide(ctx, sheets, parts), 0
	for c := 0; c < len(g.Cells) && ctx.Err() == nil; c++ {
		through := sheets.Through(int32(c))
		count := parts[through[0]] * parts[through[1]] * parts[through[2]]
		if first := thinnest[int32(c)]; first > 0 && count == parts[through[2]] {
			space(graded, graded.Cells[at:at+count], first)
		}
		at += count
	}
	return graded
}

// even spaces the vertices of the graded regions evenly. A thick sheet leaves them where its far side points.
func even(ctx context.Context, g *grid.Grid, first []float64) {
	const sweeps = 60
	skin, around := g.Skin(), map[int32][]int32{}
	var vertices []int32
	for side := range skin.Sides() {
		v := skin.From(side)
		kind := g.Anchors[v].Kind
		if first[g.Region[side.Quad()]] == 0 || around[v] != nil || kind == model.OnCorner {
			continue
		}
		for s := range skin.Spokes(v) {
			if _, on := g.Curve[grid.EdgeOf(v, skin.To(s))]; on || kind == model.OnFace {
				around[v] = append(around[v], skin.To(s))
			}
		}
		if len(around[v]) >= 2 {
			vertices = append(vertices, v)
		}
	}
	for sweep := 0; sweep < sweeps && ctx.Err() == nil; sweep++ {
		for _, v := range vertices {
			g.X.Set(v, g.X.Centre(around[v]))
			g.Seat(v, g.Anchors[v])
		}
	}
}

// space moves the vertices of a stack of cells along its columns, so that they grow from its top.
func space(g *grid.Grid, stack [][8]int32, first float64) {
	n := len(stack)
	for k := range 4 {
		top, bottom := stack[n-1][k+4], stack[0][k]
		rate := growth(nearest.Distance(g.X.At(top), g.X.At(bottom))/first, n)
		for i := 1; i < n; i++ {
			v, share := stack[n-i][k], (math.Pow(rate, float64(i))-1)/(math.Pow(rate, float64(n))-1)
			if g.X.Set(v, nearest.Lerp(g.X.At(top), g.X.At(bottom), share)); g.Anchors[v].Kind != model.Inside {
				g.Seat(v, g.Anchors[v])
			}
		}
	}
}

// growth returns the rate, above 1, at which n steps from 1 add up to a length.
func growth(length float64, n int) float64 {
	lo, hi := 1.001, 2*ringGrowth
	for hi-lo > 1e-4 {
		if rate := (lo + hi) / 2; (math.Pow(rate, float64(n))-1)/(rate-1) < length {
			lo = rate
		} else {
			hi = rate
		}
	}
	return lo
}
