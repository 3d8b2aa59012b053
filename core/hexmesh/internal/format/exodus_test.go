package format

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	vt "loopcube/core/hexmesh/internal/volume/volumetest"
	"loopcube/core/mesh"
)

// arrays has the bytes of each variable of a netCDF file.
type arrays map[string][]byte

// readNetCDF follows the grammar of the format's specification.
func readNetCDF(t *testing.T, file []byte) arrays {
	t.Helper()
	rest := file[len("CDF\x02\x00\x00\x00\x00"):]
	take := func(n int) (data []byte) {
		data, rest = rest[:n], rest[(n+3)/4*4:]
		return data
	}
	number := func() int { return int(binary.BigEndian.Uint32(take(4))) }
	list := func(item func(name string)) {
		number()
		for range number() {
			item(string(take(number())))
		}
	}
	attribute := func(string) { take(ncType(number()).size() * number()) }
	var lengths []int
	list(func(string) { lengths = append(lengths, number()) })
	list(attribute)
	found, end := arrays{}, 0
	list(func(name string) {
		count := 1
		for range number() {
			count *= lengths[number()]
		}
		list(attribute)
		size, _, begin := count*ncType(number()).size(), number(), int(binary.BigEndian.Uint64(take(8)))
		found[name], end = file[begin:begin+size], begin+size
	})
	if end != len(file) {
		t.Errorf("the variables end at %d of %d bytes", end, len(file))
	}
	return found
}

func (a arrays) integers(name string) (all []int) {
	for data := range slices.Chunk(a[name], 4) {
		all = append(all, int(binary.BigEndian.Uint32(data)))
	}
	return all
}

func (a arrays) names(name string) string {
	return strings.Join(strings.FieldsFunc(string(a[name]), func(c rune) bool { return c == 0 }), " ")
}

func (a arrays) point(node int) (p mesh.Vec) {
	for i, axis := range []string{"x", "y", "z"} {
		p[i] = math.Float64frombits(binary.BigEndian.Uint64(a["coord"+axis][8*(node-1):]))
	}
	return p
}

func exodusOf(t *testing.T, m *Mesh) arrays {
	t.Helper()
	return readNetCDF(t, []byte(written(t, func(w io.Writer) error { return Exodus(t.Context(), w, m) })))
}

// The positions, in halves of the cell, are those of the Exodus manual.
func TestExodusNodeOrder(t *testing.T) {
	file, got := exodusOf(t, named(t, vt.Box(1, 1, 1), 27)), ""
	for _, node := range file.integers("connect1") {
		p := file.point(node).Scale(2)
		got += fmt.Sprintf("%.0f%.0f%.0f ", p[0], p[1], p[2])
	}
	if got != "000 200 220 020 002 202 222 022 100 210 120 010 001 201 221 021 102 212 122 012 111 110 112 011 211 101 121 " {
		t.Error(got)
	}
}

func TestExodusSetsLieOnTheirFaces(t *testing.T) {
	sides := [][]int{1: {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 4, 8, 7}, {1, 5, 8, 4}, {1, 4, 3, 2}, {5, 6, 7, 8}}
	m := named(t, vt.Turn(vt.Box(2, 2, 2)), 8)
	m.Bodies, m.BodyOf = []string{"odd one", "unused", "even"}, []int32{2, 0, 2, 0, 2, 0, 2, 0}
	file := exodusOf(t, m)
	if got := fmt.Sprint(file.names("eb_names"), file.integers("eb_prop1"), file.names("ss_names")); got != "odd_one even[1 3]low high front back bottom top" {
		t.Errorf("blocks and sets: %s", got)
	}
	corners := slices.Concat(file.integers("connect1"), file.integers("connect2"))
	for face := range vt.Names {
		var nodes []int
		for i, cell := range file.integers(fmt.Sprint("elem_ss", face+1)) {
			for _, corner := range sides[file.integers(fmt.Sprint("side_ss", face+1))[i]] {
				nodes = append(nodes, corners[8*(cell-1)+corner-1])
			}
		}
		slices.Sort(nodes)
		nodes = slices.Compact(nodes)
		off := slices.ContainsFunc(nodes, func(node int) bool { return file.point(node)[face/2] != float64(face%2*2) })
		if set := file.integers(fmt.Sprint("node_ns", face+1)); off || len(nodes) != 9 || !slices.Equal(nodes, set) {
			t.Errorf("%s: the side set has the nodes %v, and the node set %v", vt.Names[face], nodes, set)
		}
	}
}

func TestExodusHasNoNameTwice(t *testing.T) {
	m := named(t, vt.Box(1, 1, 1), 8)
	m.Groups = []string{"in", "in_nodes", "In", "solid", strings.Repeat("x", 40), strings.Repeat("x", 41)}
	file := exodusOf(t, m)
	names := strings.Fields(strings.ToLower(file.names("ss_names") + " " + file.names("ns_names") + " " + file.names("eb_names")))
	if len(slices.Compact(slices.Sorted(slices.Values(names)))) != 13 || names[0] != "in" || names[7] != "in_nodes_nodes" {
		t.Errorf("names: %v", names)
	}
}
