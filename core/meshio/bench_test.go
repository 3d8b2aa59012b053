package meshio_test

import (
	"encoding/binary"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/meshio"
)

// BenchmarkRead reads a torus of a million triangles.
func BenchmarkRead(b *testing.B) {
	m := modelOf(shapes.Torus(1000, 500, 0.4))
	for _, c := range []struct {
		name string
		data func() []byte
	}{
		{"binary.stl", m.stl},
		{"text.stl", func() []byte { return m.textSTL("%e") }},
		{"binary.ply", func() []byte { return m.ply(binary.LittleEndian) }},
		{"clean.obj", m.obj},
		{"clean.3mf", m.threeMF},
		{"holed.stl", func() []byte { return m.holed(7).stl() }},
		{"unwelded.stl", func() []byte { return m.unwelded().shaken(1e-6).stl() }},
	} {
		b.Run(c.name, func(b *testing.B) {
			data := c.data()
			b.ReportAllocs()
			for b.Loop() {
				if _, _, err := meshio.Read(data, c.name, meshio.Options{FillHoles: true}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
