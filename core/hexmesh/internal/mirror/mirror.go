// Package mirror completes the mesh of one side of a plane with its mirror image.
package mirror

import (
	"slices"

	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/mesh"
)

// Plane lies across an axis. The quads of one face of the mesh lie in it.
type Plane struct {
	Axis mesh.Axis
	At   float64
	Face int32
}

// Reflect returns the mesh and its image, welded on the plane. imageOf gives the face of a reflected quad, from the
// face of the original and its own centre. Reflected patches are numbered after the others.
func Reflect(m *volume.Mesh, p Plane, imageOf func(face int32, centre mesh.Vec) int32) (*volume.Mesh, error) {
	under, err := m.Under()
	if err != nil {
		return nil, err
	}
	whole := &volume.Mesh{Points: slices.Clone(m.Points), Cells: slices.Clone(m.Cells), Nodes: slices.Clone(m.Nodes)}
	image := slices.Repeat([]int32{-1}, len(m.Points))
	var nodes []int32
	for i, q := range m.Quads {
		if m.FaceOf[i] != p.Face {
			whole.Quads = append(whole.Quads, q)
			whole.PatchOf, whole.FaceOf = append(whole.PatchOf, m.PatchOf[i]), append(whole.FaceOf, m.FaceOf[i])
			continue
		}
		nodes = m.AppendSide(nodes[:0], under[i])
		for _, v := range nodes {
			image[v], whole.Points[v][p.Axis] = v, p.At
		}
	}
	for v, x := range m.Points {
		if image[v] < 0 {
			x[p.Axis] = 2*p.At - x[p.Axis]
			image[v], whole.Points = int32(len(whole.Points)), append(whole.Points, x)
		}
	}
	for c := range m.Cells {
		// Turning one direction round makes the image right-handed again.
		var turned [27]int32
		nodes = m.AppendCell(nodes[:0], c)
		for k, v := range nodes {
			at := volume.Places[k]
			turned[volume.NodeAt[2-at[0]][at[1]][at[2]]] = image[v]
		}
		whole.Cells, whole.Nodes = append(whole.Cells, [8]int32(turned[:])), append(whole.Nodes, turned[8:len(nodes)]...)
	}
	patches := slices.Max(m.PatchOf) + 1
	for i, q := range whole.Quads {
		q = [4]int32{image[q[0]], image[q[3]], image[q[2]], image[q[1]]}
		whole.Quads, whole.PatchOf = append(whole.Quads, q), append(whole.PatchOf, whole.PatchOf[i]+patches)
		whole.FaceOf = append(whole.FaceOf, imageOf(whole.FaceOf[i], whole.Centre(q[:])))
	}
	return whole, nil
}
