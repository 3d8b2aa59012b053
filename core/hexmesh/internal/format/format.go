// Package format writes hex meshes for solvers and viewers, one file per format.
package format

import (
	"slices"

	"loopcube/core/hexmesh/internal/volume"
)

// Solid names the set of all cells.
const Solid = "solid"

// Mesh is a mesh with the groups that its file should have.
type Mesh struct {
	volume.Mesh
	// GroupOf has the group of each quad. Files count groups from 1, because solvers read 0 as no tag.
	GroupOf []int32
	Groups  []string
	// Named says that the groups' names tell more than their numbers.
	Named bool
	// Types has OpenFOAM's type of each group. It may be nil, for plain patches.
	Types []string
	// Periodic has pairs of groups whose nodes match under a rotation or a translation.
	Periodic [][2]int32
	// BodyOf has the body of each cell. Both are nil for a single body.
	BodyOf []int32
	Bodies []string
}

// body returns the number of a cell's body, from 1.
func (m *Mesh) body(cell int) int32 {
	if m.BodyOf == nil {
		return 1
	}
	return m.BodyOf[cell] + 1
}

// members returns the indices that each of n groups has.
func members(groupOf []int32, n int) [][]int32 {
	lists := make([][]int32, n)
	for i, g := range groupOf {
		lists[g] = append(lists[g], int32(i))
	}
	return lists
}

// usedGroups returns the groups that have a quad, in order.
func (m *Mesh) usedGroups() []int32 { return distinct(m.GroupOf) }

func distinct(indices []int32) []int32 { return slices.Compact(slices.Sorted(slices.Values(indices))) }

// nodesOn returns the nodes of some quads, each once and in order. under is what Under returns.
func (m *Mesh) nodesOn(quads []int32, under []volume.Side) (nodes []int32) {
	for _, q := range quads {
		nodes = m.AppendSide(nodes, under[q])
	}
	return distinct(nodes)
}

// quadNodes returns a function that appends the nodes of a quad.
func (m *Mesh) quadNodes() (func(nodes []int32, quad int) []int32, error) {
	if m.Order() == 8 {
		return func(nodes []int32, quad int) []int32 { return append(nodes, m.Quads[quad][:]...) }, nil
	}
	under, err := m.Under()
	return func(nodes []int32, quad int) []int32 { return m.AppendSide(nodes, under[quad]) }, err
}

// appendInOrder is AppendCell in a format's own order of nodes.
func (m *Mesh) appendInOrder(nodes []int32, cell int, order *[27]int) []int32 {
	var room [27]int32
	own := m.AppendCell(room[:0], cell)
	for _, k := range order[:len(own)] {
		nodes = append(nodes, own[k])
	}
	return nodes
}

// pick returns what a format uses for cells of 8, 20 or 27 nodes.
func pick[T any](m *Mesh, hex8, hex20, hex27 T) T {
	return map[int]T{8: hex8, 20: hex20, 27: hex27}[m.Order()]
}
