package document

import (
	"cmp"
	"context"
	"math"
	"slices"

	"loopcube/core"
	"loopcube/core/loops"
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

// Room returns the vertices of the model's mesh that a corner can be dragged to: those of its
// region, or only those along its edge if it slides.
func (s *State) Room(corner int) []mesh.Vertex {
	m := s.Model.Mesh
	inside := func(v mesh.Vertex) bool { return s.Structure.RegionOf(v) == loops.RegionID(corner) }
	// The ring around the region is kept at first, to catch the parts of the rail that lie outside.
	var room []mesh.Vertex
	for _, t := range m.Triangles {
		if slices.ContainsFunc(t[:], inside) {
			room = append(room, t[:]...)
		}
	}
	room = distinct(room)
	if s.Slides(corner) && room != nil {
		rail := s.rail(corner)
		along := make([]mesh.Vertex, len(rail))
		for i, p := range rail {
			along[i] = slices.MinFunc(room, func(v, w mesh.Vertex) int { return cmp.Compare(p.Dist(m.Points[v]), p.Dist(m.Points[w])) })
		}
		room = distinct(along)
	}
	return slices.DeleteFunc(room, func(v mesh.Vertex) bool { return !inside(v) })
}

func distinct(vertices []mesh.Vertex) []mesh.Vertex {
	slices.Sort(vertices)
	return slices.Compact(vertices)
}

// MoveCorner puts a corner on a vertex of its Room, or changes nothing if its paths cannot follow.
// The moves of one drag are undone together.
type MoveCorner struct {
	Corner int
	To     mesh.Vertex // of the model's mesh
	Drag   int         // the same for every move of one drag
}

func (a MoveCorner) apply(d *Document) {
	const label = "Move corner"
	d.edit(job{name: label, latest: true, run: func(ctx context.Context, t *task) error {
		s := t.state
		if s.Segmentation == nil {
			return nil
		}
		r, err := s.Model.MoveCorner(ctx, &core.Result{Model: s.Model, Loops: s.Structure.Loops, Segmentation: s.Segmentation}, a.Corner, a.To)
		if err != nil {
			return err
		}
		// A corner that misses its place falls back to a default one, and would jump about in a drag.
		if seg := r.Segmentation; seg.Mesh.Points[seg.Corners[a.Corner].Vertex] != s.Model.Mesh.Points[a.To] {
			t.post(func(d *Document) { d.notice = "The corner's paths cannot follow it there." })
			return nil
		}
		next, err := s.withResult(r)
		if err == nil {
			t.amend(label, next, t.begins(a.Drag), "")
		}
		return err
	}})
}
