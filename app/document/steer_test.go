package document

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"loopcube/core"
	"loopcube/core/mesh"
)

// place returns the middle of the model's triangle that is nearest to p.
func (s *session) place(p mesh.Vec) *Place {
	m, nearest := s.State().Model.Mesh, mesh.Face(0)
	for f := range mesh.Face(len(m.Triangles)) {
		if m.Centroid(f).Dist(p) < m.Centroid(nearest).Dist(p) {
			nearest = f
		}
	}
	return &Place{nearest, m.Centroid(nearest)}
}

func TestASliceAddsWhatItPreviewsInOneStep(t *testing.T) {
	s := newSession(t, "")
	empty := s.must(OpenSample{"torus"})
	slice := Stroke{Axis: mesh.Y, Slice: s.place(mesh.Vec{27, 1, 0})}
	s.must(Hover(slice))
	previewed := s.Preview()
	if got := s.must(AddLoop(slice)).Structure; len(previewed.Loops()) != 2 || len(got.Loops) != 2 || len(got.Faults()) != previewed.Faults {
		t.Errorf("previewed %d rings and %d faults, got %d and %d", len(previewed.Loops()), previewed.Faults, len(got.Loops), len(got.Faults()))
	}
	if s.must(Undo{}) != empty {
		t.Error("a slice is not one step")
	}
}

func TestASlideIsOneStep(t *testing.T) {
	s := newSession(t, "")
	cube := s.cube()
	to := s.place(mesh.Vec{2.4, 1, 1})
	drag := s.drag()
	if rough := s.must(SlideLoop{drag, 0, *s.place(mesh.Vec{0.5, 1, 1})}); rough == cube || rough.Corners != 8 {
		t.Errorf("in the middle of the drag there are %d corners", rough.Corners)
	}
	slid := s.must(SlideLoop{drag.last(), 0, *to})
	if lo, hi := mesh.Bounds(slid.Structure.Loops[0].Points(slid.Model.Mesh)); slid.Corners != 8 || math.Abs(lo[0]+hi[0]-2*to.At[0]) > 0.1 {
		t.Errorf("%d corners; the loop spans %v to %v, and was sent to %v", slid.Corners, lo[0], hi[0], to.At[0])
	}
	if s.Ghost() != nil || s.must(Undo{}) != cube {
		t.Error("the ghost stays, or the drag is not one step")
	}
}

func TestHintsFinishAStartAndSurviveUndo(t *testing.T) {
	s := newSession(t, "")
	empty := s.must(OpenSample{"torus"}, FindHints{})
	planned := len(s.Hints())
	if s.must(AcceptHint{}, Undo{}) != empty || len(s.Hints()) != planned || planned == 0 {
		t.Fatalf("after undoing the first of %d hints, %d are left", planned, len(s.Hints()))
	}
	for range planned {
		s.must(AcceptHint{})
	}
	if s.State().Segmentation == nil || len(s.Hints()) > 0 {
		t.Errorf("the hints left the conditions %v broken", broken(s.State()))
	}
}

func TestOnlyALargeTurnClearsTheLoops(t *testing.T) {
	s := newSession(t, "")
	cube := s.cube()
	aboutZ := func(degrees float64) TurnAxes {
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		return TurnAxes{Frame: mesh.Frame{{cos, sin, 0}, {-sin, cos, 0}, {0, 0, 1}}}
	}
	if small := s.must(aboutZ(10)); small.Corners != 8 || small.Fidelity > 0.999 || small.Segmentation.Frame != aboutZ(10).Frame {
		t.Errorf("a small turn gave %d corners and fidelity %g", small.Corners, small.Fidelity)
	}
	if large := s.must(aboutZ(80)); len(large.Structure.Loops) > 0 || !strings.Contains(s.Notice(), "cleared") || s.must(Undo{}, Undo{}) != cube {
		t.Errorf("a large turn left %d loops", len(large.Structure.Loops))
	}
}

func TestGrowBeginsWithACubeAndTellsWhatChanged(t *testing.T) {
	s := newSession(t, "")
	s.must(OpenSample{"figure"})
	s.generations(3)
	before, added := s.State(), 0
	s.Do(Grow{})
	s.until(func() bool {
		added = max(added, len(s.State().Change.Added))
		return s.Activity().Idle
	})
	grown := s.State()
	if first := grown.Search.Timeline[0].Population[0]; first.Loops != 3 || grown.Fidelity <= first.Fidelity || added == 0 || s.must(Undo{}) != before {
		t.Errorf("grew from %d loops and fidelity %g to %g, with at most %d marked as added", first.Loops, first.Fidelity, grown.Fidelity, added)
	}
}

func TestAChangeIgnoresLoopsThatOnlyMoved(t *testing.T) {
	s := newSession(t, "")
	cube := s.cube()
	s.must(SlideLoop{s.drag().last(), 0, *s.place(mesh.Vec{1.7, 1, 1})})
	more := s.must(AddLoop(s.stroke(mesh.X, mesh.Vec{0.4, 1, 1})))
	if c := more.changeFrom(cube); !slices.Equal(c.Added, []int{3}) || len(c.Removed) > 0 {
		t.Errorf("got %+v", c)
	}
	if c := cube.changeFrom(more); len(c.Added) > 0 || len(c.Removed) != 1 || c.Removed[0][0][0] > 1 {
		t.Errorf("backward, got %+v", c)
	}
}

