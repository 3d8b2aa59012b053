package format

import (
	"bytes"
	"encoding/binary"
	"slices"

	"loopcube/core/mesh"
)

// plyRole is what we use a property for. The first three are the axes.
type plyRole int

const (
	plyCorners plyRole = iota + 3
	plyStrips
	plyIgnored
)

type plyProperty struct {
	role          plyRole
	value, length scalar // length.size is 0 unless this is a list
}

type plyElement struct {
	name       string
	count      int
	properties []plyProperty
}

func (e *plyElement) has(role plyRole) bool {
	return slices.ContainsFunc(e.properties, func(q plyProperty) bool { return q.role == role })
}

func (e *plyElement) isVertex() bool { return e.name == "vertex" || e.name == "vertices" }

func (e *plyElement) plural() string {
	switch {
	case e.isVertex():
		return "vertices"
	case e.name == "face":
		return "faces"
	}
	return "elements"
}

func readPLY(p *parser) {
	elements, order := readPLYHeader(p)
	elements = slices.DeleteFunc(elements, func(e plyElement) bool { return len(e.properties) == 0 })
	for _, e := range elements {
		if e.isVertex() && (!e.has(0) || !e.has(1) || !e.has(2)) {
			p.failf("the header gives vertices no x, y and z; export the mesh again")
		}
	}
	if p.order = order; order != nil {
		readPLYStream(p, elements)
		return
	}
	p.rowsOrStream(func(p *parser) { readPLYRows(p, elements) }, func(p *parser) { readPLYStream(p, elements) })
}

func readPLYHeader(p *parser) (elements []plyElement, order binary.ByteOrder) {
	p.word()
	returnsOnly := p.pos+1 < len(p.data) && p.data[p.pos] == '\r' && !isLineEnd(p.data[p.pos+1])
	for row := p.row(); len(row) > 0; row = p.row() {
		switch keyword := lower(row[0]); {
		case keyword == "end_header":
			if returnsOnly && bytes.HasSuffix(p.data[:p.pos], []byte("\r\n")) {
				p.pos-- // that line feed is the first byte of the data
			}
			return elements, order
		case keyword == "format" && len(row) > 1:
			order = plyOrder(p, row[1])
		case keyword == "element" && len(row) > 2:
			e := plyElement{name: lower(row[1])}
			e.count = p.checkCount(p.whole(row[2]), e.plural())
			elements = append(elements, e)
		case keyword == "property" && len(row) > 2 && len(elements) > 0:
			e := &elements[len(elements)-1]
			e.properties = append(e.properties, plyPropertyOf(p, e, row[1:]))
		case numeric(row[0]) && len(elements) > 0:
			p.failf("data starts before end_header; add that line or export the mesh again")
		}
		if len(elements) > maxPLYHeader || len(elements) > 0 && len(elements[len(elements)-1].properties) > maxPLYHeader {
			p.failf("the header has over %d elements or properties; export the mesh without attributes", maxPLYHeader)
		}
	}
	p.stop(truncated("its header has no end_header"))
	return nil, nil
}

const maxPLYHeader = 1000

func plyOrder(p *parser, name []byte) binary.ByteOrder {
	switch lower(name) {
	case "binary_little_endian":
		return binary.LittleEndian
	case "binary_big_endian":
		return binary.BigEndian
	case "ascii":
	default:
		p.failf("%.40q is no PLY format; export the mesh again", name)
	}
	return nil
}

