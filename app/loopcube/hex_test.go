package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"loopcube/core"
	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
)

func TestHexFromAMeshAndFromItsProject(t *testing.T) {
	w := newWorkspace(t)
	w.run("segment ell.obj -o out --generations 3", exitDone)
	w.run("hex ell.obj -o direct.mesh --frame fixed --generations 3 --cells 300", exitDone, "scaled Jacobian", "Wrote direct.mesh")
	var r hexReport
	w.check(json.Unmarshal([]byte(w.run("hex out/project.loopcube -o saved.mesh --cells 300 --json", exitDone)), &r))
	if r.Cells < 200 || r.Cells > 450 || r.MinJacobian <= 0 {
		t.Errorf("report %+v", r)
	}
	if w.read("direct.mesh") != w.read("saved.mesh") {
		t.Error("a project gives another mesh than the model it came from")
	}
	for name, start := range map[string]string{"saved.mesh": "MeshVersionFormatted", "a.vtu": "<?xml", "a.MSH": "$MeshFormat"} {
		w.run("hex out/project.loopcube --cells 30 -o "+name, exitDone)
		if !strings.HasPrefix(w.read(name), start) {
			t.Errorf("%s does not start with %s", name, start)
		}
	}
	w.run("hex saved.mesh -o saved.mesh", exitFailed, "overwrite the input")
}

func TestMapWritesWhatIsAsked(t *testing.T) {
	w := newWorkspace(t)
	var r mapReport
	out := w.run("map ell.obj --generations 0 --atlas a.obj --polycube p.obj --quad-mesh q.obj --quads 200 --json", exitDone)
	w.check(json.Unmarshal([]byte(out), &r))
	if r.Flipped != 0 || r.Angle < 1 || r.Quads != strings.Count(w.read("q.obj"), "\nf ") {
		t.Errorf("report %+v", r)
	}
	if atlas := w.read("a.obj"); !strings.Contains(atlas, "\nvt ") || strings.Count(atlas, "\nf ") != strings.Count(w.read("p.obj"), "\nf ") {
		t.Error("the atlas has no texture coordinates, or other triangles than the polycube")
	}
}

func TestHexAndMapRefuseBeforeTheyWork(t *testing.T) {
	w := newWorkspace(t)
	for args, phrase := range map[string]string{
		"hex ell.obj -o a.stl":                       ".vtu",
		"hex ell.obj -o a.mesh --cells 0":            "--cells",
		"hex ell.obj -o a.mesh --cells 999999999":    "--cells",
		"map ell.obj":                                "--atlas",
		"map ell.obj --atlas a.png":                  ".obj",
		"map ell.obj --atlas a.obj --polycube a.obj": "twice",
		"map ell.obj --atlas a.obj --quads 0":        "--quads",
	} {
		w.run(args, exitUsage, phrase)
	}
	w.run("map ell.obj --atlas ell.obj", exitFailed, "overwrite the input")
	w.run("hex ell.obj -o ell.obj/a.mesh", exitFailed, "a.mesh")
	if len(w.files(".")) != 1 || w.read("ell.obj") != ellOBJ {
		t.Error("a refusal changed the folder")
	}
}

func TestAnInvertedMeshIsWrittenOnlyOnRequest(t *testing.T) {
	w := newWorkspace(t)
	m, flaw := &hexmesh.Mesh{Quality: hexmesh.Quality{Inverted: 1}}, &hexmesh.InvertedError{Count: 1}
	for _, keep := range []bool{false, true} {
		c := hexCmd{Output: w.path("a.mesh"), KeepInverted: keep}
		if err := c.save(t.Context(), m, hexmesh.WriteOptions{}, flaw); !errors.Is(err, flaw) || exists(c.Output) != keep {
			t.Errorf("keep %v: error %v, written: %v", keep, err, exists(c.Output))
		}
	}
}

const namedEll = "hex ell.obj --generations 0 --cells 100 --name inlet=2,0.5,0.5 --name my/lid=0.5,0.5,1 "

func TestHexWritesNamedFacesInEveryFormat(t *testing.T) {
	w := newWorkspace(t)
	for _, c := range []struct{ args, says, file, holds string }{
		{"-o a.msh", "--tags faces writes the names", "a.msh", `"patch0"`},
		{"-o a.msh --tags faces --strict", "Faithful", "a.msh", `"my/lid"`},
		{"-o a.inp --element hex20", `"my/lid" is written as my_lid`, "a.inp", "*SURFACE, NAME=my_lid"},
		{"-o a.exo --element hex27", "my_lid", "a.exo", "HEX27"},
		{"-o half --format openfoam --outside -2,-2,0.5,4,4,3", "--type zmin=symmetry", "half/constant/polyMesh/boundary", "zmin"},
		{"-o a.xyz --mirror z --name my/lid=0.5,0.5,0", "a.blocks.json", "a.blocks.json", `"face": "inlet"`},
		{"-o case --format openfoam --binary --layers all=2", "my_lid (wall)", "case/constant/polyMesh/boundary", "my_lid\n{\n    type wall;"},
		{"-o a.vtu --tags faces --outside -2,-2,-2,4,4,3", "zmax", "a.vtu", `Name="xmin"`},
	} {
		if w.run(namedEll+c.args, exitDone, c.says); !strings.Contains(w.read(c.file), c.holds) {
			t.Errorf("%s: no %q in %s", c.args, c.holds, c.file)
		}
	}
}

