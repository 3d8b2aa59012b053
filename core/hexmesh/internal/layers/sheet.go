package layers

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/grid"
	"loopcube/core/hexmesh/internal/model"
	"loopcube/core/internal/nearest"
	"loopcube/core/internal/quads"
)

// thickness is the share of the cells behind it that a new sheet takes. Two fit into one cell.
const thickness = 0.38

// view is the connectivity of a grid, until the next sheet goes in.
type view struct {
	*grid.Grid
	skin  *quads.Mesh
	stars grid.Stars
	owner []int32 // per quad, its cell
}

func look(g *grid.Grid) *view {
	w := &view{Grid: g, skin: g.Skin(), stars: grid.NewStars(g.Cells, g.X.Len()), owner: make([]int32, len(g.Quads))}
	for q, quad := range g.Quads {
		w.owner[q] = w.stars.Holding(g.Cells, quad, -1)
	}
	return w
}

// curveOf returns the curve that a side follows, if any.
func (w *view) curveOf(s quads.Side) (int32, bool) {
	a, b := w.skin.From(s), w.skin.To(s)
	if w.Anchors[a].Kind < model.OnCurve || w.Anchors[b].Kind < model.OnCurve {
		return 0, false
	}
	c, on := w.Curve[grid.EdgeOf(a, b)]
	return c, on
}

// facet is one face of one cell.
type facet struct {
	cell int32
	face int
}

// behind takes a corner of a cell's face to the corner across the cell, by exclusive or.
var behind = [6]int{4, 4, 3, 1, 3, 1}

// facetOf returns the face of its cell that a quad is.
func (w *view) facetOf(q int32) facet {
	f := facet{cell: w.owner[q]}
	for ; ; f.face++ {
		if face := grid.Face(&w.Cells[f.cell], f.face); slices.Contains(face[:], w.Quads[q][0]) && slices.Contains(face[:], w.Quads[q][2]) {
			return f
		}
	}
}

// sheet is a manifold of facets that parts some cells from the rest of the solid, or from the outside. Those
// cells shrink away from it, and a new cell fills the gap at each facet (pillowing).
type sheet struct {
	facets  []facet
	shrinks func(cell int32) bool
	// opens says of a quad whether it shrinks along. Where such quads end, the sheet comes to the surface.
	opens func(q int32) bool
	// swell, if set, is how thick the sheet is at rest, over the cells behind it, which then keep their size.
	swell float64
}

// insert adds a cell for each facet of a sheet, in their order. It returns for each new quad the one beside it
// that made way.
func (w *view) insert(s sheet) (parents []int32) {
	inner := w.duplicate(s)
	moved := func(v int32) int32 {
		if inner[v] < 0 {
			return v
		}
		return inner[v]
	}
	var added [][8]int32
	for _, f := range s.facets {
		q := grid.Face(&w.Cells[f.cell], f.face)
		added = append(added, [8]int32{inner[q[0]], inner[q[1]], inner[q[2]], inner[q[3]], q[0], q[1], q[2], q[3]})
	}
	rim, parents := w.surface(s, inner, moved)
	for v, to := range inner {
		if to < 0 {
			continue
		}
		for _, c := range w.stars.Of(int32(v)) {
			if s.shrinks(c) {
				w.Cells[c][slices.Index(w.Cells[c][:], int32(v))] = to
			}
		}
	}
	for q := range w.Quads {
		if s.opens(int32(q)) {
			for k, v := range w.Quads[q] {
				w.Quads[q][k] = moved(v)
			}
		}
	}
	w.Cells, w.Quads = append(w.Cells, added...), append(w.Quads, rim...)
	for _, q := range parents {
		w.Region = append(w.Region, w.Region[q])
	}
	return parents
}

