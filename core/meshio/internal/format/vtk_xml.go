package format

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"loopcube/core/mesh"
)

// vtkFile is VTK's XML format: .vtu, .vtp and .vts. Arrays are decoded only when they are asked for.
type vtkFile struct {
	Type       string     `xml:"type,attr"`
	ByteOrder  string     `xml:"byte_order,attr"`
	HeaderType string     `xml:"header_type,attr"`
	Compressor string     `xml:"compressor,attr"`
	Cells      []xmlPiece `xml:"UnstructuredGrid>Piece"`
	Polygons   []xmlPiece `xml:"PolyData>Piece"`
	Grids      []xmlPiece `xml:"StructuredGrid>Piece"`

	order    binary.ByteOrder
	appended []byte // from its first byte to the end of the file
	raw      bool   // the appended data is not base64
	budget   int64  // bytes of memory that the arrays may still take
	p        *parser
}

type xmlPiece struct {
	NumberOfPoints int       `xml:",attr"`
	NumberOfCells  int       `xml:",attr"`
	Extent         string    `xml:",attr"`
	Points         xmlArrays `xml:"Points>DataArray"`
	Cells          xmlArrays `xml:"Cells>DataArray"`
	Verts          xmlArrays `xml:"Verts>DataArray"`
	Lines          xmlArrays `xml:"Lines>DataArray"`
	Polys          xmlArrays `xml:"Polys>DataArray"`
	Strips         xmlArrays `xml:"Strips>DataArray"`
	PointData      xmlArrays `xml:"PointData>DataArray"`
	CellData       xmlArrays `xml:"CellData>DataArray"`
}

type xmlArrays []xmlArray

func (arrays xmlArrays) index(name string) int {
	return slices.IndexFunc(arrays, func(a xmlArray) bool { return a.Name == name })
}

type xmlArray struct {
	Name       string `xml:",attr"`
	Type       string `xml:"type,attr"`
	Format     string `xml:"format,attr"`
	Offset     string `xml:"offset,attr"`
	Components int    `xml:"NumberOfComponents,attr"`
	Text       []byte `xml:",chardata"`
}

func isVTKXML(text []byte) bool {
	head := bytes.TrimSpace(text[:min(len(text), 4096)])
	return starts(head, "<") && bytes.Contains(head, []byte("<VTKFile"))
}

func readVTKXML(p *parser) {
	f := &vtkFile{p: p, order: binary.LittleEndian, budget: unpackLimit(len(p.data))}
	if err := f.parse(p.data); err != nil {
		p.stop(err)
		return
	}
	if !slices.Contains([]string{"UnstructuredGrid", "PolyData", "StructuredGrid"}, f.Type) {
		p.stop(fmt.Errorf("a VTK %.40q has no surface of its own; save one in ParaView with Extract Surface, as .vtp", f.Type))
	}
	pieces := slices.Concat(f.Cells, f.Polygons, f.Grids)
	for _, piece := range pieces {
		f.readPiece(piece)
	}
	p.inPieces = len(pieces) > 1
	p.dropLoneGroup()
}

// parse reads the XML. Appended data is no XML, so the document is closed before it.
func (f *vtkFile) parse(data []byte) error {
	var document io.Reader = bytes.NewReader(data)
	if head, rest, found := bytes.Cut(data, []byte("<AppendedData")); found {
		tag, appended, _ := bytes.Cut(rest, []byte("_"))
		f.appended, f.raw = appended, bytes.Contains(tag, []byte("raw"))
		document = io.MultiReader(bytes.NewReader(head), strings.NewReader("</VTKFile>"))
	}
	d := xml.NewDecoder(utf8Only(document))
	d.Strict, d.CharsetReader = false, sameCharset
	err := d.Decode(f)
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok && strings.Contains(syntax.Msg, "EOF") {
		return truncated("its XML ends at line %d", syntax.Line)
	}
	if err != nil {
		return fmt.Errorf("%w; export the mesh again", err)
	}
	if f.ByteOrder == "BigEndian" {
		f.order = binary.BigEndian
	}
	return nil
}

