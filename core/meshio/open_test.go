package meshio_test

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
	"loopcube/core/part"
)

func opened(t *testing.T, data []byte, o meshio.Options) *meshio.Model {
	t.Helper()
	m, err := meshio.Decode(t.Context(), data, "a", o)
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range m.Shells() {
		checkSound(t, s.Mesh)
	}
	return m
}

// namedAreas lists the faces that have their name from the file.
func namedAreas(m *meshio.Model) string {
	var words []string
	for _, f := range part.List(m.Shells()) {
		if f.Named {
			words = append(words, fmt.Sprintf("%s=%.3g", f.Name, f.Area))
		}
	}
	slices.Sort(words)
	return strings.Join(words, " ")
}

// side is 1 for a face at height 1, and otherwise 0.
func (m model) side(face []int) int {
	if slices.ContainsFunc(face, func(v int) bool { return m.points[v][2] != 1 }) {
		return 0
	}
	return 1
}

// tagged writes an OBJ file with a statement before each face, which is one of two by its side.
func (m model) tagged(rest, top string) []byte {
	f := file{data: model{points: m.points}.obj()}
	for _, face := range m.faces {
		f.text("\n%s\nf ", []string{rest, top}[m.side(face)])
		f.row(indices[int32](face, 1))
	}
	return f.data
}

func (m model) solids(rest, top string) []byte {
	var f file
	for side, name := range []string{rest, top} {
		text := m.without(func(i int, _ mesh.Vec) bool { return m.side(m.faces[i]) != side }).textSTL("%g")
		f.text("solid %s\n%s", name, strings.SplitN(string(text), "\n", 2)[1])
	}
	return f.data
}

func TestNamesFromEachFormat(t *testing.T) {
	m := ell()
	var medit, gmsh2 file
	for _, face := range m.faces {
		medit.row(indices[int32](face, 1), 7*m.side(face))
		gmsh2.row(1, 2, 2, 1, 1, indices[int32](face, 1))
		if m.side(face) == 1 {
			gmsh2.row(1, 2, 2, 2, 1, indices[int32](face, 1))
		}
	}
	var nodes file
	for v, p := range m.points {
		nodes.row(v+1, p)
	}
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"STL solids":       {m.solids("wall #1", "Au\xdfen"), "Außen=3 wall #1=11"},
		"one STL solid":    {m.solids("part", "part"), ""},
		"OBJ groups":       {m.tagged("g default\nusemtl a", "g lid\nusemtl b"), "lid=3"},
		"OBJ materials":    {m.tagged("g part\nusemtl a", "usemtl b"), "a=11 b=3"},
		"OBJ objects":      {m.tagged("o a", "o b"), "a=11 b=3"},
		"one OBJ group":    {m.tagged("g wing", ""), "wing=14"},
		"one OBJ material": {m.tagged("o Cube\nusemtl a", ""), ""},
		"OBJ quads":        {m.quads().tagged("g a", "g b"), "a=11 b=3"},
		"Medit":            {rewritten(m.medit(), `(?s)(Triangles\s+28\n).*`, "${1}"+string(medit.data)+"End\n"), "ref7=3"},
		"one Medit ref":    {m.binaryMedit(binary.BigEndian), ""},
		"Medit volume":     {edited(tets().medit(), "Edges", "Triangles 2\n10 11 14 2\n10 13 14 3\nEdges"), "ref2=0.5 ref3=0.5"},
		"one Gmsh group":   {m.gmsh2(nil), ""},
		"nested Gmsh group": {fmt.Appendf(nil, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n16\n%s$EndNodes\n$Elements\n34\n%s$EndElements\n"+
			"$PhysicalNames\n2\n2 1 \"skin\"\n3 2 \"solid\"\n$EndPhysicalNames\n", nodes.data, gmsh2.data), "group2=3 skin=11"},
		"Gmsh entities": {[]byte(gmshTetrahedron), "in let=0.5"},
	} {
		if got := namedAreas(opened(t, c.data, meshio.Options{})); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
	if name := opened(t, []byte(gmshTetrahedron), meshio.Options{}).Bodies[0].Name; name != "fluid" {
		t.Errorf("the body is called %q", name)
	}
}

const gmshTetrahedron = `$MeshFormat
4.1 0 8
$EndMeshFormat
$PhysicalNames
2
2 3 "in let"
3 3 "fluid"
$EndPhysicalNames
$Entities
1 0 1 1
1 0 0 0 0
8 0 0 0 1 1 0 1 3 0
1 0 0 0 1 1 1 1 3 1 -8
$EndEntities
$Nodes
1 4 1 4
3 1 0 4
1 2 3 4
0 0 0 1 0 0 0 1 0 0 0 1
$EndNodes
$Elements
2 2 1 2
2 8 2 1
1 1 2 3
3 1 4 1
2 1 2 3 4
$EndElements
`

