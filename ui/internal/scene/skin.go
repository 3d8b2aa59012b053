package scene

import (
	"math"

	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
	"loopcube/render"
)

// solid is a hex mesh in the scene's space, with what it takes to find the visible skin of any part of it
// in one pass. A million cells have six million faces, and only about one in a hundred can be seen.
type solid struct {
	source *hexmesh.Mesh
	space  Space
	points []mesh.Vec
	centre []mesh.Vec // per cell
	// beyond holds, for face k of cell c at 6c+k, the cell on its other side, or ^q for the boundary quad q.
	beyond []int32

	// These are found when first needed.
	depth    []int32 // per cell, how many lie between it and the boundary
	singular []render.Stroke
}

// unmatched is beyond a face that is neither shared nor listed as boundary.
const unmatched = math.MinInt32

func newSolid(m *hexmesh.Mesh, space Space) *solid {
	s := &solid{source: m, space: space, points: space.Points(m.Points), centre: make([]mesh.Vec, len(m.Cells))}
	for c, cell := range m.Cells {
		for _, v := range cell {
			s.centre[c] = s.centre[c].Add(s.points[v].Scale(1.0 / 8))
		}
	}
	s.matchFaces()
	return s
}

var cellFaces = hexmesh.CellFaces()

func (s *solid) quad(face int) [4]int32 {
	c, k := &s.source.Cells[face/6], &cellFaces[face%6]
	return [4]int32{c[k[0]], c[k[1]], c[k[2]], c[k[3]]}
}

// matchFaces knows a quad by its lowest vertex and the one diagonally across. Each vertex has a short
// list of the faces that still wait for their partner.
func (s *solid) matchFaces() {
	m := s.source
	s.beyond = make([]int32, 6*len(m.Cells))
	first, next, across := make([]int32, len(m.Points)), make([]int32, len(s.beyond)), make([]int32, len(s.beyond))
	// take removes a quad's partner from its list. Links count from 1, so that 0 ends a list.
	take := func(low, opposite int32) (face int32, ok bool) {
		for link := &first[low]; *link != 0; link = &next[*link-1] {
			if face = *link - 1; across[face] == opposite {
				*link = next[face]
				return face, true
			}
		}
		return 0, false
	}
	for face := range int32(len(s.beyond)) {
		low, opposite := diagonal(s.quad(int(face)))
		if partner, ok := take(low, opposite); ok {
			s.beyond[face], s.beyond[partner] = partner/6, face/6
		} else {
			s.beyond[face], across[face], next[face], first[low] = unmatched, opposite, first[low], face+1
		}
	}
	for q, quad := range m.Quads {
		if face, ok := take(diagonal(quad)); ok {
			s.beyond[face] = ^int32(q)
		}
	}
}

func diagonal(q [4]int32) (low, opposite int32) {
	k := 0
	for i, v := range q {
		if v < q[k] {
			k = i
		}
	}
	return q[k], q[(k+2)%4]
}

// kept tells for each cell whether its centre lies on the kept side of the cut.
func (s *solid) kept(plane render.Plane) []bool {
	kept := make([]bool, len(s.centre))
	for i, p := range s.centre {
		kept[i] = !behind(plane, p)
	}
	return kept
}

// skin returns the faces of kept cells that no kept cell of the same piece covers. Pieces may be nil.
func (s *solid) skin(kept []bool, pieceOf []int32) (faces []int) {
	for cell, keep := range kept {
		if !keep {
			continue
		}
		for k, other := range s.beyond[6*cell : 6*cell+6] {
			if other < 0 || !kept[other] || pieceOf != nil && pieceOf[other] != pieceOf[cell] {
				faces = append(faces, 6*cell+k)
			}
		}
	}
	return faces
}
