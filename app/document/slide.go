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
	a.showGhost(d)
	label := "Slide " + loopName(a.From.Loops[a.Loop])
	d.edit(job{name: label, latest: true, run: func(ctx context.Context, t *task) error {
		ls, err := a.slide(t)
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

// slide returns no loops if the loop cannot pass the place: it then stays where it last could.
func (a SlideLoop) slide(t *task) ([]*loops.Loop, error) {
	ls, err := t.slicer().Slide(a.From, a.Loop, a.To.Face, a.To.At)
	if errors.Is(err, loops.ErrNoLoop) {
		return nil, nil
	}
	return ls, err
}

// showGhost works in a lane of its own, since the loop alone is found much sooner than its patches.
func (a SlideLoop) showGhost(d *Document) {
	d.enqueue(&d.ghosts, job{name: "Ghost", latest: true, run: func(_ context.Context, t *task) error {
		ls, err := a.slide(t)
		if ls != nil {
			t.post(func(d *Document) { d.ghost = ls[a.Loop] })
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
