package format

import (
	"slices"
	"strconv"
)

// VTK's codes for the cells that polygonal data and structured grids imply.
const (
	vtkVertices   = 2
	vtkLines      = 4
	vtkStrip      = 6
	vtkPolygon    = 7
	vtkHexahedron = 12
	vtkPolyhedron = 42
)

// The bits of the array vtkGhostType that keep VTK from drawing a cell.
const (
	ghostArray  = "vtkGhostType"
	hiddenCell  = 1 | 8 | 32 // another piece's, replaced by finer ones, blanked
	hiddenPoint = 2
)

// faceArrays names the cell data in which programs number the faces of a model, the most telling first.
func faceArrays() []string {
	return []string{"ModelFaceID", "CellEntityIds", "gmsh:physical", "medit:ref", "FaceID", "BoundaryID", "patchID"}
}

// vtkPiece is a set of cells, as both the legacy and the XML formats describe it.
type vtkPiece struct {
	first int     // the index of its first point
	cells [][]int // a polyhedron is its number of faces, then each face after its number of points
	types []int

	cellGhosts, pointGhosts []int // may be nil
	faceNumbers             []int // per cell, or nil; negative for none
}

func (c *vtkPiece) append(code int, cells [][]int) {
	c.cells, c.types = append(c.cells, cells...), append(c.types, slices.Repeat([]int{code}, len(cells))...)
}

// cut divides an array of indices at the end of each cell. It reports whether they fit.
func cut(values, ends []int) (cells [][]int, ok bool) {
	start, cells := 0, make([][]int, 0, len(ends))
	for _, end := range ends {
		if end < start || end > len(values) {
			return nil, false
		}
		cells, start = append(cells, values[start:end]), end
	}
	return cells, true
}

// faceNumbers reads up to n numbers, which may be stored as reals. If one is not whole they are results, and it returns nil.
func (s *scanner) faceNumbers(n int, t scalar) (numbers []int) {
	for len(numbers) < n && s.hasNumber() {
		x := s.real(t)
		if !isWhole(x) || s.err != nil {
			return nil
		}
		numbers = push(numbers, int(x))
	}
	return numbers
}

// extentSize returns the numbers of points that a VTK extent spans.
func extentSize(e []int) []int { return []int{e[1] - e[0] + 1, e[3] - e[2] + 1, e[5] - e[4] + 1} }

// gridCells gives the piece the cells of a structured grid.
func (p *parser) gridCells(c *vtkPiece, size []int) {
	nx, ny, nz := size[0], size[1], size[2]
	points := len(p.Points) - c.first
	if min(nx, ny, nz) < 1 || float64(nx)*float64(ny)*float64(nz) != float64(points) {
		p.incomplete("the number of points must match the grid's DIMENSIONS or extent")
		return
	}
	if min(nx, ny, nz) < 2 {
		p.stop(errFlat)
		return
	}
	var cells [][]int
	for i := range points {
		if j := i + nx*ny; i%nx < nx-1 && i/nx%ny < ny-1 && j < points {
			cells = push(cells, []int{i, i + 1, i + nx + 1, i + nx, j, j + 1, j + nx + 1, j + nx})
		}
	}
	c.append(vtkHexahedron, cells)
}

// addPiece adds the cells that VTK would draw. The piece's points must be the last so far.
func (p *parser) addPiece(c *vtkPiece) {
	has := func(flags []int, i, bits int) bool { return 0 <= i && i < len(flags) && flags[i]&bits != 0 }
	points, hidden := len(p.Points)-c.first, 0
	for i, code := range c.types {
		cell := c.cells[i]
		if has(c.cellGhosts, i, hiddenCell) ||
			code != vtkPolyhedron && slices.ContainsFunc(cell, func(v int) bool { return has(c.pointGhosts, v, hiddenPoint) }) {
			hidden++
			continue
		}
		if p.label = 0; len(c.faceNumbers) == len(c.types) && c.faceNumbers[i] >= 0 {
			p.label = p.labelled(Label{Group: "ref" + strconv.Itoa(c.faceNumbers[i])})
		}
		if code == vtkPolyhedron {
			p.addPolyhedron(cell, c.first, points)
			continue
		}
		for k := range cell {
			cell[k] += c.first
		}
		p.addCell(code, cell)
	}
	if hidden > 0 {
		p.Note("left out %s that the file marks as hidden or as ghosts", Counted(hidden, "cell", "cells"))
	}
}

// addPolyhedron adds the faces of a polyhedron as they are, since a cut into simpler cells could leave a concave one.
func (p *parser) addPolyhedron(stream []int, first, points int) {
	faces := 0
	for rest := stream[min(1, len(stream)):]; len(rest) > 0 && p.err == nil; rest = rest[rest[0]+1:] {
		if n := rest[0]; n < 3 || n >= len(rest) || slices.Min(rest[1:n+1]) < 0 || slices.Max(rest[1:n+1]) >= points {
			p.failf("a polyhedron has a face that does not fit its points; export the mesh again")
			return
		}
		for _, v := range rest[1 : rest[0]+1] {
			p.addCorner(&p.sides, first+v)
		}
		p.sides.end(p.label)
		faces++
	}
	if faces < 4 {
		p.failf("a polyhedron has fewer than four faces; export the mesh again")
	}
}

func (p *parser) addPolygon(cell []int) {
	for _, number := range cell {
		p.addCorner(&p.faces, number)
	}
	p.endRing(&p.faces)
}

func (p *parser) addCell(code int, cell []int) {
	if code == 8 || code == 11 { // pixels and voxels list their corners in rows
		for k := 2; k+1 < len(cell); k += 4 {
			cell[k], cell[k+1] = cell[k+1], cell[k]
		}
	}
	switch code {
	case 0, 1, 2, 3, 4, 21, 35, 68, 75:
	case vtkStrip:
		p.addStrip(cell)
	case vtkPolygon:
		p.addPolygon(cell)
	case 5, 22, 34, 69, 76:
		p.addElement(triangle, cell)
	case 8, 9, 23, 28, 30, 70, 77:
		p.addElement(quadrilateral, cell)
	case 10, 24, 71, 78:
		p.addElement(tetrahedron, cell)
	case 11, 12, 25, 29, 33, 72, 79:
		p.addElement(hexahedron, cell)
	case 13, 26, 31, 32, 73, 80:
		p.addElement(prism, cell)
	case 14, 27, 37, 74, 81:
		p.addElement(pyramid, cell)
	default:
		p.failf("cell type %d is not supported; save the mesh in ParaView after Extract Surface", code)
	}
}
