package edit

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/geom/nearest"
)

// Recount returns the mesh with n cells along each line of the stack. The last is grading times as long as the
// first; with a grading of 0 they are spaced as the old ones were. The rest of the mesh moves only to untangle it.
func (s *Stack) Recount(ctx context.Context, options optimize.Options, n int, grading float64) (*topology.Mesh, error) {
	m := s.swept(n, grading).Mesh
	if m.Validate() != nil {
		return nil, errors.New("the sheet closes on itself, and needs more cells")
	}
	o := optimize.New(ctx, m, options)
	o.Reproject()
	// Where that would invert a cell, its neighbours have to give way.
	var cramped []int32
	for v := m.X.Len() - int32((n-1)*len(s.Levels[0])); v < m.X.Len(); v++ {
		if m.States[v] == topology.Released {
			cramped = append(cramped, o.Stars.Of(v)...)
		}
	}
	return settle(ctx, s.Mesh, o, o.Near(cramped, 1), min(len(cramped), 3))
}

// Collapse returns the mesh without the stack.
func (s *Stack) Collapse(ctx context.Context, options optimize.Options) (*topology.Mesh, error) {
	const rings, passes = 2, 4
	held := errors.New("the model holds the two sides of that sheet apart; it can have fewer cells, but not none")
	single := s.swept(1, 0)
	if single.Validate() != nil {
		return nil, held
	}
	sheets := single.Link().Sheets(ctx)
	m, done := sheets.Collapse([]int32{sheets.Of(single.levels[0][0], single.levels[1][0])})
	if done == nil || len(m.Cells) == 0 || m.Validate() != nil {
		return nil, held
	}
	// The stack's cells came last, so the others keep their numbers.
	var gone []int32
	for c := len(m.Cells); c < len(single.Cells); c++ {
		gone = append(gone, int32(c))
	}
	o := optimize.New(ctx, m, options)
	return settle(ctx, s.Mesh, o, o.Near(sheets.Grow(gone, 1)[len(gone):], rings), passes)
}

// sweep is a mesh in which a stack has new levels. Its new vertices and cells come last.
type sweep struct {
	*topology.Mesh
	old    *Stack
	levels [][]int32
}

func (s *Stack) swept(n int, grading float64) *sweep {
	w := &sweep{Mesh: &topology.Mesh{Model: s.Model, Curve: map[topology.Edge]int32{}, WallDepth: s.WallDepth}, old: s}
	number := w.copyRest()
	w.levels = make([][]int32, n+1)
	for line := range int32(len(s.Levels[0])) {
		w.levels[0], w.levels[n] = append(w.levels[0], number[s.Levels[0][line]]), append(w.levels[n], number[s.Levels[s.Cells()][line]])
		points := s.Line(line)
		for j := 1; j < n; j++ {
			w.levels[j] = append(w.levels[j], w.Add(pointOn(points, j, n, grading)))
		}
		if curve, on := s.Curve[topology.EdgeOf(s.Levels[0][line], s.Levels[1][line])]; on {
			w.follow(line, curve)
		}
	}
	regionAt := map[volume.Side]int32{}
	for q, side := range s.Under {
		regionAt[side] = s.Region[q]
	}
	for i, quad := range s.Base {
		w.column(i)
		for k := range quad {
			if region, outer := regionAt[s.flank(s.tops[0][i], s.Quad(1, i), k)]; outer {
				w.strip(quad[k], quad[(k+1)%4], region)
			}
		}
	}
	return w
}

