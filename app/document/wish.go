package document

import (
	"context"
	"reflect"
	"slices"

	"loopcube/core"
)

// wish changes what is wished of the model. The loops stay until the optimizer runs.
func (d *Document) wish(label string, change func(*core.Model) (*core.Model, error)) {
	d.edit(job{name: label, run: func(_ context.Context, t *task) error {
		m, err := change(t.state.Model)
		if err == nil {
			t.commit(label, t.state.withWishesOf(m), "Press Run to make the loops follow.")
		}
		return err
	}})
}

// withWishesOf returns the state with a model that differs in its wishes alone.
func (s State) withWishesOf(m *core.Model) *State {
	if !slices.Equal(s.Model.Wishes().Curves, m.Wishes().Curves) {
		s.Hex = new(s.Hex.Clone()) // the hex mesh follows the marks too, so the present one no longer fits
	}
	s.Model, s.Search.Converged, s.Change = m, false, Change{}
	s.inspect()
	return &s
}

// wishesOn returns another model of the same surface with the state's wishes.
func (s *State) wishesOn(m *core.Model) (*core.Model, error) {
	if w := s.Model.Wishes(); !reflect.DeepEqual(w, m.Wishes()) {
		return m.WithWishes(w)
	}
	return m, nil
}

// Paint puts labels on the surface, or takes them off. All the dabs are one step.
type Paint struct{ Dabs []core.Paint }

func (a Paint) apply(d *Document) {
	dabs := slices.Clone(a.Dabs)
	d.wish("Paint", func(m *core.Model) (*core.Model, error) {
		w := m.Wishes()
		w.Paint = append(w.Paint, dabs...)
		return m.WithWishes(w)
	})
}

// MarkCurve says whether one of the model's Curves is to be kept or ignored.
type MarkCurve struct {
	Curve int
	Mark  core.CurveMark
}

func (a MarkCurve) apply(d *Document) {
	d.wish("Mark a curve", func(m *core.Model) (*core.Model, error) { return m.WithCurveMark(a.Curve, a.Mark) })
}

// ForgetWishes drops all paint, marks on curves, places of corners and wishes for detail.
type ForgetWishes struct{}

func (ForgetWishes) apply(d *Document) {
	d.wish("Forget the wishes", func(m *core.Model) (*core.Model, error) { return m.WithWishes(core.Wishes{}) })
}
