package core

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"

	"loopcube/core/internal/nearest"
	"loopcube/core/internal/redraw"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// ErrNoRoom says that a corner was asked to leave the patches round it.
var ErrNoRoom = errors.New("a corner has to stay inside the patches round it: move its neighbours first to take it further")

// MoveCorner returns r with one corner on another vertex of its region. No other corner moves, and only
// the corner's own paths are drawn again. A corner on a straight edge of the polycube moves only to a
// vertex on that edge's line, and otherwise stays.
func (m *Model) MoveCorner(ctx context.Context, r *Result, corner int, to mesh.Vertex) (*Result, error) {
	s, err := loops.Build(m.Mesh, r.Loops)
	if err != nil {
		return nil, err
	}
	if to < 0 || int(to) >= len(m.Mesh.Points) || int(s.RegionOf(to)) != corner {
		return nil, errors.New("a corner has to stay inside its region: move or replace a loop to take it further")
	}
	if !redraw.Dual(s, r.Segmentation) {
		return nil, redraw.ErrMismatch
	}
	if bits.OnesCount8(cornerLabels(r.Segmentation)[corner]) == 2 && !m.onBorder(r.Segmentation, corner, to) {
		return r, nil
	}
	return m.moveCorner(ctx, r, corner, to)
}

// onBorder reports whether a border at a corner passes a vertex, as near as smoothing may have left it.
func (m *Model) onBorder(s *primal.Segmentation, corner int, v mesh.Vertex) bool {
	at, reach := m.Mesh.Points[v], math.Inf(1)
	for h := range m.Mesh.Spokes(v) {
		reach = min(reach, at.Dist(m.Mesh.Points[m.Mesh.To(h)])/2)
	}
	for _, p := range s.Paths {
		if s.Flat(p) || int(p.From) != corner && int(p.To) != corner {
			continue
		}
		for k, w := range p.Vertices[1:] {
			on := nearest.OnSegment(nearest.Vec(s.Mesh.Points[p.Vertices[k]]), nearest.Vec(s.Mesh.Points[w]), nearest.Vec(at))
			if nearest.Array(on).Dist(at) < reach {
				return true
			}
		}
	}
	return false
}

// DragCorner is MoveCorner to any vertex of the corner's Room: the loops give way. The result's Model
// holds the place of a true corner as a wish, so that later edits and searches keep it.
func (m *Model) DragCorner(ctx context.Context, r *Result, corner int, to mesh.Vertex) (*Result, error) {
	moved, err := m.moveCorner(ctx, r, corner, to)
	if err != nil {
		return nil, err
	}
	if labels := cornerLabels(r.Segmentation)[corner]; isTrueCorner(labels) {
		others := slices.DeleteFunc(m.Wishes().Corners, func(c CornerWish) bool { return c.cornerOf(r.Segmentation) == corner })
		moved.Model = m.withCorners(append(others, CornerWish{At: m.Mesh.Points[to], Labels: labels}))
	}
	return moved, nil
}

// withCorners returns the model with other wishes for corners. No price depends on those, so all that it has
// prepared still holds.
func (m *Model) withCorners(wishes []CornerWish) *Model {
	other := *m
	other.wishes.Corners = wishes
	return &other
}

// Room returns the vertices of the model's mesh that a corner can be dragged to, in ascending order:
// those inside the patches round it.
func (m *Model) Room(r *Result, corner int) ([]mesh.Vertex, error) {
	o, err := redraw.NewOverlay(context.Background(), m.Mesh, r.Segmentation)
	if err != nil {
		return nil, err
	}
	return room(o, r.Segmentation, corner), nil
}