func TestHexRefusesWrongAndConflictingWishes(t *testing.T) {
	w := newWorkspace(t)
	for args, phrase := range map[string]string{
		"-o a.inp --size hole=1":                     "the faces are face1, face2",
		"-o a.inp --size 1 --cells 10":               "leave one out",
		"-o a.inp --size face1=1 --size face1=2":     "as 1 and as 2",
		"-o a.inp --size face1=0":                    "above 0",
		"-o a.inp --layers 3":                        "wall=5",
		"-o a.inp --growth 1.1":                      "add --layers",
		"-o a.inp --through 0":                       "--through",
		"-o a.inp --name a=1,2":                      "inlet=0,0,10",
		"-o a.inp --name a=3,.5,.5 --name b=4,.5,.5": "--name a is lost",
		"-o a.inp --tags patches":                    "names faces",
		"-o a.inp --binary":                          "always text",
		"-o a.inp --format openfoam":                 "does not fit",
		"-o a.inp --outside 1,2,3":                   "lowest and highest",
		"-o a.inp --mirror x":                        "not symmetric",
		"-o a.mesh --element hex20":                  "cannot hold hex20",
		"-o case":                                    "openfoam",
	} {
		w.run("hex ell.obj "+args, exitUsage, phrase)
	}
	if len(w.files(".")) != 1 {
		t.Error("a refusal left a file")
	}
}

func TestStrictFailsAMeshThatIsOff(t *testing.T) {
	w := newWorkspace(t)
	w.run("sample torus", exitDone)
	const hex = "hex torus.ply -o a.mesh --generations 0 --frame fixed --cells 60 --tolerance 0.1 --json"
	var r hexReport
	w.check(json.Unmarshal([]byte(w.run(hex, exitDone, "Warning: ", "; see (")), &r))
	if r.Faithful || len(r.Warnings) == 0 {
		t.Errorf("report %+v", r)
	}
	w.run(hex+" --strict", exitFailed, "not faithful")
}

func TestStrictHoldsToTheToleranceAskedFor(t *testing.T) {
	c, s := hexCmd{Strict: true}, core.HexSettings{Tolerance: 0.1}
	if err := c.checkStrictly(hexmesh.Quality{Faithful: true}, s); err == nil || !strings.Contains(err.Error(), "0.1%") {
		t.Errorf("a faithful mesh beyond the tolerance gives %v", err)
	}
	if err := c.checkStrictly(hexmesh.Quality{Faithful: true, WithinTolerance: true}, s); err != nil {
		t.Error(err)
	}
}

func TestOpenFOAMIsWarnedOnlyOfWhatHarms(t *testing.T) {
	const hex = "hex ell.obj -o case --format openfoam --generations 0 --cells 100 --layers all=3 --first-layer 0.001"
	w := newWorkspace(t)
	m := &hexmesh.Mesh{Cells: [][8]int32{{0, 1, 2, 3, 4, 5, 6, 7}, {4, 5, 6, 7, 8, 9, 10, 11}}}
	for z := range 3 {
		for _, p := range []mesh.Vec{{0, 0}, {1, 0}, {1, 1}, {0, 1}} {
			m.Points = append(m.Points, p.Add(mesh.Vec{3 * float64(z), 0, float64(z)}))
		}
	}
	r, err := newHexReport(t.Context(), m, hexmesh.WriteOptions{Format: hexmesh.OpenFOAM}, true)
	if w.check(err); math.Round(r.NonOrthogonality) != 72 || !strings.Contains(fmt.Sprint(r.Warnings), "non-orthogonality above 70°") {
		t.Errorf("two sheared cells give %+v", r)
	}
	var thin hexReport
	w.check(json.Unmarshal([]byte(w.run(hex+" --json", exitDone)), &thin))
	if thin.Aspect < 100 || strings.Contains(fmt.Sprint(thin.Warnings), "OpenFOAM") {
		t.Errorf("thin layers give %+v", thin)
	}
}

func TestRemeshingACaseSaysWhatItRemoves(t *testing.T) {
	w := newWorkspace(t)
	w.write("case/constant/polyMesh/faceZones", "")
	w.write("case/constant/polyMesh/sets/a", "")
	w.run("hex ell.obj -o case/constant/polyMesh --format openfoam --generations 0 --size 0.5", exitDone,
		"earlier mesh: faceZones, sets.", "Good: 0.00% poor cells; largest aspect 1.0, jump in volume 1.0, non-orthogonality 0.0°; 12 singular")
	if files := w.files("case/constant/polyMesh"); len(files) != 6 {
		t.Errorf("the mesh has %d files", len(files))
	}
}

func TestScaleReachesTheFile(t *testing.T) {
	w := newWorkspace(t)
	w.run("hex ell.obj -o a.mesh --generations 0 --cells 30", exitDone)
	if w.run("hex ell.obj -o b.mesh --generations 0 --cells 30 --scale 1000", exitDone, "scaled by 1000"); w.read("a.mesh") == w.read("b.mesh") {
		t.Error("the coordinates are the same")
	}
}

func TestWrongFlagsAreRefusedBeforeTheModelIsRead(t *testing.T) {
	w := newWorkspace(t)
	w.run("hex missing.obj -o a.inp --growth 1.1", exitUsage, "add --layers")
	w.run("hex missing.obj -o nowhere/a.inp", exitFailed, "cannot write")
}

func TestFlagsOverrideSavedHexSettings(t *testing.T) {
	saved := core.HexSettings{Size: 2, Through: 3, Sizes: map[string]float64{"a": 1, "b": 1}, Layers: map[string]int{"a": 4}}
	flags := hexFlags{Cells: new(50), Size: []faceSize{{"b", 0.5}}, Layers: []faceLayers{{"all", 0}}}
	got, err := flags.settings(saved)
	want := core.HexSettings{Cells: 50, Through: 3, Sizes: map[string]float64{"a": 1, "b": 0.5}, Layers: map[string]int{"all": 0}}
	if diff := cmp.Diff(want, got); diff != "" || err != nil || saved.Sizes["b"] != 1 {
		t.Error(diff, err)
	}
}
