package meshio_test

import (
	"archive/zip"
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"loopcube/core/mesh"
	"loopcube/core/meshio"
)

func hexes() model { return cells([]int{0, 1, 2, 3, 4, 5, 6, 7}) }

// withFaces puts a surface's triangles before the cells of a Medit file with the same points.
func withFaces(volume model, faces [][]int) []byte {
	var f file
	f.text("Triangles %d\n", len(faces))
	for _, face := range faces {
		f.row(indices[int32](face, 1), 0)
	}
	return edited(volume.medit(), "Edges", string(f.data)+"Edges")
}

// ellFaces are the triangles of the L, on the points of cells.
func ellFaces() (faces [][]int) {
	for _, face := range ell().faces {
		for k, v := range face {
			face[k] = slices.Index(cells().points, ell().points[v])
		}
		faces = append(faces, face)
	}
	return faces
}

func TestLostCellsAreNoticed(t *testing.T) {
	two := hexes().holed(2)
	checkSamples(t, map[string]sample{
		"whole.mesh":       {withFaces(hexes(), ellFaces()), ""},
		"lost.mesh":        {withFaces(two, ellFaces()), "do not fill"},
		"with a fin.mesh":  {withFaces(hexes(), [][]int{{0, 1, 17}}), "left out 1 face"},
		"P2 prisms.mesh":   {rewritten(edited(cells([]int{0, 1, 2, 4, 5, 6}, []int{0, 3, 2, 4, 7, 6}).medit(), "Prisms", "PrismsP2"), `(?m)^((\d+ ){6})1$`, "${1}"+strings.Repeat("1 ", 13)), ""},
		"no P3 cells.mesh": {edited(hexes().medit(), "Edges", "TetrahedraP3 0\nEdges"), ""},
	})
	refused(t, withFaces(two, append(ellFaces(), []int{3, 4, 13}, []int{3, 13, 12})), "a.mesh", meshio.Options{}, "cells do not fill")
	refused(t, edited(hexes().medit(), "Edges", "TetrahedraP3 1\n"+strings.Repeat("1 ", 21)+"\nEdges"), "a.mesh", meshio.Options{}, "TetrahedraP3")
	refused(t, []byte("(0 \"grid\")\n(2 3)\n(12 (0 1 b5 0))\nf 1 2 3\n"), "a.msh", meshio.Options{}, "Fluent")
}

// An inverted cell is the mesh's fault, not the surface's.
func TestInvertedCellsReportNoWindings(t *testing.T) {
	m := tets()
	m.points[13] = mesh.Vec{0.9, 1.1, -0.05}
	_, repairs := read(t, m.medit(), "a.mesh", meshio.Options{})
	checkRepairs(t, repairs, "")
}

func TestSeamsAreClosed(t *testing.T) {
	checkSamples(t, map[string]sample{
		"own nodes.vtk": {hexes().unwelded().vtk(nil, "4.2", true), "across 2 sides"},
		"own nodes.msh": {tets().unwelded().gmsh4(nil), "joined cells"},
	})
	// Rings of 12 cells: with a bore, down to the axis, and with a layer far thinner than the seam's tolerance.
	for genus, radii := range map[int][][]float64{0: {{0, 1}}, 1: {{1, 2}, {1, 1 + 1e-8, 2}}} {
		for _, radii := range radii {
			var f file
			f.text("# vtk DataFile Version 5.1\n\nASCII\nDATASET STRUCTURED_GRID\nEXTENT 1 13 -1 %d 0 1\nPOINTS %d double\n", len(radii)-2, 26*len(radii))
			for i := range 26 * len(radii) {
				s, c := math.Sincos(float64(i%13) * math.Pi / 6)
				f.row(c*radii[i/13%len(radii)], s*radii[i/13%len(radii)], i/13/len(radii))
			}
			m, _ := read(t, f.data, "ring.vtk", meshio.Options{})
			if want := 3 * (math.Pow(slices.Max(radii), 2) - radii[0]); m.Genus() != genus || !near(m.Volume(), want, 1e-9) {
				t.Errorf("radii %v: genus %d, volume %g", radii, m.Genus(), m.Volume())
			}
		}
	}
}

