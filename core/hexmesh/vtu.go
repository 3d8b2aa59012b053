package hexmesh

import (
	"strings"

	"loopcube/core/internal/text"
)

// writeVTU writes the hexahedra, then the quads. The cell array "tag" is 0 on the hexahedra.
func (m *Mesh) writeVTU(out *text.Writer) {
	const hexahedron, quad = "12\n", "9\n"
	array := func(attributes string, rows func()) {
		out.Printf("<DataArray %s format=\"ascii\">\n", attributes)
		rows()
		out.Printf("</DataArray>\n")
	}
	out.Printf("<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" byte_order=\"LittleEndian\">\n")
	out.Printf("<UnstructuredGrid>\n<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n<Points>\n", len(m.Points), len(m.Cells)+len(m.Quads))
	array(`type="Float64" NumberOfComponents="3"`, func() {
		for _, p := range m.Points {
			out.Printf("%v %v %v\n", p[0], p[1], p[2])
		}
	})
	out.Printf("</Points>\n<Cells>\n")
	array(`type="Int32" Name="connectivity"`, func() {
		for _, c := range m.Cells {
			writeIndices(out, c[:], 0)
			out.Printf("\n")
		}
		for _, q := range m.Quads {
			writeIndices(out, q[:], 0)
			out.Printf("\n")
		}
	})
	array(`type="Int32" Name="offsets"`, func() {
		for i := range len(m.Cells) + len(m.Quads) {
			out.Printf("%d\n", 4*(i+1)+4*min(i+1, len(m.Cells)))
		}
	})
	array(`type="UInt8" Name="types"`, func() {
		out.Printf("%s%s", strings.Repeat(hexahedron, len(m.Cells)), strings.Repeat(quad, len(m.Quads)))
	})
	out.Printf("</Cells>\n<CellData Scalars=\"tag\">\n")
	array(`type="Int32" Name="tag"`, func() {
		out.Printf("%s", strings.Repeat("0\n", len(m.Cells)))
		for _, p := range m.PatchOf {
			out.Printf("%d\n", p+1)
		}
	})
	out.Printf("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n")
}