func TestNamesSurviveRandomDamage(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 0))
		m := modelOf(shapes.Plate(1, 1))
		for range 1 + r.IntN(60) {
			m = m.damage(r)
		}
		m = m.with(m.faces[r.IntN(len(m.faces))]).unwelded()
		if got := namedAreas(opened(t, m.tagged("g rest", "g top"), meshio.Options{})); got != "rest=24 top=8" {
			t.Fatalf("seed %d: %s", seed, got)
		}
	}
}

func TestFilledHolesAreFaces(t *testing.T) {
	tube := modelOf(shapes.Box(1, 1, 3)).mapped(func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0] * (1 + p[2]), p[1], p[2]} }).
		without(func(_ int, c mesh.Vec) bool { return c[2] == 0 || c[2] == 3 })
	if got := namedAreas(opened(t, tube.stl(), meshio.Options{FillHoles: true})); got != "opening1=4 opening2=1" {
		t.Error(got)
	}
}

// layout gives each body's name and the volumes of its shells.
func layout(m *meshio.Model) string {
	var text string
	for _, b := range m.Bodies {
		text += b.Name + ":"
		for _, s := range b.Shells {
			text += fmt.Sprintf("%.4g ", s.Mesh.Volume())
		}
	}
	return strings.TrimSpace(text)
}

func TestCavitiesAndBodies(t *testing.T) {
	at := func(size, x float64) model { return cube().moved(size, mesh.Vec{x, x, x}) }
	hollow := at(1, 1).reversed(1).plus(at(10, 0)).plus(at(4, 4))
	all := meshio.Options{Body: meshio.All}
	for name, c := range map[string]struct {
		m    model
		o    meshio.Options
		want string
	}{
		"cavities":        {hollow, meshio.Options{}, "body1:1000 64 1"},
		"outside only":    {hollow, meshio.Options{Body: meshio.Largest}, "body1:1000"},
		"open outside":    {hollow.holed(12), meshio.Options{FillHoles: true}, "body1:1000 64 1"},
		"part in cavity":  {hollow.plus(at(2, 5)), all, "body1:1000 64 1 body2:8"},
		"apart":           {at(1, 20).plus(hollow), all, "body1:1000 64 1 body2:1"},
		"sharing a face":  {cube().moved(1, mesh.Vec{2, 0, 0}).plus(ell()), all, "body1:3 body2:1"},
		"in a notch":      {cube().moved(1, mesh.Vec{2.5, 2.5, 0.5}).plus(ell().moved(2, mesh.Vec{})), all, "body1:24 body2:1"},
		"all of only one": {ell(), all, "body1:3"},
	} {
		m := opened(t, c.m.stl(), c.o)
		if got := layout(m); got != c.want || len(m.Warnings) > 0 {
			t.Errorf("%s: got %q, want %q; warnings %q", name, got, c.want, m.Warnings)
		}
		faces := 0
		for _, s := range m.Shells() {
			faces += len(s.Faces)
		}
		if len(part.List(m.Shells())) != faces {
			t.Errorf("%s: shells share the names of faces", name)
		}
	}
	for kind, m := range map[meshio.Kind]model{meshio.Cavity: hollow.plus(at(2, 5)), meshio.Bodies: hollow.plus(at(1, 20)), meshio.Holes: hollow.holed(12)} {
		_, err := meshio.Decode(t.Context(), m.stl(), "a", meshio.Options{})
		if d, ok := errors.AsType[*meshio.Defect](err); !ok || d.Kind != kind {
			t.Errorf("got %v, want a defect of kind %d", err, kind)
		}
	}
	refused(t, hollow.stl(), "a", all, "Open")
}

// namedVolumes is a Gmsh file of 3 x 3 x 3 cubes, of which one is the volume "pin" and the rest "lug".
func namedVolumes(pin int) []byte {
	var f file
	f.text("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n3 1 \"lug\"\n3 2 \"pin\"\n$EndPhysicalNames\n$Nodes\n64\n")
	for v := range 64 {
		f.text("%d %d %d %d\n", v+1, v%4, v/4%4, v/16)
	}
	f.text("$EndNodes\n$Elements\n27\n")
	for i := range 27 {
		c, volume := (pin+i)%27, 1 // the pin comes first
		if i == 0 {
			volume = 2
		}
		v := 1 + c%3 + 4*(c/3%3) + 16*(c/9)
		f.text("%d 5 2 %d %d ", i+1, volume, volume)
		f.row(indices[int32]([]int{0, 1, 5, 4, 16, 17, 21, 20}, v))
	}
	return append(f.data, "$EndElements\n"...)
}