func TestHiddenCellsAreLeftOut(t *testing.T) {
	var f file
	f.text("# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_GRID\nDIMENSIONS 3 3 2\nPOINTS 18 float\n")
	for _, p := range cells().points[:18] {
		f.row(p)
	}
	samples := map[string]sample{}
	for name, data := range map[string]string{
		"cell":     "POINT_DATA 18\nCELL_DATA 4\nFIELD FieldData 1\nvtkGhostType 1 4 unsigned_char\n0 0 2 32\n",
		"point":    "CELL_DATA 4\nPOINT_DATA 18\nSCALARS vtkGhostType unsigned_char\nLOOKUP_TABLE default\n1 " + strings.Repeat("0 ", 16) + "2\n",
		"blanking": "BLANKING 18 unsigned_char\n" + strings.Repeat("1 ", 17) + "0\n",
	} {
		samples[name] = sample{slices.Concat(f.data, []byte(data)), "left out 1 cell"}
	}
	checkSamples(t, samples)
}

func TestWhatFormatsSayToSkip(t *testing.T) {
	field := func(order binary.ByteOrder, arrays string) sample {
		data := tets().vtk(order, "4.2", true)
		at := bytes.Index(data, []byte("UNSTRUCTURED_GRID")) + len("UNSTRUCTURED_GRID")
		return sample{slices.Concat(data[:at], []byte("\nFIELD f 4\n"+arrays+
			"\nMETADATA\nCOMPONENT_NAMES\n\nPOINTS\n\nv 1 1 variant\n13 POINTS\nNULL_ARRAY\n"), data[at:]), ""}
	}
	object, item := ell().object3MF(`id="1" xmlns:x="urn:x" x:type="support"`), `<item objectid="1"/>`
	view := "$NodeData\n1\n\"$Nodes\"\n$EndNodeData\n"
	checkSamples(t, map[string]sample{
		"text field":    field(nil, "s 1 3 string\n\nPOINTS%201\n#\nb 2 1 bit\n1 0"),
		"binary field":  field(binary.BigEndian, "s 1 2 string\n\xc1\n\x80\x41"+strings.Repeat("POINTS\n", 9)+"ab\nb 2 5 bit\n\n\n"),
		"appended view": {slices.Concat(tets().gmsh4(binary.LittleEndian), []byte("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"+view)), ""},
		"repeated mesh": {slices.Concat(tets().gmsh2(binary.LittleEndian), []byte(view), tets().gmsh2(nil), []byte(view)), ""},
		"foreign XML":   {packed3MF(object+`<x:a xmlns:x="urn:x"><object id="1"/><x:item/></x:a><item xmlns="urn:y"/>`, item), ""},
	})
}

func Test3MFThatChangesShapeIsRefused(t *testing.T) {
	const beams = `xmlns:b="http://schemas.microsoft.com/3dmanufacturing/beamlattice/2017/02"`
	root := func(attributes, extra string) string {
		return strings.Replace(model3MF("", ell().plus(cube().moved(9, mesh.Vec{})).object3MF(`id="1"`)+extra, `<item objectid="1"/>`), "<model", "<model "+attributes, 1)
	}
	packed := func(model, name, settings string) []byte {
		return zipped(zip.Store, map[string]string{"3D/3dmodel.model": model, "Metadata/" + name + ".config": settings})
	}
	prusa := func(kind string) []byte {
		return packed(root(`requiredextensions="p"`, ""), "Slic3r_PE_model",
			`<config><object id="1"><volume firstid="28" lastid="39"><metadata key="volume_type" value="`+kind+`"/></volume></object></config>`)
	}
	checkSamples(t, map[string]sample{"modifier": {prusa("ParameterModifier"), "left out supports"}})
	for want, data := range map[string][]byte{
		"negative volume": prusa("NegativeVolume"),
		"negative":        packed(root("", ""), "model_settings", `<config><object id="1"><part id="2" subtype="negative_part"/></object></config>`),
		"beam lattice":    packed(root(beams, "<b:beamlattice/>"), "other", ""),
		`"urn:new"`:       packed(root(`xmlns:n="urn:new" requiredextensions="n"`, ""), "other", ""),
	} {
		refused(t, data, "a.3mf", meshio.Options{}, want)
	}
}

// xmlStyle is one of the ways in which VTK writes its XML files.
type xmlStyle struct {
	format, compressor string // the format is ascii, binary, appended or raw
	wide               bool   // big-endian, with 64-bit headers
}

