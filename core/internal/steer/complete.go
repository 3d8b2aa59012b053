// Package steer holds the ways in which a person changes a segmentation: placing and sliding loops (slice.go),
// completing them (complete.go, hint.go), dragging corners (corner.go), and searching one neighbourhood again
// (extend.go, rework.go). Package core documents them for users.
package steer

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/geom/section"
	"loopcube/core/internal/objective"
	"loopcube/core/internal/priced"
	"loopcube/core/internal/remesh"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
	"loopcube/core/start"
)

const (
	// completeTriangles is the largest mesh that Complete works on without simplifying it.
	completeTriangles = 120_000
	// slideTrials bounds the structures that sliding builds, times their mesh's triangles: about two seconds.
	slideTrials = 30_000_000
	// cornerWorth is the fidelity that sliding may lose for each corner that it saves. It is what a
	// corner costs a search at the default β.
	cornerWorth = 0.0006
)

// slideOffsets are the distances along its axis, in model diagonals, at which a loop is tried.
var slideOffsets = []float64{-0.12, -0.085, -0.06, -0.04, -0.025, -0.015, -0.008, 0.008, 0.015, 0.025, 0.04, 0.06, 0.085, 0.12}

// Complete adds to a partial structure until it is valid, and slides loops that are not pinned where
// that saves corners. It returns the indices of the loops that it could not keep as they were; the others
// are the same pointers. If it finds nothing within the budget the error is a *start.Failure.
func Complete(ctx context.Context, m *priced.Model, partial []*loops.Loop, o start.Options) (ls []*loops.Loop, dropped []int, err error) {
	s, err := loops.Build(m.Aligned(), partial)
	if err != nil {
		return nil, nil, err
	}
	if s.Valid() {
		return slices.Clone(partial), nil, nil
	}
	if len(m.Mesh.Triangles) <= completeTriangles {
		ls, err = complete(ctx, m.Prices(), partial, o)
		if err != nil {
			return nil, nil, err
		}
		return ls, sets.Lacking(ls, partial), nil
	}
	coarse, err := m.Simplified(ctx, completeTriangles/4, s)
	if err != nil {
		return nil, nil, err
	}
	partial = coarse.Lower(partial)
	if ls, err = complete(ctx, m.PricesOn(coarse), partial, o); err != nil {
		return nil, nil, Lifted(err, coarse)
	}
	return coarse.Lift(ls), sets.Lacking(ls, partial), nil
}

// Lifted carries a *start.Failure from a simplified copy to the model's mesh. It passes on any other error.
func Lifted(err error, on *remesh.Coarse) error {
	var failure *start.Failure
	if !errors.As(err, &failure) {
		return err
	}
	lifted := &start.Failure{Closest: on.Lift(failure.Closest)}
	for _, v := range failure.Where {
		lifted.Where = append(lifted.Where, on.FineVertex(v))
	}
	return lifted
}

// complete finishes the loops as they are, and again after sliding some. It takes the second only if
// that has fewer corners, and is no worse for it.
func complete(ctx context.Context, prices *objective.Objective, partial []*loops.Loop, o start.Options) ([]*loops.Loop, error) {
	m, began := prices.Mesh, time.Now()
	finish := func(ls []*loops.Loop) ([]*loops.Loop, error) {
		search := o
		if search.Budget > 0 {
			search.Budget = max(search.Budget-time.Since(began), time.Nanosecond)
		}
		ls, _, err := start.Complete(ctx, m, ls, search)
		return ls, err
	}
	slid, err := slideOutFaults(ctx, m, partial, func() bool { return o.Budget > 0 && time.Since(began) > o.Budget/2 })
	if err != nil {
		return nil, err
	}
	kept, keptErr := finish(partial)
	if slices.Equal(slid, partial) {
		return kept, keptErr
	}
	if slid, err = finish(slid); err != nil {
		return kept, cmp.Or(ctx.Err(), keptErr)
	}
	if keptErr != nil {
		return slid, ctx.Err()
	}
	builder := primal.NewBuilder(primal.NewPricedSurface(prices))
	var merit, corners [2]float64
	for i, ls := range [2][]*loops.Loop{kept, slid} {
		s, err := loops.Build(m, ls)
		if err != nil {
			return nil, err
		}
		k, err := builder.Sketch(s, primal.Brief{Floor: math.Inf(-1), Random: rand.New(rand.NewPCG(o.Seed, 0))})
		if err != nil {
			return nil, err
		}
		corners[i] = float64(len(k.Corners))
		merit[i] = k.Fidelity - k.Loss - cornerWorth*corners[i]
	}
	if corners[1] < corners[0] && merit[1] > merit[0] {
		return slid, nil
	}
	return kept, nil
}

// slideOutFaults makes, one after another, the slide of a loop that mends most faults, until none mends any.
func slideOutFaults(ctx context.Context, m *mesh.Mesh, ls []*loops.Loop, late func() bool) ([]*loops.Loop, error) {
	s, err := loops.Build(m, ls)
	if err != nil {
		return nil, err
	}
	c, places := Slicer{trial: s}, map[int][]*loops.Loop{}
	budget, moved := slideTrials/len(m.Triangles), slices.Clone(ls)
	for budget > 0 && !late() {
		now, _ := c.try(moved)
		best, fewest := moved, now.faults
		for _, i := range suspects(s) {
			if places[i] == nil {
				places[i] = parallels(m, ls[i])
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if next, faults := c.bestPlace(moved, i, places[i]); faults < fewest {
				best, fewest = next, faults
			}
			if budget -= len(places[i]); budget <= 0 {
				break
			}
		}
		if fewest == now.faults {
			break
		}
		moved = best
	}
	return moved, nil
}

// suspects returns the loops that are not pinned and lie at a fault, those at most faults first.
func suspects(s *loops.Structure) (indices []int) {
	blame := make([]int, len(s.Loops))
	for _, f := range s.Faults() {
		if f.Loop >= 0 {
			blame[f.Loop]++
		}
		for k := 0; f.Region >= 0 && k < len(s.Regions[f.Region].Sides); k++ {
			blame[s.Segments[s.Regions[f.Region].Sides[k].Segment()].Loop]++
		}
	}
	for i, n := range blame {
		if n > 0 && !s.Loops[i].Pinned {
			indices = append(indices, i)
		}
	}
	slices.SortStableFunc(indices, func(i, j int) int { return blame[j] - blame[i] })
	return indices
}

// parallels returns, in order along its axis, the plane sections that a loop could slide to.
func parallels(m *mesh.Mesh, l *loops.Loop) []*loops.Loop {
	lo, hi := mesh.Bounds(l.Points(m))
	found := []*loops.Loop{}
	for _, offset := range slideOffsets {
		if ring := mostAlike(m, l, section.All(m, l.Axis, (lo[l.Axis]+hi[l.Axis])/2+offset)); ring != nil {
			found = append(found, ring)
		}
	}
	return found
}

// bestPlace returns the loops with loop i in the place that leaves fewest faults, and how many those are.
// Of equal places it takes the middle one, which leaves most room on both sides.
func (c *Slicer) bestPlace(ls []*loops.Loop, i int, places []*loops.Loop) ([]*loops.Loop, int) {
	var best []*loops.Loop
	ls, fewest := slices.Clone(ls), math.MaxInt
	for _, l := range places {
		ls[i] = l
		if m, ok := c.try(ls); ok && m.faults <= fewest {
			if m.faults < fewest {
				best = nil
			}
			best, fewest = append(best, l), m.faults
		}
	}
	if best != nil {
		ls[i] = best[len(best)/2]
	}
	return ls, fewest
}
