package start

import (
	"context"
	"math/rand/v2"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/start/internal/choose"
	"loopcube/core/start/internal/mend"
)

// strict is a cost of defects that outweighs any reward.
const strict = 100

func (s *searcher) stream(round, attempt int) *rand.Rand {
	return rand.New(rand.NewPCG(s.Seed, uint64(round)<<32|uint64(attempt)))
}

func (s *searcher) attempt(ctx context.Context, r recipe, rng *rand.Rand) (outcome, error) {
	shape, labels, err := s.deformer.Apply(ctx, r.shape, rng)
	if err != nil {
		return outcome{}, err
	}
	a, o := newAtlas(s.surface, shape, labels), outcome{loops: s.given}
	for pass := range r.passes {
		pool := slices.Clone(o.loops)
		for _, i := range s.lost(o) {
			pool = append(pool, s.given[i])
		}
		pool = a.sample(pool, r.density, r.cover+int32(pass), rng)
		effort := choose.Effort{Moves: r.moves, Heat: 1, Defect: r.defect + float64(pass)}
		if pass > 0 {
			pool, effort.Heat = a.sampleFaults(pool, o.structure, rng), 0.5
		}
		choice := a.problem(pool, s.given).Anneal(ctx, upTo(len(o.loops)), effort, rng)
		if o, err = s.mended(ctx, a, chosen(pool, choice), rng); err != nil || o.faults == 0 || ctx.Err() != nil {
			break
		}
	}
	return o, err
}

// mended repairs what faults it can, and then drops the loops that the repair made needless.
func (s *searcher) mended(ctx context.Context, a *atlas, ls []*loops.Loop, rng *rand.Rand) (outcome, error) {
	structure, err := loops.Build(s.mesh, ls)
	if err != nil {
		return outcome{}, err
	}
	if structure.Valid() {
		return s.judge(structure), nil
	}
	if err := mend.Tighten(structure, s.given); err != nil {
		return outcome{}, err
	}
	if err := mend.Split(ctx, structure, rng); err != nil {
		return outcome{}, err
	}
	if ls = structure.Loops; structure.Valid() {
		err = structure.Rebuild(chosen(ls, a.problem(ls, s.given).Anneal(ctx, upTo(len(ls)), choose.Effort{Defect: strict}, rng)))
	}
	return s.judge(structure), err
}

func chosen(pool []*loops.Loop, c choose.Choice) []*loops.Loop {
	ls := make([]*loops.Loop, len(c.Loops))
	for i, l := range c.Loops {
		ls[i] = pool[l]
	}
	return ls
}

func upTo(n int) []int32 {
	indices := make([]int32, n)
	for i := range indices {
		indices[i] = int32(i)
	}
	return indices
}
