package scene

import (
	"math"

	"loopcube/core/mesh"
	"loopcube/render"
)

// byNearestAxis colours each triangle by the axis that it faces most, and the paler the more it leans from it.
func (s *Scene) byNearestAxis() *Pane {
	const worst = 0.577 // normal · label on a face across the space diagonal
	s.Ceiling = s.model.source.Ceiling(s.Space.Frame)
	p := &Pane{Title: "Axes", tree: s.model.tree, Paths: &render.Strokes{List: s.sharpCurves()}}
	p.Surface = s.model.painted(func(f mesh.Face) paint {
		l := mesh.NearestLabel(s.model.faces[f])
		lean := math.Acos(min(l.Dot(s.model.faces[f]), 1)) / math.Acos(worst)
		return paint{colour: mix(s.Layers.Palette.Label(l), RGB(Clay), min(lean, 1))}
	})
	return p
}

// Facet returns a highlight on the triangles around a spot that lie in its plane.
func (s *Scene) Facet(at Spot) *render.Surface {
	const level = 0.9998 // the cosine of about 1°
	if s.facet.faces[at.Face] {
		return s.facet.decal
	}
	m, normal := s.model.mesh, s.model.faces[at.Face]
	seen, faces := map[mesh.Face]bool{at.Face: true}, []mesh.Face{at.Face}
	for i := 0; i < len(faces); i++ {
		for k := range 3 {
			if f := m.Twin(faces[i].HalfEdge(k)).Face(); !seen[f] && s.model.faces[f].Dot(normal) > level {
				seen[f], faces = true, append(faces, f)
			}
		}
	}
	s.facet.faces, s.facet.decal = seen, s.Wash(faces, RGB(Emphasis))
	return s.facet.decal
}

// Crease returns the ends, in the model's coordinates, of the stretch of a sharp curve that is near the
// cursor. Failing that, it returns the nearest side of the spot's triangle.
func (s *Scene) Crease(at Spot, c Cursor) (from, to mesh.Vec) {
	least := math.Inf(1)
	consider := func(a, b mesh.Vec, handicap float64) {
		if d := toSegment(at.At, a, b) + handicap; d < least {
			from, to, least = a, b, d
		}
	}
	m := s.model.source
	for k := range 3 {
		h := at.Face.HalfEdge(k)
		consider(m.Points[m.From(h)], m.Points[m.To(h)], 5*c.reachAt(s.Space.Point(at.At))/s.Space.Scale)
	}
	for _, sharp := range s.Curves {
		curve := sharp.Points
		for i := 1; i < len(curve); i++ {
			// A straight edge counts whole, however many triangles it borders.
			first, direction := curve[i-1], curve[i].Sub(curve[i-1]).Unit()
			for i+1 < len(curve) && curve[i+1].Sub(curve[i]).Unit().Dist(direction) < 1e-4 {
				i++
			}
			consider(first, curve[i], 0)
		}
	}
	return from, to
}
