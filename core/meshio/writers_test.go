package meshio_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// file builds a file whose numbers are text, or binary if it has a byte order.
type file struct {
	data  []byte
	order binary.ByteOrder
}

func (f *file) text(format string, args ...any) { f.data = fmt.Appendf(f.data, format, args...) }

func (f *file) numbers(values ...any) {
	for _, v := range values {
		if f.order == nil {
			f.text("%s ", strings.Trim(fmt.Sprint(v), "[]"))
		} else {
			f.data = must(binary.Append(f.data, f.order, v))
		}
	}
}

func (f *file) row(values ...any) {
	if f.numbers(values...); f.order == nil {
		f.data[len(f.data)-1] = '\n'
	}
}

func (f *file) pick(text, binary string) string {
	if f.order == nil {
		return text
	}
	return binary
}

func indices[T int32 | int64](face []int, base int) (out []T) {
	for _, v := range face {
		out = append(out, T(v+base))
	}
	return out
}

func (m model) single(v int) [3]float32 {
	return [3]float32{float32(m.points[v][0]), float32(m.points[v][1]), float32(m.points[v][2])}
}

func (m model) stl() []byte { return m.binarySTL(binary.LittleEndian, "") }

func (m model) binarySTL(order binary.ByteOrder, header string) []byte {
	f := file{order: order}
	f.text("%-80s", header)
	f.row(uint32(len(m.faces)))
	for _, t := range m.faces {
		f.row([]float32{0, 0, 0})
		for _, v := range t {
			p := m.single(v)
			f.row(p[:])
		}
		f.row(uint16(0))
	}
	return f.data
}

func (m model) textSTL(number string) []byte {
	var f file
	f.text("solid part\n")
	for _, face := range m.faces {
		f.text(" facet normal 0 0 0\n  outer loop\n")
		for _, v := range face {
			f.text("   vertex"+strings.Repeat(" "+number, 3)+"\n", m.points[v][0], m.points[v][1], m.points[v][2])
		}
		f.text("  endloop\n endfacet\n")
	}
	f.text("endsolid part\n")
	return f.data
}

func (m model) obj() []byte { return m.objFrom(1) }

func (m model) objFrom(base int) []byte {
	var f file
	for _, p := range m.points {
		f.row("v", p)
	}
	for _, face := range m.faces {
		f.row("f", indices[int32](face, base))
	}
	return f.data
}

func (m model) off(order binary.ByteOrder) []byte {
	f := file{order: order}
	f.text("OFF%s\n", f.pick("", " BINARY"))
	f.row(int32(len(m.points)), int32(len(m.faces)), int32(0))
	for v := range m.points {
		f.row(m.single(v))
	}
	for _, face := range m.faces {
		if f.row(int32(len(face)), indices[int32](face, 0)); order != nil {
			f.row(int32(1), float32(0.5))
		}
	}
	return f.data
}

// ply has attributes before and after what matters, and an element that does not matter.
func (m model) ply(order binary.ByteOrder) []byte {
	f := file{order: order}
	name := map[binary.ByteOrder]string{nil: "ascii", binary.LittleEndian: "binary_little_endian", binary.BigEndian: "binary_big_endian"}
	f.text("ply\nformat %s 1.0\ncomment end_header is near\nelement camera 1\nproperty float x\n", name[order])
	f.text("element vertex %d\nproperty uchar red\nproperty double x\nproperty double y\nproperty double z\n", len(m.points))
	f.text("element face %d\nproperty list uchar int vertex_indices\nproperty list ushort float texcoord\nend_header\n", len(m.faces))
	f.row(float32(7))
	for _, p := range m.points {
		f.row(uint8('\n'), p)
	}
	for _, face := range m.faces {
		f.row(uint8(len(face)), indices[int32](face, 0), uint16(2), []float32{0.25, 0.5})
	}
	return f.data
}

