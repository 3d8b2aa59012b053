package format

import (
	"encoding/binary"
	"errors"
	"regexp"
)

var errFlat = errors.New("it is a two-dimensional mesh; a closed surface or a volume mesh in 3D is needed")

// meditSection is a kind of element: its keyword, and its code in binary files.
type meditSection struct {
	keyword string
	code    int
	shape   shape
	nodes   int
}

func meditSections() []meditSection {
	return []meditSection{
		{"triangles", 6, triangle, 3}, {"quadrilaterals", 7, quadrilateral, 4},
		{"tetrahedra", 8, tetrahedron, 4}, {"prisms", 9, prism, 6}, {"pentahedra", -1, prism, 6},
		{"hexahedra", 10, hexahedron, 8}, {"pyramids", 49, pyramid, 5}, {"quads", -1, quadrilateral, 4},
		{"trianglesp2", 24, triangle, 6}, {"quadrilateralsq2", 27, quadrilateral, 9},
		{"tetrahedrap2", 30, tetrahedron, 10}, {"hexahedraq2", 33, hexahedron, 27},
		{"prismsp2", 86, prism, 18}, {"pyramidsp2", 87, pyramid, 14},
	}
}

// Elements that are not read, and must not be passed over as other unknown sections are: polygons,
// polyhedra, and those of order 3 and more, whose corners need not come first.
var unreadMeditKeyword = regexp.MustCompile(`^(?i)(polygons|polyhedra|(triangles|quadrilaterals|tetrahedra|pyramids|prisms|hexahedra)[pq][3-9])$`)

func unreadMeditCode(code int) bool {
	return code == 46 || code == 47 || 88 <= code && code <= 91 || 96 <= code && code <= 103
}

const unreadMedit = "it has cells or faces of a type that is not supported (%v); save the mesh with standard elements of order 1 or 2"

// useReference gives the last element, if it is a face, the name of its reference.
func (p *parser) useReference(s shape, reference int) {
	if s < tetrahedron && p.err == nil {
		p.faces.labels[len(p.faces.labels)-1] = p.labelled(Label{Group: numbered("ref", reference)})
	}
}

// readElement reads the numbers of an element's nodes into nodes, and adds it.
func (p *parser) readElement(s shape, nodes []int, t scalar) {
	for k := range nodes {
		nodes[k] = p.integer(t)
	}
	p.addElement(s, nodes)
}

func readMedit(p *parser) {
	p.base = 1
	sections := meditSections()
	for w := p.word(); w != nil && !is(w, "end"); w = p.word() {
		if is(w, "dimension") && p.integer(scalar{}) != 3 {
			p.stop(errFlat)
		}
		if is(w, "vertices") {
			readMeditRows(p, "vertices", 3, func() { p.addPoint(p.point(scalar{})) }, func(int) {})
		}
		if !numeric(w) && unreadMeditKeyword.Match(w) && !is(p.peek(), "0") {
			p.failf(unreadMedit, string(w))
		}
		for _, s := range sections {
			if is(w, s.keyword) {
				nodes := make([]int, s.nodes)
				readMeditRows(p, s.keyword, s.nodes, func() { p.readElement(s.shape, nodes, scalar{}) },
					func(reference int) { p.useReference(s.shape, reference) })
			}
		}
	}
	p.dropLoneGroup()
}

// readMeditRows reads a section up to the next keyword. Each row has width numbers and, as a rule,
// a reference; where the total does not bear that out, each line is a row.
func readMeditRows(p *parser, what string, width int, read func(), refer func(int)) {
	announced := p.checkCount(p.integer(scalar{}), what)
	words := 0
	for ahead := p.scanner; numeric(ahead.word()); {
		words++
	}
	n := 0
	for ; p.numberNext(); n++ {
		if read(); words == announced*(width+1) {
			reference, _ := parseWhole(p.word())
			refer(reference)
		} else {
			reference, _ := parseWhole(p.field())
			refer(reference)
			p.line()
		}
	}
	// A part of a volume has a closed boundary too, so a loss would go unnoticed later.
	if p.peek() == nil && words < announced*(width+1) && (n < announced || words != announced*width) {
		p.stop(truncated("it ends within its %s", what))
	}
	p.compareCount(announced, n, what)
}

// meditOrder returns the byte order of a binary Medit file, or nil for any other.
func meditOrder(data []byte) binary.ByteOrder {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(data) >= 12 && order.Uint32(data) == 1 && order.Uint32(data[4:])-1 < 4 && order.Uint32(data[8:]) == 3 {
			return order
		}
	}
	return nil
}

func readBinaryMedit(p *parser) {
	p.base, p.order = 1, meditOrder(p.data)
	p.take(4)
	version := p.integer(integerOf(4))
	size := func(wideFrom int) int { return 4 + 4*min(max(version-wideFrom+1, 0), 1) }
	coordinate, offset, index := floatOf(size(2)), integerOf(size(3)), integerOf(size(4))
	defer p.dropLoneGroup()
	const dimension, vertices, end = 3, 4, 54
	for p.pos < len(p.data) {
		code := p.integer(integerOf(4))
		if code == end {
			return
		}
		next := p.integer(offset)
		if code == dimension && p.integer(integerOf(4)) != 3 {
			p.stop(errFlat)
		}
		if code == vertices {
			for n := p.checkCount(p.integer(index), "vertices"); n > 0 && p.err == nil; n-- {
				p.addPoint(p.point(coordinate))
				p.skip(1, index)
			}
		}
		if unreadMeditCode(code) {
			p.failf(unreadMedit, code)
		}
		readBinaryMeditElements(p, code, index)
		if next == 0 {
			return
		}
		// Some writers miscalculate the offset, so it only serves to pass over unknown sections.
		if !knownMeditCode(code) && code != dimension && code != vertices {
			p.take(next - p.pos)
		}
	}
}

func knownMeditCode(code int) bool {
	for _, s := range meditSections() {
		if s.code == code {
			return true
		}
	}
	return false
}

func readBinaryMeditElements(p *parser, code int, index scalar) {
	for _, s := range meditSections() {
		if s.code != code {
			continue
		}
		nodes := make([]int, s.nodes)
		for n := p.checkCount(p.integer(index), s.keyword); n > 0 && p.err == nil; n-- {
			p.readElement(s.shape, nodes, index)
			p.useReference(s.shape, p.integer(index))
		}
	}
}
