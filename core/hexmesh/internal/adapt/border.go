package adapt

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/geom/quads"
)

// followBorders moves a row of edges onto each smooth border that one runs beside anyway, if the cells stay about
// as good. No cell is added for it.
func (d *draft) followBorders(ctx context.Context) {
	const (
		rings     = 1
		edgePrice = 4  // the energy that an edge on its border is worth
		harmless  = 25 // the cost to which a cell may rise
	)
	if d.Model.Borders == nil {
		return
	}
	for _, b := range d.Model.Borders {
		row := d.rowBeside(b)
		if row == nil || ctx.Err() != nil {
			continue
		}
		var cells []int32
		for _, v := range row {
			cells = append(cells, d.Stars.Of(v)...)
		}
		p, options := d.Extract(cells, rings), optimize.Options{Tolerance: d.Tolerance}
		before := optimize.New(ctx, p.Mesh, options).Costs()
		for i, v := range row {
			row[i] = int32(slices.Index(p.FromVertices, v))
		}
		lay(p.Mesh, row, b)
		o := optimize.New(ctx, p.Mesh, options)
		o.Loosen(ctx)
		o.Improve(ctx, nil, optimize.Effort{Passes: 1})
		after, spoiled := o.Costs(), false
		for c, cost := range after {
			spoiled = spoiled || cost > max(harmless, 1.2*before[c])
		}
		if !spoiled && floats.Sum(after) < floats.Sum(before)+edgePrice*float64(len(row)) {
			d.Replace(p)
		}
	}
	d.adopt(ctx, d.Mesh)
}

// lay anchors a row of vertices on a border.
func lay(m *topology.Mesh, row []int32, b geometry.Border) {
	curve := &m.Model.Curves[b.Curve]
	for i, v := range row {
		anchor := geometry.Anchor{Kind: geometry.OnCurve, Of: b.Curve, At: curve.Nearest(m.X.At(v))}
		if !curve.Ring && (i == 0 || i == len(row)-1) {
			anchor = b.Ends[min(i, 1)]
		}
		if m.Project(v, anchor); i > 0 {
			m.Curve[topology.EdgeOf(row[i-1], v)] = b.Curve
		}
	}
}

// rowBeside returns the vertices of a straight row of free edges that runs along a whole border, or nil.
func (d *draft) rowBeside(b geometry.Border) []int32 {
	const near = 0.8 // of an edge across the row
	curve := &d.Model.Curves[b.Curve]
	first, last := d.vertexFor(b.Ends[0], curve.Ring), d.vertexFor(b.Ends[1], curve.Ring)
	if first < 0 || last < 0 || first == last && !curve.Ring {
		return nil
	}
	along := func(s quads.Side) float64 {
		return r3.Cos(r3.Sub(d.X.At(d.Boundary.To(s)), d.X.At(first)), curve.Tangent(0))
	}
	spokes := slices.Collect(d.Boundary.Spokes(first))
	side := slices.MaxFunc(spokes, func(a, b quads.Side) int { return cmp.Compare(along(a), along(b)) })
	for row, segment := []int32{first}, int32(0); len(row) < len(d.Quads); side = d.Boundary.Twin(side.Next()).Next() {
		v := d.Boundary.To(side)
		if _, taken := d.CurveOf(side); taken {
			return nil
		}
		var foot r3.Vec
		segment, foot = curve.Walk(segment, d.X.At(v))
		row = append(row, v)
		switch a, end := d.Anchors[v], d.Anchors[last]; {
		case v == last:
			return row
		case d.States[v] != topology.Held || nearest.Distance(foot, d.X.At(v)) > near*nearest.Distance(d.X.At(v), d.X.At(d.Boundary.To(side.Next()))):
			return nil
		case a.Kind == geometry.OnCurve && end.Kind == geometry.OnCurve && a.Of == end.Of && int(segment) == len(curve.Angles)-1:
			return row // It reaches the crease beside the nearest vertex.
		case a.Kind != geometry.OnFace || d.Boundary.Valence(v) != 4:
			return nil
		}
	}
	return nil
}

// vertexFor returns the vertex that can take a border's end: that on its corner, or else the nearest on the crease
// that it ends on, or else the nearest free one. It returns -1 if there is none.
func (d *draft) vertexFor(end geometry.Anchor, ring bool) int32 {
	const touching = 1e-9
	at, best, least := d.Model.Corners[end.Of], int32(-1), math.Inf(1)
	kind, crease := geometry.OnFace, int32(-1)
	for c := range d.Model.Creases() {
		curve := &d.Model.Curves[c]
		if !ring && slices.ContainsFunc(curve.Points, func(p r3.Vec) bool { return r3.Norm2(r3.Sub(p, at)) < touching*touching }) {
			kind, crease = geometry.OnCurve, int32(c)
		}
	}
	for v, a := range d.Anchors {
		if !ring && a.Kind == geometry.OnCorner && a.Of == end.Of {
			return int32(v)
		}
		if a.Kind == kind && (crease < 0 || a.Of == crease) && d.States[v] == topology.Held {
			if distance := nearest.Distance(at, d.X.At(int32(v))); distance < least {
				best, least = int32(v), distance
			}
		}
	}
	return best
}