// cellCodes gives, by the number of nodes, an element's type in Gmsh, VTK and binary Medit.
// Elements with 4 nodes are tetrahedra.
func cellCodes(nodes int) (gmsh, vtk, medit int32, keyword string) {
	codes := map[int][3]int32{3: {2, 5, 6}, 4: {4, 10, 8}, 5: {7, 14, 49}, 6: {6, 13, 9}, 8: {5, 12, 10}, 10: {11, 24, 30}}[nodes]
	keywords := map[int]string{3: "Triangles", 4: "Tetrahedra", 5: "Pyramids", 6: "Prisms", 8: "Hexahedra", 10: "TetrahedraP2"}
	return codes[0], codes[1], codes[2], keywords[nodes]
}

func (m model) medit() []byte {
	var f file
	f.text("MeshVersionFormatted 2\n# a comment\nDimension\n3\nVertices\n%d\n", len(m.points))
	for _, p := range m.points {
		f.row(p, 0)
	}
	_, _, _, keyword := cellCodes(len(m.faces[0]))
	f.text("Edges 1\n1 2 0\n%s\n%d\n", keyword, len(m.faces))
	for _, cell := range m.faces {
		f.row(indices[int32](cell, 1), 1)
	}
	f.text("End\n")
	return f.data
}

func (m model) binaryMedit(order binary.ByteOrder) []byte {
	f := file{order: order}
	section := func(code int32, size int) { f.row(code, int32(len(f.data)+8+size)) }
	f.row(int32(1), int32(2))
	section(3, 4)
	f.row(int32(3))
	section(13, 8) // corners
	f.row(int32(1), int32(1))
	section(4, 4+28*len(m.points))
	f.row(int32(len(m.points)))
	for _, p := range m.points {
		f.row(p, int32(0))
	}
	_, _, code, _ := cellCodes(len(m.faces[0]))
	section(code, 4+4*(len(m.faces[0])+1)*len(m.faces))
	f.row(int32(len(m.faces)))
	for _, cell := range m.faces {
		f.row(indices[int32](cell, 1), int32(0))
	}
	f.row(int32(54), int32(0))
	return f.data
}

func gmshHeader(version string, order binary.ByteOrder) *file {
	f := &file{order: order}
	if f.text("$MeshFormat\n%s %s 8\n", version, f.pick("0", "1")); order != nil {
		f.row(int32(1))
		f.text("\n")
	}
	f.text("$EndMeshFormat\n$PhysicalNames\n1\n3 1 \"$Nodes\"\n$EndPhysicalNames\n$Nodes\n")
	return f
}

// gmsh2 numbers its nodes from 11.
func (m model) gmsh2(order binary.ByteOrder) []byte {
	f := gmshHeader("2.2", order)
	f.text("%d\n", len(m.points))
	for v, p := range m.points {
		f.row(int32(v+11), p)
	}
	f.text("\n$EndNodes\n$Elements\n%d\n", len(m.faces))
	for i, cell := range m.faces {
		code, _, _, _ := cellCodes(len(cell))
		head := []int32{int32(i + 1), code, 2}
		if order != nil {
			head = []int32{code, 1, 2, int32(i + 1)}
		}
		f.row(head, []int32{1, 1}, indices[int32](cell, 11))
	}
	f.text("\n$EndElements\n")
	return f.data
}

// gmsh4 has parametric nodes.
func (m model) gmsh4(order binary.ByteOrder) []byte {
	f := gmshHeader("4.1", order)
	points, cells := int64(len(m.points)), int64(len(m.faces))
	f.row([]int64{1, points, 1, points})
	f.row([]int32{2, 1, 1}, points)
	for v := range points {
		f.row(v + 1)
	}
	for _, p := range m.points {
		f.row(p, 0.5, 0.5)
	}
	f.text("\n$EndNodes\n$Elements\n")
	code, _, _, _ := cellCodes(len(m.faces[0]))
	f.row([]int64{2, cells + 1, 1, cells + 1})
	f.row([]int32{0, 1, 15}, []int64{1, cells + 1, 1})
	f.row([]int32{3, 1, code}, cells)
	for i, cell := range m.faces {
		f.row(int64(i+1), indices[int64](cell, 1))
	}
	f.text("\n$EndElements\n")
	return f.data
}

