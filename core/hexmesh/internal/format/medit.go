package format

import (
	"context"
	"io"
)

// Medit writes linear cells, and keeps to what HexaLab reads: a reference after every row, and a final End.
func Medit(ctx context.Context, w io.Writer, m *Mesh) error {
	o := &out{ctx: ctx, w: w}
	o.printf("MeshVersionFormatted 2\nDimension\n3\nVertices\n%d\n", len(m.Points))
	o.rows(len(m.Points), func(o *out, v int) {
		o.point(m.Points[v])
		o.ints(0)
	})
	o.printf("Quadrilaterals\n%d\n", len(m.Quads))
	o.rows(len(m.Quads), func(o *out, i int) {
		o.indices(m.Quads[i][:], 1)
		o.ints(m.GroupOf[i] + 1)
	})
	o.printf("Hexahedra\n%d\n", len(m.Cells))
	o.rows(len(m.Cells), func(o *out, c int) {
		o.indices(m.Cells[c][:], 1)
		o.ints(m.body(c))
	})
	o.text("End\n")
	return o.flush()
}
