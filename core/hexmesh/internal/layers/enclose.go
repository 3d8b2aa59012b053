package layers

import (
	"maps"
	"slices"

	"loopcube/core/hexmesh/internal/grid"
)

// under returns the cells under some quads, and as many more as it takes to enclose them by a manifold. It
// returns none if that spreads too far.
func (w *view) under(quads map[int32]bool) []int32 {
	const mostGrowth = 4
	inside := map[int32]bool{}
	for q := range quads {
		inside[w.owner[q]] = true
	}
	cells := slices.Sorted(maps.Keys(inside))
	for grown := true; grown; {
		grown = false
		checked := map[int32]bool{}
		for _, c := range cells {
			for _, v := range w.Cells[c] {
				if !checked[v] && !w.manifold(v, inside) {
					cells, grown = append(cells, w.mendAt(v, inside)...), true
				}
				checked[v] = true
			}
		}
		if len(cells) > mostGrowth*len(quads)+30 {
			return nil
		}
	}
	return cells
}

// mendAt adds cells round a vertex until the border is a manifold there: one if that does it, else all.
func (w *view) mendAt(v int32, inside map[int32]bool) (added []int32) {
	for _, c := range w.stars.Of(v) {
		if inside[c] {
			continue
		}
		if inside[c] = true; w.manifold(v, inside) {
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
func (w *view) manifold(v int32, inside map[int32]bool) bool {
	var links [][2]int32
	surfaces := false
	for _, c := range w.stars.Of(v) {
		for f := 0; inside[c] && f < len(grid.Faces); f++ {
			face := grid.Face(&w.Cells[c], f)
			k := slices.Index(face[:], v)
			if k < 0 {
				continue
			}
			if other := w.stars.Holding(w.Cells, face, c); other < 0 {
				surfaces = true
			} else if !inside[other] {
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
	if start < 0 == surfaces {
		return false
	}
	seen := map[int32]bool{}
	for i := max(start, 0); i >= 0 && !seen[links[i][0]]; i = from(links[i][1]) {
		if seen[links[i][0]] = true; start >= 0 && seen[links[i][1]] {
			return false
		}
	}
	return len(seen) == len(links)
}

// around returns the sheet between some cells and the others.
func (w *view) around(inside []bool) sheet {
	s := sheet{shrinks: func(c int32) bool { return inside[c] }, opens: func(q int32) bool { return inside[w.owner[q]] }}
	for c := range int32(len(inside)) {
		for f := 0; inside[c] && f < len(grid.Faces); f++ {
			if other := w.stars.Holding(w.Cells, grid.Face(&w.Cells[c], f), c); other >= 0 && !inside[other] {
				s.facets = append(s.facets, facet{c, f})
			}
		}
	}
	return s
}
