package document

import (
	"cmp"
	"context"
	"math"
	"slices"

	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// Slides reports whether a corner lies on a straight edge of the polycube, which it cannot leave.
func (s *State) Slides(corner int) bool { return len(s.borders(corner)) == 2 }

// borders returns the paths at a corner that are not flat.
func (s *State) borders(corner int) (paths []primal.Path) {
	for _, p := range s.Segmentation.Paths {
		if (int(p.From) == corner || int(p.To) == corner) && !s.Segmentation.Flat(p) {
			paths = append(paths, p)
		}
	}
	return paths
}

// rail returns points along a corner's borders, closer together than the model's vertices. The
// paths' own vertices can be far apart, since a segmentation undoes the refinement.
func (s *State) rail(corner int) (rail []mesh.Vec) {
	points := s.Segmentation.Mesh.Points
	step := math.Sqrt(s.Model.Mesh.Area()/float64(len(s.Model.Mesh.Triangles))) / 2
	for _, p := range s.borders(corner) {
		for i, v := range p.Vertices[1:] {
			from, to := points[p.Vertices[i]], points[v]
			n := math.Floor(from.Dist(to)/step) + 1
			for k := range int(n) + 1 {
				rail = append(rail, from.Lerp(to, float64(k)/n))
			}
		}
	}
	return rail
}

// Room returns the vertices of the model's mesh that a corner can be dragged to, in ascending order: those
// inside the patches round it, or only those along its edge if it slides. It is nil if the corner cannot move.
func (s *State) Room(corner int) []mesh.Vertex {
	room, err := s.Model.Room(s.result(), corner)
	if err != nil || room == nil || !s.Slides(corner) {
		return room
	}
	m, rail := s.Model.Mesh, s.rail(corner)
	// The ring around the room is searched too, to catch the ends of the rail, which lie outside.
	around := slices.Clone(room)
	for _, v := range room {
		for h := range m.Spokes(v) {
			around = append(around, m.To(h))
		}
	}
	around = distinct(around)
	along := make([]mesh.Vertex, len(rail))
	for i, p := range rail {
		along[i] = slices.MinFunc(around, func(v, w mesh.Vertex) int { return cmp.Compare(p.Dist(m.Points[v]), p.Dist(m.Points[w])) })
	}
	return slices.DeleteFunc(distinct(along), func(v mesh.Vertex) bool {
		_, inside := slices.BinarySearch(room, v)
		return !inside
	})
}

func distinct(vertices []mesh.Vertex) []mesh.Vertex {
	slices.Sort(vertices)
	return slices.Compact(vertices)
}

const moveCorner = "Move corner"

// DragCorner puts a corner on a vertex of its Room. The loops give way, and no other corner moves.
type DragCorner struct {
	Drag
	Corner int
	To     mesh.Vertex // of the mesh of Drag.From
}

func (a DragCorner) apply(d *Document) { d.move(moveCorner, a.Drag, a.next) }

// next returns the state after the move, or nil if there is none.
func (a DragCorner) next(ctx context.Context, t *task) (*State, error) {
	s := *a.From
	if s.Segmentation == nil {
		return nil, nil
	}
	r, err := s.Model.DragCorner(ctx, s.result(), a.Corner, a.To)
	if err != nil && ctx.Err() == nil {
		t.say("The corner cannot go there: " + err.Error() + ".")
		if !a.Last || t.state == a.From {
			return nil, nil
		}
		r, err = t.state.result(), nil // it stays where it last could
	}
	switch {
	case err != nil:
		return nil, err
	case a.Last:
		return s.withResult(ctx, r)
	}
	s.Model = r.Model
	return s.arranged(r.Loops, r.Segmentation)
}

// MoveCorner is DragCorner from wherever the corner is now, with each move finished in full. The moves of one
// drag are undone together.
type MoveCorner struct {
	Corner int
	To     mesh.Vertex // of the model's mesh
	Drag   int         // the same for every move of one drag
}

func (a MoveCorner) apply(d *Document) {
	d.edit(job{name: moveCorner, latest: true, run: func(ctx context.Context, t *task) error {
		s, err := DragCorner{Drag{From: t.state, Last: true}, a.Corner, a.To}.next(ctx, t)
		if err == nil && s != nil {
			first := t.engine.drag != a.Drag
			t.engine.drag = a.Drag
			t.amend(moveCorner, s, first, "")
		}
		return err
	}})
}
