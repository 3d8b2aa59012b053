package start

import (
	"cmp"
	"context"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// patience is how many rounds with a valid structure in hand Complete spends on keeping every loop.
const patience = 3

// Complete returns a valid structure on m that holds as many of the partial loops as it can, as the
// same pointers, and the indices of those that it lacks. A valid structure is returned as it is.
// The mesh must be as for Find. The error is ctx's, a *Failure, or names a loop that is not on m.
func Complete(ctx context.Context, m *mesh.Mesh, partial []*loops.Loop, o Options) (ls []*loops.Loop, dropped []int, err error) {
	structure, err := loops.Build(m, partial)
	if err != nil {
		return nil, nil, err
	}
	if structure.Valid() {
		return slices.Clone(partial), nil, nil
	}
	s := newSearcher(m, o)
	s.note(s.judge(structure))
	if s.given, err = compatible(ctx, structure, partial); err != nil {
		return nil, nil, err
	}
	// Loops from an earlier search with this seed would coincide with this search's sections.
	for _, l := range partial {
		s.Seed = s.Seed*0x9e3779b97f4a7c15 + uint64(l.Steps[0].At)
	}
	best := func() []*loops.Loop {
		return slices.MaxFunc(s.found, func(a, b outcome) int {
			return cmp.Or(cmp.Compare(len(sets.Lacking(b.loops, s.given)), len(sets.Lacking(a.loops, s.given))), cmp.Compare(a.merit, b.merit))
		}).loops
	}
	left := patience
	err = s.run(ctx, func() bool {
		if len(s.found) == 0 {
			return false
		}
		left--
		return left == 0 || len(sets.Lacking(best(), s.given)) == 0
	})
	if err != nil {
		return nil, nil, err
	}
	return best(), sets.Lacking(best(), partial), nil
}

// compatible returns the loops without those that no valid structure can hold beside the earlier
// ones: they touch one, or cross one of their own axis or themselves. Pinned loops count as earlier.
// It uses s as scratch space.
func compatible(ctx context.Context, s *loops.Structure, ls []*loops.Loop) ([]*loops.Loop, error) {
	var kept []*loops.Loop
	for _, pinned := range []bool{true, false} {
		for _, l := range ls {
			if l.Pinned != pinned {
				continue
			}
			if err := cmp.Or(ctx.Err(), s.Rebuild(append(slices.Clip(kept), l))); err != nil {
				return nil, err
			}
			touch := func(f loops.Fault) bool { return f.Condition == 1 }
			parallel := func(x loops.Crossing) bool { return s.Segments[x.In[0]].Axis == s.Segments[x.In[1]].Axis }
			if !slices.ContainsFunc(s.Crossings, parallel) && !slices.ContainsFunc(s.Faults(), touch) {
				kept = append(kept, l)
			}
		}
	}
	return kept, nil
}
