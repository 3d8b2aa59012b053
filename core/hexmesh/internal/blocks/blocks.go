// Package blocks divides a hex mesh into few structured blocks, and finds how they are connected.
//
// A block grows from one cell, a whole slab at a time, until it meets the boundary, an irregular edge or another
// block. So it is a union of parts of the base complex. It may close on itself, as the ring of an O-grid does.
// The search then frees a block and some of its neighbours and grows them anew, as long as that does no harm.
package blocks

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"loopcube/core/hexmesh/internal/volume"
)

// The search ends after so many cells have been grown anew, or after so many tries per block without a gain.
const (
	searchCells   = 4_000_000
	triesPerBlock = 40
	mostFreed     = 5 // blocks in one try
)

// Block is a right-handed box of cells. In both lists the first index runs fastest.
type Block struct {
	Size   [3]int // in cells
	Cells  []int32
	Points []int32
}

// box is a block while it is searched for.
type box struct {
	size  [3]int
	cells []turned
}

type search struct {
	*volume.Mesh
	across []volume.Side
	owner  []*box // per cell; nil while it is free
	random *rand.Rand
}

// Find returns blocks that hold each cell once, the largest first. The result depends on the mesh alone.
func Find(ctx context.Context, m *volume.Mesh) ([]Block, error) {
	s := search{Mesh: m, across: m.Across(), owner: make([]*box, len(m.Cells)), random: rand.New(rand.NewPCG(1, 1))}
	var boxes []*box
	for c := range m.Cells {
		if s.owner[c] == nil && ctx.Err() == nil {
			boxes = append(boxes, s.grow(int32(c)))
		}
	}
	for work, tries := 0, 0; len(boxes) > 1 && work < searchCells && tries < triesPerBlock*len(boxes) && ctx.Err() == nil; tries++ {
		before, freed := len(boxes), s.cluster(boxes[s.random.IntN(len(boxes))])
		fresh, cells := s.regrow(freed)
		work += cells
		if fresh != nil {
			boxes = append(slices.DeleteFunc(boxes, func(b *box) bool { return slices.Contains(freed, b) }), fresh...)
		}
		if len(boxes) < before {
			tries = 0
		}
	}
	slices.SortStableFunc(boxes, func(a, b *box) int { return cmp.Compare(len(b.cells), len(a.cells)) })
	found := make([]Block, len(boxes))
	for i, b := range boxes {
		found[i] = s.finish(b)
	}
	return found, ctx.Err()
}

// cluster returns a box and a few that touch it or each other.
func (s *search) cluster(first *box) []*box {
	const probes = 30
	found, want := []*box{first}, 2+s.random.IntN(mostFreed-1)
	for i := 0; i < probes && len(found) < want; i++ {
		b, axis, end := found[s.random.IntN(len(found))], s.random.IntN(3), s.random.IntN(2)
		at := [3]int{s.random.IntN(b.size[0]), s.random.IntN(b.size[1]), s.random.IntN(b.size[2])}
		at[axis] = end * (b.size[axis] - 1)
		beyond := s.across[b.cells[index(b.size, at)].side(axis, end)]
		if beyond != volume.None && !slices.Contains(found, s.owner[beyond.Cell()]) {
			found = append(found, s.owner[beyond.Cell()])
		}
	}
	return found
}

// regrow covers the cells of some boxes with new ones. If that takes more boxes, it undoes it and returns none.
// It also returns the number of those cells.
func (s *search) regrow(old []*box) (fresh []*box, cells int) {
	var free []int32
	for _, b := range old {
		s.assign(b.cells, nil)
		for _, t := range b.cells {
			free = append(free, t.cell)
		}
	}
	for cells = len(free); len(free) > 0; {
		if len(fresh) == len(old) {
			for _, b := range old {
				s.assign(b.cells, b)
			}
			return nil, cells
		}
		fresh = append(fresh, s.grow(free[s.random.IntN(len(free))]))
		free = slices.DeleteFunc(free, func(c int32) bool { return s.owner[c] != nil })
	}
	return fresh, cells
}

func (s *search) assign(cells []turned, to *box) {
	for _, t := range cells {
		s.owner[t.cell] = to
	}
}

// grow makes a row through a free cell, widens that to a slab, and stacks slabs.
func (s *search) grow(seed int32) *box {
	b := &box{size: [3]int{1, 1, 1}, cells: []turned{upright(seed, s.random.IntN(6))}}
	s.owner[seed] = b
	for axis := range 3 {
		var slabs [2][][]turned
		for end := range 2 {
			for slab := s.extend(b, b.cells, axis, end); slab != nil; slab = s.extend(b, slab, axis, end) {
				slabs[end] = append(slabs[end], slab)
			}
		}
		slices.Reverse(slabs[0])
		b.size[axis] += len(slabs[0]) + len(slabs[1])
		b.cells = slices.Concat(slices.Concat(slabs[0], [][]turned{b.cells}, slabs[1])...)
	}
	return b
}

// extend claims the cells beyond a slab, if they are all free and form a slab too.
func (s *search) extend(b *box, slab []turned, axis, end int) []turned {
	next := make([]turned, 0, len(slab))
	for i, t := range slab {
		n, ok := s.step(t, axis, end)
		ok = ok && s.owner[n.cell] == nil &&
			(i%b.size[0] == 0 || s.joined(next[i-1], n, 0)) && (i < b.size[0] || s.joined(next[i-b.size[0]], n, 1))
		if !ok {
			s.assign(next, nil)
			return nil
		}
		s.owner[n.cell], next = b, append(next, n)
	}
	return next
}

func (s *search) finish(b *box) Block {
	points := [3]int{b.size[0] + 1, b.size[1] + 1, b.size[2] + 1}
	found := Block{Size: b.size, Cells: make([]int32, len(b.cells)), Points: make([]int32, points[0]*points[1]*points[2])}
	for i, t := range b.cells {
		found.Cells[i] = t.cell
		at := position(b.size, i)
		for k := range 8 {
			found.Points[index(points, [3]int{at[0] + k&1, at[1] + k>>1&1, at[2] + k>>2})] = s.vertex(t, k)
		}
	}
	return found
}

func index(size, at [3]int) int { return at[0] + size[0]*(at[1]+size[1]*at[2]) }

func position(size [3]int, i int) [3]int {
	return [3]int{i % size[0], i / size[0] % size[1], i / size[0] / size[1]}
}
