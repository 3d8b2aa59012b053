package format

import (
	"slices"

	"loopcube/core/mesh"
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

// vtkPiece is a set of cells, as both the legacy and the XML formats describe it.
type vtkPiece struct {
	first int     // the index of its first point
	cells [][]int // a polyhedron is its number of faces, then each face after its number of points
	types []int

	cellGhosts, pointGhosts []int // may be nil
}

func (c *vtkPiece) append(code int, cells [][]int) {
	c.cells, c.types = append(c.cells, cells...), append(c.types, slices.Repeat([]int{code}, len(cells))...)
}

// cut divides an array of indices at the end of each cell. It reports whether they fit.
func cut(values, ends []int) (cells [][]int, ok bool) {
	start := 0
	for _, end := range ends {
		if end < start || end > len(values) {
			return nil, false
		}
		cells, start = push(cells, values[start:end]), end
	}
	return cells, true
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

// addPolyhedron adds a pyramid, or tetrahedra, from each face to a new point in the middle.
func (p *parser) addPolyhedron(stream []int, first, points int) {
	var faces [][]int
	var sum mesh.Vec
	count := 0.0
	for rest := stream[min(1, len(stream)):]; len(rest) > 0; rest = rest[rest[0]+1:] {
		if n := rest[0]; n < 3 || n >= len(rest) || slices.Min(rest[1:n+1]) < 0 || slices.Max(rest[1:n+1]) >= points {
			p.failf("a polyhedron has a face that does not fit its points; export the mesh again")
			return
		}
		face := rest[1 : rest[0]+1]
		for k := range face {
			face[k] += first
			sum, count = sum.Add(p.Points[face[k]]), count+1
		}
		faces = append(faces, face)
	}
	if len(faces) < 4 {
		p.failf("a polyhedron has fewer than four faces; export the mesh again")
		return
	}
	middle := len(p.Points)
	p.addPoint(sum.Scale(1 / count))
	for _, face := range faces {
		if len(face) == 4 {
			p.addElement(pyramid, append(slices.Clone(face), middle))
			continue
		}
		// The neighbour must cut the face alike, so the fan starts at the lowest point.
		low, n := slices.Index(face, slices.Min(face)), len(face)
		for k := 2; k < n; k++ {
			p.addElement(tetrahedron, []int{face[low], face[(low+k-1)%n], face[(low+k)%n], middle})
		}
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
