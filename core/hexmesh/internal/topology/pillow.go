package topology

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/geom/nearest"
)

// thickness is the share of the cell behind it that a new sheet takes at first. Two fit into one cell.
const thickness = 0.36

// behind takes a corner of a cell's face to the corner across the cell, by exclusive or.
var behind = [6]int{4, 4, 3, 1, 3, 1}

// pillow is a manifold of sides that parts some cells from the rest of the solid, or from the outside. Those
// cells shrink away from it, and a new cell fills the gap at each side.
type pillow struct {
	sides   []volume.Side
	shrinks func(cell int32) bool
	// opens says of a quad whether it shrinks along. Where such quads end, the sheet comes to the boundary.
	opens func(q int32) bool
}

// Pillow wraps the marked cells in a new sheet, which ends where they reach the boundary. The border between them
// and the others must be a manifold, as Enclose leaves it. It appends a cell for each side that it returns, with
// the directions and sizes of that side's cell. The links no longer hold afterwards.
//
// The sheet also runs under the closed quads, which must be of the marked cells and pass CanClose.
func (l *Links) Pillow(inside []bool, closed ...int32) []volume.Side {
	stays := make([]bool, len(l.Quads))
	p := pillow{shrinks: func(c int32) bool { return inside[c] }, opens: func(q int32) bool { return inside[l.Owner(q)] && !stays[q] }}
	for _, q := range closed {
		stays[q], p.sides = true, append(p.sides, l.Under[q])
	}
	for s, other := range l.Across {
		if inside[s/6] && other != volume.None && !inside[other.Cell()] {
			p.sides = append(p.sides, volume.Side(s))
		}
	}
	l.insert(p)
	return p.sides
}

// Pad puts a new sheet under the marked quads, which must not touch each other at a vertex alone. Its thickness
// should be a share of that of the cells behind it. The sheet's rim gets new quads; Pad returns for each the one
// that made way for it. The links no longer hold afterwards.
func (l *Links) Pad(padded []bool, share float32) (parents []int32) {
	p := pillow{shrinks: func(int32) bool { return true }, opens: func(q int32) bool { return !padded[q] }}
	for q, is := range padded {
		if is {
			p.sides = append(p.sides, l.Under[q])
		}
	}
	first := len(l.Cells)
	parents = l.insert(p)
	for i, s := range p.sides {
		axis, _ := s.End()
		l.Sizes[first+i][axis] *= share
	}
	return parents
}

func (l *Links) insert(p pillow) (parents []int32) {
	inner := l.duplicate(p)
	moved := func(v int32) int32 {
		if inner[v] < 0 {
			return v
		}
		return inner[v]
	}
	for _, s := range p.sides {
		added := l.Cells[s.Cell()]
		for _, k := range volume.Sides[s.Index()] {
			added[k^behind[s.Index()]] = inner[added[k]]
		}
		l.Cells, l.Sizes = append(l.Cells, added), append(l.Sizes, l.Sizes[s.Cell()])
	}
	rim, parents := l.rim(p, inner, moved)
	for v, to := range inner {
		if to < 0 {
			continue
		}
		for _, c := range l.Stars.Of(int32(v)) {
			if p.shrinks(c) {
				l.Cells[c][slices.Index(l.Cells[c][:], int32(v))] = to
			}
		}
	}
	for q := range l.Quads {
		if p.opens(int32(q)) {
			for k, v := range l.Quads[q] {
				l.Quads[q][k] = moved(v)
			}
		}
	}
	l.Quads = append(l.Quads, rim...)
	for _, q := range parents {
		l.Region = append(l.Region, l.Region[q])
	}
	return parents
}

// duplicate gives each vertex of a pillow a copy some way into the cells that shrink; the others get -1.
func (l *Links) duplicate(p pillow) []int32 {
	const mostSpread = 2.2 // times the thickness, by which a copy at a corner goes toward the mean of those behind it
	inner := slices.Repeat([]int32{-1}, int(l.X.Len()))
	first := l.X.Len()
	var toward [][]int32 // per copy, the vertices behind it
	for _, s := range p.sides {
		cell := &l.Cells[s.Cell()]
		for _, k := range volume.Sides[s.Index()] {
			v, u := cell[k], cell[k^behind[s.Index()]]
			if inner[v] < 0 {
				inner[v], toward = l.Add(l.X.At(v)), append(toward, nil)
			}
			if list := &toward[inner[v]-first]; !slices.Contains(*list, u) {
				*list = append(*list, u)
			}
		}
	}
	for i, list := range toward {
		v := first + int32(i)
		l.X.Set(v, nearest.Lerp(l.X.At(v), l.X.Centre(list), thickness*min(float64(len(list)), mostSpread)))
	}
	return inner
}

// rim returns the quads by which a pillow shows on the boundary, and the one beside each. It anchors the copies
// there, and lengthens the chains that the sheet crosses.
func (l *Links) rim(p pillow, inner []int32, moved func(int32) int32) (rim [][4]int32, parents []int32) {
	crossing := map[int32][]int32{} // per vertex of the sheet, the curves that move with its copy
	var opened []int32
	var stale []Edge
	for side := range l.Boundary.Sides() {
		a, b, q := l.Boundary.From(side), l.Boundary.To(side), side.Quad()
		if inner[a] < 0 || !p.opens(q) {
			continue
		}
		if l.Anchors[inner[a]].Kind == geometry.Inside {
			l.Project(inner[a], l.AnchorNear(l.Region[q], l.Quads[q], l.X.At(inner[a])))
			opened = append(opened, a)
		}
		if !p.opens(l.Boundary.Twin(side).Quad()) {
			rim, parents = append(rim, [4]int32{a, b, inner[b], inner[a]}), append(parents, q)
		} else if c, on := l.CurveOf(side); on {
			crossing[a], stale = append(crossing[a], c), append(stale, EdgeOf(a, b))
			l.Curve[EdgeOf(moved(a), moved(b))] = c
		}
	}
	for _, v := range opened {
		if curves := crossing[v]; curves != nil {
			l.lengthen(p, v, inner[v], curves)
		}
	}
	for _, e := range stale {
		delete(l.Curve, e)
	}
	return rim, parents
}

// lengthen settles what a vertex and its copy are anchored on, where some curves leave from the copy.
func (l *Links) lengthen(p pillow, v, inner int32, curves []int32) {
	staying, outer := 0, int32(0)
	for side := range l.Boundary.Spokes(v) {
		if !p.opens(side.Quad()) {
			outer = side.Quad()
		}
		if _, on := l.Curve[EdgeOf(v, l.Boundary.To(side))]; on && (!p.opens(side.Quad()) || !p.opens(l.Boundary.Twin(side).Quad())) {
			staying++
		}
	}
	if len(curves) > 1 && staying == 0 {
		// The chains only touch the sheet, so they leave this vertex altogether.
		away := r3.Sub(l.X.At(v), r3.Sub(l.X.At(inner), l.X.At(v)))
		l.Anchors[inner] = l.Anchors[v]
		l.X.Set(inner, l.X.At(v))
		l.X.Set(v, away)
		l.Project(v, l.Model.AnchorOn(l.Region[outer], -1, away))
		return
	}
	l.Curve[EdgeOf(v, inner)] = curves[0]
	l.Project(inner, geometry.Anchor{Kind: geometry.OnCurve, Of: curves[0], At: l.Model.Curves[curves[0]].Nearest(l.X.At(inner))})
}
