package document

import (
	"context"
	"slices"

	"loopcube/core"
	"loopcube/core/mesh"
)

// smallTurn is the cosine of 30°. While no axis turns further, the loops still slice the model the right way.
const smallTurn = 0.866

// noTurn is the angle, in radians, by which a face that is square may seem off in single precision.
const noTurn = 1e-5

// TurnAxes gives the polycube other axes. A small turn keeps the loops, and a larger one clears them.
type TurnAxes struct {
	Frame mesh.Frame
	Best  bool // ignore Frame, and find the axes that fit the model
}

func (a TurnAxes) apply(d *Document) {
	const label = "Turn the axes"
	d.edit(job{name: label, run: func(ctx context.Context, t *task) error {
		frame := a.Frame
		if a.Best {
			frame = core.BestFrame(t.state.Model.Field.Straighten(t.state.Model.Mesh))
		}
		if now := t.state.Model.Frame; frame[0].Dist(now[0])+frame[1].Dist(now[1]) < noTurn {
			t.say("The axes are there already.")
			return nil
		}
		next, err := t.state.turned(ctx, frame)
		if err != nil {
			return err
		}
		next.Options.Orient = a.Best
		notice := ""
		if len(next.Structure.Loops) < len(t.state.Structure.Loops) {
			notice = "The loops did not fit the new axes, and are cleared. Press Run, or Undo."
		}
		t.commit(label, next, notice)
		return nil
	}})
}

func (s *State) turned(ctx context.Context, frame mesh.Frame) (*State, error) {
	m, err := s.Model.WithFrame(frame)
	if err != nil {
		return nil, err
	}
	next, err := s.blank(m)
	if err != nil {
		return nil, err
	}
	// All shells share the axes, so what was made for the others no longer holds.
	next.Shells = slices.Clone(s.Shells)
	for i := range next.Shells {
		next.Shells[i].parked = nil
	}
	for a, axis := range frame {
		if axis.Dot(s.Model.Frame[a]) < smallTurn {
			return next, nil
		}
	}
	return next.withLoops(ctx, s.Structure.Loops)
}
