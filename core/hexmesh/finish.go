package hexmesh

import "loopcube/core/hexmesh/internal/volume"

// volume returns the mesh as the last stages take it. It shares all memory.
func (m *Mesh) volume() *volume.Mesh {
	return &volume.Mesh{Points: m.Points, Cells: m.Cells, Quads: m.Quads, PatchOf: m.PatchOf, FaceOf: m.FaceOf, Nodes: m.Nodes}
}
