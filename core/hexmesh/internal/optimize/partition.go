package optimize

import (
	"cmp"
	"context"
	"slices"

	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// blockCells is the most cells in one block.
const blockCells = 4500

// each moves the marked vertices, or all if marks is nil, by running a task on blocks of their cells. The blocks
// depend on the mesh alone, so the number of workers changes nothing. Their borders shift from call to call.
func (o *Optimizer) each(ctx context.Context, marks []bool, task func(*block)) {
	var parts [][]int32
	for _, piece := range o.pieces(marks) {
		parts = o.bisect(ctx, parts, piece)
	}
	o.calls++
	slices.SortStableFunc(parts, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
	for c := range o.seat {
		o.seat[c].block = -1
	}
	for i, part := range parts {
		for k, c := range part {
			o.seat[c] = seat{int32(i), int32(k)}
		}
	}
	moves := func(v int32) bool {
		if marks != nil && !marks[v] || o.States[v] == topology.Frozen || o.pinned(v) {
			return false
		}
		star := o.Stars.Of(v)
		return !slices.ContainsFunc(star, func(c int32) bool { return o.seat[c].block != o.seat[star[0]].block })
	}
	o.settled, o.meetings = append(o.settled[:0], o.volume...), o.meetingPlaces()
	chunks.EachWith(ctx, &o.blocks, len(parts), 1, func(b *block, i, _ int) {
		b.o = o
		if b.load(parts[i], moves); b.free > 0 {
			task(b)
			b.store()
		}
	})
}

// seat is the block of a cell, or -1, and its index there.
type seat struct{ block, index int32 }

// pieces returns the cells at marked vertices, in groups that share none of them.
func (o *Optimizer) pieces(marks []bool) (pieces [][]int32) {
	if marks == nil {
		marks = slices.Repeat([]bool{true}, len(o.States))
	}
	groups, touched := sets.New(len(o.Cells)), make([]bool, len(o.Cells))
	for v, marked := range marks {
		if marked && o.States[v] != topology.Frozen {
			star := o.Stars.Of(int32(v))
			for _, c := range star {
				touched[c] = true
				groups.Join(star[0], c)
			}
		}
	}
	index := map[int32]int{}
	for c := range int32(len(touched)) {
		if !touched[c] {
			continue
		}
		root := groups.Find(c)
		if root == c {
			index[root], pieces = len(pieces), append(pieces, nil)
		}
		pieces[index[root]] = append(pieces[index[root]], c)
	}
	return pieces
}

// bisect appends the parts of some cells, cut across their longest axis until each fits a block.
func (o *Optimizer) bisect(ctx context.Context, parts [][]int32, cells []int32) [][]int32 {
	if len(cells) <= blockCells || ctx.Err() != nil {
		return append(parts, cells)
	}
	const samples = 255
	shares := [...]float64{0.5, 0.36, 0.64, 0.43, 0.57}
	var some []mesh.Vec
	for i := range samples {
		some = append(some, nearest.Array(o.X.At(o.Cells[cells[(i*7919+i*len(cells)/samples)%len(cells)]][0])))
	}
	lo, hi := mesh.Bounds(some)
	a := mesh.NearestLabel(hi.Sub(lo)).Axis()
	slices.SortFunc(some, func(p, q mesh.Vec) int { return cmp.Compare(p[a], q[a]) })
	border := some[int(samples*shares[o.calls%len(shares)])][a]
	above, below := make([]int32, 0, len(cells)), cells[:0]
	for _, c := range cells {
		if o.X[3*int(o.Cells[c][0])+int(a)] < border {
			below = append(below, c)
		} else {
			above = append(above, c)
		}
	}
	middle := len(below)
	if copy(cells[middle:], above); middle == 0 {
		middle = len(cells) / 2
	}
	return o.bisect(ctx, o.bisect(ctx, parts, cells[:middle]), cells[middle:])
}
