package steer

import (
	"cmp"
	"context"
	"slices"

	"loopcube/core/internal/geom/section"
	"loopcube/core/internal/objective"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/start"
)

// organicProposals is how many structures Extend tries for on a shape that is no part. They are quick, and differ more.
const organicProposals = 8

// Extend returns structures that add to a valid one what the shape suggests on some triangles, if there are any.
// Pinned loops stay as they are.
func Extend(ctx context.Context, prices *objective.Objective, ls []*loops.Loop, search start.Options, in func(mesh.Face) bool) ([][]*loops.Loop, error) {
	focus := make([]bool, len(prices.Mesh.Triangles))
	for f := range focus {
		focus[f] = in(mesh.Face(f))
	}
	if !slices.Contains(focus, true) {
		return nil, nil
	}
	if search.Prices = prices; !prices.Part {
		search.Count = organicProposals
		return start.Extend(ctx, prices.Mesh, ls, focus, search)
	}
	ls, err := planar(ctx, prices.Mesh, ls)
	if err != nil {
		return nil, err
	}
	return start.Extend(ctx, prices.Mesh, ls, focus, search)
}

// planar replaces by a plane section each loop that is not pinned, if that leaves the structure the same. New
// loops are such sections, and most would cross a loop of their axis that winds through the middle of its patches.
func planar(ctx context.Context, m *mesh.Mesh, ls []*loops.Loop) ([]*loops.Loop, error) {
	s, err := loops.Build(m, ls)
	if err != nil {
		return nil, err
	}
	crossings, flat := len(s.Crossings), slices.Clone(ls)
	for moved := true; moved; { // a loop may have to wait for its neighbour to get out of the way
		moved = false
		for i, l := range ls {
			if l.Pinned || flat[i] != l {
				continue
			}
			points := l.Points(m)
			slices.SortFunc(points, func(p, q mesh.Vec) int { return cmp.Compare(p[l.Axis], q[l.Axis]) })
			ring := mostAlike(m, l, section.All(m, l.Axis, points[len(points)/2][l.Axis]+1e-6*float64(i+1)))
			if ring == nil {
				continue
			}
			if flat[i] = ring; s.Rebuild(flat) == nil && len(s.Crossings) == crossings && s.Valid() {
				moved = true
			} else {
				flat[i] = l
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
	}
	return flat, nil
}
