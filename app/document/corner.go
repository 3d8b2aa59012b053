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
// inside the patches round it, or only those along its edge if it slides.
func (s *State) Room(corner int) ([]mesh.Vertex, error) {
	room, err := s.Model.Room(s.result(), corner)
	if err != nil || room == nil || !s.Slides(corner) {
		return room, err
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
	}), nil
}

func distinct(vertices []mesh.Vertex) []mesh.Vertex {
	slices.Sort(vertices)
	return slices.Compact(vertices)
}

// MoveCorner puts a corner on a vertex of its Room. The loops give way, and no other corner moves.
type MoveCorner struct {
	Drag
	Corner int
	To     mesh.Vertex // of the mesh of Drag.From
}

func (a MoveCorner) apply(d *Document) {
	d.move("Move corner", a.Drag, func(ctx context.Context, t *task) (*State, error) {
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
	})
}
