package document

import (
	"context"
	"slices"

	"loopcube/core"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// AddLoop adds the loops that Hover previews.
type AddLoop Stroke

func (a AddLoop) apply(d *Document) {
	stroke, label := Stroke(a).clone(), "Add "+a.Axis.String()+" loop"
	if a.Slice != nil {
		label = "Slice across " + a.Axis.String()
	}
	d.edit(job{name: label, run: func(ctx context.Context, t *task) error {
		ls, err := t.route(stroke)
		if err != nil {
			return err
		}
		if ls == nil {
			t.say("No " + a.Axis.String() + " loop can pass there. Try another place or axis.")
			return nil
		}
		with := t.state.withHandLoops
		if t.state.Segmentation == nil {
			with = t.state.withLoops // the loops of a start only just cross, and would cramp the first patches
		}
		next, err := with(ctx, slices.Concat(t.state.Structure.Loops, ls))
		if err == nil {
			t.commit(label, next, "")
		}
		return err
	}})
}

// DeleteLoop removes a loop, even if that makes the structure invalid: ask Breaks first.
type DeleteLoop struct{ Loop *loops.Loop }

func (a DeleteLoop) apply(d *Document) {
	d.change("Delete "+loopName(a.Loop), func(ctx context.Context, s *State) (*State, error) {
		if !slices.Contains(s.Structure.Loops, a.Loop) {
			return nil, nil
		}
		return s.withHandLoops(ctx, s.without(a.Loop))
	})
}

func (s *State) without(loop *loops.Loop) []*loops.Loop {
	return slices.DeleteFunc(slices.Clone(s.Structure.Loops), func(l *loops.Loop) bool { return l == loop })
}

// Breaks returns the conditions that a valid structure would fail without a loop.
func (s *State) Breaks(loop *loops.Loop) ([]Check, error) {
	if i := slices.Index(s.Structure.Loops, loop); i < 0 || !s.Structure.Valid() || s.Structure.Removable(i) {
		return nil, nil
	}
	rest, err := loops.Build(s.Model.Mesh, s.without(loop))
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(checklist(rest), func(c Check) bool { return c.Faults == 0 }), nil
}

// PinLoop says whether the optimizer must keep a loop.
type PinLoop struct {
	Loop   *loops.Loop
	Pinned bool
}

func (a PinLoop) apply(d *Document) {
	verb := "Unpin "
	if a.Pinned {
		verb = "Pin "
	}
	d.change(verb+loopName(a.Loop), func(_ context.Context, s *State) (*State, error) {
		ls := slices.Clone(s.Structure.Loops)
		i := slices.Index(ls, a.Loop)
		if i < 0 {
			return nil, nil
		}
		pinned := *a.Loop
		pinned.Pinned, ls[i] = a.Pinned, &pinned
		return s.with(ls, s.Segmentation)
	})
}

// ClearLoops removes every loop, and forgets the search.
type ClearLoops struct{}

func (ClearLoops) apply(d *Document) {
	d.change("Clear loops", func(_ context.Context, s *State) (*State, error) { return s.blank(s.Model) })
}

// SetOptions changes the optimizer's parameters. A change of Orient turns the axes, as TurnAxes does.
type SetOptions core.Options

func (a SetOptions) apply(d *Document) {
	o := core.Options(a)
	d.change("Change parameters", func(ctx context.Context, s *State) (*State, error) {
		if err := o.Validate(); err != nil {
			return nil, err
		}
		if o.Orient == s.Options.Orient {
			next := *s
			next.Options, next.Search.Converged, next.Model = o, false, s.Model.WithFeatures(o.Features)
			return &next, nil
		}
		frame := mesh.Identity()
		if o.Orient {
			frame = core.BestFrame(s.Model.Field.Straighten(s.Model.Mesh))
		}
		next, err := s.turned(ctx, frame)
		if err == nil {
			next.Options = o
		}
		return next, err
	})
}
