package blocks

import (
	"math/bits"
	"slices"

	"loopcube/core/hexmesh/internal/volume"
)

// turned is a cell as it lies in a block. Corners go by their bits, i+2j+4k: the block's corner n is the cell's
// origin ^ (the along[a] for each bit a of n).
type turned struct {
	cell   int32
	origin uint8
	along  [3]uint8
}

// cornerOf turns a corner's bits into its index in a cell, and back.
var cornerOf = [8]uint8{0, 1, 3, 2, 4, 5, 7, 6}

// upright returns a cell with its directions in one of their six orders, and still right-handed.
func upright(cell int32, order int) turned {
	t := turned{cell: cell, along: [3]uint8{1 << (order % 3), 1 << ((order + 1) % 3), 1 << ((order + 2) % 3)}}
	if order >= 3 {
		t.along[0], t.along[1], t.origin = t.along[1], t.along[0], t.along[2]
	}
	return t
}

func (t turned) side(axis, end int) volume.Side {
	if t.origin&t.along[axis] != 0 {
		end = 1 - end
	}
	return volume.Side(6*int(t.cell) + volume.Ends[bits.TrailingZeros8(t.along[axis])][end])
}

// vertex returns the point at a corner, given by its bits in the block.
func (s *search) vertex(t turned, corner int) int32 {
	own := t.origin
	for a, bit := range t.along {
		own ^= bit * uint8(corner>>a&1)
	}
	return s.Cells[t.cell][cornerOf[own]]
}

// step returns the cell beyond one end of t, turned to continue it.
func (s *search) step(t turned, axis, end int) (next turned, ok bool) {
	side := s.across[t.side(axis, end)]
	if side == volume.None {
		return next, false
	}
	find := func(corner int) uint8 {
		return cornerOf[slices.Index(s.Cells[side.Cell()][:], s.vertex(t, corner|end<<axis))]
	}
	crossing, _ := side.End()
	u, v := (axis+1)%3, (axis+2)%3
	next.cell, next.origin = int32(side.Cell()), find(0)
	next.along[axis], next.along[u], next.along[v] = 1<<crossing, next.origin^find(1<<u), next.origin^find(1<<v)
	if end == 0 {
		next.origin ^= next.along[axis]
	}
	return next, true
}

// joined reports whether b follows a along an axis. In a slab they share an edge already, which fixes their turn.
func (s *search) joined(a, b turned, axis int) bool {
	return s.across[a.side(axis, 1)] == b.side(axis, 0)
}
