package meshio_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
)

func textSurfaces(m model) map[string][]byte {
	return map[string][]byte{
		"text.stl": m.textSTL("%v"), "a.obj": m.obj(), "text.ply": m.ply(nil), "text.off": m.off(nil),
	}
}

func surfaces(m model) map[string][]byte {
	files := textSurfaces(m)
	for name, order := range map[string]binary.ByteOrder{"little": binary.LittleEndian, "big": binary.BigEndian} {
		files[name+".stl"], files[name+".ply"] = m.binarySTL(order, ""), m.ply(order)
	}
	files["big.off"], files["a.obj.gz"] = m.off(binary.BigEndian), gzipped(m.obj())
	return files
}

func TestCleanFilesKeepTheirTrianglesWhateverTheirName(t *testing.T) {
	want := shapes.Plate(3, 3)
	m := modelOf(want)
	files := surfaces(m)
	maps.Copy(files, volumes(m))
	files["a.3mf"], files["polygons.vtk"], files["polygons5.vtk"] = m.threeMF(), m.vtk(nil, "4.2", false), m.vtk(binary.BigEndian, "5.1", false)
	for name, data := range files {
		for _, as := range []string{name, "download", "WRONG.STL", "wrong.obj"} {
			t.Run(name+" as "+as, func(t *testing.T) {
				got, repairs := read(t, data, as, meshio.Options{})
				checkRepairs(t, repairs, "")
				solid{9, 144, 40}.check(t, got, 1e-12)
				for f, triangle := range want.Triangles {
					for k, v := range triangle {
						if p := got.Points[got.Triangles[f][k]]; p != want.Points[v] {
							t.Fatalf("corner %d of triangle %d is %v, want %v", k, f, p, want.Points[v])
						}
					}
				}
			})
		}
	}
}

func TestCoordinatesKeepFullPrecision(t *testing.T) {
	m := ell().tilted().moved(1, mesh.Vec{5e6, 5e6, 5e6})
	for name, data := range map[string][]byte{"a.obj": m.obj(), "a.ply": m.ply(nil), "a.3mf": m.threeMF(), "a.mesh": m.medit()} {
		if got, _ := read(t, data, name, meshio.Options{}); !slices.Equal(got.Points, m.points) {
			t.Errorf("%s: the points changed", name)
		}
	}
}

// spellings are the ways in which systems and people save the same text.
func spellings() map[string]func([]byte) []byte {
	replace := func(pairs ...string) func([]byte) []byte { return func(b []byte) []byte { return edited(b, pairs...) } }
	around := func(before, after string) func([]byte) []byte {
		return func(b []byte) []byte { return []byte(before + string(b) + after) }
	}
	return map[string]func([]byte) []byte{
		"CRLF": replace("\n", "\r\n"), "CR": replace("\n", "\r"), "CRCRLF": replace("\n", "\r\r\n"),
		"empty lines": replace("\n", " \n\n"), "indented": replace("\n", "\n\t "), "upper case": bytes.ToUpper,
		"byte-order mark": around("\ufeff", ""), "Ctrl-Z": around("", "\x1a"), "zeros": around("", "\x00\x00\x00"),
		"no last line end": bytes.TrimSpace, "title": around("Bracket, r\xe9vision 2\n\n", ""),
		"stray zero": func(b []byte) []byte { return bytes.Replace(b, []byte("\n"), []byte(" \x00\n"), 1) },
		"tabs":       replace(" ", "\t"), "no-break spaces": replace(" ", "\u00a0"),
		"UTF-16":      func(b []byte) []byte { return encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), b) },
		"bare UTF-16": func(b []byte) []byte { return encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), b) },
		"UTF-32":      func(b []byte) []byte { return encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), b) },
	}
}

func TestTextSpellings(t *testing.T) {
	files := textSurfaces(ell())
	files["a.mesh"], files["2.msh"], files["4.msh"], files["a.vtk"] = tets().medit(), tets().gmsh2(nil), tets().gmsh4(nil), tets().vtk(nil, "5.1", true)
	for name, data := range files {
		for spelling, change := range spellings() {
			t.Run(name+" "+spelling, func(t *testing.T) {
				m, repairs := read(t, change(data), name, meshio.Options{})
				ellSolid().check(t, m, 1e-12)
				checkRepairs(t, repairs, "")
			})
		}
	}
}

// sample is a file that must load as the L, with these words among its repairs.
type sample struct {
	data    []byte
	repairs string
}

func rewritten(data []byte, pattern, replacement string) []byte {
	return regexp.MustCompile(pattern).ReplaceAll(data, []byte(replacement))
}

