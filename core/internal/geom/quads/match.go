package quads

import (
	"maps"
	"math"
)

// Match pairs the vertices of two sets of quads that have one pattern and face opposite ways, as the two sides of a
// sector do. Where a pattern fits in several ways, it takes that with the least largest distance. It returns nil if
// the patterns differ.
func (m *Mesh) Match(from, to func(q int32) bool, distance func(a, b int32) float64) map[int32]int32 {
	ours, count := m.outline(from)
	theirs, other := m.outline(to)
	if count != other || count == 0 {
		return nil
	}
	pairs := map[int32]int32{}
	for _, seed := range ours { // one for each connected piece
		if _, done := pairs[m.From(seed)]; done {
			continue
		}
		var best map[int32]int32
		least := math.Inf(1)
		for _, t := range theirs {
			piece, worst := m.flood(seed, t, from, to), 0.0
			for a, b := range piece {
				worst = max(worst, distance(a, b))
			}
			if piece != nil && worst < least {
				best, least = piece, worst
			}
		}
		if best == nil {
			return nil
		}
		maps.Copy(pairs, best)
	}
	return pairs
}

// outline returns the sides round some quads, and the number of those.
func (m *Mesh) outline(in func(q int32) bool) (sides []Side, quads int) {
	for q := range int32(len(m.Quads)) {
		if !in(q) {
			continue
		}
		quads++
		for s := 4 * Side(q); s.Quad() == q; s++ {
			if !in(m.Twin(s).Quad()) {
				sides = append(sides, s)
			}
		}
	}
	return sides, quads
}

// flood pairs all that is connected to two sides, which run against each other, or returns nil.
func (m *Mesh) flood(ours, theirs Side, from, to func(q int32) bool) map[int32]int32 {
	pairs, seen := map[int32]int32{}, map[int32]bool{}
	for queue := [][2]Side{{ours, theirs}}; len(queue) > 0; queue = queue[1:] {
		s, t := queue[0][0], queue[0][1]
		if inside := from(s.Quad()); inside != to(t.Quad()) {
			return nil
		} else if !inside || seen[s.Quad()] {
			continue
		}
		seen[s.Quad()] = true
		for range 4 {
			if match, known := pairs[m.From(s)]; known && match != m.To(t) {
				return nil
			}
			pairs[m.From(s)], queue = m.To(t), append(queue, [2]Side{m.Twin(s), m.Twin(t)})
			s, t = s.Next(), t.Prev()
		}
	}
	return pairs
}
