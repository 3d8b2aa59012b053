package document

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"loopcube/core"
	"loopcube/core/hexmesh"
	"loopcube/core/meshio"
)

func TestSaveAndOpen(t *testing.T) {
	s := newSession(t, "")
	path := filepath.Join(t.TempDir(), "box.loopcube")
	cube := s.cube()
	if s.must(Save{path}); s.Dirty() || s.Source().Project != path {
		t.Errorf("after saving: dirty %v, project %q", s.Dirty(), s.Source().Project)
	}
	if got := newSession(t, "").must(Open{Path: path}); got.Fidelity != cube.Fidelity || len(got.Structure.Loops) != 3 {
		t.Errorf("read back fidelity %g and %d loops", got.Fidelity, len(got.Structure.Loops))
	}
	if s.must(Undo{}); !s.Dirty() {
		t.Error("undoing past the save is not dirty")
	}
	if got := s.must(Save{path}, Open{Path: path}); got.Segmentation != nil || len(got.Structure.Loops) != 2 {
		t.Errorf("an incomplete structure came back with %d loops", len(got.Structure.Loops))
	}
}

func TestFailuresLeaveTheDocumentAsItWas(t *testing.T) {
	s := newSession(t, "")
	cube, file := s.cube(), writeFile(t, "text.stl", "this is no mesh")
	for _, a := range []Action{
		Open{Path: file}, Open{Path: file + ".missing"}, Open{Path: writeFile(t, "cut.loopcube", "LOOP")}, OpenSample{"teapot"},
		Save{filepath.Join(file, "below.loopcube")}, Export{Output: Folder, Path: file}, Export{Output: Hexes, Path: file}, Compare{file},
	} {
		if s.try(a) != cube || s.Problem() == "" || !s.Dirty() || s.Source().Name != "box.obj" {
			t.Errorf("%+v: problem %q, dirty %v, source %q", a, s.Problem(), s.Dirty(), s.Source().Name)
		}
		s.must(Dismiss{})
	}
}

func TestADefectOffersItsRemedy(t *testing.T) {
	s := newSession(t, "")
	cube := s.cube()
	if s.must(Open{Path: writeFile(t, "open.obj", openBox)}) != cube || s.Trouble() == nil || s.Trouble().Defect.Kind != meshio.Holes {
		t.Fatalf("a hole gave trouble %+v", s.Trouble())
	}
	retry := s.Trouble().Open
	retry.Remedy.FillHoles = true
	if s.must(retry); s.Trouble() != nil || s.Source().Name != "open.obj" || len(s.Source().Repairs) == 0 {
		t.Errorf("after filling: trouble %v, source %+v", s.Trouble(), s.Source())
	}
}

func TestEveryOutputIsWritten(t *testing.T) {
	s, dir := newSession(t, ""), t.TempDir()
	s.cube()
	for output, part := range map[Output]string{
		Surface: "\nf ", Labels: "5\n", Patches: "5\n", Polycube: "\nf ", Summary: `"corners": 8`, ColouredPLY: "property uchar red",
		Loops: "\nl ", Atlas: "\nvt ", Deformed: "\nf ", Quads: "\nf ", Hexes: "Hexahedra",
	} {
		path := filepath.Join(dir, fmt.Sprint(output, ".mesh"))
		s.must(Export{Output: output, Path: path, Resolution: Resolution{Quads: 50, Cells: 50}})
		if data, err := os.ReadFile(path); err != nil || !strings.Contains(string(data), part) {
			t.Errorf("output %d lacks %q (%v)", output, part, err)
		}
	}
	if p := s.Products(); p.Mapping == nil || p.Volume == nil {
		t.Error("the products of an export are not kept")
	}
	if s.must(Undo{}); s.Products() != (Products{}) || s.State().CanExport(Surface) || !s.State().CanExport(Loops) {
		t.Error("an incomplete structure still has products, or cannot export its loops")
	}
}

func TestAnUnfitMeshIsWrittenOnlyOnRequest(t *testing.T) {
	s := newSession(t, "")
	s.cube()
	a := Export{Output: Hexes, Path: filepath.Join(t.TempDir(), "box.vtu"), Resolution: Resolution{Cells: 50}}
	s.must(Build{Volume: true, Resolution: a.Resolution})
	s.Products().Volume.Unfit = &hexmesh.ShapeError{}
	s.try(a)
	if _, err := os.Stat(a.Path); err == nil || !strings.Contains(s.Problem(), "lost the model's shape") {
		t.Errorf("the file was written, or the problem is %q", s.Problem())
	}
	a.Inverted = true
	s.must(Dismiss{}, a)
	if _, err := os.Stat(a.Path); err != nil {
		t.Error(err)
	}
}

