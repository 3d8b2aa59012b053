package document

import (
	"slices"
	"strings"
	"testing"

	"loopcube/core/mesh"
)

func TestACornerOnAnEdgeSlidesAlongIt(t *testing.T) {
	s := newSession(t, "")
	s.cube()
	before := s.must(AddLoop(s.stroke(mesh.X, mesh.Vec{2.5, 0.5, 1})))
	corner := 0
	for !before.Slides(corner) {
		corner++
	}
	room := before.Room(corner)
	if len(room) < 2 {
		t.Fatalf("the corner has only %d places", len(room))
	}
	points, drag := before.Model.Mesh.Points, s.drag()
	for _, v := range []mesh.Vertex{room[0], room[len(room)-1]} {
		if moved := s.must(DragCorner{drag, corner, v}); moved.cornerAt(corner) != points[v] || moved.Fidelity < 1-1e-9 {
			t.Errorf("the corner is at %v, not at %v, with fidelity %v", moved.cornerAt(corner), points[v], moved.Fidelity)
		}
	}
}

func (s *State) cornerAt(corner int) mesh.Vec {
	return s.Segmentation.Mesh.Points[s.Segmentation.Corners[corner].Vertex]
}

func TestACornerLeavesItsRegionInOneStep(t *testing.T) {
	s := newSession(t, "")
	cube := s.cube()
	room := cube.Room(0)
	beyond := slices.DeleteFunc(slices.Clone(room), func(v mesh.Vertex) bool { return cube.Structure.RegionOf(v) == 0 })
	drag, to := s.drag(), beyond[len(beyond)/2]
	moved := s.must(DragCorner{drag, 0, room[0]}, DragCorner{drag.last(), 0, to})
	if moved.cornerAt(0) != cube.Model.Mesh.Points[to] || moved.Structure.RegionOf(to) != 0 || len(moved.Model.Wishes().Corners) != 1 {
		t.Errorf("the corner is at %v in region %d, and was sent to %v", moved.cornerAt(0), moved.Structure.RegionOf(to), cube.Model.Mesh.Points[to])
	}
	for corner := 1; corner < 8; corner++ {
		if moved.cornerAt(corner) != cube.cornerAt(corner) {
			t.Errorf("corner %d moved too", corner)
		}
	}
	if s.must(DragCorner{s.drag().last(), 0, room[0]}, Undo{}) != moved || s.must(Undo{}) != cube {
		t.Error("two drags are not two steps")
	}
	outside := mesh.Vertex(0)
	for slices.Contains(room, outside) {
		outside++
	}
	if s.must(DragCorner{s.drag(), 0, outside}) != cube || !strings.Contains(s.Notice(), "cannot go there") {
		t.Errorf("a move out of its room changed the state, or gave the notice %q", s.Notice())
	}
}

func TestTheMovesOfOneDragAreOneStep(t *testing.T) {
	s := newSession(t, "")
	cube := s.cube()
	first := s.must(MoveCorner{Corner: 0, To: cube.Room(0)[0], Drag: 1})
	to := first.Room(0)[1]
	if moved := s.must(MoveCorner{Corner: 0, To: to, Drag: 1}); moved.cornerAt(0) != first.Model.Mesh.Points[to] || s.must(Undo{}) != cube {
		t.Errorf("the corner is at %v, or one undo does not bring it back", moved.cornerAt(0))
	}
}
