package export

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"loopcube/core/mesh"
	"loopcube/core/primal"
)

const plyHeader = `ply
format binary_little_endian 1.0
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

// ColouredPLY writes the segmented surface as binary PLY, with each triangle's colour, label and patch.
func ColouredPLY(w io.Writer, s *primal.Segmentation) error {
	colours := [6][3]byte{{213, 94, 0}, {240, 170, 120}, {0, 158, 115}, {140, 215, 190}, {0, 114, 178}, {135, 190, 235}}
	out := printer{w: w, buffer: fmt.Appendf(nil, plyHeader, len(s.Mesh.Points), len(s.Mesh.Triangles))}
	word := func(v int32) { out.buffer = binary.LittleEndian.AppendUint32(out.buffer, uint32(v)) }
	for _, p := range s.Mesh.Points {
		for _, x := range p {
			out.buffer = binary.LittleEndian.AppendUint64(out.buffer, math.Float64bits(x))
		}
		out.spill()
	}
	for f, t := range s.Mesh.Triangles {
		label := s.Label(mesh.Face(f))
		out.buffer = append(out.buffer, 3)
		for _, v := range t {
			word(int32(v))
		}
		out.buffer = append(out.buffer, colours[label][:]...)
		word(int32(label))
		word(s.PatchOf[f])
		out.spill()
	}
	return out.flush()
}
