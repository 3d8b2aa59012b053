package format

import (
	"bytes"
	"encoding/binary"
)

// vtk reads legacy VTK files: polygonal data, and unstructured and structured grids.
type vtk struct {
	*parser
	piece vtkPiece
	lists map[int][][]int // polygonal data, by type of cell
	cells [][]int         // until their types are known
	grid  []int           // the dimensions of a structured grid
}

func readVTK(p *parser) {
	v := &vtk{parser: p, lists: map[int][][]int{}}
	v.readHeader()
	for w := p.word(); w != nil && !is(w, "point_data") && !is(w, "cell_data"); w = p.word() {
		v.readSection(lower(w))
	}
	if v.cells != nil {
		p.stop(truncated("it has CELLS but no CELL_TYPES"))
	}
	if v.grid != nil {
		p.gridCells(&v.piece, v.grid)
	}
	for _, code := range []int{vtkVertices, vtkLines, vtkPolygon, vtkStrip} { // the order that cell data goes by
		v.piece.append(code, v.lists[code])
	}
	end := p.mark
	if p.err == nil {
		p.pos = p.mark
		v.readFaceNumbers()
		v.readGhosts()
	}
	if p.err == nil {
		p.mark = end
		p.addPiece(&v.piece)
		p.dropLoneGroup()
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
	case "extent":
		v.grid = extentSize(v.extent())
	case "blanking":
		v.readBlanking()
	case "points":
		v.readPoints()
	case "cells":
		v.cells = v.readCells()
	case "cell_types":
		v.readTypes()
	case "vertices", "lines", "polygons", "triangle_strips":
		code := map[string]int{"vertices": vtkVertices, "lines": vtkLines, "polygons": vtkPolygon, "triangle_strips": vtkStrip}[keyword]
		v.lists[code] = append(v.lists[code], v.readCells()...)
	case "field":
		v.skipField()
	case "metadata":
		v.skipMetadata(3) // of the points
	}
}

// count reads a count in a heading, which is text even in a binary file.
func (v *vtk) count(what string) int { return v.checkCount(v.whole(v.needWord()), what) }

// valueType reads the type that ends a heading.
func (v *vtk) valueType() scalar {
	w := v.needWord()
	t := scalarNamed(w)
	if t.size == 0 && v.order != nil {
		v.failf("the data type %.40q is not supported; save the file as ASCII", w)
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
		lists, ok := cut(values, offsets) // the first offset ends no cell
		if !ok {
			v.incomplete("the OFFSETS do not fit the CONNECTIVITY")
			return nil
		}
		cells = append(cells, lists[min(1, len(lists)):]...)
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
	v.piece.cells, v.piece.types, v.cells = v.cells, types, nil
}

// extent reads the six bounds of a structured grid's indices, which are text even in a binary file.
func (s *scanner) extent() []int {
	bounds := make([]int, 6)
	for k := range bounds {
		bounds[k] = s.whole(s.needWord())
	}
	return bounds
}

// readBlanking reads the older way to hide points, in which 0 means hidden.
func (v *vtk) readBlanking() {
	for _, visible := range v.integers(v.count("points"), v.valueType()) {
		v.piece.pointGhosts = append(v.piece.pointGhosts, hiddenPoint*(1-min(visible, 1)))
	}
}
