package render

import (
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// buffer is a vertex array with one interleaved buffer of T.
type buffer[T Vertex | Stroke] struct {
	array, data uint32
	count       int32
}

type attribute struct {
	components int32
	kind       uint32 // integers are normalized
	offset     uintptr
}

// newBuffer lays the attributes out in the order of the shader's locations. A divisor of 1 steps
// once per instance.
func newBuffer[T Vertex | Stroke](divisor uint32, attributes []attribute) buffer[T] {
	var b buffer[T]
	var element T
	gl.GenVertexArrays(1, &b.array)
	gl.GenBuffers(1, &b.data)
	gl.BindVertexArray(b.array)
	gl.BindBuffer(gl.ARRAY_BUFFER, b.data)
	for i, a := range attributes {
		gl.EnableVertexAttribArray(uint32(i))
		gl.VertexAttribPointerWithOffset(uint32(i), a.components, a.kind, a.kind != gl.FLOAT, int32(unsafe.Sizeof(element)), a.offset)
		gl.VertexAttribDivisor(uint32(i), divisor)
	}
	return b
}

func newVertexBuffer() buffer[Vertex] {
	var v Vertex
	return newBuffer[Vertex](0, []attribute{
		{3, gl.FLOAT, unsafe.Offsetof(v.Position)},
		{3, gl.SHORT, unsafe.Offsetof(v.Normal)},
		{4, gl.UNSIGNED_BYTE, unsafe.Offsetof(v.Colour)},
		{3, gl.UNSIGNED_BYTE, unsafe.Offsetof(v.Sides)},
		{2, gl.FLOAT, unsafe.Offsetof(v.UV)},
		{1, gl.FLOAT, unsafe.Offsetof(v.Group)},
	})
}

func newStrokeBuffer() buffer[Stroke] {
	var s Stroke
	return newBuffer[Stroke](1, []attribute{
		{3, gl.FLOAT, unsafe.Offsetof(s.From)},
		{3, gl.FLOAT, unsafe.Offsetof(s.To)},
		{3, gl.FLOAT, unsafe.Offsetof(s.Normal)},
		{4, gl.UNSIGNED_BYTE, unsafe.Offsetof(s.Left)},
		{4, gl.UNSIGNED_BYTE, unsafe.Offsetof(s.Right)},
		{1, gl.FLOAT, unsafe.Offsetof(s.Width)},
	})
}

func (b *buffer[T]) upload(list []T) {
	if b.count = int32(len(list)); b.count > 0 {
		gl.BindBuffer(gl.ARRAY_BUFFER, b.data)
		gl.BufferData(gl.ARRAY_BUFFER, len(list)*int(unsafe.Sizeof(list[0])), gl.Ptr(list), gl.STATIC_DRAW)
	}
}
