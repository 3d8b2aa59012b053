package format

import (
	"context"
	"io"
	"slices"
	"strconv"
)

// CalculiX reads no more than this.
const (
	abaqusNumberLength = 20
	abaqusLineLength   = 16 // numbers
)

// abaqusOrder has our node for each of Abaqus's.
var abaqusOrder = [27]int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 26, 24, 25, 22, 21, 23, 20}

// abaqusFile is text with commas between its numbers.
type abaqusFile struct{ *out }

func (f abaqusFile) rows(n int, row func(f abaqusFile, i int)) {
	f.out.rows(n, func(o *out, i int) { row(abaqusFile{o}, i) })
}

// Abaqus writes a mesh for a job of Abaqus or CalculiX to include: the element set "solid", one for each of several
// bodies, and for each group a node set and a surface.
func Abaqus(ctx context.Context, w io.Writer, m *Mesh) error {
	under, err := m.Under()
	if err != nil {
		return err
	}
	nodes, err := m.nodeSets(under)
	if err != nil {
		return err
	}
	f := abaqusFile{&out{ctx: ctx, w: w}}
	f.text("** A hex mesh by Loopcube, for *INCLUDE\n*NODE\n")
	f.rows(len(m.Points), func(f abaqusFile, v int) {
		f.list([]int32{int32(v)})
		for _, x := range m.Points[v] {
			f.coordinate(x)
		}
	})
	f.printf("*ELEMENT, TYPE=C3D%d, ELSET=%s\n", m.Order(), Solid)
	f.rows(len(m.Cells), func(f abaqusFile, c int) {
		f.nodes = m.appendInOrder(append(f.nodes[:0], int32(c)), c, &abaqusOrder)
		f.list(f.nodes)
	})
	groups, bodies := m.names(AbaqusNames)
	for b, cells := range members(m.BodyOf, len(bodies)) {
		f.set("ELSET", bodies[b], cells)
	}
	for g, quads := range members(m.GroupOf, len(groups)) {
		if len(quads) == 0 {
			continue
		}
		if slices.IsSorted(nodes[g]) {
			f.set("NSET", groups[g], nodes[g])
		} else {
			f.set("NSET", groups[g]+", UNSORTED", nodes[g]) // or Abaqus would lose the order of a periodic face
		}
		f.printf("*SURFACE, NAME=%s, TYPE=ELEMENT\n", groups[g])
		f.rows(len(quads), func(f abaqusFile, i int) {
			f.printf("%d, S%d", under[quads[i]].Cell()+1, under[quads[i]].Index()+1)
		})
	}
	return f.flush()
}

// list writes indices, counted from 1. A comma at the end of a line says that the list goes on.
func (f abaqusFile) list(indices []int32) {
	for k, v := range indices {
		if k > 0 && k%abaqusLineLength == 0 {
			f.text(",\n")
		} else if k > 0 {
			f.text(", ")
		}
		f.buffer = strconv.AppendInt(f.buffer, int64(v)+1, 10)
	}
}

func (f abaqusFile) set(keyword, name string, indices []int32) {
	f.printf("*%s, %[1]s=%s\n", keyword, name)
	f.rows((len(indices)+abaqusLineLength-1)/abaqusLineLength, func(f abaqusFile, line int) {
		f.list(indices[line*abaqusLineLength : min((line+1)*abaqusLineLength, len(indices))])
	})
}

// coordinate writes as many digits as fit.
func (f abaqusFile) coordinate(x float64) {
	f.text(", ")
	start := len(f.buffer)
	f.buffer = strconv.AppendFloat(f.buffer, x, 'g', -1, 64)
	for digits := 16; len(f.buffer)-start > abaqusNumberLength; digits-- {
		f.buffer = strconv.AppendFloat(f.buffer[:start], x, 'g', digits, 64)
	}
}