func plyPropertyOf(p *parser, e *plyElement, words [][]byte) plyProperty {
	named := func(name []byte) scalar {
		t := scalarNamed(name)
		if t.size == 0 {
			p.failf("%.40q is no PLY type; export the mesh again", name)
		}
		return t
	}
	if !is(words[0], "list") || len(words) < 4 {
		q := plyProperty{role: plyIgnored, value: named(words[0])}
		if axis := slices.Index([]string{"x", "y", "z"}, lower(words[1])); axis >= 0 && e.isVertex() {
			q.role = plyRole(axis)
		}
		return q
	}
	q := plyProperty{role: plyIgnored, length: named(words[1]), value: named(words[2])}
	if starts(words[3], "vert") || starts(words[3], "ind") {
		switch {
		case e.name == "tristrips":
			q.role = plyStrips
		case slices.Contains([]string{"face", "faces", "polygon", "triangle"}, e.name) && !e.has(plyCorners):
			q.role = plyCorners
		}
	}
	return q
}

// read reads one element.
func (e *plyElement) read(p *parser) {
	var v mesh.Vec
	for _, q := range e.properties {
		n := 1
		if q.length.size > 0 {
			n = p.checkCount(p.integer(q.length), "list entries")
		}
		switch q.role {
		case plyIgnored:
			p.skip(n, q.value)
		case plyCorners:
			for ; n > 0 && p.err == nil; n-- {
				p.addCorner(&p.faces, p.integer(q.value))
			}
			p.endRing(&p.faces)
		case plyStrips:
			readPLYStrips(p, n, q.value)
		default:
			v[q.role] = p.real(q.value)
		}
	}
	if e.isVertex() {
		p.addPoint(v)
	}
}

func readPLYStrips(p *parser, n int, t scalar) {
	var strip []int
	for ; n > 0 && p.err == nil; n-- {
		if v := p.integer(t); v >= 0 {
			strip = append(strip, v)
		} else {
			p.addStrip(strip)
			strip = strip[:0]
		}
	}
	p.addStrip(strip)
}

func readPLYStream(p *parser, elements []plyElement) {
	for i, e := range elements {
		n, last := 0, i == len(elements)-1
		for ; p.err == nil && p.pos < len(p.data) && (n < e.count || last && e.faceNext(p)); n++ {
			e.read(p)
		}
		p.compareCount(e.count, n, e.plural())
	}
}

// faceNext reports whether binary data goes on with a face that the header did not count.
func (e *plyElement) faceNext(p *parser) bool {
	if p.order == nil || !e.has(plyCorners) {
		return false
	}
	trial := newParser(p.data)
	trial.pos, trial.order = p.pos, p.order
	e.read(trial)
	return trial.err == nil && len(trial.faces.corners) >= 3 &&
		0 <= trial.low.index && trial.low.index < trial.high.index && trial.high.index < len(p.Points)
}

// spare returns how many more words the row has than the element needs; negative if it lacks some.
func (e *plyElement) spare(row [][]byte) int {
	need := 0
	for _, q := range e.properties {
		if q.length.size > 0 && need < len(row) {
			n, ok := parseWhole(row[need])
			if !ok || n < 0 {
				return -1
			}
			need += min(n, len(row))
		}
		need++
	}
	return len(row) - need
}

// owns decides whether the row is e's, of which n have been read, or belongs to the next element.
// The count decides only where it fits both.
func (e *plyElement) owns(row [][]byte, n int, later []plyElement) bool {
	fits, fitsLater := e.spare(row) == 0, false
	if len(later) > 0 && (!fits || n >= e.count) {
		fitsLater = later[0].spare(row) == 0 && (len(row) > 3 || !later[0].has(plyCorners))
	}
	if n < e.count {
		return fits || !fitsLater
	}
	return fits && !fitsLater && numeric(row[0])
}

func readPLYRows(p *parser, elements []plyElement) {
	for i, e := range elements {
		n := 0
		for ; p.err == nil; n++ {
			start := p.pos
			row := p.row()
			if len(row) == 0 || !e.owns(row, n, elements[i+1:]) {
				p.pos = start
				break
			}
			if e.spare(row) < 0 {
				p.incomplete("the row has fewer values than the header lists for its " + e.plural())
				return
			}
			p.pos = start
			e.read(p)
			p.line()
		}
		p.compareCount(e.count, n, e.plural())
	}
}
