package document

import (
	"context"
	"errors"
	"slices"

	"loopcube/core"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// Place is a point, in the model's coordinates, on a triangle of the model's mesh.
type Place struct {
	Face mesh.Face
	At   mesh.Vec
}

// Stroke asks for the loop of an axis through some edges of the model's mesh, or for every ring of the
// slice through a place.
type Stroke struct {
	Axis    mesh.Axis
	Through []mesh.HalfEdge
	Slice   *Place // in place of Through
}

func (s Stroke) equal(t Stroke) bool {
	samePlace := s.Slice == t.Slice || s.Slice != nil && t.Slice != nil && *s.Slice == *t.Slice
	return s.Axis == t.Axis && slices.Equal(s.Through, t.Through) && samePlace
}

func (s Stroke) clone() Stroke {
	if s.Through = slices.Clone(s.Through); s.Slice != nil {
		s.Slice = new(*s.Slice)
	}
	return s
}

// slicerOf returns the lane's slicer for a model.
func (e *engine) slicerOf(m *core.Model) *core.Slicer {
	if e.sliced == nil || e.sliced.Mesh != m.Mesh || e.sliced.Frame != m.Frame || e.sliced.Field != m.Field {
		e.sliced, e.slicer = m, m.NewSlicer()
	}
	return e.slicer
}

// route finds a stroke's loops. That there are none is an answer, not a failure.
func (t *task) route(s Stroke) (ls []*loops.Loop, err error) {
	if s.Slice != nil {
		ls, err = t.engine.slicerOf(t.state.Model).Slice(t.state.Structure, s.Axis, s.Slice.Face, s.Slice.At)
	} else {
		ls = make([]*loops.Loop, 1)
		ls[0], err = t.engine.slicerOf(t.state.Model).Route(t.state.Structure, s.Axis, s.Through)
	}
	if errors.Is(err, loops.ErrNoLoop) {
		return nil, nil
	}
	return ls, err
}

// Preview is what a click would add.
type Preview struct {
	Stroke Stroke
	Loop   *loops.Loop   // nil if no loop passes there
	Others []*loops.Loop // the further rings of a slice
	Faults int           // what the checklist would count afterwards
}

// Loops returns all that a click would add.
func (p *Preview) Loops() []*loops.Loop {
	if p.Loop == nil {
		return nil
	}
	return append([]*loops.Loop{p.Loop}, p.Others...)
}

func (e *engine) arrange(m *mesh.Mesh, ls []*loops.Loop) (err error) {
	if e.scratch != nil && e.scratch.Mesh == m {
		return e.scratch.Rebuild(ls)
	}
	e.scratch, err = loops.Build(m, ls)
	return err
}

func (t *task) preview(stroke Stroke) (*Preview, error) {
	e, s, result := t.engine, t.state, &Preview{Stroke: stroke}
	ls, err := t.route(stroke)
	if ls == nil || err != nil {
		return result, err
	}
	if !s.Structure.Valid() {
		if err := e.arrange(s.Model.Mesh, slices.Concat(s.Structure.Loops, ls)); err != nil {
			return nil, err
		}
		result.Faults = len(e.scratch.Faults())
	}
	result.Loop, result.Others = ls[0], ls[1:]
	return result, nil
}

// Preview returns the answer to the latest Hover that has one, or nil.
func (d *Document) Preview() *Preview { return d.preview }

// Hover asks for a preview; without edges or a place it withdraws it. Repeating it costs nothing.
type Hover Stroke

func (h Hover) apply(d *Document) {
	stroke := Stroke(h).clone()
	if stroke.equal(d.wanted) || d.State() == nil {
		return
	}
	if d.wanted = stroke; len(stroke.Through) == 0 && stroke.Slice == nil {
		d.previews.discard()
		d.preview = nil
		return
	}
	d.enqueue(&d.previews, job{name: "Preview", latest: true, run: func(_ context.Context, t *task) error {
		p, err := t.preview(stroke)
		t.post(func(d *Document) { d.preview = p })
		return err
	}})
}
