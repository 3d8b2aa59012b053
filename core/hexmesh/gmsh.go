package hexmesh

import (
	"slices"

	"loopcube/core/internal/text"
)

// writeGmsh writes version 2.2, which more solvers read than 4. Each patch is a named physical group.
func (m *Mesh) writeGmsh(out *text.Writer) {
	const quadrangle, hexahedron = 3, 5
	patches := slices.Compact(slices.Sorted(slices.Values(m.PatchOf)))
	out.Printf("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n%d\n", len(patches)+1)
	for _, p := range patches {
		out.Printf("2 %d \"patch%d\"\n", p+1, p)
	}
	out.Printf("3 1 \"solid\"\n$EndPhysicalNames\n$Nodes\n%d\n", len(m.Points))
	for v, p := range m.Points {
		out.Printf("%d %v %v %v\n", v+1, p[0], p[1], p[2])
	}
	out.Printf("$EndNodes\n$Elements\n%d\n", len(m.Quads)+len(m.Cells))
	for i, q := range m.Quads {
		out.Printf("%d %d 2 %d %[3]d ", i+1, quadrangle, m.PatchOf[i]+1)
		writeIndices(out, q[:], 1)
		out.Printf("\n")
	}
	for i, c := range m.Cells {
		out.Printf("%d %d 2 1 1 ", len(m.Quads)+i+1, hexahedron)
		writeIndices(out, c[:], 1)
		out.Printf("\n")
	}
	out.Printf("$EndElements\n")
}
