package meshio_test

import (
	"archive/zip"
	"encoding/binary"
	"fmt"
	"maps"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"loopcube/core/mesh"
	"loopcube/core/meshio"
)

// cells fills the L with cells, cutting each of its cubes by a pattern over the cube's eight
// corners and its centre. Some points of the grid stay unused.
func cells(pattern ...[]int) model {
	var m model
	for i := range 18 {
		m.points = append(m.points, mesh.Vec{float64(i % 3), float64(i / 3 % 3), float64(i / 9)})
	}
	for _, o := range []int{0, 1, 3} {
		nodes := []int{o, o + 1, o + 4, o + 3, o + 9, o + 10, o + 13, o + 12, len(m.points)}
		m.points = append(m.points, m.points[o].Add(mesh.Vec{0.5, 0.5, 0.5}))
		for _, corners := range pattern {
			var cell []int
			for _, k := range corners {
				cell = append(cell, nodes[k])
			}
			m.faces = append(m.faces, cell)
		}
	}
	return m
}

// tets has cells of either handedness.
func tets() model {
	return cells([]int{0, 1, 2, 6}, []int{0, 3, 2, 6}, []int{0, 3, 7, 6}, []int{0, 4, 7, 6}, []int{0, 4, 5, 6}, []int{0, 1, 5, 6})
}

func volumes(m model) map[string][]byte {
	files := map[string][]byte{"a.mesh": m.medit(), "little.meshb": m.binaryMedit(binary.LittleEndian), "big.meshb": m.binaryMedit(binary.BigEndian)}
	for name, order := range map[string]binary.ByteOrder{"text": nil, "little": binary.LittleEndian, "big": binary.BigEndian} {
		files[name+"2.msh"], files[name+"4.msh"] = m.gmsh2(order), m.gmsh4(order)
		if order != binary.LittleEndian {
			files[name+"4.vtk"], files[name+"5.vtk"] = m.vtk(order, "4.2", true), m.vtk(order, "5.1", true)
		}
	}
	return files
}

func TestBoundaryOfVolumeMeshes(t *testing.T) {
	curved := tets()
	for i, cell := range curved.faces {
		curved.faces[i] = append(cell, 18, 18, 18, 18, 18, 18)
	}
	for shape, m := range map[string]model{
		"tetrahedra": tets(), "second order": curved, "listed twice": tets().with(tets().faces[:7]...),
		"hexahedra": cells([]int{0, 1, 2, 3, 4, 5, 6, 7}),
		"collapsed": cells([]int{0, 1, 2, 2, 4, 5, 6, 6}, []int{0, 2, 3, 3, 4, 6, 7, 7}),
		"prisms":    cells([]int{0, 1, 2, 4, 5, 6}, []int{0, 3, 2, 4, 7, 6}),
		"pyramids": cells([]int{0, 1, 2, 3, 8}, []int{4, 5, 6, 7, 8}, []int{0, 1, 5, 4, 8},
			[]int{1, 2, 6, 5, 8}, []int{2, 3, 7, 6, 8}, []int{3, 0, 4, 7, 8}),
	} {
		for name, data := range volumes(m) {
			t.Run(shape+" "+name, func(t *testing.T) {
				got, repairs := read(t, data, "volume", meshio.Options{})
				ellSolid().check(t, got, 1e-12)
				checkRepairs(t, repairs, "")
			})
		}
	}
}

