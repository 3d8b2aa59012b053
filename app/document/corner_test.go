package document

import (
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
	points, room := before.Model.Mesh.Points, before.Room(corner)
	if len(room) < 2 {
		t.Fatalf("the corner has only %d places", len(room))
	}
	for _, v := range []mesh.Vertex{room[0], room[len(room)-1]} {
		if seg := s.must(MoveCorner{corner, v, 1}).Segmentation; seg.Mesh.Points[seg.Corners[corner].Vertex] != points[v] {
			t.Errorf("the corner is at %v, not at %v", seg.Mesh.Points[seg.Corners[corner].Vertex], points[v])
		}
	}
	moved, off := s.State(), mesh.Vertex(0)
	for int(before.Structure.RegionOf(off)) != corner || points[off][mesh.Y] == points[room[0]][mesh.Y] {
		off++
	}
	if s.must(MoveCorner{corner, off, 2}) != moved || !strings.Contains(s.Notice(), "cannot follow") {
		t.Errorf("a move off the edge changed the state, or gave the notice %q", s.Notice())
	}
}