func TestLevelGraphs(t *testing.T) {
	s := newSession(t, "")
	s.must(OpenSample{"torus"})
	one := s.must(AddLoop(s.stroke(mesh.X, mesh.Vec{0, 7, 20}))).LevelGraph(mesh.X)
	if len(one.Level) != 1 || !slices.Equal(one.Arrows, []Arrow{{0, 0, 0}}) {
		t.Errorf("one ring round the tube gives %+v, want a cycle", one)
	}
	valid := s.must(Initialize{})
	for a := range mesh.Axis(3) {
		g := valid.LevelGraph(a)
		if len(g.Arrows) < 2 || slices.ContainsFunc(g.Arrows, func(x Arrow) bool { return g.Level[x.From] >= g.Level[x.To] }) {
			t.Errorf("axis %v: %+v", a, g)
		}
	}
}

func TestWhatIsLostIsListed(t *testing.T) {
	s := newSession(t, "")
	o := s.must(OpenSample{"bracket"}).Options
	if kept := s.must(Initialize{}); len(kept.Findings) > 0 {
		t.Errorf("a start lost %v", kept.Findings)
	}
	o.Beta = cubeBeta
	if plain := s.must(SetOptions(o), Initialize{}); len(plain.Findings) == 0 || len(plain.Findings[0].Places) == 0 {
		t.Errorf("the simplest polycube, with %d corners, lost %v", plain.Corners, plain.Findings)
	}
	listed := map[string]bool{}
	for _, f := range s.State().Findings {
		if listed[f.Text] || !strings.Contains(f.Text, " face") {
			t.Errorf("%q is listed twice, or names no face", f.Text)
		}
		listed[f.Text] = true
	}
}

func TestWishesOutliveTheTimelineAndAreSaved(t *testing.T) {
	s := newSession(t, "")
	s.cube()
	searched := s.must(Step{})
	painted := s.must(Paint{[]core.Paint{{At: mesh.Vec{1.5, 1, 1}, Radius: 0.3, Label: mesh.LabelOf(mesh.X, false)}}})
	if len(painted.Unmet) != 1 || painted.Segmentation != searched.Segmentation {
		t.Errorf("fresh paint leaves unmet %v", painted.Unmet)
	}
	path := filepath.Join(t.TempDir(), "wished.loopcube")
	for _, a := range []Action{Revisit{0, 0}, Reset{}, Save{path}, Open{Path: path}} {
		if got := s.must(a); len(got.Model.Wishes().Paint) != 1 || len(got.Unmet) != 1 {
			t.Errorf("after %T the wishes are %+v, and unmet %v", a, got.Model.Wishes(), got.Unmet)
		}
	}
	if got := s.must(ForgetWishes{}); !got.Model.Wishes().Empty() || got.Unmet != nil {
		t.Errorf("forgetting left %+v", got.Model.Wishes())
	}
}

func TestALocalSearchIsOneStep(t *testing.T) {
	s := newSession(t, "")
	s.must(OpenSample{"figure"})
	start := s.must(Initialize{})
	lo, hi := start.Bounds()
	simpler := s.must(Rework{At: hi, Radius: 0.6 * lo.Dist(hi), Simpler: true})
	if simpler.Corners >= start.Corners || len(simpler.Model.Wishes().Detail) != 1 || s.must(Undo{}) != start {
		t.Errorf("corners went from %d to %d: %s", start.Corners, simpler.Corners, s.Notice())
	}
}

// benchmarked starts a session on the mesh in LOOPCUBE_MESH, or the mug.
func benchmarked(b *testing.B) *session {
	s := newSession(b, "")
	if s.must(OpenSample{"mug"}); os.Getenv("LOOPCUBE_MESH") != "" {
		s.must(Open{Path: os.Getenv("LOOPCUBE_MESH")})
	}
	return s
}

// BenchmarkSlide drags each loop in turn by about an edge, and waits for the loop alone or for its patches too.
func BenchmarkSlide(b *testing.B) {
	s := benchmarked(b)
	start := s.must(Initialize{})
	drag := s.drag()
	move := func(i int) SlideLoop {
		m, loop := start.Model.Mesh, i%len(start.Structure.Loops)
		steps := start.Structure.Loops[loop].Steps
		beside := m.Out(m.To(steps[i*7919%len(steps)].Edge)).Face()
		return SlideLoop{drag, loop, Place{beside, m.Centroid(beside)}}
	}
	b.Run("loop", func(b *testing.B) {
		var slowest time.Duration
		for i := 0; b.Loop(); i++ {
			began := time.Now()
			move(i).showGhost(s.Document)
			s.until(func() bool { return s.Activity().Idle })
			slowest = max(slowest, time.Since(began))
		}
		b.ReportMetric(float64(slowest.Milliseconds()), "ms-slowest")
	})
	b.Run("patches", func(b *testing.B) {
		valid := 0
		for i := 0; b.Loop(); i++ {
			if s.must(move(i)).Segmentation != nil {
				valid++
			}
		}
		b.ReportMetric(float64(valid)/float64(b.N), "valid")
	})
}

// BenchmarkRework searches round each true corner in turn, as far as the Detail tool reaches at first.
func BenchmarkRework(b *testing.B) {
	const reach = 0.11 // diagonals of the model
	s := benchmarked(b)
	start := s.must(Initialize{})
	lo, hi := start.Bounds()
	var places []mesh.Vec
	for corner := range start.Segmentation.Corners {
		if len(start.borders(corner)) > 2 {
			places = append(places, start.cornerAt(corner))
		}
	}
	for name, simpler := range map[string]bool{"more": false, "simpler": true} {
		b.Run(name, func(b *testing.B) {
			var slowest time.Duration
			for i := 0; b.Loop(); i++ {
				began := time.Now()
				s.must(Rework{places[i*7919%len(places)], reach * lo.Dist(hi), simpler}, Undo{})
				slowest = max(slowest, time.Since(began))
			}
			b.ReportMetric(float64(slowest.Milliseconds()), "ms-slowest")
		})
	}
}
