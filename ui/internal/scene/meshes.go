package scene

import (
	"slices"

	"loopcube/app/document"
	"loopcube/core/hexmesh"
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

func (s *Scene) quadMesh(m *surfacemap.QuadMesh) *Pane {
	points := s.Space.points(m.Points)
	vertices := make([]render.Vertex, 0, 6*len(m.Quads))
	for i, q := range m.Quads {
		vertices = appendQuad(vertices, corners(points, q), paint{colour: s.Layers.Palette.Label(m.Labels[i])})
	}
	return &Pane{Title: "Quad mesh", Surface: &render.Surface{Vertices: vertices}, Edges: cellEdgeDarkness, tree: s.model.tree}
}

func faceKey(face [4]int32) [4]int32 {
	slices.Sort(face[:])
	return face
}

// hexMesh shows the faces that no cell on the kept side of the cut covers.
func (s *Scene) hexMesh(v *document.Volume) *Pane {
	m, points := v.Mesh, s.Space.points(v.Mesh.Points)
	type cellFace struct {
		cell int
		quad [4]int32
	}
	var faces []cellFace
	uses := map[[4]int32]uint8{}
	for _, cell := range s.Cut.kept(points, m.Cells) {
		for _, f := range hexmesh.CellFaces() {
			c := m.Cells[cell]
			quad := [4]int32{c[f[0]], c[f[1]], c[f[2]], c[f[3]]}
			faces = append(faces, cellFace{cell, quad})
			uses[faceKey(quad)]++
		}
	}
	skin := make(map[[4]int32]render.Colour, len(m.Quads))
	for i, q := range m.Quads {
		skin[faceKey(q)] = s.Layers.Palette.Label(s.State.Segmentation.Patches[m.PatchOf[i]].Label)
	}
	p := &Pane{Title: "Hex mesh", Surface: &render.Surface{}, Edges: cellEdgeDarkness, tree: s.model.tree}
	for _, f := range faces {
		if uses[faceKey(f.quad)] > 1 {
			continue
		}
		colour, outside := skin[faceKey(f.quad)]
		if s.Cut.Quality {
			colour = Heat(v.Jacobians[f.cell])
		} else if !outside {
			colour = RGB(Inside)
		}
		p.Surface.Vertices = appendQuad(p.Surface.Vertices, corners(points, f.quad), paint{colour: colour})
	}
	if v.Inverted != nil {
		p.Marks = s.alarms(v.Inverted.Places, 9)
	}
	return p
}

// kept returns the cells whose centre lies on the kept side.
func (c Cut) kept(points []mesh.Vec, cells [][8]int32) (kept []int) {
	lo, hi := mesh.Bounds(points)
	for i, cell := range cells {
		sum := 0.0
		for _, v := range cell {
			sum += points[v][c.Axis]
		}
		along := (sum/8 - lo[c.Axis]) / (hi[c.Axis] - lo[c.Axis])
		if c.Flip {
			along = 1 - along
		}
		if along <= float64(c.Keep) {
			kept = append(kept, i)
		}
	}
	return kept
}
