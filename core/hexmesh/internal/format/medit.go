package format

import (
	"context"
	"io"
)

// Medit writes linear cells, and keeps to what HexaLab reads: a reference after every row, and a final End.
func Medit(ctx context.Context, w io.Writer, m *Mesh) error {
	o := &out{ctx: ctx, w: w}
	o.printf("MeshVersionFormatted 2\nDimension\n3\nVertices\n%d\n", len(m.Points))
	for v := range o.rows(len(m.Points)) {
		o.point(m.Points[v])
		o.ints(0)
	}
	o.printf("Quadrilaterals\n%d\n", len(m.Quads))
	for i := range o.rows(len(m.Quads)) {
		o.indices(m.Quads[i][:], 1)
		o.ints(m.GroupOf[i] + 1)
	}
	o.printf("Hexahedra\n%d\n", len(m.Cells))
	for c := range o.rows(len(m.Cells)) {
		o.indices(m.Cells[c][:], 1)
		o.ints(m.body(c))
	}
	o.text("End\n")
	return o.flush()
}
