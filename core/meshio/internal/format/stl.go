package format

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"

	"loopcube/core/mesh"
)

const (
	stlHeader = 84 // 80 free bytes and the count
	stlRecord = 50 // normal, three corners, two bytes of attributes
)

// stlOrder returns the byte order in which data is exactly as long as its count asks, or nil.
func stlOrder(data []byte) binary.ByteOrder {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(data) >= stlHeader && int64(len(data)) == stlHeader+stlRecord*int64(order.Uint32(data[80:])) {
			return order
		}
	}
	return nil
}

func readBinarySTL(p *parser) {
	if p.order = stlOrder(p.data); p.order == nil {
		p.order = binary.LittleEndian
	}
	p.take(80)
	announced := p.checkCount(p.integer(scalar{size: 4}), "triangles")
	records := p.data[p.pos:]
	count := len(records) / stlRecord
	if count > announced && announced > 0 && !continuesSTL(records, announced) {
		count = announced
	}
	if count > MaxElements {
		p.stop(errTooManyElements)
	}
	if p.err != nil {
		return
	}
	p.compareCount(announced, count, "triangles")
	if spare := len(records) - count*stlRecord; spare > 0 {
		p.Note("ignored %d bytes after the last triangle", spare)
	}
	index := newPointIndex(count / 2)
	p.Triangles = make([][3]mesh.Vertex, count)
	for f := range p.Triangles {
		for c := range 3 {
			var v mesh.Vec
			for k := range v {
				v[k] = float64(math.Float32frombits(p.order.Uint32(records[f*stlRecord+12*(c+1)+4*k:])))
			}
			if !finite(v[0] + v[1] + v[2]) {
				p.stop(fmt.Errorf("triangle %d has a coordinate that is not a finite number; export the mesh again", f+1))
				return
			}
			p.Triangles[f][c] = index.add(v)
		}
	}
	p.Points = index.points
}

// continuesSTL tells more triangles from padding after the announced ones: the next record has
// three different corners, and another record has one of them too.
func continuesSTL(records []byte, announced int) bool {
	corner := func(f, c int) []byte { return records[f*stlRecord+12*(c+1):][:12] }
	a, b, c := corner(announced, 0), corner(announced, 1), corner(announced, 2)
	if bytes.Equal(a, b) || bytes.Equal(b, c) || bytes.Equal(c, a) || !isBinary(records[announced*stlRecord:]) {
		return false
	}
	for f := range len(records) / stlRecord {
		for k := range 3 {
			if q := corner(f, k); f != announced && (bytes.Equal(q, a) || bytes.Equal(q, b) || bytes.Equal(q, c)) {
				return true
			}
		}
	}
	return false
}

func readTextSTL(p *parser) {
	index := newPointIndex(len(p.data) / 500)
	corners, closed := 0, true
	for w := p.word(); w != nil; w = p.word() {
		switch {
		case is(w, "vertex"):
			p.faces.corners = push(p.faces.corners, index.add(p.point(scalar{})))
			corners, closed = corners+1, false
			if len(p.faces.corners) > MaxVertices {
				p.stop(errTooManyElements)
			}
		case corners == 0 && (is(w, "solid") || is(w, "endsolid")):
			closed = is(w, "endsolid")
			if name := stlName(p); !closed {
				p.label = p.labelled(Label{Group: name})
			}
		case corners > 0 && (starts(w, "end") || is(w, "facet") || is(w, "outer")):
			if corners < 3 {
				p.incomplete("a facet needs three vertices")
			}
			p.endRing(&p.faces)
			corners = 0
		}
	}
	if name := p.loneGroup(); name != "" { // a single solid is named after the whole model
		p.Relabel(func(Label) Label { return Label{Object: name} })
	}
	switch p.Points = index.points; {
	case corners > 0:
		p.incomplete("a facet is not finished")
	case !closed:
		p.Short = truncated("it ends at %s without endsolid", p.place())
	}
}

// stlName reads a solid's name, in which any word may occur.
func stlName(p *parser) string {
	start := p.pos
	for w := p.field(); w != nil; w = p.field() {
		if is(w, "facet") && is(p.peek(), "normal") { // the file has no line ends
			return CleanName(p.data[start:p.mark])
		}
	}
	end := p.pos
	return CleanName(p.data[start : end+len(p.line())])
}

// pointIndex numbers distinct points in the order of their first appearance. It is a hash table
// of indices only, a fifth of the size of a map and several times as fast.
type pointIndex struct {
	points []mesh.Vec
	slots  []mesh.Vertex // 1 + index, or 0; a power of two, at most half full
}

func newPointIndex(expected int) *pointIndex {
	size := 64
	for size < 2*expected+16 {
		size *= 2
	}
	return &pointIndex{points: make([]mesh.Vec, 0, expected+8), slots: make([]mesh.Vertex, size)}
}

func (x *pointIndex) slot(p mesh.Vec) *mesh.Vertex {
	var hash uint64
	for _, c := range p {
		if c == 0 {
			c = 0 // -0 is the same place
		}
		hash = Mix(hash ^ math.Float64bits(c))
	}
	for mask := uint64(len(x.slots) - 1); ; hash++ {
		if s := &x.slots[hash&mask]; *s == 0 || x.points[*s-1] == p {
			return s
		}
	}
}

func (x *pointIndex) add(p mesh.Vec) mesh.Vertex {
	s := x.slot(p)
	if *s != 0 {
		return *s - 1
	}
	x.points = push(x.points, p)
	*s = mesh.Vertex(len(x.points))
	if 2*len(x.points) > len(x.slots) {
		x.slots = make([]mesh.Vertex, 2*len(x.slots))
		for v, q := range x.points {
			*x.slot(q) = mesh.Vertex(v + 1)
		}
	}
	return mesh.Vertex(len(x.points) - 1)
}
