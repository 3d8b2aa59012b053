package document

import (
	"context"
	"fmt"

	"loopcube/core"
	"loopcube/core/mesh"
)

// Rework searches one ball of the model for more detail, or for fewer corners, and leaves the rest as it is.
type Rework struct {
	At      mesh.Vec
	Radius  float64
	Simpler bool
}

func (a Rework) apply(d *Document) {
	label, wish := "More detail here", core.DetailWish{At: a.At, Radius: a.Radius, Factor: core.MoreDetail}
	if a.Simpler {
		label, wish.Factor = "Simpler here", core.Simpler
	}
	d.edit(job{name: "Searching there", exclusive: true, run: func(ctx context.Context, t *task) error {
		s := t.state
		if s.Segmentation == nil {
			t.say(noSegmentation)
			return nil
		}
		r, err := s.Model.Rework(ctx, s.result(), wish, s.Options)
		if err != nil {
			return err
		}
		next, err := s.withResult(ctx, r)
		if err != nil {
			return err
		}
		notice := "Nothing better was found there. Try again to ask for more, or widen the reach of the Detail tool."
		if r.Segmentation != s.Segmentation {
			next.Change = next.changeFrom(s)
			notice = fmt.Sprintf("Corners went from %d to %d, and fidelity from %.4f to %.4f.", s.Corners, next.Corners, s.Fidelity, next.Fidelity)
		}
		t.commit(label, next, notice)
		return nil
	}})
}
