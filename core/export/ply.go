package export

import (
	"fmt"
	"io"

	"loopcube/core/mesh"
	"loopcube/core/primal"
)

const plyHeader = `ply
format ascii 1.0
comment Loopcube segmentation; label is 0-5 for +X -X +Y -Y +Z -Z
element vertex %d
property double x
property double y
property double z
element face %d
property list uchar int vertex_indices
property uchar red
property uchar green
property uchar blue
property int label
property int patch
end_header
`

// ColouredPLY writes the segmented surface as PLY, with each triangle's colour, label and patch.
// It is text, because Python's meshio cannot read properties of faces from binary PLY.
func ColouredPLY(w io.Writer, s *primal.Segmentation) error {
	colours := [6]int32{0x9163dd, 0xd2bcf5, 0xf78f26, 0xfdd3a0, 0x3fb061, 0xb0e5b9}
	out := printer{w: w, buffer: fmt.Appendf(nil, plyHeader, len(s.Mesh.Points), len(s.Mesh.Triangles))}
	out.points("", s.Mesh.Points)
	for f, t := range s.Mesh.Triangles {
		label := s.Label(mesh.Face(f))
		rgb := colours[label]
		out.row("3", int32(t[0]), int32(t[1]), int32(t[2]), rgb>>16, rgb>>8&0xff, rgb&0xff, int32(label), s.PatchOf[f])
	}
	return out.flush()
}
