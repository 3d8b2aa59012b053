package document

import (
	"context"

	"loopcube/core"
	"loopcube/core/loops"
)

// Hints returns the steps that lead from the present loops to a valid structure, or nil before FindHints.
func (d *Document) Hints() []core.Hint {
	if d.State() == nil {
		return nil
	}
	return d.hints[d.State().Structure]
}

// FindHints plans how to finish an incomplete structure. It changes no loop.
type FindHints struct{}

func (FindHints) apply(d *Document) {
	d.edit(job{name: "Finding a hint", exclusive: true, run: func(ctx context.Context, t *task) error {
		s := t.state
		hints, err := s.Model.Hints(ctx, s.Structure.Loops, s.Options)
		if err == nil {
			t.post(func(d *Document) { d.hints = map[*loops.Structure][]core.Hint{s.Structure: hints} })
		}
		return t.explain(err, FindHints{})
	}})
}

// AcceptHint takes the first of Hints.
type AcceptHint struct{}

func (AcceptHint) apply(d *Document) {
	const label = "Accept a hint"
	hints, from := d.Hints(), d.State()
	if len(hints) == 0 {
		return
	}
	d.edit(job{name: label, run: func(ctx context.Context, t *task) error {
		if t.state.Structure != from.Structure {
			return nil
		}
		next, err := t.state.withLoops(ctx, hints[0].Apply(from.Structure.Loops))
		if err != nil {
			return err
		}
		if t.commit(label, next, ""); next.Segmentation == nil { // or else its loops are redrawn, and need no more
			t.post(func(d *Document) { d.hints[next.Structure] = hints[1:] })
		}
		return nil
	}})
}
