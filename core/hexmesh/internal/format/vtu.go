package format

import (
	"context"
	"encoding/binary"
	"io"
)

// vtuArray is a DataArray, of so many rows and bytes.
type vtuArray struct {
	attributes  string
	rows, bytes int
	row         func(o *out, i int)
}

// vtuFile writes text arrays in place, and keeps binary ones for the end of the file.
type vtuFile struct {
	*out
	appended []vtuArray
	offset   int
}

// VTU writes the hexahedra, then the quads. The cell array "tag" is 0 on the hexahedra, and "body" on the quads.
// The field data has an array for each name, which holds its number.
func VTU(ctx context.Context, w io.Writer, m *Mesh, binary bool) error {
	quadNodes, err := m.quadNodes()
	if err != nil {
		return err
	}
	f := vtuFile{out: &out{ctx: ctx, w: w, binary: binary}}
	version := `version="0.1"`
	if binary {
		version = `version="1.0" header_type="UInt64"`
	}
	f.printf("<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" %s byte_order=\"LittleEndian\">\n<UnstructuredGrid>\n", version)
	f.names(m)
	cells, all := len(m.Cells), len(m.Cells)+len(m.Quads)
	f.printf("<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n<Points>\n", len(m.Points), all)
	f.array(vtuArray{`type="Float64" NumberOfComponents="3"`, len(m.Points), 24 * len(m.Points), func(o *out, v int) { o.point(m.Points[v]) }})
	f.text("</Points>\n<Cells>\n")
	perCell, perQuad := m.Order(), pick(m, 4, 8, 9)
	offset := func(n int) int { return perCell*min(n, cells) + perQuad*max(n-cells, 0) }
	f.array(vtuArray{`type="Int32" Name="connectivity"`, all, 4 * offset(all), func(o *out, i int) {
		if i < cells {
			o.nodes = m.AppendCell(o.nodes[:0], i)
		} else {
			o.nodes = quadNodes(o.nodes[:0], i-cells)
		}
		o.indices(o.nodes, 0)
	}})
	f.array(vtuArray{`type="Int32" Name="offsets"`, all, 4 * all, func(o *out, i int) { o.ints(int32(offset(i + 1))) }})
	kinds := [2]byte{pick[byte](m, 12, 25, 29), pick[byte](m, 9, 23, 28)}
	f.array(vtuArray{`type="UInt8" Name="types"`, all, all, func(o *out, i int) { o.byte(kinds[min(i/max(cells, 1), 1)]) }})
	f.text("</Cells>\n")
	f.cellData(m)
	f.text("</Piece>\n</UnstructuredGrid>\n")
	f.appendix()
	f.text("</VTKFile>\n")
	return f.flush()
}

func (f *vtuFile) names(m *Mesh) {
	if !m.Named && m.Bodies == nil {
		return
	}
	const field = "<DataArray type=\"Int32\" Name=\"%s\" NumberOfTuples=\"1\" format=\"ascii\">%d</DataArray>\n"
	groups, bodies := m.names(QuotedNames)
	f.text("<FieldData>\n")
	if m.Named {
		for _, g := range m.usedGroups() {
			f.printf(field, groups[g], g+1)
		}
	}
	for b, name := range bodies {
		f.printf(field, name, b+1)
	}
	f.text("</FieldData>\n")
}

func (f *vtuFile) cellData(m *Mesh) {
	cells, all := len(m.Cells), len(m.Cells)+len(m.Quads)
	f.text("<CellData Scalars=\"tag\">\n")
	f.array(vtuArray{`type="Int32" Name="tag"`, all, 4 * all, func(o *out, i int) {
		if i < cells {
			o.ints(0)
		} else {
			o.ints(m.GroupOf[i-cells] + 1)
		}
	}})
	if m.Bodies != nil {
		f.array(vtuArray{`type="Int32" Name="body"`, all, 4 * all, func(o *out, i int) {
			if i < cells {
				o.ints(m.body(i))
			} else {
				o.ints(0)
			}
		}})
	}
	f.text("</CellData>\n")
}

func (o *out) byte(b byte) {
	if o.binary {
		o.buffer = append(o.buffer, b)
	} else {
		o.ints(int32(b))
	}
}

func (f *vtuFile) array(a vtuArray) {
	if f.binary {
		f.printf("<DataArray %s format=\"appended\" offset=\"%d\"/>\n", a.attributes, f.offset)
		f.appended, f.offset = append(f.appended, a), f.offset+8+a.bytes
		return
	}
	f.printf("<DataArray %s format=\"ascii\">\n", a.attributes)
	f.rows(a.rows, a.row)
	f.text("</DataArray>\n")
}

func (f *vtuFile) appendix() {
	if !f.binary {
		return
	}
	f.text("<AppendedData encoding=\"raw\">\n_")
	for _, a := range f.appended {
		f.buffer = binary.LittleEndian.AppendUint64(f.buffer, uint64(a.bytes))
		f.rows(a.rows, a.row)
	}
	f.text("\n</AppendedData>\n")
}
