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
	a, o := newAtlas(s.surface, shape, labels), outcome{}
	// Sections too sparse to follow every handle leave nothing to mend, so cut more finely.
	for cover := r.cover; cover <= r.maxCover && !o.disks && ctx.Err() == nil; cover += 1 + cover/2 {
		pool := a.sample(slices.Clone(s.given), r.density, cover, rng)
		choice := a.problem(pool, s.given).Anneal(ctx, upTo(len(s.given)), choose.Effort{Moves: r.moves, Defect: r.defect}, rng)
		if o, err = s.mended(ctx, a, chosen(pool, choice), r.kicks, rng); err != nil {
			break
		}
	}
	return o, err
}

// mended repairs what faults it can, and then drops the loops that the repair made needless.
func (s *searcher) mended(ctx context.Context, a *atlas, ls []*loops.Loop, kicks int, rng *rand.Rand) (outcome, error) {
	structure, err := loops.Build(s.mesh, ls)
	if err != nil {
		return outcome{}, err
	}
	if structure.Valid() {
		return s.judge(structure), nil
	}
	if err := mend.Repair(ctx, structure, s.given, kicks, rng); err != nil {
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