func TestNamedVolumesComeApartOnRequest(t *testing.T) {
	const corner, middle = 0, 13
	for pin, want := range map[int]string{corner: "lug:26 pin:1", middle: "lug:27 1 pin:1"} {
		m := opened(t, namedVolumes(pin), meshio.Options{Body: meshio.All})
		if got := layout(m); got != want || len(m.Repairs)+len(m.Warnings)+len(m.Notes) > 0 {
			t.Errorf("got %q, want %q; %q %q %q", got, want, m.Repairs, m.Warnings, m.Notes)
		}
		m = opened(t, namedVolumes(pin), meshio.Options{})
		if got := layout(m); !strings.HasSuffix(got, ":27") || len(m.Notes) != 1 || !strings.Contains(m.Notes[0], "--body all") {
			t.Errorf("as one: got %q with the notes %q", got, m.Notes)
		}
	}
}

func TestBodiesTakeTheFilesNames(t *testing.T) {
	data := packed3MF(cube().object3MF(`id="1" name="nut"`), `<item objectid="1"/><item objectid="1" transform="1 0 0 0 1 0 0 0 1 5 0 0"/>`)
	if got := layout(opened(t, data, meshio.Options{Body: meshio.All})); got != "nut:1 nut_2:1" {
		t.Error(got)
	}
}

func TestOpenBodiesAreRankedByArea(t *testing.T) {
	blade := modelOf(shapes.Box(9, 9, 1)).mapped(func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0] + 2, p[1], p[2] / 1000} }).holed(0)
	m, repairs := read(t, cube().plus(blade).stl(), "a.stl", meshio.Options{Body: meshio.Largest, FillHoles: true})
	if checkRepairs(t, repairs, "dropped 3.57% of the surface: body 2 around (0.5, 0.5, 0.5)"); m.Area() < 100 {
		t.Errorf("kept the area %g", m.Area())
	}
}

func TestCrossingsAreLocated(t *testing.T) {
	dented := modelOf(shapes.Box(4, 4, 1)).mapped(func(p mesh.Vec) mesh.Vec {
		if p == (mesh.Vec{2, 2, 1}) {
			return mesh.Vec{2.1, 2.2, -1}
		}
		return p
	})
	m := opened(t, dented.obj(), meshio.Options{})
	if len(m.Warnings) != 1 || !strings.Contains(m.Warnings[0], "through itself") || len(m.Crossings) < 4 {
		t.Fatalf("warnings %q, %d crossings", m.Warnings, len(m.Crossings))
	}
	for _, p := range slices.Concat(m.Crossings...) {
		if p.Dist(mesh.Vec{2, 2, 0}) > 1 || p[2]*p[2] > 1e-20 {
			t.Errorf("a crossing ends at %v", p)
		}
	}
	if m := opened(t, modelOf(shapes.Torus(30, 12, 0.3)).tilted().stl(), meshio.Options{}); len(m.Warnings) > 0 {
		t.Error(m.Warnings)
	}
}

func TestWrapUnitesOverlappingBodies(t *testing.T) {
	both := cube().moved(2, mesh.Vec{}).holed(0).plus(cube().moved(2, mesh.Vec{1, 0.9, 1}))
	if m := opened(t, both.stl(), meshio.Options{Body: meshio.All, FillHoles: true}); len(m.Warnings) != 1 || !strings.Contains(m.Warnings[0], "overlap") {
		t.Errorf("warnings %q", m.Warnings)
	}
	m := opened(t, both.obj(), meshio.Options{Wrap: true})
	if p := m.Shells()[0]; layout(m) != "body1:14.9" || len(p.Faces) != 12 || p.HasNames() || len(m.Warnings) > 0 || m.Moved > 1e-9 {
		t.Errorf("%s with the faces %v, moved by %g; warnings %q", layout(m), p.Faces, m.Moved, m.Warnings)
	}
	checkRepairs(t, strings.Join(m.Repairs, "; "), "wrapped")
}

func TestWrapKeepsNamesAndPutsNoLidsOnCracks(t *testing.T) {
	// The flat faces of a ring, shrunk apart by more than a weld would close.
	m := modelOf(shapes.Voxels(9, 3, 1, func(x, y, _ int) bool { return x != 4 || y != 1 })).quads().unwelded()
	for _, face := range m.faces {
		centre := m.points[face[0]].Lerp(m.points[face[2]], 0.5)
		for _, v := range face {
			m.points[v] = m.points[v].Lerp(centre, 0.02)
		}
	}
	got := opened(t, m.tagged("g rest", "g top"), meshio.Options{Wrap: true})
	if names := namedAreas(got); names != "rest=54 top=26" || layout(got) != "body1:26" || strings.Contains(fmt.Sprint(got.Repairs), "filled") {
		t.Errorf("faces %s, %s, repairs %q", names, layout(got), got.Repairs)
	}
}

func TestOpenStopsWhenAsked(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	if _, err := meshio.Decode(ctx, ell().stl(), "a", meshio.Options{Wrap: true}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
