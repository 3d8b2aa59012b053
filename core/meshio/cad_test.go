package meshio_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"loopcube/core/internal/testkit/cadparts"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
	"loopcube/core/part"
)

func needGmsh(t *testing.T) {
	if _, err := exec.LookPath("gmsh"); err != nil {
		t.Skip("gmsh is not installed")
	}
}

// step returns the STEP file of what a Gmsh script builds.
func step(t *testing.T, script string) []byte { return cadparts.Export(t, script, ".step") }

func TestSTEPHasRoundHolesAndNames(t *testing.T) {
	data := step(t, "Box(1) = {0,0,0,40,20,2}; Cylinder(2) = {9,9,-1,0,0,4,1}; BooleanDifference{Volume{1};Delete;}{Volume{2};Delete;}")
	cylinder := regexp.MustCompile(`(#\d+) = CYLINDRICAL_SURFACE`).FindSubmatch(data)[1]
	data = rewritten(data, `ADVANCED_FACE\(''(,\(#\d+\),`+string(cylinder)+`,)`, `ADVANCED_FACE('Bob''s \X2\00F8\X0\2'$1`)
	// Nothing in the name may be taken for an option or for script text.
	path := filepath.Join(t.TempDir(), "-a'; Abort; %s.txt")
	must(0, os.WriteFile(path, data, 0o666))
	m := must(meshio.Open(t.Context(), path, meshio.Options{}))
	p := m.Shells()[0]
	hole := p.Faces[must(p.Find("Bob's ø2"))[0]]
	if len(p.Faces) != 7 || p.Faces[1].Named || hole.Kind != part.Cylinder || !near(hole.Area, 4*math.Pi, 0.002) || len(m.Warnings) > 0 {
		t.Errorf("faces %v, warnings %q", p.Faces, m.Warnings)
	}
}

func TestSTEPKeepsFacesThatAFilletJoins(t *testing.T) {
	m := opened(t, step(t, "Box(1) = {0,0,0,40,20,10}; Fillet{1}{1}{5}"), meshio.Options{})
	if faces := m.Shells()[0].Faces; len(faces) != 7 || !strings.Contains(namedAreas(m), "face7=78.5") {
		t.Errorf("faces %v", faces)
	}
}

// checkSmooth fails if a CAD face has a crease, which later stages would take for a sharp edge.
func checkSmooth(t *testing.T, p *part.Part) {
	t.Helper()
	beyond := map[[2]mesh.Vertex]mesh.Face{}
	for f, corners := range p.Mesh.Triangles {
		for k, v := range corners {
			beyond[[2]mesh.Vertex{v, corners[(k+1)%3]}] = mesh.Face(f)
		}
	}
	for edge, f := range beyond {
		g := beyond[[2]mesh.Vertex{edge[1], edge[0]}]
		if p.FaceOf[f] == p.FaceOf[g] && p.Mesh.AreaNormal(f).Unit().Dot(p.Mesh.AreaNormal(g).Unit()) < math.Cos(math.Pi/6) {
			t.Fatalf("a crease at %v", p.Mesh.Points[edge[0]])
		}
	}
}

func TestCADShapesKeepTheirVolume(t *testing.T) {
	const pi = math.Pi
	for name, c := range map[string]struct {
		script string
		volume float64
		faces  int
	}{
		"sphere":      {"Sphere(1) = {1,2,3,10};", 4000 * pi / 3, 1},
		"torus":       {"Torus(1) = {0,0,0,20,3};", 360 * pi * pi, 1},
		"cone":        {"Cone(1) = {0,0,0,0,0,9,5,0};", 75 * pi, 2},
		"thin rod":    {"Cylinder(1) = {0,0,0,0,0,2000,3};", 18000 * pi, 3},
		"far away":    {"Cylinder(1) = {1e6,2e6,0,1,2,2,1};", 3 * pi, 3},
		"tiny":        {"Cylinder(1) = {0,0,0,0,0,0.02,0.01};", 2e-6 * pi, 3},
		"ellipsoid":   {"Sphere(1) = {0,0,0,1}; Dilate{{0,0,0},{30,10,5}}{Volume{1};}", 2000 * pi, 1},
		"thin tube":   {"Cylinder(1) = {0,0,0,0,0,50,20}; Cylinder(2) = {0,0,0,0,0,50,19.95};" + cut, 99.875 * pi, 4},
		"tiny fillet": {"Box(1) = {0,0,0,100,80,60}; Fillet{1}{1:12}{0.05}", 480000, 26},
		"cross":       {"Cylinder(1) = {-9,0,0,18,0,0,3}; Cylinder(2) = {0,-9,0,0,18,0,3}; BooleanUnion{Volume{1};Delete;}{Volume{2};Delete;}", 324*pi - 144, 0},
		"cavity":      {"Box(1) = {0,0,0,10,10,10}; Sphere(2) = {5,5,5,3};" + cut, 1000 - 36*pi, 7},
	} {
		t.Run(name, func(t *testing.T) {
			m := opened(t, step(t, c.script), meshio.Options{})
			volume, triangles := 2*m.Shells()[0].Mesh.Volume(), 0
			for _, p := range m.Shells() {
				volume, triangles = volume-p.Mesh.Volume(), triangles+len(p.Mesh.Triangles)
				checkSmooth(t, p)
			}
			faces := len(part.List(m.Shells()))
			if !near(volume, c.volume, 0.003) || c.faces > 0 && faces != c.faces || triangles > 60_000 || len(m.Repairs)+len(m.Warnings) > 0 {
				t.Errorf("volume %g for %g, %d faces, %d triangles, %q, %q", volume, c.volume, faces, triangles, m.Repairs, m.Warnings)
			}
		})
	}
}