// copyRest takes over all but the stack's inside and rim, and returns the new number of each vertex, or -1.
func (w *sweep) copyRest() []int32 {
	s := w.old
	number := make([]int32, s.X.Len())
	for _, v := range slices.Concat(s.Levels[1:s.Cells()]...) {
		number[v] = -1
	}
	for v := range s.X.Len() {
		if number[v] == 0 {
			number[v] = w.Add(s.X.At(v))
			w.Anchors[number[v]], w.States[number[v]] = s.Anchors[v], s.States[v]
		}
	}
	renumber := func(vertices []int32) {
		for k, v := range vertices {
			vertices[k] = number[v]
		}
	}
	for c, corners := range s.Links.Cells {
		if renumber(corners[:]); !s.member[c] {
			w.Cells, w.Sizes = append(w.Cells, corners), append(w.Sizes, s.Sizes[c])
		}
	}
	for q, onRim := range s.OnRim() {
		if quad := s.Quads[q]; !onRim {
			renumber(quad[:])
			w.Quads, w.Region = append(w.Quads, quad), append(w.Region, s.Region[q])
		}
	}
	for e, curve := range s.Curve {
		if renumber(e[:]); e[0] >= 0 && e[1] >= 0 {
			w.Curve[e] = curve
		}
	}
	return number
}

// pointOn returns where the jth of n new cells ends on a line.
func pointOn(line []r3.Vec, j, n int, grading float64) r3.Vec {
	cells, share := len(line)-1, float64(j)/float64(n)
	if grading == 0 {
		whole, part := math.Modf(share * float64(cells))
		return nearest.Lerp(line[int(whole)], line[int(whole)+1], part)
	}
	if grading != 1 {
		ratio := math.Pow(grading, 1/float64(n-1))
		share = (math.Pow(ratio, float64(j)) - 1) / (math.Pow(ratio, float64(n)) - 1)
	}
	at, _ := Along(line, share)
	return at
}

// Along returns the point at a share of a line's length, and the line's direction there.
func Along(line []r3.Vec, share float64) (at, direction r3.Vec) {
	left := 0.0
	for i := range line[1:] {
		left += share * nearest.Distance(line[i], line[i+1])
	}
	for i := 0; ; i++ {
		length := nearest.Distance(line[i], line[i+1])
		if left <= length || i+2 == len(line) {
			return nearest.Lerp(line[i], line[i+1], left/length), nearest.Unit(r3.Sub(line[i+1], line[i]))
		}
		left -= length
	}
}

// follow ties a line to a curve of the model.
func (w *sweep) follow(line, curve int32) {
	n := len(w.levels) - 1
	delete(w.Curve, topology.EdgeOf(w.levels[0][line], w.levels[n][line]))
	for j := 1; j <= n; j++ {
		v := w.levels[j][line]
		if w.Curve[topology.EdgeOf(w.levels[j-1][line], v)] = curve; j < n {
			w.Anchors[v], w.States[v] = geometry.Anchor{Kind: geometry.OnCurve, Of: curve, At: w.Model.Curves[curve].Nearest(w.X.At(v))}, topology.Released
		}
	}
}

// column adds the cells over a quad of the base. Along the lines they want the lengths that they were given.
func (w *sweep) column(i int) {
	s, n := w.old, len(w.levels)-1
	for j := range n {
		var cell [8]int32
		length := 0.0
		for k, line := range s.Base[i] {
			cell[k], cell[k+4] = w.levels[j][line], w.levels[j+1][line]
			length += nearest.Distance(w.X.At(cell[k]), w.X.At(cell[k+4])) / 4
		}
		sheet := j * s.Cells() / n
		top, q := s.tops[sheet][i], s.Quad(sheet+1, i)
		first, _ := s.flank(top, q, 1).End()
		second, _ := s.flank(top, q, 0).End()
		sizes := s.Sizes[top.Cell()]
		w.Cells, w.Sizes = append(w.Cells, cell), append(w.Sizes, [3]float32{sizes[first], sizes[second], float32(length)})
	}
}

// strip adds the quads of the boundary between two lines, and anchors their new vertices.
func (w *sweep) strip(a, b, region int32) {
	for j, high := range w.levels[1:] {
		low := w.levels[j]
		quad := [4]int32{low[a], low[b], high[b], high[a]}
		w.Quads, w.Region = append(w.Quads, quad), append(w.Region, region)
		for _, v := range quad {
			if w.Anchors[v].Kind == geometry.Inside {
				w.Anchors[v], w.States[v] = w.Model.AnchorOn(region, -1, w.X.At(v)), topology.Released
			}
		}
	}
}
