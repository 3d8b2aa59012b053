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

// Abaqus writes a mesh for a job of Abaqus or CalculiX to include: the element set "solid", one for each of several
// bodies, and for each group a node set and a surface.
func Abaqus(ctx context.Context, w io.Writer, m *Mesh) error {
	under, err := m.Under()
	if err != nil {
		return err
	}
	f := abaqusFile{&out{ctx: ctx, w: w}}
	f.text("** A hex mesh by Loopcube, for *INCLUDE\n*NODE\n")
	for v := range f.rows(len(m.Points)) {
		f.list([]int32{int32(v)})
		for _, x := range m.Points[v] {
			f.coordinate(x)
		}
	}
	f.printf("*ELEMENT, TYPE=C3D%d, ELSET=%s\n", m.Order(), Solid)
	var nodes, row []int32
	for c := range f.rows(len(m.Cells)) {
		nodes, row = m.AppendCell(nodes[:0], c), append(row[:0], int32(c))
		for k := range nodes {
			row = append(row, nodes[abaqusOrder[k]])
		}
		f.list(row)
	}
	groups, bodies := m.names(AbaqusNames)
	for b, cells := range members(m.BodyOf, len(bodies)) {
		f.set("ELSET", bodies[b], cells)
	}
	for g, quads := range members(m.GroupOf, len(groups)) {
		if len(quads) == 0 {
			continue
		}
		nodes = nodes[:0]
		for _, q := range quads {
			nodes = m.AppendSide(nodes, under[q])
		}
		slices.Sort(nodes)
		f.set("NSET", groups[g], slices.Compact(nodes))
		f.printf("*SURFACE, NAME=%s, TYPE=ELEMENT\n", groups[g])
		for i := range f.rows(len(quads)) {
			f.printf("%d, S%d", under[quads[i]].Cell()+1, under[quads[i]].Index()+1)
		}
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
	for line := range f.rows((len(indices) + abaqusLineLength - 1) / abaqusLineLength) {
		f.list(indices[line*abaqusLineLength : min((line+1)*abaqusLineLength, len(indices))])
	}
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
