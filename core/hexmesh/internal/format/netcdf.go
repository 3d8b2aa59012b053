package format

import (
	"encoding/binary"
	"math"
)

// netCDF is a file in netCDF's "64-bit offset" format, without records. All its numbers are big-endian, and each
// list is padded to four bytes.
type netCDF struct {
	dimensions []dimension
	attributes []attribute
	variables  []variable
}

// ncType is the kind of a value, as the file numbers it.
type ncType int

const (
	ncChar   ncType = 2
	ncInt    ncType = 4
	ncFloat  ncType = 5
	ncDouble ncType = 6
)

func (t ncType) size() int { return map[ncType]int{ncChar: 1, ncInt: 4, ncFloat: 4, ncDouble: 8}[t] }

// dimension is the unlimited one if its length is 0.
type dimension struct {
	name   string
	length int
}

type attribute struct {
	name string
	kind ncType
	data []byte
}

func textAttribute(name, text string) attribute { return attribute{name, ncChar, []byte(text)} }

func intAttribute(name string, n int) attribute { return attribute{name, ncInt, appendBig(nil, n)} }

func floatAttribute(name string, x float32) attribute {
	return attribute{name, ncFloat, binary.BigEndian.AppendUint32(nil, math.Float32bits(x))}
}

// variable is an array. row appends all its values at one index of the first dimension.
type variable struct {
	name       string
	kind       ncType
	dimensions []int
	attributes []attribute
	row        func(data []byte, i int) []byte
}

// dimension adds one, and returns its index.
func (f *netCDF) dimension(name string, length int) int {
	f.dimensions = append(f.dimensions, dimension{name, length})
	return len(f.dimensions) - 1
}

func (f *netCDF) add(v variable) { f.variables = append(f.variables, v) }

// size returns the bytes of a variable, or of one of its records, before padding.
func (f *netCDF) size(v variable) int {
	size := v.kind.size()
	for _, d := range v.dimensions {
		size *= max(f.dimensions[d].length, 1)
	}
	return size
}

// write needs the variable with the unlimited dimension, if any, to be the last.
func (f *netCDF) write(o *out) error {
	o.buffer = f.header(len(f.header(0)))
	for _, v := range f.variables {
		o.rows(f.dimensions[v.dimensions[0]].length, func(o *out, i int) { o.buffer = v.row(o.buffer, i) })
		o.buffer = append(o.buffer, make([]byte, padding(f.size(v)))...)
	}
	return o.flush()
}

// header describes the file, whose values begin at an offset.
func (f *netCDF) header(offset int) []byte {
	const records, dimensionList, variableList = 0, 10, 11
	h := appendList(appendBig([]byte("CDF\x02"), records), dimensionList, len(f.dimensions))
	for _, d := range f.dimensions {
		h = appendBig(appendName(h, d.name), d.length)
	}
	h = appendList(appendAttributes(h, f.attributes), variableList, len(f.variables))
	for _, v := range f.variables {
		size := f.size(v) + padding(f.size(v))
		h = appendBig(appendBig(appendName(h, v.name), len(v.dimensions)), v.dimensions...)
		h = appendBig(appendAttributes(h, v.attributes), int(v.kind), size)
		h = binary.BigEndian.AppendUint64(h, uint64(offset))
		offset += size
	}
	return h
}

func appendAttributes(h []byte, attributes []attribute) []byte {
	const attributeList = 12
	h = appendList(h, attributeList, len(attributes))
	for _, a := range attributes {
		h = appendPadded(appendBig(appendName(h, a.name), int(a.kind), len(a.data)/a.kind.size()), a.data)
	}
	return h
}

// appendList begins a list. An empty one has no tag.
func appendList(h []byte, tag, n int) []byte { return appendBig(h, tag*min(n, 1), n) }

func appendName(h []byte, name string) []byte {
	return appendPadded(appendBig(h, len(name)), []byte(name))
}

func appendPadded(h, data []byte) []byte {
	return append(append(h, data...), make([]byte, padding(len(data)))...)
}

func padding(size int) int { return -size & 3 }

func appendBig(data []byte, values ...int) []byte {
	for _, v := range values {
		data = binary.BigEndian.AppendUint32(data, uint32(v))
	}
	return data
}