func room(o *redraw.Overlay, seg *primal.Segmentation, corner int) (inside []mesh.Vertex) {
	barred := make([]bool, len(o.Points))
	for f, patch := range o.PatchOf() {
		if !slices.Contains(seg.Patches[patch].Corners[:], int32(corner)) {
			for _, v := range o.Triangles[f] {
				barred[v] = true
			}
		}
	}
	for i, p := range seg.Paths {
		for _, v := range o.Paths[i] {
			barred[v] = barred[v] || int(p.From) != corner && int(p.To) != corner
		}
	}
	for v := range mesh.Vertex(len(o.Base.Points)) {
		if !barred[v] {
			inside = append(inside, v)
		}
	}
	return inside
}

func (m *Model) moveCorner(ctx context.Context, r *Result, corner int, to mesh.Vertex) (*Result, error) {
	s, err := loops.Build(m.Mesh, r.Loops)
	if err != nil {
		return nil, err
	}
	if !redraw.Dual(s, r.Segmentation) {
		return nil, redraw.ErrMismatch
	}
	o, err := redraw.NewOverlay(ctx, m.Mesh, r.Segmentation)
	if err != nil {
		return nil, err
	}
	if !slices.Contains(room(o, r.Segmentation, corner), to) {
		return nil, ErrNoRoom
	}
	return checked(func() (*Result, error) {
		moved, traced := *r, primal.Tracing{Mesh: &o.Mesh, Corners: o.Corners, Paths: o.Paths}
		builder := primal.NewBuilder(m.refined(&o.Mesh, o.Origin).surface())
		moved.Model = m
		moved.Segmentation, err = builder.Drag(s, traced, loops.RegionID(corner), to, primal.Options{Frame: m.Frame, Field: m.Field, InputVertices: m.InputVertices})
		if err != nil {
			return nil, err
		}
		// A drag names its corner by number from move to move, so the numbers must stay.
		d, err := redraw.Around(ctx, m.Mesh, r.Loops, moved.Segmentation, redraw.Stray)
		if err == nil && d.SameNumbers {
			moved.Loops, moved.Segmentation = d.Loops, d.Segmentation
		}
		return &moved, err
	})
}

// cornerLabels returns the set of labels at each corner.
func cornerLabels(s *primal.Segmentation) []uint8 {
	labels := make([]uint8, len(s.Corners))
	for _, p := range s.Patches {
		for _, c := range p.Corners {
			labels[c] |= 1 << p.Label
		}
	}
	return labels
}

// cornerOf returns the corner that a wish means, or -1 if none has its labels.
func (w CornerWish) cornerOf(s *primal.Segmentation) int {
	best, least := -1, math.Inf(1)
	for i, labels := range cornerLabels(s) {
		if d := s.Mesh.Points[s.Corners[i].Vertex].Dist(w.At); labels == w.Labels && d < least {
			best, least = i, d
		}
	}
	return best
}

// wishedCornersIn returns the wished places that lie in a region with the wished labels.
func (m *Model) wishedCornersIn(s *loops.Structure) (places []mesh.Vertex) {
	for _, w := range m.wishes.Corners {
		v, labels := m.canvas().Vertex(w.At), uint8(0)
		for _, side := range s.Regions[s.RegionOf(v)].Sides {
			labels |= 1 << s.Crossings[s.Ahead(side)].Label
		}
		if labels == w.Labels {
			places = append(places, v)
		}
	}
	return places
}

// withWishedCorners drags to its wished place each corner that the loops have kept from it, if it has room.
func (r *Result) withWishedCorners(ctx context.Context) (*Result, error) {
	m := r.Model
	for _, w := range m.wishes.Corners {
		if corner := w.cornerOf(r.Segmentation); corner >= 0 && !m.holds(w, r.Segmentation) {
			moved, err := m.moveCorner(ctx, r, corner, m.canvas().Vertex(w.At))
			if err == nil {
				r = moved
			} else if !errors.Is(err, ErrNoRoom) {
				return nil, err
			}
		}
	}
	return r, nil
}

func (m *Model) holds(w CornerWish, s *primal.Segmentation) bool {
	corner := w.cornerOf(s)
	return corner >= 0 && s.Mesh.Points[s.Corners[corner].Vertex] == m.Mesh.Points[m.canvas().Vertex(w.At)]
}
