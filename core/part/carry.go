package part

import (
	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
)

func (p *Part) surface() nearest.Surface {
	return nearest.Surface{Points: nearest.Flatten(p.Mesh.Points), Triangles: p.Mesh.Triangles}
}

// On returns the same faces on another mesh of the same surface, in the same coordinates. Each
// triangle joins the face nearest to its centroid, which is exact for a refined copy.
func (p *Part) On(m *mesh.Mesh) *Part {
	if m == p.Mesh {
		return p
	}
	tree := nearest.NewTree(p.surface(), nil)
	faceOf := make([]int32, len(m.Triangles))
	for f := range faceOf {
		faceOf[f] = p.FaceOf[tree.Closest(nearest.Vec(m.Centroid(mesh.Face(f)))).Face]
	}
	return &Part{Mesh: m, FaceOf: faceOf, Faces: p.Faces}
}
