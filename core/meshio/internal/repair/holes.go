package repair

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"loopcube/core/mesh"
)

// Hole is a simple cycle of open edges, in the direction that a patch over it runs.
type Hole struct {
	Rim    []mesh.Vertex
	Length float64

	beyond []mesh.Vec // the unit normal of the triangle beside the edge that leaves Rim[k]
}

// Holes lists the holes of an oriented surface without tangles, the longest rim first.
func (l *Links) Holes() []Hole {
	next := l.rimOrder()
	var holes []Hole
	for _, start := range l.open {
		var path []mesh.HalfEdge
		leaves := map[mesh.Vertex]int{} // position in path
		for h := start; ; {
			after, ok := next[h]
			if !ok {
				break
			}
			delete(next, h)
			leaves[l.from(h)], path = len(path), append(path, h)
			// A rim that passes a vertex twice is two holes that touch.
			if k, ok := leaves[l.to(h)]; ok {
				holes = append(holes, l.hole(path[k:]))
				for _, side := range path[k:] {
					delete(leaves, l.from(side))
				}
				path = path[:k]
			}
			h = after
		}
	}
	slices.SortStableFunc(holes, func(a, b Hole) int { return cmp.Compare(b.Length, a.Length) })
	return holes
}

func (l *Links) hole(cycle []mesh.HalfEdge) (hole Hole) {
	for _, h := range slices.Backward(cycle) {
		e := l.segment(h)
		hole.Rim = append(hole.Rim, l.to(h))
		hole.Length += e[0].Dist(e[1])
		hole.beyond = append(hole.beyond, l.normal(l.Triangles[h.Face()]).Unit())
	}
	return hole
}

// rimOrder maps each open half-edge to the next one around its hole. Where several fans of
// triangles meet in a vertex, that is the one across the gap, in the next fan.
func (l *Links) rimOrder() map[mesh.HalfEdge]mesh.HalfEdge {
	type fan struct {
		out, in mesh.HalfEdge
		normal  mesh.Vec
	}
	fans := map[mesh.Vertex][]fan{}
	for _, out := range l.open {
		f := fan{out: out}
		for h := out; h >= 0; h = l.twin[f.in] {
			f.in, f.normal = h.Prev(), f.normal.Add(l.normal(l.Triangles[h.Face()]).Unit())
		}
		fans[l.from(out)] = append(fans[l.from(out)], f)
	}
	next := make(map[mesh.HalfEdge]mesh.HalfEdge, len(l.open))
	for v, around := range fans {
		var up mesh.Vec
		for _, f := range around {
			up = up.Add(f.normal)
		}
		direction := func(f fan) mesh.Vec { return l.Points[l.to(f.out)].Sub(l.Points[v]) }
		y := up.Unit().Cross(direction(around[0]))
		x := y.Cross(up.Unit())
		angle := func(f fan) float64 { return math.Atan2(direction(f).Dot(y), direction(f).Dot(x)) }
		slices.SortStableFunc(around, func(a, b fan) int { return cmp.Compare(angle(a), angle(b)) })
		for k, f := range around {
			next[f.in] = around[(k+1)%len(around)].out
		}
	}
	return next
}

// WithoutCracks leaves out the holes whose rim mostly runs within about a width of another's.
func (s *Surface) WithoutCracks(holes []Hole, width float64) (wide []Hole) {
	const several = -1
	owner := map[[3]int]int{} // of the rim in each cube of half the width, from 1
	for i, hole := range holes {
		for c := range s.cubesAlong(hole, width/2) {
			if owner[c] == 0 || owner[c] == i+1 {
				owner[c] = i + 1
			} else {
				owner[c] = several
			}
		}
	}
	for i, hole := range holes {
		balance := 0
		for c := range s.cubesAlong(hole, width/2) {
			balance++
			for k := range 27 {
				if other := owner[[3]int{c[0] + k%3 - 1, c[1] + k/3%3 - 1, c[2] + k/9 - 1}]; other != 0 && other != i+1 {
					balance -= 2
					break
				}
			}
		}
		if balance >= 0 {
			wide = append(wide, hole)
		}
	}
	return wide
}

// cubesAlong yields the cube of a grid that a rim is in, at steps of the cubes' width.
func (s *Surface) cubesAlong(hole Hole, width float64) iter.Seq[[3]int] {
	return func(yield func([3]int) bool) {
		next := 0.0
		for k, v := range hole.Rim {
			side := s.Points[hole.Rim[(k+1)%len(hole.Rim)]].Sub(s.Points[v])
			for ; next < side.Len(); next += width {
				p := s.Points[v].Sub(s.Points[0]).Add(side.Unit().Scale(next)).Scale(1 / width)
				if !yield([3]int{int(math.Floor(p[0])), int(math.Floor(p[1])), int(math.Floor(p[2]))}) {
					return
				}
			}
			next -= side.Len()
		}
	}
}
