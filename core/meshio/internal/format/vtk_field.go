package format

import (
	"bytes"
)

// skipField passes over a FIELD of a legacy file, whatever its arrays hold.
func (v *vtk) skipField() {
	v.word() // its name
	for n := v.count("arrays"); n > 0 && v.err == nil; n-- {
		if is(v.needWord(), "null_array") {
			continue
		}
		components := v.count("components")
		// Eight bits share a byte, so there can be more values than bytes.
		values := components * min(max(v.whole(v.needWord()), 0), 8*len(v.data))
		v.checkCount(values/8, "values")
		v.skipValues(values, v.needWord())
		if is(v.peek(), "metadata") {
			v.word()
			v.skipMetadata(components)
		}
	}
}

func (v *vtk) skipValues(n int, kind []byte) {
	v.line()
	switch t := scalarNamed(kind); {
	case is(kind, "variant"), v.order == nil && (is(kind, "string") || is(kind, "utf8_string")):
		for ; n > 0 && v.pos < len(v.data); n-- { // one to a line, which may be empty
			v.line()
		}
	case is(kind, "string"), is(kind, "utf8_string"):
		for ; n > 0 && v.err == nil; n-- {
			v.skipString()
		}
	case v.order != nil && is(kind, "bit"):
		v.take((n + 7) / 8)
	case v.order != nil && t.size == 0:
		v.failf("the data type %.40q is not supported; save the file as ASCII, or without field data", kind)
	default:
		v.skip(n, t)
	}
}

// skipString passes over a binary string. The top two bits of its length say how wide that is.
func (v *vtk) skipString() {
	for _, first := range v.take(1) {
		length := int(first & 0x3f)
		for _, b := range v.take([...]int{7, 3, 1, 0}[first>>6]) {
			length = length<<8 | int(b)
		}
		v.take(length)
	}
}

// skipMetadata passes over lines up to an empty one, which a component without a name is not.
func (v *vtk) skipMetadata(components int) {
	v.line()
	for line := bytes.TrimSpace(v.line()); len(line) > 0; line = bytes.TrimSpace(v.line()) {
		for n := components; is(line, "component_names") && n > 0 && v.pos < len(v.data); n-- {
			v.line()
		}
	}
}

// readFaceNumbers finds an array of faceArrays among the cell data, as SCALARS or in a FIELD.
func (v *vtk) readFaceNumbers() {
	_, data, _ := bytes.Cut(v.data[v.pos:], []byte("CELL_DATA"))
	data, _, _ = bytes.Cut(data, []byte("POINT_DATA"))
	for _, name := range faceArrays() {
		s := scanner{order: v.order}
		var kind []byte
		var found bool
		if _, s.data, found = bytes.Cut(data, []byte("SCALARS "+name+" ")); found {
			kind = s.word()
			s.line()
		} else if _, s.data, found = bytes.Cut(data, []byte("\n"+name+" 1 ")); found {
			s.word() // the number of values
			kind = s.word()
		}
		if t := scalarNamed(kind); t.size > 0 {
			s.line()
			v.piece.faceNumbers = s.faceNumbers(len(v.piece.cells), t)
			return
		}
	}
}

// readGhosts finds the arrays that hide cells and points among the data at the end of the file.
// All else there is of no use, and need not be understood.
func (v *vtk) readGhosts() {
	for start := v.pos; ; {
		found := bytes.Index(v.data[v.pos:], []byte(ghostArray+" "))
		if found < 0 {
			return
		}
		before := v.data[start : v.pos+found]
		into, count := &v.piece.pointGhosts, len(v.Points)
		if bytes.LastIndex(before, []byte("CELL_DATA")) > bytes.LastIndex(before, []byte("POINT_DATA")) {
			into, count = &v.piece.cellGhosts, len(v.piece.cells)
		}
		v.pos += found
		if v.line(); bytes.HasSuffix(before, []byte("SCALARS ")) {
			v.line() // its lookup table
		}
		if *into != nil {
			return
		}
		*into = v.integers(count, scalar{size: 1})
	}
}
