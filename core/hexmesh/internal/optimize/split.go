package optimize

import (
	"cmp"
	"context"
	"math"
	"slices"

	"loopcube/core/hexmesh/internal/model"
	"loopcube/core/internal/chunks"
	"loopcube/core/internal/sets"
	"loopcube/core/mesh"
)

// blockCells is the most cells in one block.
const blockCells = 4500

// each moves the marked vertices, or all if marks is nil, by running a task on blocks of their cells. The blocks
// depend on the mesh alone, so the number of workers changes nothing. Their borders shift from call to call.
func (o *optimizer) each(ctx context.Context, marks []bool, task func(*block)) {
	var parts [][]int32
	for _, piece := range o.pieces(marks) {
		parts = o.bisect(ctx, parts, piece)
	}
	o.calls++
	slices.SortStableFunc(parts, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
	all := 0
	for i, part := range parts {
		all += len(part)
		for _, c := range part {
			o.blockOf[c] = int32(i)
		}
	}
	moves := func(v int32) bool {
		if marks != nil && !marks[v] || o.Anchors[v].Kind == model.OnCorner && o.Loose[v] == 0 {
			return false
		}
		star := o.stars.Of(v)
		return !slices.ContainsFunc(star, func(c int32) bool { return o.blockOf[c] != o.blockOf[star[0]] })
	}
	chunks.EachWith(ctx, &o.blocks, len(parts), 1, func(b *block, i, _ int) {
		b.o, b.team, b.laneCount = o, ctx, lanesFor(len(parts[i]), all)
		if b.load(parts[i], moves); b.free > 0 {
			task(b)
			b.store()
		}
	})
}

// lanesFor returns in how many lanes a block is evaluated. One that is most of the work would leave the other
// workers idle.
func lanesFor(cells, all int) int {
	// Each lane has a whole gradient to clear and add, so their number grows more slowly than the block.
	const laneCells, mostLanes = 75, 8
	if 3*cells < all {
		return 1
	}
	return min(int(math.Sqrt(float64(cells)/laneCells)), mostLanes) &^ 1
}

// pieces returns the cells at marked vertices, in groups that share none of them.
func (o *optimizer) pieces(marks []bool) (pieces [][]int32) {
	if marks == nil {
		return [][]int32{sets.New(len(o.Cells))}
	}
	groups, touched := sets.New(len(o.Cells)), make([]bool, len(o.Cells))
	for v, marked := range marks {
		if marked {
			star := o.stars.Of(int32(v))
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

// bisect appends the parts of some cells, cut across the polycube's longest axis until each fits a block.
func (o *optimizer) bisect(ctx context.Context, parts [][]int32, cells []int32) [][]int32 {
	if len(cells) <= blockCells || ctx.Err() != nil {
		return append(parts, cells)
	}
	const samples = 255
	shares := [...]float64{0.5, 0.36, 0.64, 0.43, 0.57}
	var some []mesh.Vec
	for i := range samples {
		p := o.place[cells[(i*7919+i*len(cells)/samples)%len(cells)]]
		some = append(some, mesh.Vec{float64(p[0]), float64(p[1]), float64(p[2])})
	}
	lo, hi := mesh.Bounds(some)
	a := mesh.NearestLabel(hi.Sub(lo)).Axis()
	slices.SortFunc(some, func(p, q mesh.Vec) int { return cmp.Compare(p[a], q[a]) })
	border := float32(some[int(samples*shares[o.calls%len(shares)])][a])
	above, below := make([]int32, 0, len(cells)), cells[:0]
	for _, c := range cells {
		if o.place[c][a] < border {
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

// near marks the vertices of some cells, and of as many rings of cells around them.
func (o *optimizer) near(cells []int32, rings int) []bool {
	marks, reached := make([]bool, o.X.Len()), make([]bool, len(o.Cells))
	for _, c := range cells {
		reached[c] = true
	}
	for ring := range rings + 1 {
		var next []int32
		for _, c := range cells {
			for _, v := range o.Cells[c] {
				if marks[v] {
					continue
				}
				if marks[v] = true; ring == rings {
					continue
				}
				for _, other := range o.stars.Of(v) {
					if !reached[other] {
						reached[other], next = true, append(next, other)
					}
				}
			}
		}
		cells = next
	}
	return marks
}
