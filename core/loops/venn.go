package loops

import "loopcube/core/mesh"

// Venn returns an X-, a Y- and a Z-loop that circle one vertex like the rings of a Venn diagram.
// On any mesh of genus 0 they are the valid structure of a cube, however badly aligned.
func Venn(m *mesh.Mesh, v mesh.Vertex) []*Loop {
	rings := []*Loop{{Axis: mesh.X}, {Axis: mesh.Y}, {Axis: mesh.Z}}
	spoke := 0
	for h := range m.Spokes(v) {
		for i, ring := range rings {
			rank := (i + min(spoke, 2)) % 3
			ring.Steps = append(ring.Steps, Step{Edge: h, At: int32(rank+1)*(Span/4) + scatter(h, Span/8)})
		}
		spoke++
	}
	return rings
}
