package document

import (
	"context"
	"slices"
	"strings"
	"testing"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

func broken(s *State) (conditions []int) {
	for i, c := range s.Checklist() {
		if c.Faults > 0 {
			conditions = append(conditions, i+1)
		}
	}
	return conditions
}

func TestThreeLoopsMakeACube(t *testing.T) {
	s := newSession(t, "")
	cube := s.cube()
	if cube.Segmentation == nil || cube.Corners != 8 || cube.Fidelity < 0.999 || broken(cube) != nil {
		t.Fatalf("got %d corners, fidelity %g, broken conditions %v", cube.Corners, cube.Fidelity, broken(cube))
	}
	if two := s.must(Undo{}); two.Segmentation != nil || !slices.Equal(broken(two), []int{2}) {
		t.Errorf("two loops break conditions %v, want only 2", broken(two))
	}
	if none := s.must(Undo{}, Undo{}, Undo{}); len(none.Structure.Loops) != 0 || s.Dirty() {
		t.Errorf("undoing everything leaves %d loops, dirty %v", len(none.Structure.Loops), s.Dirty())
	}
	if s.must(Redo{}, Redo{}, Redo{}, Redo{}) != cube || !s.Dirty() {
		t.Error("redoing everything does not return to the cube")
	}
}

func TestTorusBySlicing(t *testing.T) {
	s := newSession(t, "")
	s.must(OpenSample{"torus"})
	strokes := []Stroke{s.stroke(mesh.Y, mesh.Vec{27, 0, 0}), s.stroke(mesh.Y, mesh.Vec{13, 0, 0})}
	for _, axis := range []mesh.Axis{mesh.X, mesh.Z} {
		for _, p := range []mesh.Vec{{16, 6, 0}, {-16, 6, 0}, {0, 6, 16}, {0, 6, -16}} {
			strokes = append(strokes, s.stroke(axis, p))
		}
	}
	for i, stroke := range strokes {
		s.must(Hover(stroke))
		promised := s.Preview().Faults
		state := s.must(AddLoop(stroke))
		if got := len(state.Structure.Faults()); len(state.Structure.Loops) != i+1 || got != promised {
			t.Fatalf("click %d: %d loops and %d faults; the preview promised %d faults", i+1, len(state.Structure.Loops), got, promised)
		}
	}
	if state := s.State(); state.Segmentation == nil || state.Corners != 16 {
		t.Fatalf("got %d corners; broken conditions %v", state.Corners, broken(state))
	}
}

func TestAValidStructureStaysValid(t *testing.T) {
	s := newSession(t, "")
	m := s.cube().Model.Mesh
	for i := range 9 {
		if state := s.must(AddLoop(strokeIn(m, mesh.Face(i*len(m.Triangles)/9), mesh.Axis(i%3)))); state.Segmentation == nil {
			t.Fatalf("click %d broke conditions %v", i, broken(state))
		}
	}
	if n := len(s.State().Structure.Loops); n < 6 {
		t.Errorf("nine clicks gave only %d loops", n-3)
	}
}

func TestNoLoopOnASideThatFacesItsAxis(t *testing.T) {
	s := newSession(t, "")
	empty := s.must(Open{Path: writeFile(t, "box.obj", closedBox)})
	for _, p := range []mesh.Vec{{1.5, 1, 1}, {1, 0.8, 1}, {2, 1.2, 0}, {0.8, 1, 0}} {
		stroke := s.stroke(mesh.Z, p)
		if s.must(Hover(stroke)); s.Preview().Loop != nil {
			t.Errorf("at %v the preview has %d steps", p, len(s.Preview().Loop.Steps))
		}
		if s.must(AddLoop(stroke)) != empty || !strings.HasPrefix(s.Notice(), "No Z loop") {
			t.Fatalf("a click at %v gave the notice %q", p, s.Notice())
		}
	}
}

func TestQuickClicksAreAllKept(t *testing.T) {
	s := newSession(t, "")
	s.cube()
	s.Do(AddLoop(s.stroke(mesh.X, mesh.Vec{0.7, 1, 1})))
	if n := len(s.must(AddLoop(s.stroke(mesh.X, mesh.Vec{2.3, 1, 1}))).Structure.Loops); n != 5 {
		t.Errorf("got %d loops, want 5", n)
	}
}

func TestALoopPassesEveryChosenEdge(t *testing.T) {
	s := newSession(t, "")
	m := s.must(Open{Path: writeFile(t, "box.obj", closedBox)}).Model.Mesh
	stroke := s.stroke(mesh.X, mesh.Vec{1, 1, 1})
	stroke.Through = append(stroke.Through, s.stroke(mesh.X, mesh.Vec{2, 1, 0}).Through...)
	loop := s.must(AddLoop(stroke)).Structure.Loops[0]
	for _, h := range stroke.Through {
		if !slices.ContainsFunc(loop.Steps, func(step loops.Step) bool { return step.Edge == h || step.Edge == m.Twin(h) }) {
			t.Errorf("the loop misses edge %d", h)
		}
	}
}

func TestDeletionIsExplainedBeforehand(t *testing.T) {
	s := newSession(t, "")
	s.cube()
	state := s.must(AddLoop(s.stroke(mesh.X, mesh.Vec{0.7, 1, 1})))
	needed, spare := state.Structure.Loops[1], state.Structure.Loops[3]
	if checks, err := state.Breaks(spare); err != nil || len(checks) != 0 {
		t.Errorf("a spare loop breaks %v (%v)", checks, err)
	}
	if checks, err := state.Breaks(needed); err != nil || len(checks) == 0 || checks[0].Finding == "" {
		t.Errorf("the only Y loop breaks %v (%v)", checks, err)
	}
	if s.must(DeleteLoop{spare}).Segmentation == nil || s.must(DeleteLoop{needed}).Segmentation != nil {
		t.Error("the deletions did not do as explained")
	}
}

func TestAPanicInAJobChangesNothing(t *testing.T) {
	s := newSession(t, "")
	cube := s.cube()
	s.change("Fail", func(context.Context, *State) (*State, error) { panic("a bug") })
	if s.until(func() bool { return s.Activity().Idle }); s.State() != cube || !strings.Contains(s.Problem(), "a bug") {
		t.Errorf("problem %q; state kept: %v", s.Problem(), s.State() == cube)
	}
}

// BenchmarkPreview hovers over places all around the model.
func BenchmarkPreview(b *testing.B) {
	s := benchmarked(b)
	m := s.State().Model.Mesh
	hover := func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			s.must(Hover(strokeIn(m, mesh.Face(i*7919%len(m.Triangles)), mesh.Axis(i%3))))
		}
	}
	b.Run("no loops", hover)
	start := s.must(Initialize{})
	b.Run("valid", hover)
	for _, l := range start.Structure.Loops {
		if s.State().Structure.Valid() {
			s.must(DeleteLoop{l})
		}
	}
	b.Run("incomplete", hover)
}
