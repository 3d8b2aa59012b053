package start

import (
	"context"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// Extend returns up to o.Count valid structures that add to a valid one the loops that the shape suggests in a
// focus, which is a flag per face. A feature takes several loops at once, and mutations seldom find those. Each
// structure holds the pinned loops, and most of the others. The mesh must be as for Find. The error is ctx's.
func Extend(ctx context.Context, m *mesh.Mesh, valid []*loops.Loop, focus []bool, o Options) ([][]*loops.Loop, error) {
	s := newSearcher(m, o)
	s.given = valid
	for f, inside := range focus {
		if s.shares[f] *= float64(s.prices.Weight(mesh.Face(f))); !inside {
			s.shares[f] = 0
		}
	}
	if err := s.round(ctx, 0, recipesOf(0, s.Count, s.prices.Part), false); err != nil {
		return nil, err
	}
	var found [][]*loops.Loop
	for _, f := range s.found {
		missing := sets.Lacking(f.loops, valid)
		if len(f.loops)+len(missing) > len(valid) && !slices.ContainsFunc(missing, func(i int) bool { return valid[i].Pinned }) {
			found = append(found, f.loops)
		}
	}
	return found, nil
}
