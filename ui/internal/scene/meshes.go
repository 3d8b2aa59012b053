package scene

import (
	"fmt"

	"loopcube/core/mesh"
	"loopcube/core/surfacemap"
	"loopcube/render"
)

const cellEdgeDarkness = 0.65

func (s *Scene) checkerboard(surface *shape, m *surfacemap.Map, title string) *Pane {
	p := &Pane{Title: title, Checker: 1, tree: surface.tree}
	p.Surface = surface.painted(func(f mesh.Face) paint { return paint{colour: s.Layers.Palette.Label(m.Labels[f])} })
	for f := range mesh.Face(len(m.Labels)) {
		for k, uv := range m.UV(f) {
			p.Surface.Vertices[f.HalfEdge(k)].UV = [2]float32{float32(uv[0]), float32(uv[1])}
		}
	}
	if s.Layers.Edges {
		p.Edges = edgeDarkness
	}
	if s.Layers.Paths {
		p.Paths = &render.Strokes{List: borders(surface.mesh, m.Labels)}
	}
	return p
}

// deformed shows the surface where the map takes it.
func (s *Scene) deformed(m *surfacemap.Map) *Pane {
	return s.checkerboard(newShape(m.Mesh.WithPoints(m.Points), spaceOf(m.Points, mesh.Identity())), m, "Polycube")
}

// morphed shows the surface part of the way to where the map takes it. With a field, it passes through the
// straightened shape halfway.
func (s *Scene) morphed(m *surfacemap.Map) *Pane {
	from, to := s.Space.Points(m.Mesh.Points), spaceOf(m.Points, mesh.Identity()).Points(m.Points)
	share, goal := float64(s.Morph), "polycube"
	if field := s.State.Model.Field; field != nil {
		straight := field.Straighten(m.Mesh).Points
		if straight = spaceOf(straight, s.Space.Frame).Points(straight); share <= 0.5 {
			to, share, goal = straight, 2*share, "straightened shape"
		} else {
			from, share = straight, 2*share-1
		}
	}
	for v, p := range to {
		from[v] = from[v].Lerp(p, share)
	}
	between := newShape(m.Mesh.WithPoints(from), Space{Frame: mesh.Identity(), Scale: 1})
	p := s.checkerboard(between, m, fmt.Sprintf("%.0f%% of the way to the %s", 100*share, goal))
	if s.Subject != Checkerboard {
		p.Checker = 0
	}
	return p
}

func (s *Scene) quadMesh(m *surfacemap.QuadMesh) *Pane {
	points := s.Space.Points(m.Points)
	vertices := make([]render.Vertex, 0, 6*len(m.Quads))
	for i, q := range m.Quads {
		vertices = appendQuad(vertices, corners(points, q), paint{colour: s.Layers.Palette.Label(m.Labels[i])})
	}
	return &Pane{Title: "Quad mesh", Surface: &render.Surface{Vertices: vertices}, Edges: cellEdgeDarkness, tree: s.model.tree}
}
