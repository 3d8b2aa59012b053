package meshio_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"loopcube/core/meshio"
	"loopcube/core/part"
)

func needGmsh(t *testing.T) {
	if _, err := exec.LookPath("gmsh"); err != nil {
		t.Skip("gmsh is not installed")
	}
}

// step returns the STEP file of what a Gmsh script builds.
func step(t *testing.T, script string) []byte {
	needGmsh(t)
	dir := t.TempDir()
	must(0, os.WriteFile(filepath.Join(dir, "a.geo"), []byte(`SetFactory("OpenCASCADE");`+script+"\nSave \"a.step\";\n"), 0o666))
	cmd := exec.CommandContext(t.Context(), "gmsh", "a.geo", "-")
	cmd.Dir = dir
	if log, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, log)
	}
	return must(os.ReadFile(filepath.Join(dir, "a.step")))
}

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

// igesCube has six loose bilinear patches.
func igesCube() []byte {
	var directory, parameters string
	line := func(text string, section rune, number int) string {
		return fmt.Sprintf("%-72s%c%7d\n", text, section, number)
	}
	m := cube().quads()
	for i, q := range m.faces {
		corners := ""
		for _, k := range []int{0, 1, 3, 2} {
			corners += fmt.Sprintf("%g.,%g.,%g.,", m.points[q[k]][0], m.points[q[k]][1], m.points[q[k]][2])
		}
		for k, text := range []string{"128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,", corners + "0.,1.,0.,1.;"} {
			parameters += line(fmt.Sprintf("%-64s%8d", text, 2*i+1), 'P', 2*i+k+1)
		}
		directory += line(fmt.Sprintf("%8d%8d%48s00000000", 128, 2*i+1, ""), 'D', 2*i+1) + line(fmt.Sprintf("%8d%24d%8d", 128, 2, 0), 'D', 2*i+2)
	}
	return []byte(line("A cube", 'S', 1) + line(",,,,,,32,38,6,308,15,,1.,2,2HMM,1,0.1,,1E-7,1.,,,11,0;", 'G', 1) +
		directory + parameters + line("S      1G      1D     12P     12", 'T', 1))
}

func TestIGES(t *testing.T) {
	needGmsh(t)
	p := opened(t, igesCube(), meshio.Options{}).Shells()[0]
	if cubeSolid().check(t, p.Mesh, 1e-9); len(p.Faces) != 6 {
		t.Errorf("faces %v", p.Faces)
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
	check(igesCube(), "IGES", "install Gmsh", "STL")
}
