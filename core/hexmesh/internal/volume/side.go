package volume

import "errors"

// Side 6c+k is side k of cell c.
type Side int32

// None is what lies across a side on the boundary.
const None Side = -1

// Sides has the corners of a cell's sides, counter-clockwise as seen from outside. The order is Abaqus's.
var Sides = [6][4]int{{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}

// Ends has the sides at the low and the high end of each of a cell's directions.
var Ends = [3][2]int{{5, 3}, {2, 4}, {0, 1}}

// Cell returns the cell that the side belongs to.
func (s Side) Cell() int { return int(s) / 6 }

// Index returns which of its cell's sides it is.
func (s Side) Index() int { return int(s) % 6 }

// End returns the direction of the cell that crosses the side, and 0 or 1 for its low or high end.
func (s Side) End() (axis, end int) {
	return [6]int{2, 2, 1, 0, 1, 0}[s.Index()], [6]int{0, 1, 0, 1, 1, 0}[s.Index()]
}

// Quad returns the corners of a side.
func (m *Mesh) Quad(s Side) [4]int32 {
	c, k := &m.Cells[s.Cell()], &Sides[s.Index()]
	return [4]int32{c[k[0]], c[k[1]], c[k[2]], c[k[3]]}
}

// Key is the same for a quad from either side and from any corner: its least corner, the opposite one, and the
// lesser of the other two.
func Key(q [4]int32) [3]int32 {
	least := 0
	for k := 1; k < 4; k++ {
		if q[k] < q[least] {
			least = k
		}
	}
	return [3]int32{q[least], q[(least+2)&3], min(q[(least+1)&3], q[(least+3)&3])}
}

// Across returns, for each side, the side of the neighbouring cell that it touches, or None.
func (m *Mesh) Across() []Side { return Across(m.Cells, len(m.Points)) }

// Across is Mesh.Across for cells over a number of vertices.
func Across(cells [][8]int32, vertices int) []Side {
	m := Mesh{Cells: cells}
	// Sides are bucketed by their least corner; next chains those that have found no partner yet.
	across, next, head := make([]Side, 6*len(m.Cells)), make([]Side, 6*len(m.Cells)), make([]Side, vertices)
	for v := range head {
		head[v] = None
	}
	for s := range Side(len(across)) {
		key := Key(m.Quad(s))
		link := &head[key[0]]
		for *link != None && Key(m.Quad(*link)) != key {
			link = &next[*link]
		}
		if other := *link; other != None {
			across[s], across[other], *link = other, s, next[other]
		} else {
			across[s], next[s], head[key[0]] = None, head[key[0]], s
		}
	}
	return across
}

// Under returns, for each quad, the side of the cell that it covers.
func (m *Mesh) Under() ([]Side, error) {
	index, outer := make(map[[3]int32]int, len(m.Quads)), make([]bool, len(m.Points))
	under := make([]Side, len(m.Quads))
	for i, q := range m.Quads {
		index[Key(q)] = i
		outer[q[0]], outer[q[1]], outer[q[2]], outer[q[3]] = true, true, true, true
	}
	found := 0
	for s := range Side(6 * len(m.Cells)) {
		if q := m.Quad(s); outer[q[0]] && outer[q[2]] {
			if i, ok := index[Key(q)]; ok {
				under[i] = s
				found++
			}
		}
	}
	if found != len(m.Quads) {
		return nil, errors.New("the mesh's quads are not the outer sides of its cells")
	}
	return under, nil
}
