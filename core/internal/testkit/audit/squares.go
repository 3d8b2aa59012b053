package audit

import (
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// Squares returns the segmentation of a shapes.Voxels mesh that has one patch per unit square.
// It needs no loops, so it can test whatever consumes segmentations.
func Squares(m *mesh.Mesh) *primal.Segmentation {
	s := &primal.Segmentation{Mesh: m, Frame: mesh.Identity()}
	lo, _ := mesh.Bounds(m.Points)
	for v, p := range m.Points {
		p = p.Sub(lo)
		s.Corners = append(s.Corners, primal.Corner{Vertex: mesh.Vertex(v), Zone: [3]int32{int32(p[0]), int32(p[1]), int32(p[2])}})
	}
	paths := map[[2]mesh.Vertex]int32{}
	for f := 0; f < len(m.Triangles); f += 2 {
		t := m.Triangles[f]
		quad := [4]mesh.Vertex{t[0], t[1], t[2], m.Triangles[f+1][2]}
		patch := primal.Patch{Label: mesh.NearestLabel(m.Normal(mesh.Face(f)))}
		for k, from := range quad {
			to := quad[(k+1)%4]
			patch.Corners[k] = int32(from)
			along := mesh.NearestLabel(m.Points[to].Sub(m.Points[from]))
			if along.Negative() {
				from, to = to, from
			}
			if _, ok := paths[[2]mesh.Vertex{from, to}]; !ok {
				h := m.Between(from, to)
				paths[[2]mesh.Vertex{from, to}] = int32(len(s.Paths))
				s.Paths = append(s.Paths, primal.Path{
					Axis: along.Axis(), From: int32(from), To: int32(to), Vertices: []mesh.Vertex{from, to},
					Left: int32(h.Face() / 2), Right: int32(m.Twin(h).Face() / 2),
				})
			}
			patch.Paths[k] = paths[[2]mesh.Vertex{from, to}]
		}
		s.PatchOf = append(s.PatchOf, int32(f/2), int32(f/2))
		s.Patches = append(s.Patches, patch)
	}
	return s
}