// block encodes an array with its header, in two pieces.
func (s xmlStyle) block(data []byte, order binary.ByteOrder) (header, body []byte) {
	const size = 64
	sizes := []int{len(data)}
	if body = data; s.compressor != "" {
		sizes, body = []int{(len(data) + size - 1) / size, size, len(data) % size}, nil
		for chunk := range slices.Chunk(data, size) {
			var out bytes.Buffer
			w := zlib.NewWriter(&out)
			must(w.Write(chunk))
			sizes, body = append(sizes, must(&out, w.Close()).Len()), append(body, out.Bytes()...)
		}
	}
	f := file{order: order}
	if s.wide {
		f.numbers(indices[int64](sizes, 0))
	} else {
		f.numbers(indices[int32](sizes, 0))
	}
	return f.data, body
}

// vtkXML writes each model as a piece, of polygons or else of cells.
func vtkXML(s xmlStyle, polygons bool, pieces ...model) []byte {
	var out file
	var appended []byte
	order, attributes := binary.ByteOrder(binary.LittleEndian), `byte_order="LittleEndian"`
	if s.wide {
		order, attributes = binary.BigEndian, `byte_order="BigEndian" header_type="UInt64"`
	}
	array := func(name, kind string, values ...any) {
		f := file{order: order}
		if s.format == "ascii" {
			f.order = nil
		}
		f.numbers(values...)
		header, body := s.block(f.data, order)
		text := base64.StdEncoding.EncodeToString(header) + base64.StdEncoding.EncodeToString(body)
		out.text(`<DataArray Name=%q type=%q format=%q offset="%d">`, name, kind, strings.Replace(s.format, "raw", "appended", 1), len(appended))
		switch s.format {
		case "ascii":
			out.text("%s<InformationKey><Value>1</Value></InformationKey>", f.data)
		case "binary":
			out.text("\n%s\n", text)
		case "raw":
			appended = slices.Concat(appended, header, body)
		default:
			appended = append(appended, text...)
		}
		out.text("</DataArray>\n")
	}
	kind, list := "UnstructuredGrid", "Cells"
	if polygons {
		kind, list = "PolyData", "Polys"
	}
	out.text("<?xml version=\"1.0\"?>\n<VTKFile type=%q compressor=%q %s><%[1]s>", kind, s.compressor, attributes)
	for _, m := range pieces {
		var points []any
		for _, p := range m.points {
			points = append(points, p)
		}
		var ends, types []int
		for i, face := range m.faces {
			_, code, _, _ := cellCodes(len(face))
			ends, types = append(ends, len(slices.Concat(m.faces[:i+1]...))), append(types, int(code))
		}
		out.text("<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\"><Points>", len(m.points), len(m.faces))
		array("", "Float64", points...)
		out.text("</Points><%s>", list)
		array("connectivity", "Int64", indices[int64](slices.Concat(m.faces...), 0))
		array("offsets", "Int32", indices[int32](ends, 0))
		array("types", "Int32", indices[int32](types, 0))
		out.text("</%s></Piece>", list)
	}
	if out.text("</%s>\n", kind); appended != nil {
		out.text("<AppendedData encoding=%q>\n _%s\n</AppendedData>", strings.Replace(s.format, "appended", "base64", 1), appended)
	}
	return append(out.data, "</VTKFile>\n"...)
}

func xmlFiles() map[string][]byte {
	files := map[string][]byte{}
	for _, format := range []string{"ascii", "binary", "appended", "raw"} {
		for _, s := range []xmlStyle{{format, "", false}, {format, "", true}, {format, "vtkZLibDataCompressor", false}} {
			files[fmt.Sprint(s, ".vtu")], files[fmt.Sprint(s, ".vtp")] = vtkXML(s, false, hexes()), vtkXML(s, true, ell().quads())
		}
	}
	return files
}

func TestVTKXML(t *testing.T) {
	ascii := xmlStyle{format: "ascii"}
	samples := map[string]sample{"pieces.vtu": {vtkXML(ascii, false, hexes().holed(0), hexes().holed(1, 2)), ""}}
	for name, data := range xmlFiles() {
		samples[name] = sample{data, ""}
		for n := 0; n < len(data); n += 13 {
			if m, _, err := meshio.Read(data[:n], name, meshio.Options{}); err == nil && !near(m.Volume(), 3, 1e-9) {
				t.Errorf("%s, cut after %d bytes, has volume %g", name, n, m.Volume())
			}
		}
	}
	checkSamples(t, samples)
	refused(t, vtkXML(xmlStyle{"binary", "vtkOtherCompressor", false}, false, hexes()), "a.vtu", meshio.Options{}, "zlib")
	refused(t, edited(vtkXML(ascii, false, hexes()), "UnstructuredGrid", "ImageData"), "a.vti", meshio.Options{}, "ParaView")
}