func (f *vtkFile) readPiece(x xmlPiece) {
	p := f.p
	piece := &vtkPiece{first: len(p.Points)}
	if len(x.Points) > 0 {
		if x.Points[0].Components == 2 {
			p.stop(errFlat)
		}
		for s, t := f.open(x.Points[0]); s.hasNumber(); p.adopt(s) {
			p.addPoint(mesh.Vec{s.real(t), s.real(t), s.real(t)})
		}
	}
	if n := len(p.Points) - piece.first; n < x.NumberOfPoints {
		p.stop(truncated("it announces %d points and holds %d", x.NumberOfPoints, n))
	}
	switch f.Type {
	case "PolyData": // in the order that cell data goes by
		piece.append(vtkVertices, f.cells(x.Verts))
		piece.append(vtkLines, f.cells(x.Lines))
		piece.append(vtkPolygon, f.cells(x.Polys))
		piece.append(vtkStrip, f.cells(x.Strips))
	case "StructuredGrid":
		s := scanner{data: []byte(x.Extent)}
		p.gridCells(piece, extentSize(s.extent()))
	default:
		piece.cells, piece.types = f.cells(x.Cells), f.integers(x.Cells, "types")
		if n := len(piece.cells); n != len(piece.types) || n < x.NumberOfCells {
			p.stop(truncated("it announces %d cells, and holds %d with %d types", x.NumberOfCells, n, len(piece.types)))
		} else if slices.Contains(piece.types, vtkPolyhedron) {
			f.readPolyhedra(piece, x.Cells)
		}
	}
	piece.cellGhosts, piece.pointGhosts = f.integers(x.CellData, ghostArray), f.integers(x.PointData, ghostArray)
	for _, name := range faceArrays() {
		if i := x.CellData.index(name); i >= 0 && piece.faceNumbers == nil && x.CellData[i].Components <= 1 {
			s, t := f.open(x.CellData[i])
			piece.faceNumbers = s.faceNumbers(len(piece.cells), t)
		}
	}
	if p.err == nil {
		p.addPiece(piece)
	}
}

func (f *vtkFile) cells(arrays xmlArrays) [][]int { return f.lists(arrays, "connectivity", "offsets") }

func (f *vtkFile) lists(arrays xmlArrays, values, ends string) [][]int {
	lists, ok := f.cut(f.integers(arrays, values), f.integers(arrays, ends))
	if !ok {
		f.p.stop(truncated("its %s do not fit its %s", ends, values))
	}
	return lists
}

// cut divides an array into lists, within the budget.
func (f *vtkFile) cut(values, ends []int) (lists [][]int, ok bool) {
	if err := f.spend(len(ends), listSize); err != nil {
		f.p.stop(err)
		return nil, false
	}
	return cut(values, ends)
}

// readPolyhedra replaces the points of each polyhedron by its faces.
func (f *vtkFile) readPolyhedra(piece *vtkPiece, arrays xmlArrays) {
	var streams [][]int
	if arrays.index("polyhedron_offsets") >= 0 {
		streams = f.sharedFaces(arrays)
	} else {
		ends := slices.DeleteFunc(f.integers(arrays, "faceoffsets"), func(end int) bool { return end < 0 })
		streams, _ = f.cut(f.integers(arrays, "faces"), ends)
	}
	for i, code := range piece.types {
		if code != vtkPolyhedron {
			continue
		}
		if len(streams) == 0 {
			f.p.stop(errors.New("the faces of its polyhedra are missing, or in a form that is not supported; " +
				"save the mesh in ParaView after Extract Surface"))
			return
		}
		piece.cells[i], streams = streams[0], streams[1:]
	}
}

// sharedFaces reads the form of VTK 9.4, in which each cell lists its faces by number, and one that is no polyhedron lists none.
func (f *vtkFile) sharedFaces(arrays xmlArrays) (streams [][]int) {
	faces := f.lists(arrays, "face_connectivity", "face_offsets")
	for _, own := range f.lists(arrays, "polyhedron_to_faces", "polyhedron_offsets") {
		if len(own) == 0 {
			continue
		}
		stream := []int{len(own)}
		for _, i := range own {
			if i < 0 || i >= len(faces) {
				return nil
			}
			if err := f.spend(1+len(faces[i]), numberSize); err != nil {
				f.p.stop(err)
				return nil
			}
			stream = append(append(stream, len(faces[i])), faces[i]...)
		}
		streams = append(streams, stream)
	}
	return streams
}

// integers returns the array of that name, or nil.
func (f *vtkFile) integers(arrays xmlArrays, name string) (values []int) {
	if i := arrays.index(name); i >= 0 {
		for s, t := f.open(arrays[i]); s.hasNumber(); f.p.adopt(s) {
			values = push(values, s.integer(t))
		}
	}
	return values
}

// open returns a scanner over the numbers of an array, and their type.
func (f *vtkFile) open(a xmlArray) (*scanner, scalar) {
	t := scalarNamed([]byte(a.Type))
	if f.p.err != nil {
		return &scanner{}, t
	}
	if a.Format != "binary" && a.Format != "appended" {
		return &scanner{data: a.Text}, t
	}
	if t.size == 0 {
		f.p.stop(fmt.Errorf("the data type %.40q is not supported; save the file as ASCII", a.Type))
		return &scanner{}, t
	}
	data, err := f.decode(a, t)
	if err != nil {
		f.p.stop(err)
		data = nil
	}
	return &scanner{data: data, order: f.order}, t
}

func (s *scanner) hasNumber() bool { return s.pos < len(s.data) && (s.order != nil || s.peek() != nil) }

// adopt takes over the error of a scanner on a part of the file, and stops it after an own one.
func (p *parser) adopt(s *scanner) {
	if s.err != nil {
		p.stop(fmt.Errorf("in one of its arrays, %w", s.err))
	}
	if p.err != nil {
		s.stop(p.err)
	}
}
