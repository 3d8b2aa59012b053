// Package volumetest makes the small hex meshes on which the last stages are tested, and checks their results.
package volumetest

import (
	"math"
	"testing"

	"loopcube/core/hexmesh/internal/snap"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// The faces of these meshes are the ends of the grid's three directions. A ring has Low and High, and no Front or Back.
const (
	Low = iota
	High
	Front
	Back
	Bottom
	Top
)

// Names has those of the faces.
var Names = []string{"low", "high", "front", "back", "bottom", "top"}

// grid makes the cells for which solid is true. Positions with equal points are one vertex.
func grid(size [3]int, solid func(x, y, z int) bool, point func(x, y, z int) mesh.Vec) *volume.Mesh {
	m, index := &volume.Mesh{}, map[mesh.Vec]int32{}
	for i := range size[0] * size[1] * size[2] {
		x, y, z := i%size[0], i/size[0]%size[1], i/size[0]/size[1]
		if !solid(x, y, z) {
			continue
		}
		var cell [8]int32
		for k := range cell {
			at := volume.Places[k]
			p := point(x+int(at[0]/2), y+int(at[1]/2), z+int(at[2]/2))
			if _, known := index[p]; !known {
				index[p], m.Points = int32(len(m.Points)), append(m.Points, p)
			}
			cell[k] = index[p]
		}
		m.Cells = append(m.Cells, cell)
	}
	for s, other := range m.Across() {
		if axis, end := volume.Side(s).End(); other == volume.None {
			face := int32(2*axis + end)
			m.Quads, m.FaceOf, m.PatchOf = append(m.Quads, m.Quad(volume.Side(s))), append(m.FaceOf, face), append(m.PatchOf, face)
		}
	}
	return m
}

func everywhere(_, _, _ int) bool { return true }

// Voxels returns the unit cubes of a grid for which solid is true.
func Voxels(nx, ny, nz int, solid func(x, y, z int) bool) *volume.Mesh {
	return grid([3]int{nx, ny, nz}, solid, func(x, y, z int) mesh.Vec { return mesh.Vec{float64(x), float64(y), float64(z)} })
}

// Box returns a box of unit cubes.
func Box(nx, ny, nz int) *volume.Mesh { return Voxels(nx, ny, nz, everywhere) }

// Ring returns a tube about Z, of radii 1 and 2 and of height 1.
func Ring(through, around, along int) *volume.Mesh {
	return grid([3]int{through, around, along}, everywhere, func(x, y, z int) mesh.Vec {
		r := 1 + float64(x)/float64(through)
		sin, cos := math.Sincos(2 * math.Pi * float64(y%around) / float64(around))
		return mesh.Vec{r * cos, r * sin, float64(z) / float64(along)}
	})
}

// Turn renumbers the corners of each cell by a turn that depends on its index, so that neighbours disagree.
func Turn(m *volume.Mesh) *volume.Mesh {
	for c := range m.Cells {
		for n := range c % 7 {
			k := m.Cells[c]
			if m.Cells[c] = [8]int32{k[1], k[2], k[3], k[0], k[5], k[6], k[7], k[4]}; (n+c/7)%2 == 1 {
				m.Cells[c] = [8]int32{k[3], k[2], k[6], k[7], k[0], k[1], k[5], k[4]}
			}
		}
	}
	return m
}

// Model returns the boundary of a mesh as a model to snap to.
func Model(t *testing.T, m *volume.Mesh) *snap.Model {
	t.Helper()
	var points []mesh.Vec
	var triangles [][3]mesh.Vertex
	var names []string
	index := map[int32]mesh.Vertex{}
	for i, q := range m.Quads {
		for _, v := range q {
			if _, known := index[v]; !known {
				index[v], points = mesh.Vertex(len(points)), append(points, m.Points[v])
			}
		}
		for k := 2; k < 4; k++ {
			triangles, names = append(triangles, [3]mesh.Vertex{index[q[0]], index[q[k-1]], index[q[k]]}), append(names, Names[m.FaceOf[i]])
		}
	}
	surface, err := mesh.New(points, triangles)
	if err != nil {
		t.Fatal(err)
	}
	return snap.NewModel([]*part.Part{part.New(surface, names)}, Names)
}

// Check requires that the cells are right-handed and conforming, and that the quads are their outward boundary.
// It returns the volume.
func Check(t *testing.T, m *volume.Mesh) (enclosed float64) {
	t.Helper()
	under, err := m.Under()
	if err != nil || len(m.FaceOf) != len(m.Quads) || len(m.PatchOf) != len(m.Quads) {
		t.Fatalf("%d quads with %d faces and %d patches: %v", len(m.Quads), len(m.FaceOf), len(m.PatchOf), err)
	}
	outer := 0
	for s, other := range m.Across() {
		q := m.Quad(volume.Side(s))
		if m.Normal(q).Dot(m.Centre(q[:]).Sub(m.Centre(m.Cells[s/6][:]))) <= 0 {
			t.Fatalf("cell %d is inverted", s/6)
		}
		if other == volume.None {
			outer++
		}
	}
	if outer != len(m.Quads) {
		t.Fatalf("%d sides have no neighbour, but there are %d quads", outer, len(m.Quads))
	}
	for i, q := range m.Quads {
		if m.Normal(q).Dot(m.Normal(m.Quad(under[i]))) < 0 {
			t.Fatalf("quad %d looks inward", i)
		}
		enclosed += m.Points[q[2]].Sub(m.Points[q[0]]).Cross(m.Points[q[3]].Sub(m.Points[q[1]])).Dot(m.Centre(q[:])) / 6
	}
	return enclosed
}
