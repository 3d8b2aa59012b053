package document

import (
	"context"
	"errors"

	"loopcube/core/loops"
)

// SlideLoop moves a loop to pass a place. The moves of one drag are undone together.
type SlideLoop struct {
	From *loops.Structure // when the drag began, so that dragging back restores what a detour broke
	Loop int
	To   Place
	Drag int // the same for every move of one drag
}

func (a SlideLoop) apply(d *Document) {
	if d.State() == nil || d.State().Model.Mesh != a.From.Mesh {
		return
	}
	slide := func(t *task) ([]*loops.Loop, error) {
		ls, err := t.slicer().Slide(a.From, a.Loop, a.To.Face, a.To.At)
		if errors.Is(err, loops.ErrNoLoop) {
			return nil, nil // it stays where it last could
		}
		return ls, err
	}
	// The loop alone answers much sooner than its patches, so it has a lane of its own.
	d.enqueue(&d.ghosts, job{name: "Ghost", latest: true, run: func(_ context.Context, t *task) error {
		ls, err := slide(t)
		if ls != nil {
			t.post(func(d *Document) { d.ghost = ls[a.Loop] })
		}
		return err
	}})
	label := "Slide " + loopName(a.From.Loops[a.Loop])
	d.edit(job{name: label, latest: true, run: func(ctx context.Context, t *task) error {
		ls, err := slide(t)
		if ls == nil {
			return err
		}
		next, err := t.state.withLoops(ctx, ls)
		if err == nil {
			t.amend(label, next, t.begins(a.Drag), "")
		}
		return err
	}})
}

// begins reports whether this is the first move of a drag that takes effect.
func (t *task) begins(drag int) bool {
	first := t.engine.drag != drag
	t.engine.drag = drag
	return first
}

// Ghost returns the loop that is being slid, while the state has not caught up with it; else nil.
func (d *Document) Ghost() *loops.Loop {
	if !d.Editing() {
		d.ghost = nil
	}
	return d.ghost
}