func recounted(stl []byte, count uint32) []byte {
	return slices.Concat(stl[:80], binary.LittleEndian.AppendUint32(nil, count), stl[84:])
}

func stlDialects() map[string]sample {
	m := ell()
	text, shifted := m.textSTL("%e"), m.moved(1, mesh.Vec{-3, -3, -3}).textSTL("%E")
	solidHeader := m.binarySTL(binary.LittleEndian, "solid part\nfacet")
	return map[string]sample{
		"solid header.stl":        {solidHeader, ""},
		"solid header padded.stl": {append(solidHeader, "\r\n"...), "ignored 2 bytes"},
		"zero padding.stl":        {append(m.stl(), make([]byte, 564)...), "ignored 564 bytes"},
		"text padding.stl":        {append(m.stl(), strings.Repeat("endsolid part\n", 50)...), "ignored 700 bytes"},
		"padded without a name":   {append(m.stl(), 0), "ignored 1 byte"},
		"count zero.stl":          {recounted(m.stl(), 0), "read 28 triangles"},
		"count low.stl":           {recounted(m.stl(), 27), "read 28 triangles"},
		"count high.stl":          {recounted(m.stl(), 84), "read 28 triangles"},
		"solid per face.stl":      {edited(text, "endfacet\n", "endfacet\nendsolid vertex\nsolid vertex 1\n"), ""},
		"no endsolid.stl":         {edited(text, "endsolid part\n", ""), ""},
		"no solid.stl":            {edited(text, "endsolid part\n", "", "solid part\n", ""), ""},
		"one line.stl":            {edited(text, "\n", " "), ""},
		"bad normals.stl":         {edited(text, "normal 0 0 0", "normal nan -1.#IND00 1.#QNAN"), ""},
		"decimal comma.stl":       {edited(text, ".", ","), "commas"},
		"Fortran exponent.stl":    {edited(text, "e+", "D+"), ""},
		"Fortran no letter.stl":   {edited(text, "e+00", "+000"), ""},
		"fixed columns.stl":       {edited(shifted, "00 -", "00-"), ""},
		"typographic minus.stl":   {edited(shifted, "-", "\u2212"), ""},
		"negative zero.stl":       {bytes.Replace(text, []byte(" 0.0"), []byte(" -0.0"), 7), ""},
		"quads.stl":               {m.quads().textSTL("%v"), ""},
	}
}

func objDialects() map[string]sample {
	m := ell()
	vertices, faces, _ := bytes.Cut(m.obj(), []byte("f "))
	return map[string]sample{
		"quads.obj":         {m.quads().obj(), ""},
		"attributes.obj":    {append([]byte("mtllib C:\\absent\\\no f\nvt 0 0\nvn 0 0 1\nl 1 2\ns off\n"), rewritten(m.obj(), `f (\d+) (\d+) (\d+)`, "f $1/1/1 $2//1 $3/1")...), ""},
		"colours.obj":       {rewritten(m.obj(), `(v .*)`, "$1 0.5 0.5 0.5"), ""},
		"comments.obj":      {edited(m.obj(), "\n", "# v 1 2 3 \\\n"), ""},
		"relative.obj":      {m.objFrom(-len(m.points)), ""},
		"continued.obj":     {rewritten(m.obj(), `([vf] \d+) (\d+) `, "$1 \\\r\n $2\\\n"), ""},
		"faces first.obj":   {slices.Concat([]byte("f "), faces, vertices), ""},
		"from zero.obj":     {m.objFrom(0), "counted vertices from 0"},
		"float indices.obj": {rewritten(m.obj(), `(\d+)`, "$1.000e+00"), ""},
		"listed.obj":        {rewritten(m.obj(), `(\d) `, "$1, "), ""},
	}
}

