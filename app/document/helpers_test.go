package document

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"loopcube/core/mesh"
)

// session drives a document as the window does.
type session struct {
	*Document
	t     testing.TB
	woken chan struct{}
	drags int
}

func newSession(t testing.TB, recovery string) *session {
	s := &session{t: t, woken: make(chan struct{}, 1)}
	s.Document = New(Config{Recovery: recovery, Wake: func() {
		select {
		case s.woken <- struct{}{}:
		default:
		}
	}})
	t.Cleanup(func() {
		if err := s.Close(true); err != nil {
			t.Error(err)
		}
	})
	return s
}

func (s *session) until(done func() bool) {
	for s.Poll(); !done(); s.Poll() {
		<-s.woken
	}
}

// try carries out actions one by one, each to its end.
func (s *session) try(actions ...Action) *State {
	for _, a := range actions {
		s.Do(a)
		s.until(func() bool { return s.Activity().Idle })
	}
	return s.State()
}

// must is try for actions that have to succeed.
func (s *session) must(actions ...Action) *State {
	s.t.Helper()
	for _, a := range actions {
		if s.try(a); s.Problem() != "" {
			s.t.Fatalf("%T failed: %s", a, s.Problem())
		}
	}
	return s.State()
}

// drag begins a drag of the present state. Its moves are rough until Last is set.
func (s *session) drag() Drag {
	s.drags++
	return Drag{From: s.State(), Number: s.drags}
}

func (d Drag) last() Drag {
	d.Last = true
	return d
}

// stroke returns the loop through the edge near p that runs best along the axis.
func (s *session) stroke(axis mesh.Axis, p mesh.Vec) Stroke {
	m, nearest := s.State().Model.Mesh, mesh.Face(0)
	for f := range mesh.Face(len(m.Triangles)) {
		if m.Centroid(f).Dist(p) < m.Centroid(nearest).Dist(p) {
			nearest = f
		}
	}
	return strokeIn(m, nearest, axis)
}

func strokeIn(m *mesh.Mesh, f mesh.Face, axis mesh.Axis) Stroke {
	rise := func(h mesh.HalfEdge) float64 {
		return math.Abs(m.Points[m.To(h)].Sub(m.Points[m.From(h)]).Unit()[axis])
	}
	best := f.HalfEdge(0)
	for _, h := range []mesh.HalfEdge{best.Next(), best.Prev()} {
		if rise(h) > rise(best) {
			best = h
		}
	}
	return Stroke{Axis: axis, Through: []mesh.HalfEdge{best}}
}

const (
	boxPoints = "v 0 0 0\nv 3 0 0\nv 3 2 0\nv 0 2 0\nv 0 0 1\nv 3 0 1\nv 3 2 1\nv 0 2 1\n"
	openBox   = boxPoints + "f 1 4 3 2\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n"
	closedBox = openBox + "f 5 6 7 8\n"
)

func writeFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// cube opens a box and gives it one loop of each axis.
func (s *session) cube() *State {
	s.t.Helper()
	s.must(Open{Path: writeFile(s.t, "box.obj", closedBox)})
	return s.must(AddLoop(s.stroke(mesh.X, mesh.Vec{1.5, 0.5, 1})), AddLoop(s.stroke(mesh.Y, mesh.Vec{0.5, 1, 1})),
		AddLoop(s.stroke(mesh.Z, mesh.Vec{0.5, 0, 0.5})))
}
