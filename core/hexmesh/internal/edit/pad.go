package edit

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/geom/quads"
)

// Pad returns the mesh with some layers of padding under the face nearest to a point. Round a hole, that is an O-grid.
func Pad(ctx context.Context, from *topology.Mesh, options optimize.Options, at r3.Vec, layers int) (*topology.Mesh, error) {
	const (
		layerShare, mostShare = 0.7, 2 // of the cell behind: that which one layer wants, and all together
		rings, passes         = 3, 6   // of cells that make way
	)
	if _, err := CellAt(from, at); err != nil {
		return nil, err
	}
	l := from.Clone().Link()
	padded := paddedWith(l, nearestQuad(l.Mesh, at))
	for q, is := range padded {
		if is && l.Wall(int32(q)) > 0 {
			return nil, errors.New("that face has wall layers, or joins one that has")
		}
	}
	side := l.Under[slices.Index(padded, true)]
	if l.Pad(padded, min(layerShare, mostShare/float32(layers))); l.Validate() != nil {
		return nil, errors.New("the face touches itself at a point")
	}
	// The new cells come last, with the directions of those that they lie on, and Split keeps that order.
	first := int32(len(from.Cells))
	axis, _ := side.End()
	sheets := l.Link().Sheets(ctx)
	parts := slices.Repeat([]int{1}, len(sheets.Extent))
	parts[sheets.Through(first)[axis]] = layers
	m := sheets.Split(ctx, parts)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	var added []int32
	for c := first; c < int32(len(m.Cells)); c++ {
		added = append(added, c)
	}
	o := optimize.New(ctx, m, options)
	return settle(ctx, from, o, o.Near(added, rings), passes)
}

func nearestQuad(m *topology.Mesh, at r3.Vec) (best int32) {
	least := math.Inf(1)
	for q := range m.Quads {
		if d := nearest.Distance(at, m.X.Centre(m.Quads[q][:])); d < least {
			best, least = int32(q), d
		}
	}
	return best
}

// paddedWith marks the quads that a sheet under one of them has to pass under. It can end only at a convex edge:
// anywhere else its last cell would be flat.
func paddedWith(l *topology.Links, first int32) []bool {
	const convex = 0.82 // the cosine of 35° between the normals
	padded := make([]bool, len(l.Quads))
	padded[first] = true
	for queue := []int32{first}; len(queue) > 0; queue = queue[1:] {
		own := l.Quads[queue[0]]
		normal := nearest.Unit(l.X.Across(own))
		for k := range quads.Side(4) {
			side := quads.Side(4*queue[0]) + k
			q := l.Boundary.Twin(side).Quad()
			other := nearest.Unit(l.X.Across(l.Quads[q]))
			_, onCurve := l.CurveOf(side)
			edge := r3.Sub(l.X.At(l.Boundary.To(side)), l.X.At(l.Boundary.From(side)))
			if ends := onCurve && r3.Dot(normal, other) < convex && r3.Dot(r3.Cross(normal, other), edge) > 0; !ends && !padded[q] {
				padded[q], queue = true, append(queue, q)
			}
		}
	}
	return padded
}
