package steer

import (
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/objective"
	"loopcube/core/internal/priced"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// The shares of a patch of paint and of a kept curve that have to be as wished. A border rounds the outline of
// paint off, but has no reason to leave a curve.
const paintedShare, keptShare = 0.8, 0.98

// Unmet reports each patch of paint and each kept curve that a segmentation does not honour.
func Unmet(m *priced.Model, s *primal.Segmentation, report func(what string, at mesh.Vec)) {
	if len(m.Wishes.Paint)+len(m.Wishes.Curves) == 0 {
		return
	}
	tree := nearest.NewTree(nearest.Surface{Points: nearest.Flatten(s.Mesh.Points), Triangles: s.Mesh.Triangles}, nil)
	under := func(p mesh.Vec) mesh.Face { return tree.Closest(nearest.Vec(p)).Face }
	for _, f := range unmetPaint(m, s, under) {
		report("the paint "+f.label.String(), m.Mesh.Centroid(f.face))
	}
	for _, curve := range unmetCurves(m, s, under) {
		report("the kept curve", m.Middle(curve))
	}
}

// dab is a painted triangle.
type dab struct {
	face  mesh.Face
	label mesh.Label
}

func unmetPaint(m *priced.Model, s *primal.Segmentation, under func(mesh.Vec) mesh.Face) (unmet []dab) {
	labels := m.Painted()
	patches := objective.PaintPatches(m.Mesh, labels)
	n := patches.Number()
	area, wrong, where := make([]float64, n), make([]float64, n), make([]mesh.Face, n)
	for i, patch := range patches {
		if f := mesh.Face(i); labels[f] >= 0 {
			size := m.Mesh.AreaNormal(f).Len()
			if area[patch] += size; s.Label(under(m.Mesh.Centroid(f))) != mesh.Label(labels[f]) {
				wrong[patch], where[patch] = wrong[patch]+size, f
			}
		}
	}
	for patch, f := range where {
		if wrong[patch] > (1-paintedShare)*area[patch] {
			unmet = append(unmet, dab{f, mesh.Label(labels[f])})
		}
	}
	return unmet
}

// unmetCurves takes a stretch of curve for followed if the patches just beside it differ.
func unmetCurves(m *priced.Model, s *primal.Segmentation, under func(mesh.Vec) mesh.Face) (unmet []int32) {
	const aside = 0.01 // of the way into a triangle
	kept := m.Marks()
	for i, c := range m.Canvas().Curves {
		if !kept[int32(i)] {
			continue
		}
		followed := 0.0
		for k, v := range c.Vertices[1:] {
			h, from, to := m.Mesh.Between(c.Vertices[k], v), m.Mesh.Points[c.Vertices[k]], m.Mesh.Points[v]
			beside := func(h mesh.HalfEdge) int32 {
				return s.PatchOf[under(from.Lerp(to, 0.5).Lerp(m.Mesh.Centroid(h.Face()), aside))]
			}
			if beside(h) != beside(m.Mesh.Twin(h)) {
				followed += from.Dist(to)
			}
		}
		if followed < keptShare*c.Length(m.Mesh) {
			unmet = append(unmet, int32(i))
		}
	}
	return unmet
}
