package format

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// vtk reads legacy VTK files: polygonal data, and unstructured and structured grids.
type vtk struct {
	*parser
	cells [][]int // until their types are known
	grid  []int   // the dimensions of a structured grid
}

func readVTK(p *parser) {
	v := &vtk{parser: p}
	v.readHeader()
	for w := p.word(); w != nil && !is(w, "point_data") && !is(w, "cell_data"); w = p.word() {
		v.readSection(lower(w))
	}
	if v.cells != nil {
		p.stop(truncated("it has CELLS but no CELL_TYPES"))
	}
	if v.grid != nil {
		v.addGrid()
	}
}

func (v *vtk) readHeader() {
	// The title may be empty, lost or any text, so look for the two words that follow it.
	for w := v.word(); w != nil; w = v.word() {
		if (is(w, "ascii") || is(w, "binary")) && (is(v.peek(), "dataset") || is(v.peek(), "field")) {
			if is(w, "binary") {
				v.order = binary.BigEndian
			}
			return
		}
		v.line()
	}
	v.stop(truncated("its header lacks ASCII or BINARY, and DATASET"))
}

func (v *vtk) readSection(keyword string) {
	switch keyword {
	case "dataset":
		if w := v.word(); !is(w, "polydata") && !is(w, "unstructured_grid") && !is(w, "structured_grid") {
			v.failf("a VTK %.40q has no surface of its own; save one in ParaView with Contour or Extract Surface", w)
		}
	case "dimensions":
		v.grid = []int{v.count("points"), v.count("points"), v.count("points")}
	case "points":
		v.readPoints()
	case "cells":
		v.cells = v.readCells()
	case "cell_types":
		v.readTypes()
	case "vertices", "lines":
		v.readCells()
	case "polygons":
		for _, cell := range v.readCells() {
			v.addPolygon(cell)
		}
	case "triangle_strips":
		for _, cell := range v.readCells() {
			v.addStrip(cell)
		}
	case "field":
		v.skipField()
	case "metadata":
		v.skipMetadata()
	}
}

// count reads a count in a heading, which is text even in a binary file.
func (v *vtk) count(what string) int { return v.checkCount(v.whole(v.needWord()), what) }

// valueType reads the type that ends a heading.
func (v *vtk) valueType() scalar {
	w := v.needWord()
	t := scalarNamed(w)
	if t.size == 0 && v.order != nil {
		v.failf("the data type %.40q is not supported; save the file as ASCII, or without field data", w)
	}
	v.line()
	return t
}

func (v *vtk) readPoints() {
	announced, n := v.count("points"), 0
	for t := v.valueType(); v.more(n, announced); n++ {
		v.addPoint(v.point(t))
	}
	v.compareCount(announced, n, "points")
}

func (v *vtk) integers(announced int, t scalar) []int {
	var values []int
	for v.more(len(values), announced) {
		values = push(values, v.integer(t))
	}
	return values
}

// readCells reads lists of point indices: each after its length, or, from version 5 on, as
// offsets into one array.
func (v *vtk) readCells() [][]int {
	announced, size := v.count("cells"), v.count("indices")
	v.line()
	cells := [][]int{}
	if starts(bytes.TrimLeft(v.data[v.pos:], " \t\r\n"), "offsets") {
		v.word()
		offsets := v.integers(announced, v.valueType())
		for w := v.needWord(); w != nil && !is(w, "connectivity"); {
			w = v.needWord()
		}
		values := v.integers(size, v.valueType())
		if len(offsets) > 0 && (!slices.IsSorted(offsets) || offsets[0] < 0 || offsets[len(offsets)-1] > len(values)) {
			v.incomplete("the OFFSETS do not fit the CONNECTIVITY")
			return nil
		}
		for i := 1; i < len(offsets); i++ {
			cells = push(cells, values[offsets[i-1]:offsets[i]])
		}
		v.compareCount(max(announced-1, 0), len(cells), "cells")
		return cells
	}
	for values := v.integers(size, integerOf(4)); len(values) > 0; {
		n := values[0]
		if n < 0 || n >= len(values) {
			v.incomplete("a cell has fewer points than it announces")
			return nil
		}
		cells, values = push(cells, values[1:n+1]), values[n+1:]
	}
	v.compareCount(announced, len(cells), "cells")
	return cells
}

func (v *vtk) readTypes() {
	announced := v.count("cell types")
	v.line()
	types := v.integers(announced, integerOf(4))
	if len(types) != len(v.cells) {
		v.incomplete("each cell needs one entry in CELL_TYPES")
		return
	}
	for i, code := range types {
		v.addCell(code, v.cells[i])
	}
	v.cells = nil
}

func (v *vtk) addPolygon(cell []int) {
	for _, number := range cell {
		v.addCorner(&v.faces, number)
	}
	v.endRing(&v.faces)
}

func (v *vtk) addCell(code int, cell []int) {
	if code == 8 || code == 11 { // pixels and voxels list their corners in rows
		for k := 2; k+1 < len(cell); k += 4 {
			cell[k], cell[k+1] = cell[k+1], cell[k]
		}
	}
	switch code {
	case 0, 1, 2, 3, 4, 21, 35, 68, 75:
	case 6:
		v.addStrip(cell)
	case 7:
		v.addPolygon(cell)
	case 5, 22, 34, 69, 76:
		v.addElement(triangle, cell)
	case 8, 9, 23, 28, 30, 70, 77:
		v.addElement(quadrilateral, cell)
	case 10, 24, 71, 78:
		v.addElement(tetrahedron, cell)
	case 11, 12, 25, 29, 33, 72, 79:
		v.addElement(hexahedron, cell)
	case 13, 26, 31, 32, 73, 80:
		v.addElement(prism, cell)
	case 14, 27, 37, 74, 81:
		v.addElement(pyramid, cell)
	default:
		v.failf("cell type %d is not supported; save the mesh in ParaView after Extract Surface", code)
	}
}

func (v *vtk) addGrid() {
	nx, ny, nz := v.grid[0], v.grid[1], v.grid[2]
	if float64(nx)*float64(ny)*float64(nz) != float64(len(v.Points)) {
		v.incomplete("the number of points must match DIMENSIONS")
		return
	}
	if min(nx, ny, nz) < 2 {
		v.stop(errFlat)
	}
	for i := 0; i < len(v.Points) && v.err == nil; i++ {
		if j := i + nx*ny; i%nx < nx-1 && i/nx%ny < ny-1 && j < len(v.Points) {
			v.addElement(hexahedron, []int{i, i + 1, i + nx + 1, i + nx, j, j + 1, j + nx + 1, j + nx})
		}
	}
}

func (v *vtk) skipField() {
	v.word() // its name
	for n := v.count("arrays"); n > 0 && v.err == nil; n-- {
		if is(v.needWord(), "null_array") {
			continue
		}
		values := v.count("components") * v.count("tuples")
		v.skip(v.checkCount(values, "values"), v.valueType())
		if is(v.peek(), "metadata") {
			v.word()
			v.skipMetadata()
		}
	}
}

// skipMetadata passes over lines up to an empty one.
func (v *vtk) skipMetadata() {
	for v.line(); len(bytes.TrimSpace(v.line())) > 0; {
		continue
	}
}
