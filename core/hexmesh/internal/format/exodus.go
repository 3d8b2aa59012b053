package format

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"

	"loopcube/core/hexmesh/internal/volume"
)

// exodusNameLength is the most that readers keep of a name, unless they ask for more.
const exodusNameLength = 32

// exodusOrder has our node for each of Exodus's, and exodusSides has Exodus's number for each of our sides.
var (
	exodusOrder = [27]int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15, 26, 24, 25, 20, 21, 22, 23}
	exodusSides = [6]int{5, 6, 1, 2, 3, 4}
)

type exodus struct {
	netCDF
	*Mesh
	nameLength int       // a dimension
	nodesOf    [][]int32 // per group
}

// Exodus writes Exodus II: an element block for each body, and a side set and a node set for each group. Their IDs
// are the numbers of the bodies and groups, from 1.
func Exodus(ctx context.Context, w io.Writer, m *Mesh) error {
	const version, bytesPerFloat, separateCoordinates = 5.22, 8, 1
	under, err := m.Under()
	if err != nil {
		return err
	}
	nodeSets, err := m.nodeSets(under)
	if err != nil {
		return err
	}
	e := exodus{Mesh: m, nodesOf: nodeSets}
	e.attributes = []attribute{
		floatAttribute("api_version", version), floatAttribute("version", version),
		intAttribute("floating_point_word_size", bytesPerFloat), intAttribute("file_size", separateCoordinates),
		intAttribute("maximum_name_length", exodusNameLength), textAttribute("title", "A hex mesh by Loopcube"),
	}
	e.dimension("len_string", exodusNameLength+1)
	e.nameLength = e.dimension("len_name", exodusNameLength+1)
	groups, bodies := m.names(ExodusNames)
	e.nodes()
	e.sets(groups, nodeSetNames(groups, bodies), under, e.blocks(bodies))
	e.add(variable{name: "time_whole", kind: ncDouble, dimensions: []int{e.dimension("time_step", 0)}})
	return e.write(&out{ctx: ctx, w: w, binary: true})
}

func (e *exodus) nodes() {
	axes, nodes := []string{"x", "y", "z"}, e.dimension("num_nodes", len(e.Points))
	e.texts("coor_names", e.dimension("num_dim", len(axes)), func(a int) string { return axes[a] })
	for a, axis := range axes {
		e.add(variable{name: "coord" + axis, kind: ncDouble, dimensions: []int{nodes}, row: func(data []byte, v int) []byte {
			return binary.BigEndian.AppendUint64(data, math.Float64bits(e.Points[v][a]))
		}})
	}
}

// blocks returns the number of each cell in the file, which counts them block by block.
func (e *exodus) blocks(names []string) (numbers []int) {
	bodyOf := e.BodyOf
	if bodyOf == nil {
		bodyOf, names = make([]int32, len(e.Cells)), []string{Solid}
	}
	e.dimension("num_elem", len(e.Cells))
	used, cellsOf := distinct(bodyOf), members(bodyOf, len(names))
	e.catalogue("eb", "num_el_blk", used, names)
	numbers, count := make([]int, len(e.Cells)), 0
	for i, body := range used {
		cells := cellsOf[body]
		for _, c := range cells {
			count++
			numbers[c] = count
		}
		e.add(variable{
			name: fmt.Sprint("connect", i+1), kind: ncInt,
			dimensions: []int{e.dimension(fmt.Sprint("num_el_in_blk", i+1), len(cells)), e.dimension(fmt.Sprint("num_nod_per_el", i+1), e.Order())},
			attributes: []attribute{textAttribute("elem_type", fmt.Sprint("HEX", e.Order()))},
			row: func(data []byte, k int) []byte {
				var room [27]int32
				for _, v := range e.appendInOrder(room[:0], int(cells[k]), &exodusOrder) {
					data = appendBig(data, int(v)+1)
				}
				return data
			},
		})
	}
	return numbers
}

// nodeSetNames differ from those of the side sets, since the reader of ParaView and Sierra refuses a name that
// occurs twice.
func nodeSetNames(groups, bodies []string) []string {
	all := slices.Concat(groups, bodies)
	for _, name := range groups {
		all = append(all, ExodusNames.cut(name, "_nodes"))
	}
	return ExodusNames.Legal(all)[len(groups)+len(bodies):]
}

func (e *exodus) sets(names, nodeNames []string, under []volume.Side, numbers []int) {
	used, quadsOf := e.usedGroups(), members(e.GroupOf, len(names))
	e.catalogue("ss", "num_side_sets", used, names)
	e.catalogue("ns", "num_node_sets", used, nodeNames)
	for i, group := range used {
		quads := quadsOf[group]
		sides, nodes := e.dimension(fmt.Sprint("num_side_ss", i+1), len(quads)), e.nodesOf[group]
		e.integers(fmt.Sprint("elem_ss", i+1), sides, func(k int) int { return numbers[under[quads[k]].Cell()] })
		e.integers(fmt.Sprint("side_ss", i+1), sides, func(k int) int { return exodusSides[under[quads[k]].Index()] })
		e.integers(fmt.Sprint("node_ns", i+1), e.dimension(fmt.Sprint("num_nod_ns", i+1), len(nodes)), func(k int) int { return int(nodes[k]) + 1 })
	}
}

// catalogue lists the blocks or the sets of one kind: that each is in use, its ID and its name.
func (e *exodus) catalogue(prefix, counter string, used []int32, names []string) {
	if len(used) == 0 {
		return // a dimension of length 0 would be the unlimited one
	}
	count := e.dimension(counter, len(used))
	e.integers(prefix+"_status", count, func(int) int { return 1 })
	e.integers(prefix+"_prop1", count, func(i int) int { return int(used[i]) + 1 }, textAttribute("name", "ID"))
	e.texts(prefix+"_names", count, func(i int) string { return names[used[i]] })
}

func (e *exodus) integers(name string, count int, value func(i int) int, attributes ...attribute) {
	e.add(variable{name, ncInt, []int{count}, attributes, func(data []byte, i int) []byte { return appendBig(data, value(i)) }})
}

func (e *exodus) texts(name string, count int, value func(i int) string) {
	e.add(variable{name: name, kind: ncChar, dimensions: []int{count, e.nameLength}, row: func(data []byte, i int) []byte {
		var text [exodusNameLength + 1]byte
		copy(text[:exodusNameLength], value(i))
		return append(data, text[:]...)
	}})
}
