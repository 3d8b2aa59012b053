package core

import (
	"context"
	"errors"
	"math"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/chunks"
	"loopcube/core/internal/fault"
	"loopcube/core/internal/redraw"
	"loopcube/core/part"
	"loopcube/core/primal"
)

const (
	// otherTries is how many further segmentations are meshed, if the best one gives no faithful mesh.
	otherTries = 3
	// triedCells is the number of cells in all meshes so far, from which no other is tried.
	triedCells = 130_000
	// firstShare is the part of the progress that the first mesh takes; each further one takes that part of the rest.
	firstShare = 0.75
	// searchShare is the part of that which comes before the mesher, if a shell has to be segmented.
	searchShare = 0.3
)

// shellChoices is a shell of a solid, and its segmentations.
type shellChoices struct {
	hexmesh.Shell
	model  *Model // nil if the segmentation was given
	search Options
	found  *Result // of the segmentation, unless that was given; its loops may not be redrawn yet
	others []Candidate
	tried  int
}

// fit meshes the solid inside the first shell and outside the others. It segments those that have no given
// segmentation, and tries others for them until the mesh is faithful. It returns the best mesh.
func fit(ctx context.Context, shells []*part.Part, given []*primal.Segmentation, search Options, o hexmesh.Options) (*hexmesh.Mesh, error) {
	choices, err := segmentShells(ctx, shells, given, search)
	if err != nil {
		return nil, err
	}
	var best *hexmesh.Mesh
	var failure error
	report, from := o.Progress, 0.0
	if report == nil {
		report = func(string, float64) {}
	}
	for try, cells := 0, 0; ; try++ {
		until := from + firstShare*(1-from)
		o.Progress = func(stage string, done float64) {
			if try > 0 {
				stage = "trying another segmentation"
			}
			if done < 1 {
				report(stage, from+(until-from)*(searchShare+(1-searchShare)*done))
			}
		}
		o.Part, o.Cavities = choices[0].Part, nil
		for _, c := range choices[1:] {
			o.Cavities = append(o.Cavities, c.Shell)
		}
		m, err := build(ctx, choices, o)
		if m == nil && try == 0 && !errors.Is(err, hexmesh.ErrOverlap) {
			return nil, err
		}
		if try == 0 || shortfall(m, err) < shortfall(best, failure) {
			best, failure = m, err
		}
		if m != nil {
			cells += len(m.Cells)
		}
		if from = until; try == otherTries || cells > triedCells || !mayImprove(best, failure, o) || !nextChoices(ctx, choices) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			report("done", 1)
			return best, failure
		}
	}
}

// build meshes the present segmentations. Its patches get the numbers that Segment would give them, which only
// redrawing the loops settles; the cells need no loops, so that goes on beside them.
func build(ctx context.Context, choices []shellChoices, o hexmesh.Options) (m *hexmesh.Mesh, err error) {
	var numbers []int32
	chunks.All(ctx, func() { m, err = hexmesh.Build(ctx, choices[0].Segmentation, o) }, func() {
		for _, c := range choices {
			first, final := int32(len(numbers)), c.redrawn(ctx)
			numbers = append(numbers, make([]int32, len(final.Patches))...)
			for f, patch := range c.Segmentation.PatchOf {
				numbers[first+patch] = first + final.PatchOf[f]
			}
		}
	})
	for q := 0; m != nil && q < len(m.PatchOf); q++ {
		m.PatchOf[q] = numbers[m.PatchOf[q]]
	}
	return m, err
}

// redrawn returns the segmentation as Segment would number it, or as it is if that fails.
func (c *shellChoices) redrawn(ctx context.Context) *primal.Segmentation {
	if c.found == nil || ctx.Err() != nil {
		return c.Segmentation
	}
	r := *c.found
	if r.agreed.with == nil && fault.Catch(func() error { _, err := r.redrawLoops(ctx, redraw.Unpinned); return err }) != nil {
		return c.Segmentation
	}
	return r.redrawn(ctx).Segmentation
}

func shortfall(m *hexmesh.Mesh, failure error) float64 {
	const failed = 100
	switch {
	case m == nil:
		return math.Inf(1)
	case failure != nil:
		return failed + m.Quality.Shortfall()
	}
	return m.Quality.Shortfall()
}

// mayImprove reports whether another segmentation could mend a mesh. It cannot make up for too few cells.
func mayImprove(m *hexmesh.Mesh, failure error, o hexmesh.Options) bool {
	return failure != nil || !m.Quality.Faithful && o.Cells == 0 && o.Size == 0 && o.Tolerance <= hexmesh.DefaultTolerance
}

// segmentShells gives each shell its first segmentation, all in one frame.
func segmentShells(ctx context.Context, shells []*part.Part, given []*primal.Segmentation, search Options) ([]shellChoices, error) {
	choices := make([]shellChoices, len(shells))
	var first *primal.Segmentation
	for _, s := range given {
		if first == nil {
			first = s
		}
	}
	for i, p := range shells {
		c := &choices[i]
		if c.Part, c.Segmentation, c.search = p, given[i], search; given[i] != nil && given[i].Frame == first.Frame {
			continue
		}
		var err error
		if c.model = NewModel(p.Mesh, search.Orient && first == nil); first != nil {
			c.model, err = c.model.WithFrame(first.Frame)
		}
		if err == nil && p.HasNames() {
			c.model, err = c.model.WithGroups(p.On(c.model.Mesh).FaceOf)
		}
		if err != nil {
			return nil, err
		}
		if err = c.segment(ctx); err != nil {
			return nil, err
		}
		if first == nil {
			first = c.Segmentation
		}
	}
	return choices, nil
}

func (c *shellChoices) segment(ctx context.Context) error {
	r, err := c.model.segment(ctx, nil, c.search, true)
	if err == nil {
		c.found, c.Segmentation, c.others = r, r.Segmentation, r.RunnersUp
	}
	return err
}

// nextChoices takes each shell on to another segmentation, and reports whether any has one. It takes turns between
// a runner-up of the last search and a search with another seed, which draws other borders too.
func nextChoices(ctx context.Context, choices []shellChoices) (changed bool) {
	for i := range choices {
		c := &choices[i]
		if c.model == nil {
			continue
		}
		if c.tried++; c.tried%2 == 0 || len(c.others) == 0 {
			c.search.Seed, c.search.Progress = c.search.Seed+1, nil
			changed = c.segment(ctx) == nil || changed
		} else if r, err := c.others[0].Result(ctx); err == nil {
			c.found, c.Segmentation, changed = r, r.Segmentation, true
		}
	}
	return changed && ctx.Err() == nil
}
