package hexmesh

// Element is the kind of a mesh's cells.
type Element string

// The elements, by their number of nodes. The empty Element is Hex8.
const (
	Hex8  Element = "hex8"
	Hex20 Element = "hex20" // with a node on each edge
	Hex27 Element = "hex27" // and on each side, and in the centre
)

// Nodes returns the number of nodes of a cell, or 0 if there is no such element.
func (e Element) Nodes() int {
	return map[Element]int{"": 8, Hex8: 8, Hex20: 20, Hex27: 27}[e]
}
