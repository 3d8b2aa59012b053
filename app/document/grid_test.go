package document

import (
	"math"
	"slices"
	"strings"
	"testing"

	"loopcube/core"
	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
)

// alongX is an edit of the sheet across the long side of the box.
func alongX(cells int, grading float64) EditGrid {
	return EditGrid{hexmesh.Edit{Kind: hexmesh.EditSheet, At: mesh.Vec{1.5, 1, 1}, Along: mesh.Vec{1, 0, 0}, Cells: cells, Grading: grading}}
}

func (s *session) sheet(e hexmesh.Edit) *hexmesh.Sheet {
	s.t.Helper()
	sheet, err := s.Products().Volume.Mesh.SheetAt(e.At, e.Along)
	if err != nil {
		s.t.Fatal(err)
	}
	return sheet
}

func TestASheetKeepsItsCellsThroughAChangeOfSize(t *testing.T) {
	s, edit := newSession(t, ""), alongX(5, 3)
	s.cube()
	plain := s.must(SetHex{core.HexSettings{Cells: 400}}, Build{Volume: true})
	points := s.Products().Volume.Mesh.Points
	edited := s.must(alongX(7, 0), edit)
	if len(edited.Hex.Edits) != 1 || !s.Products().Volume.Fits(edited) {
		t.Fatalf("the edits are %v, or the mesh has not followed", edited.Hex.Edits)
	}
	finer := edited.Hex.Clone()
	finer.Cells = 3000
	s.must(SetHex{finer}, Build{Volume: true})
	if got := s.sheet(edit.Edit); got.Cells != 5 || math.Abs(got.Grading-3) > 1e-6 || len(got.Middle) < 100 {
		t.Errorf("got %d cells, graded by %v, in layers of %d", got.Cells, got.Grading, len(got.Middle))
	}
	if s.must(Undo{}, Undo{}, Undo{}, Build{Volume: true}) != plain || !slices.Equal(s.Products().Volume.Mesh.Points, points) {
		t.Error("undoing does not restore the mesh")
	}
}

func TestAnEditThatCannotBeMadeChangesNothing(t *testing.T) {
	s := newSession(t, "")
	s.cube()
	before := s.must(SetHex{core.HexSettings{Cells: 400}}, Build{Volume: true})
	for notice, a := range map[string]EditGrid{
		"holds the two sides": alongX(0, 0), "up to 1000": alongX(5000, 0),
		"outside the meshed": {hexmesh.Edit{Kind: hexmesh.EditPadding, At: mesh.Vec{9, 9, 9}, Cells: 1}},
	} {
		if s.must(a) != before || !strings.Contains(s.Notice(), notice) {
			t.Errorf("the state changed, or the notice is %q", s.Notice())
		}
	}
	if s.must(EditGrid{hexmesh.Edit{Kind: hexmesh.EditImprove, At: mesh.Vec{1, 1, 0.5}}}) != before || s.Stuck() == nil {
		t.Error("perfect cells were improved, or the loops are not offered")
	}
}

func TestAnEditThatIsLostIsListed(t *testing.T) {
	s := newSession(t, "")
	s.cube()
	s.must(SetHex{core.HexSettings{Cells: 400}}, Build{Volume: true})
	settings := s.must(EditGrid{hexmesh.Edit{Kind: hexmesh.EditPadding, At: mesh.Vec{1.5, 1, 1}, Cells: 2}}).Hex.Clone()
	settings.Layers = map[string]int{faceAt(s.Products().Volume.Mesh, settings.Edits[0].At): 2}
	s.must(SetHex{settings}, Build{Volume: true})
	if got := s.Products().Volume.Findings; !slices.ContainsFunc(got, func(f Finding) bool { return strings.Contains(f.Text, "is not kept") }) {
		t.Errorf("the findings are %v", got)
	}
}

// BenchmarkSheet gives the sheet of one edge after another one more cell, and waits until that shows, or is measured too.
func BenchmarkSheet(b *testing.B) {
	s := benchmarked(b)
	state := s.must(Run{}, Build{Volume: true})
	plain := s.Products()
	m := plain.Volume.Mesh
	for _, until := range []string{"shown", "measured"} {
		b.Run(until, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				q := m.Quads[i*7919%len(m.Quads)]
				e := hexmesh.Edit{Kind: hexmesh.EditSheet, At: m.Points[q[0]].Lerp(m.Points[q[1]], 0.5), Along: m.Points[q[1]].Sub(m.Points[q[0]])}
				e.Cells = s.sheet(e).Cells + 1
				s.Do(EditGrid{e})
				s.until(func() bool { return s.Activity().Idle || until == "shown" && s.Products().Edited != nil })
				b.StopTimer()
				if s.until(func() bool { return s.Activity().Idle }); s.State() == state {
					b.Fatal(s.Notice())
				}
				s.must(Undo{})
				s.products = &plain
				b.StartTimer()
			}
			b.ReportMetric(float64(len(m.Cells)), "cells")
		})
	}
}

func TestAnEditGivesTheMeshThatItsSettingsDo(t *testing.T) {
	for name, settings := range map[string]core.HexSettings{
		"layers":    {Layers: map[string]int{"face1": 3}},
		"quadratic": {Element: hexmesh.Hex20},
		"mirrored":  {Mirror: "y"},
		"outside":   {Outside: &core.Box{Min: mesh.Vec{-2, -2, -2}, Max: mesh.Vec{5, 4, 3}}},
		"periodic":  {Periodic: [][2]string{{"face5", "face6"}}},
		"flat":      {Types: map[string]hexmesh.PatchType{"face1": hexmesh.PatchEmpty, "face2": hexmesh.PatchEmpty}},
		"free":      {Resegment: true},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSession(t, "")
			s.cube()
			settings.Cells = 500
			s.must(SetHex{settings}, Build{Volume: true})
			plain, edit := s.Products().Volume.Mesh, alongX(0, 2)
			for _, edit.Edit.At = range []mesh.Vec{{1, 0.5, 1}, {2, 1.5, 1}} { // one is in a mirror image
				edit.Edit.Cells = s.sheet(edit.Edit).Cells + 2
				s.must(edit)
			}
			edited := s.Products().Volume.Mesh
			if len(edited.Cells) <= len(plain.Cells) || len(s.State().Hex.Edits) != 2 || !edited.Quality.Faithful {
				t.Fatalf("%d cells became %d, with the flaws %v: %s", len(plain.Cells), len(edited.Cells), edited.Flaws, s.Notice())
			}
			s.products = nil
			if s.must(Build{Volume: true}); !slices.Equal(s.Products().Volume.Mesh.Points, edited.Points) {
				t.Error("a fresh mesh differs")
			}
		})
	}
}