const cut = "BooleanDifference{Volume{1};Delete;}{Volume{2};Delete;}"

// namedBox is a box of 10 x 20 x 30 whose faces have names, as the file spells them, in the order x, y, z and low before high.
func namedBox(t *testing.T, more string, names ...string) []byte {
	data := step(t, "Box(1) = {0,0,0,10,20,30};"+more)
	for _, name := range names {
		data = bytes.Replace(data, []byte("ADVANCED_FACE(''"), []byte("ADVANCED_FACE('"+name+"'"), 1)
	}
	return data
}

func TestSTEPNamesStayOnTheirFaces(t *testing.T) {
	names := []string{"x0", "x1", "y0", "y1", "z0", "z1"}
	box := namedBox(t, "", names...)
	for name, data := range map[string][]byte{
		"plain":            box,
		"byte-order mark":  append([]byte("\ufeff"), box...),
		"gzip":             gzipped(box),
		"comment":          edited(box, "ADVANCED_FACE('y0'", "ADVANCED_FACE(/* it's; #1 */'y0'"),
		"wrong sense":      rewritten(box, `(ADVANCED_FACE\('x0',[^;]*)\.F\.`, "$1.T."),
		"surface model":    rewritten(box, `MANIFOLD_SOLID_BREP\('',(#\d+)\)`, "SHELL_BASED_SURFACE_MODEL('',($1))"),
		"beside a sheet":   namedBox(t, "Rectangle(50) = {-100,-100,-5,200,200};", names...),
		"beside a smaller": namedBox(t, "Box(2) = {10,0,0,5,5,5};", names...),
	} {
		m := opened(t, data, meshio.Options{Body: meshio.Largest})
		for i, face := range names {
			want := mesh.Vec{5, 10, 15}
			want[i/2] *= float64(i % 2 * 2)
			p := m.Shells()[0]
			if found, err := p.Find(face); err != nil || p.Faces[found[0]].Centre.Dist(want) > 1e-6 {
				t.Errorf("%s: %s is not at %v among %v", name, face, want, p.Faces)
			}
		}
	}
}

func TestSTEPNamesOfBodies(t *testing.T) {
	if m := opened(t, namedBox(t, "", slices.Repeat([]string{"Block"}, 6)...), meshio.Options{}); layout(m) != "Block:6000" || namedAreas(m) != "" {
		t.Errorf("one name on every face gave %s with %s", layout(m), namedAreas(m))
	}
	data := rewritten(namedBox(t, ""), `MANIFOLD_SOLID_BREP\(''`, "MANIFOLD_SOLID_BREP('Bolt 1/2'")
	if got := layout(opened(t, data, meshio.Options{})); got != "Bolt 1/2:6000" {
		t.Error(got)
	}
}

func TestSTEPInMetresHintsAtScale(t *testing.T) {
	m := opened(t, edited(namedBox(t, ""), ".MILLI.", "$"), meshio.Options{})
	if layout(m) != "body1:6e+12" || !strings.Contains(m.Notes[0], "--scale 0.001") || len(m.Repairs) > 0 {
		t.Errorf("%s with the notes %q and repairs %q", layout(m), m.Notes, m.Repairs)
	}
}

