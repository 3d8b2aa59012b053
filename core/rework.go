package core

import (
	"context"
	"errors"
	"slices"

	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/priced"
	"loopcube/core/internal/redraw"
	"loopcube/core/internal/steer"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// The factors of a DetailWish that make one step of more detail, and one toward a simpler polycube.
const (
	MoreDetail = 8.0
	Simpler    = 1.0 / 32
)

// leastRework is the gain in fidelity below which the same number of corners counts as no change: one shown digit.
const leastRework = 1e-4

// Rework searches the ball of a wish alone. More than half a radius outside it the true corners stay, and the
// borders between them, but for a few that a new loop may push aside.
//
// The result's Model holds the wish, unless its Factor is 1, so a second call goes further and later searches keep
// to it. Its mesh may have more triangles. If nothing better is found, the result has the Segmentation of r.
func (m *Model) Rework(ctx context.Context, r *Result, d DetailWish, o Options) (*Result, error) {
	ctx = chunks.WithWorkers(ctx, o.Workers)
	w := m.Wishes()
	w.Detail = append(w.Detail, d)
	if err := errors.Join(w.Validate(), o.Validate()); err != nil {
		return nil, err
	}
	if d.Factor != 1 {
		m = m.withWishes(w)
	}
	s, err := loops.Build(m.priced.Aligned(), r.Loops)
	if err != nil {
		return nil, err
	}
	if !redraw.Dual(s, r.Segmentation) {
		return nil, redraw.ErrMismatch
	}
	next := *r
	next.Model, next.RunnersUp = m, nil
	o.Paper = false
	local := steer.Local{Model: m.priced, Detail: priced.Detail(d), Search: o.settings(), Start: o.starting()}
	ls, hints, err := local.Improve(ctx, s, r.Segmentation)
	if err != nil {
		return nil, err
	}
	if ls == nil {
		return &next, nil
	}
	other, err := checked(func() (*Result, error) { return next.amended(ctx, ls, hints, local) })
	if err != nil {
		return nil, err
	}
	if was, is := r.Segmentation, other.Segmentation; is.CornerCount() == was.CornerCount() && is.Fidelity() < was.Fidelity()+leastRework {
		return &next, nil
	}
	return other, nil
}

// amended returns r with other loops, and with the true corners and borders that it has outside a ball. Its
// model's mesh is split along those borders.
func (r Result) amended(ctx context.Context, ls []*loops.Loop, hints []mesh.Vertex, local steer.Local) (*Result, error) {
	overlay, err := redraw.NewOverlay(ctx, r.Model.Mesh, r.Segmentation)
	if err != nil {
		return nil, err
	}
	finer := r.Model.with(r.Model.priced.Refined(&overlay.Mesh, overlay.Origin))
	var staying []CornerWish
	for i, labels := range steer.CornerLabels(r.Segmentation) {
		if at := overlay.Points[overlay.Corners[i]]; steer.IsTrueCorner(labels) && !local.Reaches(at) {
			staying = append(staying, CornerWish{at, labels})
		}
	}
	o := primal.Options{Within: true, Creases: true, Hints: hints, Borders: steer.Borders(r.Segmentation, overlay.Paths)}
	drawn, err := finer.withCorners(slices.Concat(staying, finer.wishes.Corners)).draw(ctx, overlay.Lift(ls), o, redraw.Stray)
	if err != nil {
		return nil, err
	}
	r.Model, r.Loops, r.Segmentation = finer, drawn.Loops, drawn.Segmentation
	return &r, nil
}
