package document

import (
	"context"
	"slices"

	"loopcube/core"
)

// SetFrame makes the labels refer to fixed axes, or to a field that follows the part. Where that changes the field,
// it clears the loops.
type SetFrame struct{ Kind core.FrameKind }

func (a SetFrame) apply(d *Document) {
	const label = "Change the frame"
	d.edit(job{name: label, exclusive: true, run: func(ctx context.Context, t *task) error {
		s := t.state
		if a.Kind != core.FrameFixed && slices.ContainsFunc(s.Shells, func(shell Shell) bool { return shell.Cavity }) {
			t.say("A model with cavities keeps fixed axes, since its shells must share theirs.")
			return nil
		}
		m, err := s.Model.Following(ctx, a.Kind)
		switch {
		case err != nil:
			return err
		case m == s.Model && a.Kind != core.FrameFixed:
			t.say("The part has no bend to follow, so the axes stay fixed.")
			return nil
		case m == s.Model:
			return nil
		}
		next, err := s.blank(m)
		if err != nil {
			return err
		}
		if next.Options.Frame = a.Kind; m.Field == nil {
			next.Options.Frame = "" // the default, which leaves a mesher that may choose the segmentation free to choose the frame
		}
		notice := "Press Run."
		if len(s.Structure.Loops) > 0 {
			notice = "The loops belonged to the other frame, and are cleared. Press Run, or Undo."
		}
		t.commit(label, next, notice)
		return nil
	}})
}
