package part

import (
	"loopcube/core/internal/geom/nearest"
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
	const rounding = 1e-13 // of the coordinates: a centroid that is nearer lies on the triangle
	lo, hi := mesh.Bounds(m.Points)
	on := rounding * max(lo.Len(), hi.Len())
	var under mesh.Face
	for f := range faceOf {
		// A refined copy keeps the numbers of the triangles that it does not split.
		if f < len(p.FaceOf) && m.Triangles[f][0] == p.Mesh.Triangles[f][0] {
			under = mesh.Face(f)
		}
		if centroid := nearest.Vec(m.Centroid(mesh.Face(f))); !tree.Within(centroid, on*on, &under) {
			under = tree.Closest(centroid).Face
		}
		faceOf[f] = p.FaceOf[under]
	}
	return &Part{Mesh: m, FaceOf: faceOf, Faces: p.Faces}
}
