// Package volume is the finished hex mesh as the last stages hand it on: wall layers, curved cells, mirror
// images, blocks and files.
package volume

import "loopcube/core/mesh"

// Mesh is a conforming mesh of hexahedra. Stages return a new one, and share what they do not change.
type Mesh struct {
	Points []mesh.Vec
	Cells  [][8]int32 // corners in the order 000 100 110 010 001 101 111 011
	Quads  [][4]int32 // the boundary, counter-clockwise as seen from outside
	// PatchOf and FaceOf tag the quads.
	PatchOf, FaceOf []int32
	// Nodes has the further nodes of quadratic cells: 12 or 19 for each cell in turn, in the order of Places.
	Nodes []int32
}

// Places gives the position of each node in its cell, in halves of an edge: the corners, then the middles of the
// edges, of the sides and of the cell. The order is VTK's.
var Places = [27][3]uint8{
	{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {0, 0, 2}, {2, 0, 2}, {2, 2, 2}, {0, 2, 2},
	{1, 0, 0}, {2, 1, 0}, {1, 2, 0}, {0, 1, 0}, {1, 0, 2}, {2, 1, 2}, {1, 2, 2}, {0, 1, 2},
	{0, 0, 1}, {2, 0, 1}, {2, 2, 1}, {0, 2, 1},
	{0, 1, 1}, {2, 1, 1}, {1, 0, 1}, {1, 2, 1}, {1, 1, 0}, {1, 1, 2}, {1, 1, 1},
}

// NodeAt is the inverse of Places.
var NodeAt = func() (at [3][3][3]int) {
	for k, p := range Places {
		at[p[0]][p[1]][p[2]] = k
	}
	return at
}()

// Between returns the node of a cell that lies halfway between two of its corners.
func Between(a, b int) int {
	p, q := Places[a], Places[b]
	return NodeAt[(p[0]+q[0])/2][(p[1]+q[1])/2][(p[2]+q[2])/2]
}

// Edges has the ends of a cell's four edges along each of its directions. The edge [a][i+2j] lies at i along the
// direction after a, and at j along the one after that.
var Edges = [3][4][2]int{
	{{0, 1}, {3, 2}, {4, 5}, {7, 6}},
	{{0, 3}, {4, 7}, {1, 2}, {5, 6}},
	{{0, 4}, {1, 5}, {3, 7}, {2, 6}},
}

// Order returns the number of nodes of each cell: 8, 20 or 27.
func (m *Mesh) Order() int { return 8 + len(m.Nodes)/max(len(m.Cells), 1) }

// AppendCell appends all nodes of a cell.
func (m *Mesh) AppendCell(nodes []int32, cell int) []int32 {
	extra := m.Order() - 8
	return append(append(nodes, m.Cells[cell][:]...), m.Nodes[cell*extra:(cell+1)*extra]...)
}

// AppendSide appends the 4, 8 or 9 nodes of a side: its corners, the middles of its edges, and its centre.
func (m *Mesh) AppendSide(nodes []int32, s Side) []int32 {
	q, corners := m.Quad(s), Sides[s.Index()]
	nodes = append(nodes, q[:]...)
	extra := m.Order() - 8
	own := m.Nodes[s.Cell()*extra:]
	if extra > 0 {
		for k, corner := range corners {
			nodes = append(nodes, own[Between(corner, corners[(k+1)%4])-8])
		}
	}
	if m.Order() == 27 {
		nodes = append(nodes, own[Between(corners[0], corners[2])-8])
	}
	return nodes
}

// Centre returns the mean of some points.
func (m *Mesh) Centre(vertices []int32) (centre mesh.Vec) {
	for _, v := range vertices {
		centre = centre.Add(m.Points[v])
	}
	return centre.Scale(1 / float64(len(vertices)))
}

// Normal returns the unit normal of a quad.
func (m *Mesh) Normal(q [4]int32) mesh.Vec {
	return m.Points[q[2]].Sub(m.Points[q[0]]).Cross(m.Points[q[3]].Sub(m.Points[q[1]])).Unit()
}
