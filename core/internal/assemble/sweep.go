// Package assemble makes the hex mesh of a solid from that of a piece: it sweeps one face, copies a sector, fills a
// core, and makes two faces match. All meshes are linear, and none that is given is changed. The results lack
// measures until they are finished.
package assemble

import (
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
)

// edge runs from one vertex to another.
type edge [2]int32

func (e edge) back() edge { return edge{e[1], e[0]} }

func sideOf(q [4]int32, k int) edge { return edge{q[k%4], q[(k+1)%4]} }

// leftOf returns the boundary quad on the left of each edge.
func leftOf(m *hexmesh.Mesh) map[edge]int {
	left := make(map[edge]int, 4*len(m.Quads))
	for i, q := range m.Quads {
		for k := range q {
			left[sideOf(q, k)] = i
		}
	}
	return left
}

func faceIndex(m *hexmesh.Mesh, name string) int32 { return int32(slices.Index(m.Faces, name)) }

// quadsOn returns the indices of a face's quads.
func quadsOn(m *hexmesh.Mesh, name string) (quads []int) {
	face := faceIndex(m, name)
	for i, f := range m.FaceOf {
		if f == face {
			quads = append(quads, i)
		}
	}
	return quads
}

// emptyLike returns a mesh without cells that has the faces of another.
func emptyLike(m *hexmesh.Mesh) *hexmesh.Mesh {
	return &hexmesh.Mesh{Faces: m.Faces, Approximated: m.Approximated}
}

// addQuad gives a mesh a boundary quad with the tags of one of another mesh.
func addQuad(to *hexmesh.Mesh, q [4]int32, from *hexmesh.Mesh, like int) {
	to.Quads, to.FaceOf, to.PatchOf = append(to.Quads, q), append(to.FaceOf, from.FaceOf[like]), append(to.PatchOf, from.PatchOf[like])
}

func reversed(q [4]int32) [4]int32 { return [4]int32{q[0], q[3], q[2], q[1]} }

func renumbered(q [4]int32, to func(int32) int32) [4]int32 {
	return [4]int32{to(q[0]), to(q[1]), to(q[2]), to(q[3])}
}

// stacked returns the cell between two quads, the second of which lies where the normal of the first points.
func stacked(low, high [4]int32) [8]int32 { return [8]int32(append(low[:], high[:]...)) }

// Extrude returns one layer of cells from the quads of a face into the solid. place gives a point of that face at the
// front, for 0, and at the back, for 1. The back has the tags of the face end.
func Extrude(m *hexmesh.Mesh, face, end string, place func(p mesh.Vec, level int) mesh.Vec) *hexmesh.Mesh {
	swept, at := sweep(m, face, 1, 2, place)
	back := quadsOn(m, end)[0]
	for _, i := range quadsOn(m, face) {
		addQuad(swept, renumbered(m.Quads[i], at(0)), m, i)
		addQuad(swept, reversed(renumbered(m.Quads[i], at(1))), m, back)
	}
	return swept
}

// Revolve sweeps the quads of a face into the solid in so many steps, of which the last ends where the first began.
func Revolve(m *hexmesh.Mesh, face string, steps int, place func(p mesh.Vec, level int) mesh.Vec) *hexmesh.Mesh {
	swept, _ := sweep(m, face, steps, steps, place)
	return swept
}

// sweep returns the cells and the quads at their sides, and the vertices of the face on each level.
func sweep(m *hexmesh.Mesh, face string, steps, levels int, place func(mesh.Vec, int) mesh.Vec) (*hexmesh.Mesh, func(level int) func(int32) int32) {
	swept, quads, left := emptyLike(m), quadsOn(m, face), leftOf(m)
	first := map[int32]int32{}
	for _, i := range quads {
		for _, v := range m.Quads[i] {
			if _, known := first[v]; !known {
				first[v] = int32(len(swept.Points))
				for level := range levels {
					swept.Points = append(swept.Points, place(m.Points[v], level))
				}
			}
		}
	}
	at := func(level int) func(int32) int32 {
		return func(v int32) int32 { return first[v] + int32(level%levels) }
	}
	for _, i := range quads {
		q := m.Quads[i]
		for step := range steps {
			low, high := at(step), at(step+1)
			swept.Cells = append(swept.Cells, stacked(renumbered(reversed(q), low), renumbered(reversed(q), high)))
			for k := range q {
				e := sideOf(q, k)
				if beside := left[e.back()]; m.FaceOf[beside] != m.FaceOf[i] {
					addQuad(swept, [4]int32{low(e[1]), low(e[0]), high(e[0]), high(e[1])}, m, beside)
				}
			}
		}
	}
	return swept, at
}

// Level moves the back of a mesh that is one cell thick exactly behind its front. depth is 0 at the front and 1 at the
// back, and place is as for Extrude.
func Level(m *hexmesh.Mesh, depth func(mesh.Vec) float64, place func(p mesh.Vec, level int) mesh.Vec) {
	for _, c := range m.Cells {
		for _, side := range hexmesh.CellFaces() {
			for k, corner := range side {
				if front, back := c[corner], c[side[(k+1)%4]]; depth(m.Points[back])-depth(m.Points[front]) > 0.5 {
					m.Points[front], m.Points[back] = place(m.Points[front], 0), place(m.Points[front], 1)
				}
			}
		}
	}
}
