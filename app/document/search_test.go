package document

import (
	"context"
	"slices"
	"strings"
	"testing"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

func TestStepsBuildATimeline(t *testing.T) {
	s := newSession(t, "")
	empty := s.must(OpenSample{"torus"})
	start := s.must(Initialize{})
	last := s.must(Step{}, Step{})
	if search := last.Search; start.Segmentation == nil || search.Generations != 2 || len(search.Timeline) != 3 || search.Shown != 2 {
		t.Fatalf("got %d generations on a timeline of %d, showing %d", search.Generations, len(search.Timeline), search.Shown)
	}
	if back := s.must(Revisit{1, 0}, Revisit{0, 0}); back.Fidelity != start.Fidelity || len(back.Search.Timeline) != 3 {
		t.Errorf("generation 0 has fidelity %g, and had %g", back.Fidelity, start.Fidelity)
	}
	if s.must(Undo{}) != last || s.must(Undo{}, Undo{}) != start {
		t.Error("browsing is not one step, or a generation is not")
	}
	if reset := s.must(Step{}, Reset{}); reset.Structure != empty.Structure || len(reset.Search.Timeline) != 0 {
		t.Error("Reset does not return to the model without loops")
	}
}

func (s *session) generations(n int) {
	o := s.State().Options
	o.Generations = n
	s.must(SetOptions(o))
}

func TestARunIsOneStepAndKeepsPinnedLoops(t *testing.T) {
	s := newSession(t, "")
	s.cube()
	useless := s.must(AddLoop(s.stroke(mesh.X, mesh.Vec{0.7, 1, 1})), AddLoop(s.stroke(mesh.Y, mesh.Vec{1, 0.4, 1}))).Structure.Loops[4]
	s.must(PinLoop{useless, true})
	s.generations(4)
	before := s.State()
	after := s.must(Run{})
	if after.Search.Generations != 4 || !slices.ContainsFunc(after.Structure.Loops, func(l *loops.Loop) bool { return l.Pinned && l.Axis == mesh.Y }) {
		t.Errorf("after %d generations the pinned loop is gone", after.Search.Generations)
	}
	if s.must(Undo{}) != before || s.must(Redo{}) != after {
		t.Error("a run is not one step")
	}
}

func TestPauseKeepsTheBestAndEditsWait(t *testing.T) {
	s := newSession(t, "")
	s.cube()
	s.generations(1 << 30)
	before := s.State()
	s.Do(Run{})
	s.until(func() bool { return s.State().Search.Generations > 0 })
	if s.Do(ClearLoops{}); !s.Activity().Running || !strings.Contains(s.Notice(), "Busy") {
		t.Errorf("an edit during a run gave notice %q", s.Notice())
	}
	paused := s.must(Cancel{})
	if paused.Segmentation == nil || s.must(Step{}).Search.Generations <= paused.Search.Generations {
		t.Error("the search does not go on after a pause")
	}
	s.must(Undo{}, Undo{})
	s.Do(Run{})
	s.until(func() bool { return s.State() != before })
	if s.must(Undo{}) != before {
		t.Error("Undo during a run does not take it back")
	}
}

func TestCancelAndUndoDropWorkUnderWay(t *testing.T) {
	s := newSession(t, "")
	cube := s.cube()
	for _, stop := range []Action{Cancel{}, Undo{}} {
		if s.Do(Initialize{}); s.must(stop) != cube {
			t.Errorf("%T changed the document", stop)
		}
	}
}

func TestCompleteKeepsTheUsersLoop(t *testing.T) {
	s := newSession(t, "")
	s.must(OpenSample{"torus"})
	s.must(AddLoop(s.stroke(mesh.Y, mesh.Vec{27, 0, 0})))
	if state := s.must(Complete{}); state.Segmentation == nil || !strings.HasPrefix(s.Notice(), "Loops kept: 1 of 1") {
		t.Errorf("broken conditions %v, notice %q", broken(state), s.Notice())
	}
}

func TestAFailedStartCanBeTakenOver(t *testing.T) {
	s := newSession(t, "")
	o := s.must(OpenSample{"mug"}).Options
	o.StartBudget = 1
	before := s.must(SetOptions(o))
	if s.must(Initialize{}) != before || s.Trouble() == nil || s.Trouble().Start == nil {
		t.Fatalf("a start in one nanosecond gave trouble %v", s.Trouble())
	}
	closest := s.Trouble().Start.Closest
	if got := s.must(AdoptClosest{}); got == before || len(got.Structure.Loops) != len(closest) || s.Trouble() != nil {
		t.Errorf("took over %d of %d loops", len(got.Structure.Loops), len(closest))
	}
}

func TestOptions(t *testing.T) {
	s := newSession(t, "")
	// A box that is turned about Z by the angle of a 3-4-5 triangle.
	turned := "v 0 0 0\nv 8 6 0\nv 5 10 0\nv -3 4 0\nv 0 0 3\nv 8 6 3\nv 5 10 3\nv -3 4 3\n" + strings.TrimPrefix(closedBox, boxPoints)
	before := s.must(Open{Path: writeFile(t, "turned.obj", turned)})
	o := before.Options
	o.Orient = true
	if after := s.must(SetOptions(o)); before.Ceiling > 0.95 || after.Ceiling < 0.999 || s.must(Undo{}) != before {
		t.Errorf("orienting took the ceiling from %g to %g", before.Ceiling, after.Ceiling)
	}
	o.Mu = 0
	if s.try(SetOptions(o)) != before || !strings.Contains(s.Problem(), "mu") {
		t.Errorf("an empty population gave problem %q", s.Problem())
	}
}

func TestCancelDoesNotWaitForAJobThatCannotStop(t *testing.T) {
	s := newSession(t, "")
	cube, release := s.cube(), make(chan struct{})
	s.change("Hang", func(_ context.Context, s *State) (*State, error) {
		<-release
		return s.with(nil, nil)
	})
	if s.must(Cancel{}) != cube {
		t.Error("cancelling changed the document")
	}
	pinned := s.must(PinLoop{cube.Structure.Loops[0], true})
	close(release)
	s.edits.running.Wait()
	if s.Poll(); pinned == cube || s.State() != pinned {
		t.Error("the next edit was not made, or the abandoned job overwrote it")
	}
}

func TestTheChartAndTheCountOfTrianglesAgreeWithTheState(t *testing.T) {
	s := newSession(t, "")
	opened := s.must(OpenSample{"torus"})
	got := s.must(Step{})
	if g := got.Search.Timeline[got.Search.Shown]; g.Fidelity != got.Fidelity || g.Loops != len(got.Structure.Loops) || got.Triangles() != opened.Triangles() {
		t.Errorf("the chart has %v and %d loops for %v and %d, and %d triangles became %d",
			g.Fidelity, g.Loops, got.Fidelity, len(got.Structure.Loops), opened.Triangles(), got.Triangles())
	}
}
