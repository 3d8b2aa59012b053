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
				if !checked[v] && !l.manifold(v, inside) {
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
		if l.manifold(v, inside) {
			return []int32{c}
		}
		inside[c], added = false, append(added, c)
	}
	for _, c := range added {
		inside[c] = true
	}
	return added
}

// manifold reports whether the faces between some cells and the others form one fan at a vertex, which is open
// if those cells reach the boundary there.
func (l *Links) manifold(v int32, inside map[int32]bool) bool {
	var links [][2]int32
	open := false
	for _, c := range l.Stars.Of(v) {
		for f := 0; inside[c] && f < len(volume.Sides); f++ {
			face := Face(&l.Cells[c], f)
			k := slices.Index(face[:], v)
			if k < 0 {
				continue
			}
			if other := l.Across[6*int(c)+f]; other == volume.None {
				open = true
			} else if !inside[int32(other.Cell())] {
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
	if closed := start < 0; closed == open {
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
