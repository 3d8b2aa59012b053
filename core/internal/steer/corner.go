package steer

import (
	"context"
	"errors"
	"math"
	"slices"

	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/priced"
	"loopcube/core/internal/redraw"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// ErrNoRoom says that a corner was asked to leave the patches round it.
var ErrNoRoom = errors.New("a corner has to stay inside the patches round it: move its neighbours first to take it further")

// Corner is the wish that the nearest true corner with a set of labels lie at a point.
type Corner struct {
	At     mesh.Vec
	Labels uint8
}

// OnBorder reports whether a border at a corner passes a vertex, as near as smoothing may have left it.
func OnBorder(m *mesh.Mesh, s *primal.Segmentation, corner int, v mesh.Vertex) bool {
	at, reach := m.Points[v], math.Inf(1)
	for h := range m.Spokes(v) {
		reach = min(reach, at.Dist(m.Points[m.To(h)])/2)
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

// Room returns the vertices of the overlay's base that lie inside the patches round a corner, in ascending order.
func Room(o *redraw.Overlay, seg *primal.Segmentation, corner int) (inside []mesh.Vertex) {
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

// Drag moves one corner to a vertex of its Room, draws its paths again, and redraws the loops round them.
func Drag(ctx context.Context, m *priced.Model, ls []*loops.Loop, seg *primal.Segmentation, corner int, to mesh.Vertex, inputVertices int,
) ([]*loops.Loop, *primal.Segmentation, error) {
	s, err := loops.Build(m.Mesh, ls)
	if err != nil {
		return nil, nil, err
	}
	if !redraw.Dual(s, seg) {
		return nil, nil, redraw.ErrMismatch
	}
	o, err := redraw.NewOverlay(ctx, m.Mesh, seg)
	if err != nil {
		return nil, nil, err
	}
	if !slices.Contains(Room(o, seg, corner), to) {
		return nil, nil, ErrNoRoom
	}
	builder, traced := primal.NewBuilder(m.Refined(&o.Mesh, o.Origin).Surface()), primal.Tracing{Mesh: &o.Mesh, Corners: o.Corners, Paths: o.Paths}
	if seg, err = builder.Drag(s, traced, loops.RegionID(corner), to, primal.Options{Frame: m.Frame, Field: m.Field, InputVertices: inputVertices}); err != nil {
		return nil, nil, err
	}
	// A drag names its corner by number from move to move, so the numbers must stay.
	d, err := redraw.Around(ctx, m.Mesh, ls, seg, redraw.Stray)
	if err == nil && d.SameNumbers {
		return d.Loops, d.Segmentation, nil
	}
	return ls, seg, err
}

// IsTrueCorner reports whether a set of labels has all three axes.
func IsTrueCorner(labels uint8) bool {
	return labels&0b11 != 0 && labels&0b1100 != 0 && labels&0b110000 != 0
}

// CornerLabels returns the set of labels at each corner.
func CornerLabels(s *primal.Segmentation) []uint8 {
	labels := make([]uint8, len(s.Corners))
	for _, p := range s.Patches {
		for _, c := range p.Corners {
			labels[c] |= 1 << p.Label
		}
	}
	return labels
}

// Find returns the corner that a wish means, or -1 if none has its labels.
func (w Corner) Find(s *primal.Segmentation) int {
	best, least := -1, math.Inf(1)
	for i, labels := range CornerLabels(s) {
		if d := s.Mesh.Points[s.Corners[i].Vertex].Dist(w.At); labels == w.Labels && d < least {
			best, least = i, d
		}
	}
	return best
}

// Holds reports whether a segmentation honours the wish.
func (w Corner) Holds(m *priced.Model, s *primal.Segmentation) bool {
	corner := w.Find(s)
	return corner >= 0 && s.Mesh.Points[s.Corners[corner].Vertex] == m.Mesh.Points[m.Canvas().Vertex(w.At)]
}
