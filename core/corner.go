package core

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"loopcube/core/internal/redraw"
	"loopcube/core/internal/steer"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// ErrNoRoom says that a corner was asked to leave the patches round it.
var ErrNoRoom = steer.ErrNoRoom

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
	if bits.OnesCount8(steer.CornerLabels(r.Segmentation)[corner]) == 2 && !steer.OnBorder(m.Mesh, r.Segmentation, corner, to) {
		return r, nil
	}
	return m.moveCorner(ctx, r, corner, to)
}

// DragCorner is MoveCorner to any vertex of the corner's Room: the loops give way. The result's Model
// holds the place of a true corner as a wish, so that later edits and searches keep it.
func (m *Model) DragCorner(ctx context.Context, r *Result, corner int, to mesh.Vertex) (*Result, error) {
	moved, err := m.moveCorner(ctx, r, corner, to)
	if err != nil {
		return nil, err
	}
	if labels := steer.CornerLabels(r.Segmentation)[corner]; steer.IsTrueCorner(labels) {
		others := slices.DeleteFunc(m.Wishes().Corners, func(c CornerWish) bool { return steer.Corner(c).Find(r.Segmentation) == corner })
		moved.Model = m.withCorners(append(others, CornerWish{At: m.Mesh.Points[to], Labels: labels}))
	}
	return moved, nil
}

// Room returns the vertices of the model's mesh that a corner can be dragged to, in ascending order:
// those inside the patches round it.
func (m *Model) Room(r *Result, corner int) ([]mesh.Vertex, error) {
	o, err := redraw.NewOverlay(context.Background(), m.Mesh, r.Segmentation)
	if err != nil {
		return nil, err
	}
	return steer.Room(o, r.Segmentation, corner), nil
}

func (m *Model) moveCorner(ctx context.Context, r *Result, corner int, to mesh.Vertex) (*Result, error) {
	return checked(func() (_ *Result, err error) {
		moved := *r
		moved.Model = m
		moved.Loops, moved.Segmentation, err = steer.Drag(ctx, m.priced, r.Loops, r.Segmentation, corner, to, m.InputVertices)
		return &moved, err
	})
}

// wishedCornersIn returns the wished places that lie in a region with the wished labels.
func (m *Model) wishedCornersIn(s *loops.Structure) (places []mesh.Vertex) {
	for _, w := range m.wishes.Corners {
		v, labels := m.priced.Canvas().Vertex(w.At), uint8(0)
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
		if corner := steer.Corner(w).Find(r.Segmentation); corner >= 0 && !steer.Corner(w).Holds(m.priced, r.Segmentation) {
			moved, err := m.moveCorner(ctx, r, corner, m.priced.Canvas().Vertex(w.At))
			if err == nil {
				r = moved
			} else if !errors.Is(err, ErrNoRoom) {
				return nil, err
			}
		}
	}
	return r, nil
}