func TestCADBodiesInContactDoNotOverlap(t *testing.T) {
	const lug = "Box(1) = {-20,-20,0,40,40,10}; Cylinder(2) = {0,0,-1,0,0,12,10};" + cut
	pin := func(x float64) string {
		return fmt.Sprintf("Cylinder(3) = {%g,0,-5,0,0,20,10}; Rotate{{0,0,1},{0,0,0},0.04}{Volume{3};}", x)
	}
	for name, c := range map[string]struct {
		script             string
		cavities, warnings int
	}{
		"fitted pin":  {lug + pin(0), 0, 0},
		"shifted pin": {lug + pin(1), 0, 1},
		"insert":      {"Box(1) = {-9,-9,-9,18,18,18}; Sphere(2) = {0,0,0,5};" + cut + "Sphere(3) = {0,0,0,5}; Rotate{{1,0,0},{0,0,0},1}{Volume{3};}", 1, 0},
	} {
		m := opened(t, step(t, c.script), meshio.Options{Body: meshio.All})
		if len(m.Bodies) != 2 || len(m.Shells()) != 2+c.cavities || len(m.Warnings) != c.warnings {
			t.Errorf("%s: %s, warnings %q", name, layout(m), m.Warnings)
		}
	}
}

func TestTheUsersGmshSettingsChangeNothing(t *testing.T) {
	data, home := namedBox(t, ""), t.TempDir()
	must(0, os.WriteFile(filepath.Join(home, ".gmsh-options"), []byte("Mesh.ScalingFactor = 0.001;\nGeometry.OCCScaling = 0.001;\n"), 0o666))
	t.Setenv("HOME", home)
	t.Setenv("GMSH_HOME", home)
	if got := layout(opened(t, data, meshio.Options{})); got != "body1:6000" {
		t.Error(got)
	}
}

// igesCube has six loose bilinear patches. The first is moved by gap along each axis.
func igesCube(gap float64) []byte {
	var directory, parameters string
	line := func(text string, section rune, number int) string {
		return fmt.Sprintf("%-72s%c%7d\n", text, section, number)
	}
	m := cube().quads()
	for i, q := range m.faces {
		corners := ""
		for _, k := range []int{0, 1, 3, 2} {
			for _, x := range m.points[q[k]] {
				corners += fmt.Sprintf("%.4f,", x+gap)
			}
		}
		gap = 0
		for k, text := range []string{"128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,", corners[:42], corners[42:] + "0.,1.,0.,1.;"} {
			parameters += line(fmt.Sprintf("%-64s%8d", text, 2*i+1), 'P', 3*i+k+1)
		}
		directory += line(fmt.Sprintf("%8d%8d%48s00000000", 128, 3*i+1, ""), 'D', 2*i+1) + line(fmt.Sprintf("%8d%24d%8d", 128, 3, 0), 'D', 2*i+2)
	}
	return []byte(line("A cube", 'S', 1) + line(",,,,,,32,38,6,308,15,,1.,2,2HMM,1,0.1,,1E-7,1.,,,11,0;", 'G', 1) +
		directory + parameters + line("S      1G      1D     12P     18", 'T', 1))
}

func TestIGES(t *testing.T) {
	needGmsh(t)
	for gap, repairs := range map[float64]string{0: "", 0.0004: "sewed CAD faces"} {
		m := opened(t, igesCube(gap), meshio.Options{})
		p := m.Shells()[0]
		if cubeSolid().check(t, p.Mesh, 1e-9+3*gap); len(p.Faces) != 6 {
			t.Errorf("faces %v", p.Faces)
		}
		checkRepairs(t, strings.Join(m.Repairs, "; "), repairs)
	}
}

func TestCADFailuresNameTheRemedy(t *testing.T) {
	check := func(data []byte, words ...string) {
		_, err := meshio.Decode(t.Context(), data, "a", meshio.Options{})
		for _, word := range words {
			if err == nil || !strings.Contains(err.Error(), word) {
				t.Errorf("%v lacks %q", err, word)
			}
		}
	}
	check([]byte("ISO-10303-21;\nHEADER;\nENDSEC;\n"), "STEP", "STL")
	t.Setenv("PATH", t.TempDir())
	check(igesCube(0), "IGES", "install Gmsh", "STL")
	if runtime.GOOS != "windows" {
		must(0, os.WriteFile(filepath.Join(os.Getenv("PATH"), "gmsh"), []byte("#!/bin/sh\necho libGLU is missing >&2\nexit 127\n"), 0o777))
		check(igesCube(0), "could not start", "libGLU is missing")
	}
}
