package hexmesh

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// A few blunt places do better with a layer, unless it spreads over many sharp edges, so both are tried.
func eager() rule      { return rule{angle: 50 * math.Pi / 180} }
func reluctant() rule  { return rule{angle: 30 * math.Pi / 180, share: 0.4} }
func everywhere() rule { return rule{share: -1} }

// builder holds what all candidate meshes of one model share.
type builder struct {
	Options
	s     *primal.Segmentation
	first *draft
	tried [][]int32 // plans of layers, on the first draft
	done  float64
}

// candidate is a finished mesh.
type candidate struct {
	*Mesh
	inverted []mesh.Vec
}

// stage returns a function that reports a stage's own progress as part of the whole.
func (b *builder) stage(name string, until float64) func(float64) {
	from := b.done
	return func(done float64) {
		b.done = max(b.done, from+(until-from)*done)
		b.Progress(name, b.done)
	}
}

// shape returns the best mesh over a few plans of layers.
func (b *builder) shape(ctx context.Context) (candidate, error) {
	var err error
	if b.first, err = newDraft(ctx, b.s, b.Cells, guessLayerShare(b.s), b.stage("mapping the surface", 0.2)); err != nil {
		return candidate{}, err
	}
	found, err := b.try(ctx, b.stage("shaping the cells", 0.9), eager(), reluctant())
	if err == nil && best(found).Quality.MinJacobian < 0.8*floor {
		var more []candidate
		more, err = b.try(ctx, b.stage("trying a full layer", 1), everywhere())
		found = append(found, more...)
	}
	if err != nil {
		return candidate{}, err
	}
	return best(found), nil
}

func best(found []candidate) candidate {
	merit := func(c candidate) float64 {
		q := c.Quality
		return q.MinJacobian + 5*q.MeanJacobian - 0.2*q.Hausdorff - 0.1*float64(q.Twisted) - 1000*float64(q.Inverted)
	}
	return slices.MaxFunc(found, func(a, b candidate) int { return cmp.Compare(merit(a), merit(b)) })
}

// try makes, side by side, a mesh for each rule that gives a new plan of layers.
func (b *builder) try(ctx context.Context, progress func(float64), rules ...rule) ([]candidate, error) {
	var fresh []rule
	for _, r := range rules {
		plan, _ := b.first.plan(r)
		if !slices.ContainsFunc(b.tried, func(t []int32) bool { return slices.Equal(t, plan) }) {
			b.tried, fresh = append(b.tried, plan), append(fresh, r)
		}
	}
	if len(fresh) == 0 {
		return nil, nil
	}
	found := make([]candidate, len(fresh))
	var others errgroup.Group
	for i := 1; i < len(fresh); i++ {
		others.Go(func() (err error) {
			found[i], err = b.finish(ctx, fresh[i], func(float64) {})
			return err
		})
	}
	var err error
	found[0], err = b.finish(ctx, fresh[0], progress)
	return found, cmp.Or(err, others.Wait())
}

// finish makes the mesh of one rule, from a draft of its own if its layers upset the count of cells.
func (b *builder) finish(ctx context.Context, r rule, progress func(float64)) (candidate, error) {
	d := b.first
	_, covered := d.plan(r)
	quads := float64(len(d.quads.Quads))
	if math.Abs(d.share*quads-float64(covered)) > 0.1*float64(b.Cells) {
		own, err := newDraft(ctx, b.s, b.Cells, float64(covered)/quads, nil)
		if err == nil {
			d = own
		} else if !errors.Is(err, ErrOverlap) {
			return candidate{}, err
		}
	}
	return d.finish(ctx, r, progress)
}
