package hexmesh

import "loopcube/core/internal/text"

// writeMedit keeps to what HexaLab reads: a reference after every row, and a final End.
func (m *Mesh) writeMedit(out *text.Writer) {
	out.Printf("MeshVersionFormatted 2\nDimension\n3\nVertices\n%d\n", len(m.Points))
	for _, p := range m.Points {
		out.Printf("%v %v %v 0\n", p[0], p[1], p[2])
	}
	out.Printf("Quadrilaterals\n%d\n", len(m.Quads))
	for i, q := range m.Quads {
		writeIndices(out, q[:], 1)
		out.Printf("%d\n", m.PatchOf[i]+1)
	}
	out.Printf("Hexahedra\n%d\n", len(m.Cells))
	for _, c := range m.Cells {
		writeIndices(out, c[:], 1)
		out.Printf("1\n")
	}
	out.Printf("End\n")
}
