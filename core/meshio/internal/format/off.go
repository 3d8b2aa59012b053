package format

import (
	"bytes"
	"encoding/binary"
)

// offKeyword splits a word such as STCNOFF or OFF1234 around "OFF".
func offKeyword(w []byte) (prefix, rest []byte, ok bool) {
	rest = bytes.TrimLeft(w, "STCN4stcn")
	if !starts(rest, "off") || len(rest) > 3 && !isDigit(rest[3]) {
		return nil, nil, false
	}
	return w[:len(w)-len(rest)], rest[3:], true
}

// offHeader is what precedes the vertices.
type offHeader struct {
	vertices, faces int
	extra           int // numbers after each point: normal, colour, texture coordinates
}

func readOFF(p *parser) {
	h := readOFFHeader(p)
	if p.order != nil {
		readOFFStream(p, h)
		return
	}
	p.rowsOrStream(func(p *parser) { readOFFRows(p, h) }, func(p *parser) { readOFFStream(p, h) })
}

func readOFFHeader(p *parser) (h offHeader) {
	if prefix, rest, ok := offKeyword(p.peek()); ok {
		p.word()
		p.pos -= len(rest) // some data sets have no space before the first count
		if bytes.ContainsRune(prefix, '4') {
			p.failf("four-dimensional OFF is not supported; export the mesh as plain OFF")
		}
		if bytes.HasSuffix(prefix, []byte("n")) && is(bytes.TrimSpace(p.peekRow()), "3") {
			p.word()
			prefix = prefix[:len(prefix)-1]
		}
		for _, c := range lower(prefix) {
			h.extra += map[rune]int{'t': 2, 'c': 4, 'n': 3}[c]
		}
	}
	if is(p.peek(), "binary") {
		p.word()
		p.line()
		p.order = binary.BigEndian
	}
	h.vertices = p.checkCount(p.integer(integerOf(4)), "vertices")
	h.faces = p.checkCount(p.integer(integerOf(4)), "faces")
	if p.order != nil {
		p.take(4)
	} else {
		p.field() // the number of edges is optional, and never used
	}
	return h
}

// peekRow returns the text of the next line that has any words.
func (s *scanner) peekRow() []byte {
	ahead := scanner{data: s.data, pos: s.pos}
	if ahead.word() == nil {
		return nil
	}
	ahead.pos = ahead.mark
	return ahead.line()
}

// offFace returns the corners in a row that can be a face, or nil.
func offFace(row [][]byte) [][]byte {
	if len(row) < 4 {
		return nil
	}
	n, ok := parseWhole(row[0])
	if !ok || n < 3 || n >= len(row) {
		return nil
	}
	for _, w := range row[1 : n+1] {
		if i, ok := parseWhole(w); !ok || i < 0 {
			return nil
		}
	}
	return row[1 : n+1]
}

func readOFFRows(p *parser, h offHeader) {
	row := p.row()
	for width := len(row); len(row) > 0; row = p.row() {
		// The count decides only where a row can be either a vertex or a face.
		if due := len(p.Points) < h.vertices; due && len(row) != width && offFace(row) != nil ||
			!due && (len(row) != width || offFace(row) != nil) {
			break
		}
		p.addPoint(p.pointOf(row))
	}
	p.compareCount(h.vertices, len(p.Points), "vertices")
	for ; len(row) > 0; row = p.row() {
		corners := offFace(row)
		if corners == nil {
			if len(p.faces.ends) >= h.faces {
				break // a list of edges, or a remark
			}
			if n := p.whole(row[0]); n < 0 || n > 2 || n >= len(row) { // points and lines are legal faces
				p.incomplete("a face needs its number of corners and then as many vertex indices")
			}
		}
		for _, w := range corners {
			p.addCorner(&p.faces, p.whole(w))
		}
		p.endRing(&p.faces)
	}
	p.compareCount(h.faces, len(p.faces.ends), "faces")
}

func readOFFStream(p *parser, h offHeader) {
	for i := 0; i < h.vertices && p.err == nil; i++ {
		p.addPoint(p.point(floatOf(4)))
		p.skip(h.extra, floatOf(4))
	}
	for i := 0; i < h.faces && p.err == nil; i++ {
		for n := p.integer(integerOf(4)); n > 0 && p.err == nil; n-- {
			p.addCorner(&p.faces, p.integer(integerOf(4)))
		}
		p.endRing(&p.faces)
		if p.order != nil {
			p.skip(p.integer(integerOf(4)), floatOf(4)) // its colour
		}
	}
}
