package core

import (
	"fmt"
	"slices"

	"loopcube/core/internal/nearest"
	"loopcube/core/internal/objective"
	"loopcube/core/internal/wish"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// The shares of a patch of paint and of a kept curve that have to be as wished. A border rounds the outline of
// paint off, but has no reason to leave a curve.
const paintedShare, keptShare = 0.8, 0.98

// Unmet is a wish that a segmentation does not honour. Some cannot be: no polycube has opposite labels
// side by side, for one.
type Unmet struct {
	What string   // such as "the paint +X"
	At   mesh.Vec // in the model's coordinates
}

func (u Unmet) String() string {
	return fmt.Sprintf("%s at (%.4g, %.4g, %.4g)", u.What, u.At[0], u.At[1], u.At[2])
}

// Inspect is the package's Inspect, but does not list as lost the curves that are marked as ignored, or
// the faces that those enclose.
func (m *Model) Inspect(s *primal.Segmentation) Inspection {
	in := Inspect(s)
	_, marks := m.MarkedCurves()
	if marks == nil {
		return in
	}
	g := m.canvas().Graph
	edges := wish.Edges(g, marks)
	faces, curves := wish.Enclosed(g, edges), m.Curves()
	in.Lost = slices.DeleteFunc(in.Lost, func(l Loss) bool {
		if l.Kind == LostCurve {
			return curves[wish.Curve(g, l.At)].Mark == CurveIgnored
		}
		return faces[m.canvas().Triangle(l.At)]
	})
	return in
}

// Unmet lists the paint, kept curves and corners that a segmentation of the model does not honour.
func (m *Model) Unmet(s *primal.Segmentation) []Unmet {
	var unmet []Unmet
	if len(m.wishes.Paint)+len(m.wishes.Curves) > 0 {
		tree := nearest.NewTree(nearest.Surface{Points: nearest.Flatten(s.Mesh.Points), Triangles: s.Mesh.Triangles}, nil)
		under := func(p mesh.Vec) mesh.Face { return tree.Closest(nearest.Vec(p)).Face }
		unmet = append(m.unmetPaint(s, under), m.unmetCurves(s, under)...)
	}
	for _, w := range m.wishes.Corners {
		if !m.holds(w, s) {
			unmet = append(unmet, Unmet{"the corner", w.At})
		}
	}
	return unmet
}

func (m *Model) unmetPaint(s *primal.Segmentation, under func(mesh.Vec) mesh.Face) (unmet []Unmet) {
	labels := m.painted()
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
			unmet = append(unmet, Unmet{"the paint " + mesh.Label(labels[f]).String(), m.Mesh.Centroid(f)})
		}
	}
	return unmet
}

// unmetCurves takes a stretch of curve for followed if the patches just beside it differ.
func (m *Model) unmetCurves(s *primal.Segmentation, under func(mesh.Vec) mesh.Face) (unmet []Unmet) {
	const aside = 0.01 // of the way into a triangle
	g := m.canvas().Graph
	for i, c := range m.Curves() {
		followed, vertices := 0.0, g.Curves[i].Vertices
		for k := 1; c.Mark == CurveKept && k < len(vertices); k++ {
			h, middle := m.Mesh.Between(vertices[k-1], vertices[k]), c.Points[k-1].Lerp(c.Points[k], 0.5)
			beside := func(h mesh.HalfEdge) int32 { return s.PatchOf[under(middle.Lerp(m.Mesh.Centroid(h.Face()), aside))] }
			if beside(h) != beside(m.Mesh.Twin(h)) {
				followed += c.Points[k-1].Dist(c.Points[k])
			}
		}
		if c.Mark == CurveKept && followed < keptShare*g.Curves[i].Length(m.Mesh) {
			unmet = append(unmet, Unmet{"the kept curve", c.middle()})
		}
	}
	return unmet
}
