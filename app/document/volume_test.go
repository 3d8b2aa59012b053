package document

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"loopcube/core"
	"loopcube/core/hexmesh"
)

func TestADraftComesBeforeTheMesh(t *testing.T) {
	s := newSession(t, "")
	s.cube()
	state := s.must(SetHex{core.HexSettings{Cells: 2000}})
	var seen []*Volume
	s.Do(Build{Volume: true})
	for !s.Activity().Idle {
		<-s.woken
		s.mutex.Lock()
		inbox := s.inbox
		s.inbox = nil
		s.mutex.Unlock()
		for _, apply := range inbox { // one by one, since Poll could skip the draft
			if apply(); s.Products().Volume != nil {
				seen = slices.Compact(append(seen, s.Products().Volume))
			}
		}
	}
	if len(seen) < 2 || seen[0].Fits(state) || !seen[len(seen)-1].Fits(state) {
		t.Fatalf("got %d meshes, or not a draft and then the mesh", len(seen))
	}
	if s.must(FindBlocks{}); s.Products().Volume.Blocks != 1 || !s.Products().Volume.Fits(state) {
		t.Errorf("a box has %d blocks", s.Products().Volume.Blocks)
	}
}

func TestAFaceTakesItsWishesToItsNewName(t *testing.T) {
	s := newSession(t, "")
	s.cube()
	sized := s.must(SetHex{core.HexSettings{Cells: 100, Layers: map[string]int{"face1": 2}}}, Build{Volume: true})
	named := s.must(NameFace{"face1", "floor"})
	if named.Hex.Layers["floor"] != 2 || len(named.Hex.Layers) != 1 || s.Products().Volume.Fits(named) {
		t.Errorf("the settings are %+v, or the old mesh still counts", named.Hex)
	}
	path := filepath.Join(t.TempDir(), "box.inp")
	s.must(Export{Output: Hexes, Path: path})
	if data, err := os.ReadFile(path); err != nil || !strings.Contains(string(data), "floor") {
		t.Errorf("the export lacks the name (%v)", err)
	}
	if s.try(NameFace{"floor", core.AllFaces}) != named || s.Problem() == "" {
		t.Error("a reserved name was taken")
	}
	if s.must(Dismiss{}, Undo{}) != sized {
		t.Error("naming is not one step")
	}
}

func TestOneEmptyFaceMakesAFlatCase(t *testing.T) {
	s := newSession(t, "")
	s.cube()
	s.must(SetHex{core.HexSettings{Cells: 100}}, Build{Volume: true})
	if got := s.must(TypeFace{"face1", hexmesh.PatchEmpty}, Build{Volume: true}).Hex.Types; len(got) != 2 || got["face2"] != hexmesh.PatchEmpty {
		t.Errorf("the types are %v", got)
	}
	if got := s.must(TypeFace{"face2", hexmesh.PatchWall}).Hex.Types; len(got) != 1 {
		t.Errorf("the types are %v", got)
	}
}

func TestWishesForTheBoxGoWithIt(t *testing.T) {
	s := newSession(t, "")
	s.cube()
	settings := core.HexSettings{Outside: &core.Box{}, Sizes: map[string]float64{"xmin": 2, "face2": 0.5}}
	s.must(SetHex{settings})
	settings.Outside = nil
	if got := s.must(SetHex{settings}).Hex.Sizes; len(got) != 1 || got["face2"] != 0.5 {
		t.Errorf("the sizes are %v", got)
	}
}

func TestPoorCellsAreListedWorstFirst(t *testing.T) {
	s := newSession(t, "")
	s.cube()
	s.must(Build{Volume: true, Resolution: Resolution{Cells: 50}})
	v := *s.Products().Volume
	v.Jacobians[3], v.Jacobians[7], v.Poor[3], v.Poor[7] = 0.1, -0.1, true, true
	v.Mesh.Flaws = []hexmesh.Flaw{{What: "off"}}
	if got := v.findings(); len(got) != 2 || got[0].Text != "off" || len(got[1].Places) != 2 || got[1].Places[0][0] != centre(v.Mesh, 7) {
		t.Errorf("got %v", got)
	}
}

// hollowBox has a cavity.
const hollowBox = closedBox + "v 1 .5 .3\nv 2 .5 .3\nv 2 1.5 .3\nv 1 1.5 .3\nv 1 .5 .7\nv 2 .5 .7\nv 2 1.5 .7\nv 1 1.5 .7\n" +
	"f 10 11 12 9\nf 13 14 10 9\nf 14 15 11 10\nf 15 16 12 11\nf 16 13 9 12\nf 16 15 14 13\n"

func TestRunSegmentsEveryShell(t *testing.T) {
	s := newSession(t, "")
	s.must(Open{Path: writeFile(t, "hollow.obj", hollowBox)})
	s.generations(1)
	before := s.State()
	outer := s.must(Run{})
	if len(outer.Shells) != 2 || outer.Shell != 0 || outer.SegmentationOf(1) == nil || outer.ShellName(1) != "body1, cavity 1" {
		t.Fatalf("shell %d of %d is in hand, or the cavity has no segmentation", outer.Shell, len(outer.Shells))
	}
	if inner := s.must(EditShell{1}); inner.Segmentation != outer.SegmentationOf(1) || inner.SegmentationOf(0) != outer.Segmentation {
		t.Error("changing shells lost a segmentation")
	}
	if s.must(Undo{}, Undo{}) != before {
		t.Error("a run over all shells is not one step")
	}
}

func TestAProjectKeepsShellsAndHexSettings(t *testing.T) {
	s, path := newSession(t, ""), filepath.Join(t.TempDir(), "hollow.loopcube")
	s.must(Open{Path: writeFile(t, "hollow.obj", hollowBox)}, EditShell{1}, Initialize{})
	s.must(SetHex{core.HexSettings{Sizes: map[string]float64{"face7": 0.1}}}, Save{path})
	got := s.must(Open{Path: path})
	if got.Shell != 1 || got.Corners != 8 || got.SegmentationOf(0) != nil || got.Hex.Sizes["face7"] != 0.1 || s.Dirty() {
		t.Errorf("came back on shell %d, with %d corners and the settings %+v", got.Shell, got.Corners, got.Hex)
	}
	if outer := s.must(EditShell{0}); outer.Model.Mesh.Volume() < 5.9 {
		t.Errorf("the outer shell encloses %g", outer.Model.Mesh.Volume())
	}
}

// BenchmarkDraft waits for the first hex mesh that can be shown, and then stops the real one.
func BenchmarkDraft(b *testing.B) {
	s := benchmarked(b)
	s.must(Initialize{})
	for b.Loop() {
		s.products = nil
		s.Do(Build{Volume: true})
		s.until(func() bool { return s.Products().Volume != nil || s.Activity().Idle })
		s.must(Cancel{})
	}
}
