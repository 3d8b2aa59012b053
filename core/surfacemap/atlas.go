package surfacemap

import (
	"cmp"
	"math"
	"slices"

	"loopcube/core/internal/layout"
)

// tile is the box around a face of the polycube, and its place in the atlas.
type tile struct{ low, size, at [2]int32 }

// pack lays the faces out on shelves, one quad apart, in a square of the returned side.
func (m *Map) pack() (tiles []tile, side int32) {
	tiles = make([]tile, len(m.layout.Faces))
	tallest := make([]*tile, len(tiles))
	area := 0.0
	for f, face := range m.layout.Faces {
		t := &tiles[f]
		u, v := layout.Across(face.Label)
		for k, a := range [2]int{int(u), int(v)} {
			low, high := int32(math.MaxInt32), int32(0)
			for _, i := range face.Edges {
				e := m.layout.Edges[i]
				low, high = min(low, m.layout.Point(m.level, e.From)[a]), max(high, m.layout.Point(m.level, e.To)[a])
			}
			t.low[k], t.size[k] = low, high-low
		}
		tallest[f] = t
		area += float64(t.size[0]+1) * float64(t.size[1]+1)
	}
	slices.SortStableFunc(tallest, func(a, b *tile) int { return cmp.Compare(b.size[1], a.size[1]) })
	side = int32(math.Sqrt(area))
	for !shelve(tallest, side) {
		side += 1 + side/100
	}
	return tiles, side
}

// shelve puts each tile on the first shelf with room, and reports whether all fit in the square.
func shelve(tallest []*tile, side int32) bool {
	var shelves [][2]int32 // where each one's next tile goes
	top := int32(1)
	for _, t := range tallest {
		i := slices.IndexFunc(shelves, func(at [2]int32) bool { return at[0]+t.size[0] < side })
		if i < 0 {
			i, shelves = len(shelves), append(shelves, [2]int32{1, top})
			top += t.size[1] + 1
		}
		t.at = shelves[i]
		if shelves[i][0] += t.size[0] + 1; shelves[i][0] > side || top > side {
			return false
		}
	}
	return true
}
