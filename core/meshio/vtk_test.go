package meshio_test

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"loopcube/core/mesh"
	"loopcube/core/meshio"
)

func textArray(name string, values ...int) string {
	return fmt.Sprintf(`<DataArray Name=%q>%s</DataArray>`, name, strings.Trim(fmt.Sprint(values), "[]"))
}

// polyhedronPiece is a piece of a .vtu file with one cell, in the form of VTK 9.4 or in the older one.
func (m model) polyhedronPiece(since94 bool) string {
	stream, ends, numbers := []int{len(m.faces)}, []int(nil), []int(nil)
	for i, face := range m.faces {
		stream = append(append(stream, len(face)), face...)
		ends, numbers = append(ends, len(slices.Concat(m.faces[:i+1]...))), append(numbers, i)
	}
	faces := textArray("faces", stream...) + textArray("faceoffsets", len(stream))
	if since94 {
		faces = textArray("face_connectivity", slices.Concat(m.faces...)...) + textArray("face_offsets", ends...) +
			textArray("polyhedron_to_faces", numbers...) + textArray("polyhedron_offsets", len(numbers))
	}
	return fmt.Sprintf("<Piece><Points><DataArray>%s</DataArray></Points><Cells>%s</Cells></Piece>",
		strings.NewReplacer("[", "", "]", "").Replace(fmt.Sprint(m.points)), textArray("connectivity", 0)+textArray("offsets", 1)+textArray("types", 42)+faces)
}

func vtu(pieces ...string) []byte {
	return []byte(`<VTKFile type="UnstructuredGrid"><UnstructuredGrid>` + strings.Join(pieces, "") + "</UnstructuredGrid></VTKFile>")
}

// concaveCell is the L as one polyhedron. A fan from its first corner would leave it.
func concaveCell() model {
	return extrude([2]float64{2, 0}, [2]float64{2, 1}, [2]float64{1, 1}, [2]float64{1, 2}, [2]float64{0, 2}, [2]float64{0, 0})
}

func TestPolyhedra(t *testing.T) {
	above := concaveCell().moved(1, mesh.Vec{0, 0, 1})
	box := string(vtkXML(xmlStyle{format: "ascii"}, false, model{
		[]mesh.Vec{{2, 0, 0}, {3, 0, 0}, {3, 1, 0}, {2, 1, 0}, {2, 0, 1}, {3, 0, 1}, {3, 1, 1}, {2, 1, 1}}, [][]int{{0, 1, 2, 3, 4, 5, 6, 7}}}))
	box = box[strings.Index(box, "<Piece"):strings.Index(box, "</UnstructuredGrid")]
	for _, since94 := range []bool{false, true} {
		cell := concaveCell().polyhedronPiece(since94)
		for name, c := range map[string]struct {
			data []byte
			want solid
		}{
			"concave":        {vtu(cell), ellSolid()},
			"any winding":    {vtu(concaveCell().reversed(3).polyhedronPiece(since94)), ellSolid()},
			"two pieces":     {vtu(cell, above.polyhedronPiece(since94)), solid{0, 22, 6}},
			"beside a brick": {vtu(cell, box), solid{0, 18, 4}},
		} {
			t.Run(fmt.Sprint(name, since94), func(t *testing.T) {
				got, repairs := read(t, c.data, "a.vtu", meshio.Options{})
				c.want.check(t, got, 1e-12)
				checkRepairs(t, repairs, "")
			})
		}
	}
	refused(t, edited(vtu(concaveCell().polyhedronPiece(true)), `to_faces">0`, `to_faces">8`), "a.vtu", meshio.Options{}, "polyhedra")
}

func TestVTKFacesFromCellData(t *testing.T) {
	m := cube()
	var numbers []int
	for _, face := range m.faces {
		numbers = append(numbers, 7*m.side(face))
	}
	xml := func(array string) []byte {
		return edited(vtkXML(xmlStyle{format: "ascii"}, true, m), "</Piece>", "<CellData>"+array+"</CellData></Piece>")
	}
	legacy := func(order binary.ByteOrder, heading string) []byte {
		f := file{data: append(m.vtk(order, "4.2", false), heading...), order: order}
		f.row(indices[int32](numbers, 0))
		return f.data
	}
	const both = "ref0=5 ref7=1"
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"XML":          {xml(textArray("ModelFaceID", numbers...)), both},
		"scalars":      {legacy(nil, "SCALARS CellEntityIds int 1\nLOOKUP_TABLE default\n"), both},
		"binary field": {legacy(binary.BigEndian, "FIELD FieldData 1\nModelFaceID 1 12 int\n"), both},
		"results":      {xml(textArray("Pressure", numbers...)), ""},
		"one number":   {xml(textArray("ModelFaceID", make([]int, len(numbers))...)), ""},
		"too short":    {xml(textArray("ModelFaceID", 1, 2)), ""},
	} {
		if got := namedAreas(opened(t, c.data, meshio.Options{})); got != c.want {
			t.Errorf("%s: faces %q, want %q", name, got, c.want)
		}
	}
}

// The bytes alone are within the limit; as numbers they take eight times as much.
func TestVTKBudgetCountsWhatBytesBecome(t *testing.T) {
	const size = 6 << 20
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	must(w.Write(make([]byte, size)))
	must(0, w.Close())
	header := must(binary.Append(nil, binary.LittleEndian, []int32{1, size, 0, int32(packed.Len())}))
	data := edited(vtu(`<Piece><Cells><DataArray Name="offsets" type="UInt8" format="binary">`+
		base64.StdEncoding.EncodeToString(append(header, packed.Bytes()...))+"</DataArray></Cells></Piece>"),
		"<VTKFile", `<VTKFile compressor="vtkZLibDataCompressor"`)
	checkLean(t, "the array", func() { refused(t, data, "a.vtu", meshio.Options{}, "limit") })
}