func countedDialects() map[string]sample {
	m := ell()
	off, ply, packed := m.off(nil), m.ply(nil), m.ply(binary.LittleEndian)
	header, body, _ := bytes.Cut(packed, []byte("end_header\n"))
	header = slices.Concat(header, []byte("end_header\n"))
	wrapped := func(data []byte) []byte { return rewritten(data, `(\d)\n(\d)`, "$1 $2") }
	var strips file
	strips.text("%s", edited(model{m.points, nil}.ply(nil), "element face 0", "element tristrips 1", "property list ushort float texcoord\n", ""))
	strips.numbers(5 * 14)
	for _, q := range m.quads().faces {
		strips.numbers(q[1], q[2], q[0], q[3], -1)
	}
	return map[string]sample{
		"comments.off":       {edited(m.quads().off(nil), "OFF\n", "# made here\nOFF\n# by a script\n\n"), ""},
		"one-line head.off":  {edited(off, "OFF\n", "OFF "), ""},
		"glued head.off":     {edited(off, "OFF\n", "OFF"), ""},
		"no keyword.off":     {edited(off, "OFF\n", ""), ""},
		"no edge count.off":  {edited(off, "16 28 0", "16 28"), ""},
		"dimension.off":      {edited(off, "OFF\n", "nOFF\n3\n"), ""},
		"colours.off":        {edited(off, "\n", " 255 0 0 255\n", "OFF 255 0 0 255", "COFF", "28 0 255 0 0 255", "28 0"), ""},
		"wrapped.off":        {wrapped(off), ""},
		"few vertices.off":   {edited(off, "16 28", "12 28"), "read 16 vertices"},
		"many vertices.off":  {edited(off, "16 28", "17 28"), "read 16 vertices"},
		"few faces.off":      {edited(off, "16 28", "16 0"), "read 28 faces"},
		"many faces.off":     {edited(off, "16 28", "16 30"), "read 28 faces"},
		"from one.off":       {model{m.points, model{points: m.points[:1]}.plus(m).faces}.off(nil), "counted vertices from 1"},
		"few vertices.ply":   {edited(ply, "vertex 16", "vertex 15"), "read 16 vertices"},
		"many vertices.ply":  {edited(ply, "vertex 16", "vertex 20"), "read 16 vertices"},
		"few faces.ply":      {edited(ply, "face 28", "face 20"), "read 28 faces"},
		"many faces.ply":     {edited(ply, "face 28", "face 29"), "read 28 faces"},
		"few packed.ply":     {edited(packed, "face 28", "face 20"), "read 28 faces"},
		"many packed.ply":    {edited(packed, "face 28", "face 29"), "read 28 faces"},
		"padded.ply":         {append(slices.Clone(packed), make([]byte, 40)...), ""},
		"CRLF header.ply":    {slices.Concat(edited(header, "\n", "\r\n"), body), ""},
		"CR header.ply":      {slices.Concat(edited(header, "\n", "\r"), []byte("\n"), body[1:]), ""},
		"other names.ply":    {edited(packed, "vertex_indices", "vertex_index", "uchar", "uint8", "double", "float64"), ""},
		"wrapped.ply":        {wrapped(ply), ""},
		"triangle strip.ply": {strips.data, ""},
	}
}

func dialects() map[string]sample {
	all := stlDialects()
	maps.Copy(all, objDialects())
	maps.Copy(all, countedDialects())
	return all
}

func checkSamples(t *testing.T, samples map[string]sample) {
	for name, s := range samples {
		t.Run(name, func(t *testing.T) {
			m, repairs := read(t, s.data, name, meshio.Options{})
			ellSolid().check(t, m, 1e-12)
			checkRepairs(t, repairs, s.repairs)
		})
	}
}

func TestDialects(t *testing.T) { checkSamples(t, dialects()) }

func TestConcavePolygonsDoNotFold(t *testing.T) {
	// A comb, with vertices in the middle of its sides.
	outline := [][2]float64{{0, 0}, {1, 0}, {3, 0}, {5, 0}, {5, 3}, {4, 3}, {4, 1}, {3, 1}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}, {0, 1}}
	for first := range outline {
		m := extrude(slices.Concat(outline[first:], outline[:first])...)
		for _, data := range [][]byte{m.obj(), m.tilted().obj(), m.tilted().off(nil), m.tilted().ply(nil)} {
			got, repairs := read(t, data, "comb", meshio.Options{})
			solid{0, 46, 11}.check(t, got, 1e-6)
			checkRepairs(t, repairs, "")
		}
	}
}

func TestKeyholePolygons(t *testing.T) {
	m := extrude([2]float64{0, 0}, [2]float64{3, 0}, [2]float64{3, 3}, [2]float64{0, 3}).holed(4, 5).
		plus(extrude([2]float64{1, 1}, [2]float64{1, 2}, [2]float64{2, 2}, [2]float64{2, 1}).holed(4, 5)).
		with([]int{1, 3, 5, 7, 1, 9, 11, 13, 15, 9}, []int{8, 14, 12, 10, 8, 0, 6, 4, 2, 0})
	got, _ := read(t, m.tilted().obj(), "frame.obj", meshio.Options{})
	solid{1, 32, 8}.check(t, got, 1e-9)
}

