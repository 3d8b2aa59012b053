package start

import (
	"cmp"
	"context"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// Complete returns a valid structure that holds as many of the given loops as it can.
func Complete(ctx context.Context, m *mesh.Mesh, partial []*loops.Loop, o Options) (ls []*loops.Loop, dropped []int, err error) {
	s := &searcher{surface: newSurface(m), Options: o, given: partial}
	first, err := loops.Build(m, partial)
	if err != nil {
		return nil, nil, err
	}
	if first.Valid() {
		return slices.Clone(partial), nil, nil
	}
	// Loops from an earlier search with this seed would coincide with this search's sections.
	for _, l := range partial {
		s.Seed = s.Seed*0x9e3779b97f4a7c15 + uint64(l.Steps[0].At)
	}
	s.note(s.judge(first))
	best := func() outcome {
		return slices.MaxFunc(s.found, func(a, b outcome) int {
			return cmp.Or(cmp.Compare(len(s.lost(b)), len(s.lost(a))), cmp.Compare(a.merit, b.merit))
		})
	}
	// Some loops cannot be kept, so the search for a structure with all of them has to end.
	patience := 3
	err = s.run(ctx, maxRounds, func() bool {
		if len(s.found) == 0 {
			return false
		}
		patience--
		return patience == 0 || len(s.lost(best())) == 0
	})
	if err != nil {
		return nil, nil, err
	}
	return best().loops, s.lost(best()), nil
}

// lost returns the indices of the given loops that an outcome lacks.
func (s *searcher) lost(o outcome) []int {
	var indices []int
	for i, l := range s.given {
		if !slices.Contains(o.loops, l) {
			indices = append(indices, i)
		}
	}
	return indices
}