func TestACaseIsScaledAndLosesItsStaleZones(t *testing.T) {
	s, dir := newSession(t, ""), t.TempDir()
	s.cube()
	a := Export{Output: Hexes, Path: dir, Hex: hexmesh.WriteOptions{Format: hexmesh.OpenFOAM}}
	s.must(SetHex{core.HexSettings{Cells: 50, Scale: 1000, Types: map[string]hexmesh.PatchType{"face1": hexmesh.PatchSymmetry}}}, a)
	folder := filepath.Join(dir, "constant", "polyMesh")
	if err := os.WriteFile(filepath.Join(folder, "faceZones"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if s.must(a); !strings.Contains(s.Notice(), "earlier mesh: faceZones") || !strings.Contains(s.Notice(), "scaled by 1000") {
		t.Errorf("the notice is %q", s.Notice())
	}
	for name, want := range map[string]string{"points": "(3000 ", "boundary": "type symmetry;"} {
		if data, err := os.ReadFile(filepath.Join(folder, name)); err != nil || !strings.Contains(string(data), want) {
			t.Errorf("%s lacks %q (%v)", name, want, err)
		}
	}
}

func TestCompareScoresLabelsOfTheFileOrTheSurface(t *testing.T) {
	s, dir := newSession(t, ""), t.TempDir()
	s.cube()
	if s.must(Compare{writeFile(t, "up.flag", strings.Repeat("4\n", 12))}); s.Comparison().Corners != 0 || s.Comparison().Fidelity > 1e-9 {
		t.Errorf("one label everywhere scores %+v", s.Comparison())
	}
	if s.must(Export{Output: Folder, Path: dir}, Compare{filepath.Join(dir, "labels.flag")}); s.Comparison().Corners != 8 {
		t.Errorf("our own labels have %d corners", s.Comparison().Corners)
	}
}

func TestRecoveryAfterACrash(t *testing.T) {
	folder := t.TempDir()
	crashed := newSession(t, folder)
	crashed.cube()
	crashed.until(func() bool { return !crashed.backup.scheduled && crashed.Activity().Idle })

	s := newSession(t, folder)
	orphans := s.Orphans()
	if len(orphans) != 1 {
		t.Fatalf("found %d copies", len(orphans))
	}
	if got := s.must(Recover(orphans[0])); got.Corners != 8 || !s.Dirty() || s.Source().Name != "box.obj" || s.Source().Project != "" {
		t.Errorf("recovered %d corners, dirty %v, source %+v", got.Corners, s.Dirty(), s.Source())
	}
	if err := s.Close(false); err != nil || len(s.Orphans()) != 1 {
		t.Errorf("being stopped left %d copies (%v)", len(s.Orphans()), err)
	}
	if err := s.Close(true); err != nil || len(s.Orphans()) != 0 {
		t.Errorf("discarding left %d copies (%v)", len(s.Orphans()), err)
	}
}

func TestARunningEditorsCopyIsNoOrphan(t *testing.T) {
	folder := filepath.Dir(writeFile(t, fmt.Sprintf(backupName, os.Getppid(), 1), ""))
	if orphans := newSession(t, folder).Orphans(); len(orphans) != 0 {
		t.Errorf("got %v", orphans)
	}
}

func TestOnlyATurnedMeshIsAdvisedToFindItsAxes(t *testing.T) {
	const turnedPoints = "v 0 0 0\nv 4 3 0\nv 1 7 0\nv -3 4 0\nv 0 0 5\nv 4 3 5\nv 1 7 5\nv -3 4 5\n"
	s := newSession(t, "")
	if s.must(Open{Path: writeFile(t, "turned.obj", strings.Replace(closedBox, boxPoints, turnedPoints, 1))}); !strings.Contains(s.Notice(), "best axes") {
		t.Errorf("a turned box gave the notice %q", s.Notice())
	}
	if s.must(Open{Path: writeFile(t, "box.obj", closedBox)}); s.Notice() != "" {
		t.Errorf("an aligned box gave the notice %q", s.Notice())
	}
}