// vtk writes an unstructured grid, or polygonal data, in version 4.2 or 5.1.
func (m model) vtk(order binary.ByteOrder, version string, grid bool) []byte {
	f := file{order: order}
	dataset, keyword := "POLYDATA", "POLYGONS"
	if grid {
		dataset, keyword = "UNSTRUCTURED_GRID", "CELLS"
	}
	f.text("# vtk DataFile Version %s\nASCII POINTS\n%s\nDATASET %s\n", version, f.pick("ASCII", "BINARY"), dataset)
	f.text("FIELD FieldData 1\nTIME 1 1 double\n")
	f.row(0.5)
	f.text("\nPOINTS %d double\n", len(m.points))
	for _, p := range m.points {
		f.numbers(p)
	}
	f.text("\nMETADATA\nINFORMATION 1\nNAME L2_NORM_RANGE LOCATION vtkDataArray\nDATA 2 0 3\n\n")
	all := slices.Concat(m.faces...)
	if version == "5.1" {
		f.text("%s %d %d\nOFFSETS vtktypeint64\n", keyword, len(m.faces)+1, len(all))
		for i := range len(m.faces) + 1 {
			f.row(int64(i * len(m.faces[0])))
		}
		f.text("\nCONNECTIVITY vtktypeint64\n")
		f.row(indices[int64](all, 0))
	} else {
		f.text("%s %d %d\n", keyword, len(m.faces), len(all)+len(m.faces))
		for _, cell := range m.faces {
			f.row(int32(len(cell)), indices[int32](cell, 0))
		}
	}
	if _, code, _, _ := cellCodes(len(m.faces[0])); grid {
		f.text("\nCELL_TYPES %d\n", len(m.faces))
		f.row(slices.Repeat([]int32{code}, len(m.faces)))
	}
	f.text("\nCELL_DATA %d\n", len(m.faces))
	return f.data
}

func (m model) object3MF(attributes string) string {
	var f file
	f.text("<object %s><mesh><vertices>\n", attributes)
	for _, p := range m.points {
		f.text("<vertex x=\"%v\" y=\"%v\" z=\"%v\"/>\n", p[0], p[1], p[2])
	}
	f.text("</vertices><triangles>\n")
	for _, t := range m.faces {
		f.text("<triangle v1=\"%d\" v2=\"%d\" v3=\"%d\" pid=\"1\"/>\n", t[0], t[1], t[2])
	}
	return string(f.data) + "</triangles></mesh></object>\n"
}

func model3MF(unit, resources, build string) string {
	return fmt.Sprintf(`<?xml version="1.0" encoding="UTF-8"?><model unit="%s" xmlns:p="production">
<resources>%s</resources><build>%s</build></model>`, unit, resources, build)
}

func (m model) threeMF() []byte {
	return zipped(zip.Deflate, map[string]string{"3D/3dmodel.model": model3MF("millimeter", m.object3MF(`id="1"`), `<item objectid="1"/>`)})
}

func zipped(method uint16, parts map[string]string) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		must(io.WriteString(must(w.CreateHeader(&zip.FileHeader{Name: name, Method: method})), parts[name]))
	}
	return must(&out, w.Close()).Bytes()
}

func gzipped(data []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	must(w.Write(data))
	return must(&out, w.Close()).Bytes()
}

func encoded(e encoding.Encoding, text []byte) []byte { return must(e.NewEncoder().Bytes(text)) }

// edited replaces each old text, which must occur, by the new one that follows it.
func edited(data []byte, pairs ...string) []byte {
	for pair := range slices.Chunk(pairs, 2) {
		if !bytes.Contains(data, []byte(pair[0])) {
			panic("the file has no " + pair[0])
		}
		data = bytes.ReplaceAll(data, []byte(pair[0]), []byte(pair[1]))
	}
	return data
}
