package main

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"loopcube/core/hexmesh"
)

func TestHexFromAMeshAndFromItsProject(t *testing.T) {
	w := newWorkspace(t)
	w.run("segment ell.obj -o out --generations 3", exitDone)
	w.run("hex ell.obj -o direct.mesh --generations 3 --cells 300", exitDone, "scaled Jacobian", "Wrote direct.mesh")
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
