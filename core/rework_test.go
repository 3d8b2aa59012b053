package core_test

import (
	"math/bits"
	"slices"
	"testing"

	"loopcube/core"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

func trueCornerPoints(r *core.Result) (points []mesh.Vec) {
	labels := make([]uint8, len(r.Segmentation.Corners))
	for _, p := range r.Segmentation.Patches {
		for _, c := range p.Corners {
			labels[c] |= 1 << p.Label
		}
	}
	for i, p := range cornerPoints(r) {
		if bits.OnesCount8(labels[i]) > 2 {
			points = append(points, p)
		}
	}
	return points
}

// labelAt returns a function that looks up the label at a point.
func labelAt(r *core.Result) func(mesh.Vec) mesh.Label {
	s := r.Segmentation
	tree := nearest.NewTree(nearest.Surface{Points: nearest.Flatten(s.Mesh.Points), Triangles: s.Mesh.Triangles}, nil)
	return func(p mesh.Vec) mesh.Label { return s.Label(tree.Closest(nearest.Vec(p)).Face) }
}

// outsideChange counts the true corners outside a ball that only one of two results has, and measures the
// share of the surface that lies outside and has changed its label.
func outsideChange(a, b *core.Result, d core.DetailWish) (corners int, share float64) {
	for _, pair := range [2][2]*core.Result{{a, b}, {b, a}} {
		others := trueCornerPoints(pair[1])
		for _, p := range trueCornerPoints(pair[0]) {
			if p.Dist(d.At) > d.Radius && !slices.ContainsFunc(others, func(q mesh.Vec) bool { return p.Dist(q) < 1e-9*d.Radius }) {
				corners++
			}
		}
	}
	m, before, after := a.Model.Mesh, labelAt(a), labelAt(b)
	for f := range mesh.Face(len(m.Triangles)) {
		if p := m.Centroid(f); p.Dist(d.At) > d.Radius && before(p) != after(p) {
			share += m.AreaNormal(f).Len()
		}
	}
	return corners, share / m.Area()
}

func TestReworkAddsAndRemovesOneOfTwoBosses(t *testing.T) {
	m := unrefined(t, shapes.Voxels(24, 10, 5, func(x, y, z int) bool { return z < 4 || (x/2 == 2 || x/2 == 9) && y/2 == 2 }))
	o := brief(0)
	o.Beta = 0.03
	r := must(m.Segment(t.Context(), nil, o))(t)
	left, right := mesh.Vec{5, 5, 4}, mesh.Vec{19, 5, 4}
	for _, step := range []struct {
		at      mesh.Vec
		factor  float64
		corners int
	}{{left, core.MoreDetail, 16}, {right, core.MoreDetail, 24}, {left, core.Simpler, 16}} {
		ball := core.DetailWish{At: step.at, Radius: 3.5, Factor: step.factor}
		next := agreeing(t, must(r.Model.Rework(t.Context(), r, ball, o))(t))
		if got := next.Segmentation.CornerCount(); got != step.corners || len(next.Model.Wishes().Detail) != len(r.Model.Wishes().Detail)+1 {
			t.Fatalf("%+v gave %d corners, and the wishes %v", step, got, next.Model.Wishes())
		}
		ball.Radius *= 1.5
		if corners, share := outsideChange(r, next, ball); corners > 0 || share > 0.02 {
			t.Errorf("%+v changed %d corners and %.1f%% of the surface outside", step, corners, 100*share)
		}
		r = next
	}
	if got := must(r.Model.Segment(t.Context(), r.Loops, o))(t).Segmentation.CornerCount(); got != 16 {
		t.Errorf("a search of the whole left %d corners", got)
	}
}