func volumeDialects() map[string]sample {
	m := tets()
	medit, gmsh, vtk := m.medit(), m.gmsh2(nil), m.vtk(nil, "4.2", true)
	voxels := cells([]int{0, 1, 3, 2, 4, 5, 7, 6}).vtk(nil, "4.2", true)
	return map[string]sample{
		"inner faces.mesh":   {edited(medit, "Edges", "Triangles 1\n1 2 14 5\nEdges"), ""},
		"no references.mesh": {rewritten(medit, `(?m)^(\d+ \d+ \d+ \d+) 1$`, "$1"), ""},
		"one line.mesh":      {edited(medit, "# a comment", "", "\n", " "), ""},
		"count low.mesh":     {edited(medit, "Tetrahedra\n18", "Tetrahedra\n17"), "read 18 tetrahedra"},
		"count high.mesh":    {edited(medit, "Vertices\n21", "Vertices\n25"), "read 21 vertices"},
		"count low.msh":      {edited(gmsh, "$Elements\n18", "$Elements\n3"), "read 18 elements"},
		"version 1.msh":      {edited(rewritten(gmsh, `(?s).*\n\$Nodes`, "$$NOD"), "$Elements", "$ELM", " 4 2 1 1 ", " 4 1 1 4 "), ""},
		"count low.vtk":      {edited(vtk, "POINTS 21", "POINTS 20"), "read 21 points"},
		"no title.vtk":       {edited(vtk, "ASCII POINTS", ""), ""},
		"voxels.vtk":         {edited(voxels, "12 12 12", "11 11 11"), ""},
	}
}

func TestVolumeDialects(t *testing.T) { checkSamples(t, volumeDialects()) }

func TestStructuredGrid(t *testing.T) {
	var f file
	f.text("# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_GRID\nDIMENSIONS 3 3 2\nPOINTS 18 float\n")
	for _, p := range cells().points[:18] {
		f.row(p)
	}
	m, _ := read(t, f.data, "grid.vtk", meshio.Options{})
	solid{0, 16, 4}.check(t, m, 1e-12)
}

func TestVolumeRefusals(t *testing.T) {
	refused(t, edited(tets().medit(), "Dimension\n3", "Dimension\n2"), "a.mesh", meshio.Options{}, "two-dimensional")
	refused(t, edited(tets().gmsh2(nil), "2.2 0", "9.0 0"), "a.msh", meshio.Options{}, "version", "4.1")
	refused(t, tets().with([]int{0, 1, 2, 50}).gmsh2(nil), "a.msh", meshio.Options{}, "node 61")
	refused(t, edited(tets().vtk(nil, "4.2", true), "UNSTRUCTURED_GRID", "STRUCTURED_POINTS"), "a.vtk", meshio.Options{}, "ParaView")
}

// The boundary of half a volume mesh is closed, so nothing but the reader can notice the loss.
func TestNoTruncatedFileIsReadAsAnotherShape(t *testing.T) {
	files := volumes(tets())
	maps.Copy(files, surfaces(ell()))
	for name, data := range files {
		for n := range len(data) {
			if m, _, err := meshio.Read(data[:n], name, meshio.Options{}); err == nil && !near(m.Volume(), 3, 1e-9) {
				t.Errorf("%s, cut after %d of %d bytes, has volume %g", name, n, len(data), m.Volume())
				break
			}
		}
	}
}

func packages3MF() map[string]map[string]string {
	const root = "3D/3dmodel.model"
	plain, item := ell().object3MF(`id="1"`), `<item objectid="1"/>`
	relationship := `<Relationships><Relationship Target="/3D/My%20Part.MODEL" Type="http://schemas/3dmodel"/></Relationships>`
	return map[string]map[string]string{
		"named by relationship": {
			"_rels/.rels": relationship, "3D/my part.model": model3MF("inch", plain, item), root: model3MF("inch", cube().object3MF(`id="1"`), item),
		},
		"no build":      {root: model3MF("", plain, "")},
		"unused object": {root: model3MF("", plain+cube().object3MF(`id="2"`), item)},
		"UTF-16": {root: string(encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
			edited([]byte(model3MF("", plain, item)), "UTF-8", "UTF-16")))},
		"mirrored component": {root: model3MF("", ell().moved(0.5, mesh.Vec{}).object3MF(`id="2"`)+
			`<object id="1"><components><component objectid="2" transform="-2 0 0 0 2 0 0 0 2 5 0 0"/></components></object>`, item)},
		"production extension": {
			root:                 model3MF("millimeter", `<object id="1"><components><component p:path="/3D/Objects/a.model" objectid="1"/></components></object>`, item),
			"3D/Objects/a.model": model3MF("centimeter", ell().moved(0.1, mesh.Vec{}).object3MF(`id="1"`), ""),
		},
	}
}

