package topology

import (
	"slices"

	"loopcube/core/hexmesh/internal/volume"
)

// Enclose returns some cells, and as many more as it takes to part them from the others by a manifold. It returns
// none if that spreads far, or reaches the rim of a Patch.
func (l *Links) Enclose(seed []int32) []int32 {
	const mostGrowth, spare = 4, 30 // times the cells given; cells
	cells, inside := slices.Compact(slices.Sorted(slices.Values(seed))), map[int32]bool{}
	for _, c := range cells {
		inside[c] = true
	}
	for grown := true; grown; {
		grown = false
		checked := map[int32]bool{}
		for _, c := range cells {
			for _, v := range l.Cells[c] {
				if l.States[v] == Frozen {
					return nil
				}
				if !checked[v] && !l.manifold(v, inside, nil) {
					cells, grown = append(cells, l.fillAt(v, inside)...), true
				}
				checked[v] = true
			}
		}
		if len(cells) > mostGrowth*len(seed)+spare {
			return nil
		}
	}
	return cells
}

// fillAt adds cells round a vertex until the border is a manifold there: one if that does it, else all.
func (l *Links) fillAt(v int32, inside map[int32]bool) (added []int32) {
	for _, c := range l.Stars.Of(v) {
		if inside[c] {
			continue
		}
		inside[c] = true
		if l.manifold(v, inside, nil) {
			return []int32{c}
		}
		inside[c], added = false, append(added, c)
	}
	for _, c := range added {
		inside[c] = true
	}
	return added
}

// CanClose reports whether a pillow round some cells is still a manifold if it also runs under some of their quads.
func (l *Links) CanClose(cells, quads []int32) bool {
	inside, closed := map[int32]bool{}, map[volume.Side]bool{}
	for _, c := range cells {
		inside[c] = true
	}
	for _, q := range quads {
		closed[l.Under[q]] = true
	}
	return !slices.ContainsFunc(quads, func(q int32) bool {
		return slices.ContainsFunc(l.Quads[q][:], func(v int32) bool { return !l.manifold(v, inside, closed) })
	})
}

// manifold reports whether the faces between some cells and the others, and their closed sides, form one fan at a
// vertex. The fan is open if those cells have any other side on the boundary there.
func (l *Links) manifold(v int32, inside map[int32]bool, closed map[volume.Side]bool) bool {
	var links [][2]int32
	open := false
	for _, c := range l.Stars.Of(v) {
		for f := 0; inside[c] && f < len(volume.Sides); f++ {
			face := Face(&l.Cells[c], f)
			k := slices.Index(face[:], v)
			if k < 0 {
				continue
			}
			side := volume.Side(6*int(c) + f)
			if other := l.Across[side]; other == volume.None && !closed[side] {
				open = true
			} else if other == volume.None || !inside[int32(other.Cell())] {
				links = append(links, [2]int32{face[(k+1)%4], face[(k+3)%4]})
			}
		}
	}
	if len(links) == 0 {
		return true
	}
	from := func(u int32) int { return slices.IndexFunc(links, func(l [2]int32) bool { return l[0] == u }) }
	start := slices.IndexFunc(links, func(l [2]int32) bool {
		return !slices.ContainsFunc(links, func(before [2]int32) bool { return before[1] == l[0] })
	})
	if ring := start < 0; ring == open {
		return false
	}
	seen := map[int32]bool{}
	for i := max(start, 0); i >= 0 && !seen[links[i][0]]; i = from(links[i][1]) {
		seen[links[i][0]] = true
		if open && seen[links[i][1]] {
			return false
		}
	}
	return len(seen) == len(links)
}