// duplicate gives each vertex of a sheet a copy some way into the cells that shrink; the others get -1.
func (w *view) duplicate(s sheet) []int32 {
	inner := slices.Repeat([]int32{-1}, int(w.X.Len()))
	first := w.X.Len()
	var toward [][]int32 // per copy, the vertices behind it
	var source []int32
	var rests []r3.Vec
	for _, f := range s.facets {
		cell := &w.Cells[f.cell]
		for _, k := range grid.Faces[f.face] {
			v, u := cell[k], cell[k^behind[f.face]]
			if inner[v] < 0 {
				inner[v], toward, source = w.Add(v, model.Anchor{}), append(toward, nil), append(source, v)
			}
			if list := &toward[inner[v]-first]; !slices.Contains(*list, u) {
				*list = append(*list, u)
			}
		}
	}
	for i, list := range toward {
		v, copied, spread := source[i], first+int32(i), min(float64(len(list)), 2.2)
		w.X.Set(copied, nearest.Lerp(w.X.At(v), w.X.Centre(list), thickness*spread))
		rests = append(rests, nearest.Lerp(w.Rest.At(v), w.Rest.Centre(list), spread))
	}
	for i, v := range source {
		if s.swell > 0 {
			w.Rest.Set(v, nearest.Lerp(w.Rest.At(v), rests[i], -s.swell))
		} else {
			w.Rest.Set(first+int32(i), nearest.Lerp(w.Rest.At(v), rests[i], thickness))
		}
	}
	return inner
}

// surface returns the quads by which a sheet shows on the boundary, and the one beside each. It anchors the copies
// there, and lengthens the chains that the sheet crosses.
func (w *view) surface(s sheet, inner []int32, moved func(int32) int32) (rim [][4]int32, parents []int32) {
	crossing := map[int32][]int32{} // per vertex of the sheet, the curves that move with its copy
	var opened []int32
	for side := range w.skin.Sides() {
		a, b, q := w.skin.From(side), w.skin.To(side), side.Quad()
		if inner[a] < 0 || !s.opens(q) {
			continue
		}
		if w.Anchors[inner[a]].Kind == model.Inside {
			w.Seat(inner[a], w.faceAnchor(q, w.X.At(inner[a])))
			opened = append(opened, a)
		}
		if !s.opens(w.skin.Twin(side).Quad()) {
			rim, parents = append(rim, [4]int32{a, b, inner[b], inner[a]}), append(parents, q)
		} else if c, on := w.curveOf(side); on {
			crossing[a] = append(crossing[a], c)
			w.Curve[grid.EdgeOf(moved(a), moved(b))] = c
			defer delete(w.Curve, grid.EdgeOf(a, b))
		}
	}
	for _, v := range opened {
		if curves := crossing[v]; curves != nil {
			w.lengthen(s, v, inner[v], curves)
		}
	}
	return rim, parents
}

// lengthen settles what a vertex and its copy hold, where some curves leave from the copy.
func (w *view) lengthen(s sheet, v, inner int32, curves []int32) {
	staying, outer := 0, int32(0)
	for side := range w.skin.Spokes(v) {
		if !s.opens(side.Quad()) {
			outer = side.Quad()
		}
		if _, on := w.Curve[grid.EdgeOf(v, w.skin.To(side))]; on && (!s.opens(side.Quad()) || !s.opens(w.skin.Twin(side).Quad())) {
			staying++
		}
	}
	if len(curves) > 1 && staying == 0 {
		// The chains only touch the sheet, so they leave this vertex altogether.
		away := r3.Sub(w.X.At(v), r3.Sub(w.X.At(inner), w.X.At(v)))
		w.Anchors[inner] = w.Anchors[v]
		w.X.Set(inner, w.X.At(v))
		w.X.Set(v, away)
		w.Seat(v, w.Model.AnchorOn(w.Region[outer], -1, away))
		return
	}
	w.Curve[grid.EdgeOf(v, inner)] = curves[0]
	w.Seat(inner, model.Anchor{Kind: model.OnCurve, Of: curves[0], At: w.Model.Curves[curves[0]].Nearest(w.X.At(inner))})
}

// faceAnchor returns the anchor of a point on the region of a quad, and near it.
func (w *view) faceAnchor(q int32, p r3.Vec) model.Anchor {
	return w.AnchorIn(w.Region[q], w.Quads[q], p)
}