func Test3MF(t *testing.T) {
	samples := map[string]sample{}
	for name, parts := range packages3MF() {
		samples[name] = sample{zipped(zip.Deflate, parts), ""}
	}
	samples["support"] = sample{packed3MF(ell().object3MF(`id="1"`)+cube().object3MF(`id="2" type="support"`),
		`<item objectid="1"/><item objectid="2"/>`), "supports"}
	checkSamples(t, samples)
}

func packed3MF(resources, build string) []byte {
	return zipped(zip.Deflate, map[string]string{"3D/3dmodel.model": model3MF("", resources, build)})
}

func Test3MFTransformsApplyFromTheInsideOut(t *testing.T) {
	m, _ := read(t, packed3MF(cube().object3MF(`id="1"`)+
		`<object id="2"><components><component objectid="1" transform="2 0 0 0 1 0 0 0 1 10 0 0"/></components></object>`,
		`<item objectid="2" transform="0 1 0 -1 0 0 0 0 1 0 0 5"/>`), "a.3mf", meshio.Options{})
	if lo, hi := mesh.Bounds(m.Points); lo != (mesh.Vec{-1, 10, 5}) || hi != (mesh.Vec{0, 12, 6}) {
		t.Errorf("the box runs from %v to %v", lo, hi)
	}
}

func Test3MFRefusals(t *testing.T) {
	object, item := cube().object3MF(`id="1"`), `<item objectid="1"/>`
	for want, data := range map[string][]byte{
		"2 separate bodies": packed3MF(object, item+`<item objectid="1" transform="1 0 0 0 1 0 0 0 1 5 0 0"/>`),
		"contains itself":   packed3MF(`<object id="1"><component objectid="1"/></object>`, item),
		`no object "7"`:     packed3MF(object, `<item objectid="7"/>`),
		"lacks its part":    packed3MF(object, `<item objectid="1" p:path="/other.model"/>`),
		`vertex "8"`:        cube().with([]int{0, 1, 8}).threeMF(),
		"unpack it":         zipped(zip.Store, map[string]string{"part.stl": string(cube().stl())}),
	} {
		refused(t, data, "a.3mf", meshio.Options{}, want)
	}
}

func TestLimitsHoldWithoutAllocating(t *testing.T) {
	doubling := cube().object3MF(`id="0"`)
	for i := range 40 {
		doubling += fmt.Sprintf(`<object id="%d"><component objectid="%d"/><component objectid="%[2]d"/></object>`, i+1, i)
	}
	spaces := strings.Repeat(" ", 16<<20)
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"count.stl":  {recounted(ell().stl(), 4e9), "cannot hold"},
		"count.ply":  {edited(ell().ply(binary.BigEndian), "vertex 16", "vertex 19000000"), "cannot hold"},
		"count.off":  {edited(ell().off(nil), "16 28", "2000000000 2000000000"), "cannot hold"},
		"count.mesh": {edited(tets().medit(), "\n18\n", "\n999999999999\n"), "cannot hold"},
		"count.msh":  {edited(tets().gmsh2(binary.BigEndian), "\n21\n", "\n19000000\n"), "cannot hold"},
		"count.vtk":  {edited(tets().vtk(binary.BigEndian, "5.1", true), "POINTS 21", "POINTS 19000000"), "cannot hold"},
		"copies.3mf": {packed3MF(doubling, `<item objectid="40"/>`), "limit of 20 million"},
		"bomb.3mf":   {packed3MF(spaces, ""), "unpacks to more"},
		"bomb.gz":    {gzipped([]byte(spaces)), "unpacks to more"},
	} {
		checkLean(t, name, func() { refused(t, c.data, name, meshio.Options{}, c.want) })
	}
}
