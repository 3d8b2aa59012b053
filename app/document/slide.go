package document

import (
	"context"
	"errors"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// Drag is what the moves of one drag share. They are undone together.
type Drag struct {
	From   *State // when the drag began. Every move starts there, so that dragging back restores what a detour broke
	Number int    // tells drags apart
	Last   bool   // the button is up: the moves before this one are rough, to keep up with the mouse
}

// move queues one move of a drag. A nil state leaves the document as it is.
func (d *Document) move(label string, drag Drag, next func(ctx context.Context, t *task) (*State, error)) {
	d.edit(job{name: label, latest: true, run: func(ctx context.Context, t *task) error {
		first := t.engine.drag != drag.Number
		if first && t.state != drag.From || !first && t.state != t.engine.dragged {
			return nil // something else has changed the document meanwhile
		}
		s, err := next(ctx, t)
		if err == nil && s != nil {
			t.engine.drag, t.engine.dragged = drag.Number, s
			t.amend(label, s, first, "")
		}
		return err
	}})
}

// SlideLoop moves a loop to pass a place.
type SlideLoop struct {
	Drag
	Loop int
	To   Place
}

func (a SlideLoop) apply(d *Document) {
	a.showGhost(d)
	d.move("Slide "+loopName(a.From.Structure.Loops[a.Loop]), a.Drag, func(ctx context.Context, t *task) (*State, error) {
		ls, err := a.slide(t)
		switch {
		case err != nil || ls == nil && (!a.Last || t.state == a.From):
			return nil, err
		case ls == nil:
			return a.From.withHandLoops(ctx, t.state.Structure.Loops)
		case a.Last:
			return a.From.withHandLoops(ctx, ls)
		}
		return a.From.withRoughLoops(ctx, ls)
	})
}

// slide returns no loops if the loop cannot pass the place: it then stays where it last could.
func (a SlideLoop) slide(t *task) ([]*loops.Loop, error) {
	ls, err := t.engine.slicerOf(a.From.Model).Slide(a.From.Structure, a.Loop, a.To.Face, a.To.At)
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
			t.post(func(d *Document) { d.ghost = ghost{a.From.Model.Mesh, ls[a.Loop]} })
		}
		return err
	}})
}

// ghost is a loop that is being slid.
type ghost struct {
	on   *mesh.Mesh
	loop *loops.Loop
}

// Ghost returns the loop that is being slid, while the state has not caught up with it; else nil.
func (d *Document) Ghost() *loops.Loop {
	if !d.Editing() || d.State() == nil || d.ghost.on != d.State().Model.Mesh {
		d.ghost = ghost{}
	}
	return d.ghost.loop
}
