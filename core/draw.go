package core

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"loopcube/core/internal/base/fault"
	"loopcube/core/internal/base/stop"
	"loopcube/core/internal/redraw"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/part"
	"loopcube/core/primal"
)

// Primalize returns the best segmentation that it finds for a valid loop structure. Loops that its paths
// have moved past are redrawn round them, in the same order; pinned loops hold the paths back instead.
func (m *Model) Primalize(ctx context.Context, ls []*loops.Loop) (*Result, error) {
	return checked(func() (*Result, error) { return m.draw(ctx, ls, primal.Options{}, redraw.Stray) })
}

// PrimalizeWithin is Primalize for loops that were placed by hand: every loop holds the paths back.
func (m *Model) PrimalizeWithin(ctx context.Context, ls []*loops.Loop) (*Result, error) {
	return checked(func() (*Result, error) { return m.draw(ctx, ls, primal.Options{Within: true}, redraw.Stray) })
}

// Preview is a quick PrimalizeWithin, to show while a loop is dragged. Its paths are not polished, and
// its loops are the given ones.
func (m *Model) Preview(ctx context.Context, ls []*loops.Loop) (*Result, error) {
	return m.segmentation(ctx, ls, primal.Options{Rough: true})
}

// primalize draws the result of a search, whose loops all go down the middle of their patches.
func (m *Model) primalize(ctx context.Context, ls []*loops.Loop, o primal.Options) (*Result, error) {
	if o.Paper {
		return m.draw(ctx, ls, o, redraw.Stray)
	}
	return m.draw(ctx, ls, o, redraw.Unpinned)
}

// draw finds the paths of some loops, and redraws the loops round them.
func (m *Model) draw(ctx context.Context, ls []*loops.Loop, o primal.Options, which redraw.Choice) (*Result, error) {
	r, err := m.segmentation(ctx, ls, o)
	if err != nil {
		return nil, err
	}
	optional, release := stop.When(ctx, o.Hurry)
	defer release()
	pinnedStray, err := r.redrawLoops(optional, which)
	if optional.Err() != nil && ctx.Err() == nil {
		return r, nil
	}
	if err != nil {
		return nil, err
	}
	if pinnedStray && !o.Within && !o.Paper {
		o.Within, o.Creases = true, false
		return m.draw(ctx, ls, o, which)
	}
	return r.withWishedCorners(ctx)
}

// segmentation finds the paths of some loops, which they may leave behind.
func (m *Model) segmentation(ctx context.Context, ls []*loops.Loop, o primal.Options) (*Result, error) {
	s, err := loops.Build(m.Mesh, ls)
	if err != nil {
		return nil, err
	}
	if !s.Valid() {
		return nil, fmt.Errorf("the loops are not a valid structure yet: %v", s.Faults()[0])
	}
	o.Frame, o.Field, o.InputVertices, o.Fixed = m.Frame, m.Field, m.InputVertices, slices.Concat(o.Fixed, m.wishedCornersIn(s))
	builder := primal.NewBuilder(m.priced.Surface())
	segmentation, err := builder.Primalize(ctx, s, o)
	if err != nil {
		return nil, err
	}
	return &Result{Model: m, Loops: builder.Loops(), Segmentation: segmentation}, nil
}

// agreement is the loops that were seen to agree with the paths of a segmentation. Neither ever changes, so it
// holds whatever else becomes of a Result.
type agreement struct {
	with  *primal.Segmentation
	loops []*loops.Loop
}

func (a agreement) on(s *primal.Segmentation) []*loops.Loop {
	if a.with != s {
		return nil
	}
	return a.loops
}

// redrawLoops redraws the loops of a new result, and reports whether a pinned one had to move.
func (r *Result) redrawLoops(ctx context.Context, which redraw.Choice) (pinnedStray bool, err error) {
	d, err := redraw.Around(ctx, r.Model.Mesh, r.Loops, r.Segmentation, which)
	if errors.Is(err, redraw.ErrMismatch) {
		return false, nil // paths too close to tell apart are no reason to lose a valid result
	}
	if err == nil {
		r.Loops, r.Segmentation, r.agreed = d.Loops, d.Segmentation, agreement{d.Segmentation, d.Agreed}
	}
	return d.PinnedStray, err
}

// Redraw returns r with loops that agree with its paths exactly: each path crosses its own segment and
// no other, so each corner lies in its region. Corners and paths keep their places and numbers.
//
// A model's methods keep its mesh, and come as near to that as the mesh allows. Redraw splits the
// triangles that are too large for the patches in them, so its result may have another Model.
func (r *Result) Redraw(ctx context.Context) (*Result, error) {
	var d redraw.Drawing
	err := fault.Catch(func() (err error) {
		d, err = redraw.Exactly(ctx, r.Model.Mesh, r.Loops, r.Segmentation, r.agreed.on(r.Segmentation))
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("redrawing the loops: %w", err)
	}
	other := *r
	if other.Loops, other.Segmentation = d.Loops, d.Segmentation; d.Mesh != r.Model.Mesh {
		other.Model = r.Model.on(d.Mesh)
	}
	return &other, nil
}

// Redrawn is Redraw for the end of a search, which must not lose its result: it is not cancelled, and
// returns r itself if that is nil or cannot be redrawn.
func (r *Result) Redrawn() *Result { return r.redrawn(context.Background()) }

func (r *Result) redrawn(ctx context.Context) *Result {
	if r != nil {
		if redrawn, err := r.Redraw(ctx); err == nil {
			return redrawn
		}
	}
	return r
}

// on returns the model on another mesh of its surface.
func (m *Model) on(other *mesh.Mesh) *Model {
	group := m.priced.Groups.Of
	if group != nil {
		group = (&part.Part{Mesh: m.Mesh, FaceOf: group}).On(other).FaceOf
	}
	return m.with(m.priced.On(other, group))
}
