package scene

import (
	"math"
	"slices"

	"loopcube/core/mesh"
	"loopcube/render"
)

// byNearestAxis colours each triangle by the axis that it faces most, and the paler the more it leans from it.
func (s *Scene) byNearestAxis() *Pane {
	const worst = 0.577 // normal · label on a face across the space diagonal
	s.Ceiling = s.straight.Ceiling(s.Space.Frame)
	p := &Pane{Title: "Axes", tree: s.model.tree, Paths: &render.Strokes{List: s.sharpCurves()}}
	p.Surface = s.model.painted(func(f mesh.Face) paint {
		normal := s.Space.Frame.Apply(s.straight.Normal(f))
		l := mesh.NearestLabel(normal)
		lean := math.Acos(min(l.Dot(normal), 1)) / math.Acos(worst)
		return paint{colour: mix(s.Layers.Palette.Label(l), RGB(Clay), min(lean, 1))}
	})
	if s.State.Model.Field != nil {
		p.Title, p.Ribbons = "Axes that follow the part", &render.Strokes{List: s.crosses(), Outlined: true}
	}
	return p
}

// crosses shows the field at evenly spread places: its two axes that run along the surface, each in its colour.
func (s *Scene) crosses() (strokes []render.Stroke) {
	const count, arm, width = 500, 0.3, 2 // the arm is in spacings, and the width in points
	m := s.model.mesh
	spacing := math.Sqrt(m.Area() / count)
	var places []mesh.Vec
	for f := range mesh.Face(len(m.Triangles)) {
		at, normal := m.Centroid(f), s.model.faces[f]
		if slices.ContainsFunc(places, func(p mesh.Vec) bool { return p.Sub(at).Dot(p.Sub(at)) < spacing*spacing }) {
			continue
		}
		places = append(places, at)
		// The axes apply to the straight copy, and the field takes them from there.
		toModel := s.State.Model.Field.Axes(s.model.source.Centroid(f)).Inverse()
		outward := mesh.NearestLabel(s.Space.Frame.Apply(s.straight.Normal(f))).Axis()
		for a := range mesh.Axis(3) {
			way := s.Space.Frame.Apply(toModel.Apply(s.Space.Frame[a]))
			way = way.Sub(normal.Scale(way.Dot(normal))).Unit().Scale(arm * spacing)
			if colour := s.Layers.Palette.Label(mesh.LabelOf(a, false)); a != outward {
				strokes = append(strokes, render.Stroke{
					From: single(at.Sub(way)), To: single(at.Add(way)), Normal: single(normal), Left: colour, Right: colour, Width: width,
				})
			}
		}
	}
	return strokes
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