func TestRefusals(t *testing.T) {
	m := ell()
	notFinite := m.mapped(func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0], p[1], math.Log(p[2])} })
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"empty.stl":        {nil, "empty"},
		"no triangles.stl": {model{}.stl(), "no triangles"},
		"cut.stl":          {m.stl()[:1354], "truncated"},
		"cut evenly.stl":   {m.stl()[:84+20*50], "truncated"},
		"cut header.stl":   {m.stl()[:82], "truncated"},
		"cut text.stl":     {m.textSTL("%v")[:1000], "truncated"},
		"cut facets.stl":   {edited(m.holed(27).textSTL("%v"), "endsolid part", ""), "truncated"},
		"cut.obj":          {append(m.holed(27).obj(), "f 1 2"...), "truncated"},
		"cut.ply":          {m.ply(binary.BigEndian)[:900], "truncated"},
		"cut text.ply":     {m.ply(nil)[:600], "truncated"},
		"cut header.ply":   {m.ply(nil)[:60], "truncated"},
		"cut.off":          {m.off(nil)[:200], "truncated"},
		"cut.3mf":          {m.threeMF()[:200], "truncated"},
		"cut.obj.gz":       {gzipped(m.obj())[:60], "truncated"},
		"nan.obj":          {append([]byte("v nan 0 0\n"), m.obj()...), "line 1:"},
		"windows nan.obj":  {append([]byte("\r\n\r\nv 0 0 1.#QNAN\r\n"), m.obj()...), "line 3:"},
		"damaged.obj":      {append([]byte("v 1.\x0025 0 0\n"), m.obj()...), "line 1:"},
		"inf.stl":          {notFinite.stl(), "triangle 1 "},
		"inf.ply":          {notFinite.ply(binary.BigEndian), "finite"},
		"short.obj":        {append([]byte("v 0 0 0\rv 1 2\r"), m.obj()...), "line 2: a vertex needs three"},
		"index.obj":        {m.with([]int{0, 1, 98}).obj(), "line 45: a face names vertex 99"},
		"relative.obj":     {m.with([]int{0, 1, -100}).obj(), "vertex -99"},
		"index.off":        {m.with([]int{0, 1, 16}).off(nil), "vertex 16"},
		"thousands.obj":    {edited(m.moved(1500, mesh.Vec{}).obj(), "1500", "1,500"), "thousands"},
		"cloud.ply":        {model{points: m.points}.ply(nil), "point cloud"},
		"nurbs.obj":        {[]byte("v 0 0 0\nsurf 0 1 0 1 1\n"), "NURBS"},
		"point.obj":        {m.moved(0, mesh.Vec{}).obj(), "area"},
		"huge.obj":         {m.moved(1e200, mesh.Vec{}).obj(), "limits"},
		"part.step":        {[]byte("ISO-10303-21;\nHEADER;\n"), "STL"},
		"step.stl":         {[]byte("ISO-10303-21;\nHEADER;\n"), "STEP"},
		"part.igs":         {[]byte("S      1\n"), "IGES"},
		"part.sldprt":      {[]byte("\x00\x01\x02"), "CAD"},
		"page.stl":         {[]byte("\n<!DOCTYPE html>"), "download"},
		"pointer.stl":      {[]byte("version https://git-lfs"), "git lfs pull"},
		"notes.txt":        {[]byte("solid advice\n"), "known format"},
	} {
		t.Run(name, func(t *testing.T) {
			if refused(t, c.data, name, meshio.Options{FillHoles: true}, c.want).defect != nil {
				t.Error("a fault of the file is no Defect")
			}
		})
	}
}

func TestHugeFilesAreRefusedUnread(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs sparse files")
	}
	for name, c := range map[string]struct {
		head []byte
		size int64
	}{
		"a.stl": {recounted(ell().stl(), 21e6), 84 + 50*21e6},
		"a.ply": {edited(ell().ply(binary.BigEndian), "face 28", "face 21000000"), 5e8},
		"a.obj": {ell().obj(), 5 << 30},
	} {
		path := filepath.Join(t.TempDir(), name)
		if err := errors.Join(os.WriteFile(path, c.head, 0o600), os.Truncate(path, c.size)); err != nil {
			t.Fatal(err)
		}
		checkLean(t, name, func() {
			if _, _, err := meshio.Load(path, meshio.Options{}); err == nil || !strings.Contains(err.Error(), "passes the limit") {
				t.Errorf("%s gave %v", name, err)
			}
		})
	}
}

func TestLoad(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "my part.STL")
	if err := os.WriteFile(path, ell().stl(), 0o600); err != nil {
		t.Fatal(err)
	}
	m, _, err := meshio.Load(path, meshio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	ellSolid().check(t, m, 0)
	if _, _, err := meshio.Load(dir, meshio.Options{}); err == nil || !strings.Contains(err.Error(), "folder") {
		t.Errorf("a folder gave %v", err)
	}
	if _, _, err := meshio.Load(path+"x", meshio.Options{}); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing file gave %v", err)
	}
}
