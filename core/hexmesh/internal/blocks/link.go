package blocks

import (
	"errors"
	"slices"

	"loopcube/core/hexmesh/internal/volume"
)

// Range is a rectangle of points on the surface of a block, both corners included.
type Range struct {
	Block    int
	From, To [3]int
}

// Connection says that two ranges are the same points, From on From and To on To.
type Connection struct {
	Range
	Donor Range
	// Transform is as in CGNS: the donor's direction, from 1 and signed, for each direction of the block.
	Transform [3]int
}

// Boundary is a range that is covered by quads of one group.
type Boundary struct {
	Range
	Group int32
}

// tile is the side of one cell on the surface of a block. Its points are at, then one further along each of the
// two directions that follow axis, then along both.
type tile struct {
	block, axis, end int
	at               [3]int
}

// beyond is what a tile touches. It is equal for all tiles of one connection or boundary.
type beyond struct {
	group             int32 // -1 for a block
	block             int
	transform, offset [3]int
}

// Link returns rectangles that cover the surfaces of the blocks. Each connection is listed from one side only.
func Link(m *volume.Mesh, all []Block, groupOf []int32) (connections []Connection, boundaries []Boundary, err error) {
	touches, err := meet(m, all, groupOf)
	if err != nil {
		return nil, nil, err
	}
	for t := range tiles(all) {
		b, open := touches[t]
		if !open {
			continue
		}
		r := sweep(touches, t)
		if b.group >= 0 {
			boundaries = append(boundaries, Boundary{r, b.group})
		} else {
			connections = append(connections, Connection{r, Range{b.block, b.carry(r.From), b.carry(r.To)}, b.transform})
		}
	}
	return connections, boundaries, nil
}

func tiles(all []Block) func(yield func(tile) bool) {
	return func(yield func(tile) bool) {
		for n := range 6 * len(all) {
			t := tile{block: n / 6, axis: n / 2 % 3, end: n % 2}
			size, u, v := all[t.block].Size, (t.axis+1)%3, (t.axis+2)%3
			for i := range size[u] * size[v] {
				t.at[t.axis], t.at[u], t.at[v] = t.end*size[t.axis], i%size[u], i/size[u]
				if !yield(t) {
					return
				}
			}
		}
	}
}

// corner returns the position of a tile's corner, going round it.
func (t tile) corner(k int) [3]int {
	t.at[(t.axis+1)%3] += (k + 1) >> 1 & 1
	t.at[(t.axis+2)%3] += k >> 1
	return t.at
}

func (t tile) quad(all []Block) (q [4]int32) {
	b := &all[t.block]
	for k := range q {
		q[k] = b.Points[index([3]int{b.Size[0] + 1, b.Size[1] + 1, b.Size[2] + 1}, t.corner(k))]
	}
	return q
}

// meet finds what lies beyond the tiles. Of two that touch, it keeps the earlier.
func meet(m *volume.Mesh, all []Block, groupOf []int32) (map[tile]beyond, error) {
	groups := make(map[[3]int32]int32, len(m.Quads))
	for i, q := range m.Quads {
		groups[volume.Key(q)] = groupOf[i]
	}
	touches, waiting := map[tile]beyond{}, map[[3]int32]tile{}
	for t := range tiles(all) {
		key := volume.Key(t.quad(all))
		if group, outer := groups[key]; outer {
			touches[t] = beyond{group: group}
		} else if earlier, ok := waiting[key]; ok {
			touches[earlier] = connect(all, earlier, t)
			delete(waiting, key)
		} else {
			waiting[key] = t
		}
	}
	if len(waiting) > 0 {
		return nil, errors.New("the mesh's quads do not cover its boundary")
	}
	return touches, nil
}

func connect(all []Block, t, donor tile) beyond {
	ours, theirs := t.quad(all), donor.quad(all)
	image := func(k int) [3]int { return donor.corner(slices.Index(theirs[:], ours[k])) }
	b, origin := beyond{group: -1, block: donor.block}, image(0)
	b.transform[t.axis] = donor.axis + 1
	if t.end == donor.end {
		b.transform[t.axis] *= -1
	}
	for a := range 3 {
		b.transform[(t.axis+1)%3] += (a + 1) * (image(1)[a] - origin[a])
		b.transform[(t.axis+2)%3] += (a + 1) * (image(3)[a] - origin[a])
	}
	for a, x := range b.carry(t.at) {
		b.offset[a] = origin[a] - x
	}
	return b
}

// carry returns the donor's position of a point.
func (b beyond) carry(at [3]int) [3]int {
	there := b.offset
	for a, to := range b.transform {
		if to > 0 {
			there[to-1] += at[a]
		} else {
			there[-to-1] -= at[a]
		}
	}
	return there
}

// sweep removes a rectangle of tiles that touch the same as the first, which is its lowest corner.
func sweep(touches map[tile]beyond, first tile) Range {
	want, u, v := touches[first], (first.axis+1)%3, (first.axis+2)%3
	at := func(i, j int) tile {
		t := first
		t.at[u], t.at[v] = t.at[u]+i, t.at[v]+j
		return t
	}
	run := func(j int) (n int) {
		for b, ok := touches[at(0, j)]; ok && b == want; b, ok = touches[at(n, j)] {
			n++
		}
		return n
	}
	width, height := run(0), 0
	for ; run(height) >= width; height++ {
		for i := range width {
			delete(touches, at(i, height))
		}
	}
	return Range{first.block, first.at, at(width, height).at}
}
