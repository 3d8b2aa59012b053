package start

import (
	"context"
	"math/rand/v2"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/start/internal/choose"
	"loopcube/core/start/internal/repair"
)

// attempt is one try: a deformed copy, and a random stream of its own.
type attempt struct {
	*atlas
	recipe
	given []*loops.Loop // to keep if possible
	rng   *rand.Rand

	pool   []*loops.Loop // the given loops, then sections
	choice []int32       // of the pool
}

func (s *searcher) stream(round, attempt int) *rand.Rand {
	return rand.New(rand.NewPCG(s.Seed, uint64(round)<<32|uint64(attempt)))
}

func (s *searcher) attempt(ctx context.Context, r recipe, rng *rand.Rand) (outcome, error) {
	shape, labels, err := s.deformer().Apply(ctx, r.deformation, rng)
	if err != nil {
		return outcome{}, err
	}
	a := &attempt{atlas: newAtlas(s.surface, shape, labels, r.largeCharts), recipe: r, given: s.given, rng: rng}
	for {
		o, err := a.cut(ctx)
		if err != nil || o.faults == 0 || !r.sacrifice || len(a.given) == 0 || ctx.Err() != nil {
			return o, err
		}
		a.given = a.withoutCulprits(o)
	}
}

// withoutCulprits returns the given loops less some of those at an outcome's faults, or less any
// one if none is there.
func (a *attempt) withoutCulprits(o outcome) []*loops.Loop {
	suspects := slices.DeleteFunc(slices.Clone(a.given), func(l *loops.Loop) bool { return !slices.Contains(o.blamed, l) })
	count := 1 + len(suspects)/3
	if len(suspects) == 0 {
		suspects = slices.Clone(a.given)
	}
	a.rng.Shuffle(len(suspects), func(i, j int) { suspects[i], suspects[j] = suspects[j], suspects[i] })
	return slices.DeleteFunc(slices.Clone(a.given), func(l *loops.Loop) bool { return slices.Contains(suspects[:count], l) })
}

// cut chooses among sections of the copy, and repairs the choice.
func (a *attempt) cut(ctx context.Context) (outcome, error) {
	a.pool, a.choice = a.sample(a.sampleAcross(a.given, a.rng), a.density, a.rng), upTo(len(a.given))
	problem, err := a.begin(ctx)
	if err != nil {
		return outcome{}, err
	}
	if a.prices.Part && len(a.given) == 0 {
		// The first choice meets every goal. If it is valid too, annealing could only lose a feature.
		if s, err := loops.Build(a.mesh, chosen(a.pool, a.choice)); err == nil && s.Valid() {
			return a.judge(s), nil
		}
	}
	return a.repaired(ctx, chosen(a.pool, problem.Anneal(ctx, a.choice, choose.Effort{Moves: a.moves, Defect: a.defect}, a.rng).Loops))
}

// begin makes a first choice that meets conditions 4 and 5, if it can, and returns the problem of
// the pool as it then is. Where the sections are too sparse to follow a handle it cuts more finely.
func (a *attempt) begin(ctx context.Context) (*choose.Problem, error) {
	for pass := 0; ; pass++ {
		problem := a.problem(a.pool, a.given)
		var sound bool
		if a.choice, sound = problem.Begin(ctx, a.choice, a.rng); sound || ctx.Err() != nil {
			return problem, ctx.Err()
		}
		s, err := loops.Build(a.mesh, chosen(a.pool, a.choice))
		if err != nil {
			return nil, err
		}
		faces := unfollowed(s)
		if len(faces) == 0 {
			err := a.breakCycles(ctx, s)
			return a.problem(a.pool, a.given), err
		}
		if pass == a.refinements {
			return problem, nil
		}
		a.pool = a.cover(a.pool, faces, 1<<pass, a.rng)
	}
}

// repaired repairs what faults it can, and then drops the loops that the repair made needless.
func (a *attempt) repaired(ctx context.Context, ls []*loops.Loop) (outcome, error) {
	s, err := loops.Build(a.mesh, ls)
	if err != nil {
		return outcome{}, err
	}
	if s.Valid() {
		return a.judge(s), nil
	}
	err = repair.Repair(ctx, s, a.given, a.kicks, a.rng)
	if err == nil && !s.Valid() && len(a.given) > 0 {
		err = repair.Repair(ctx, s, nil, a.kicks, a.rng)
	}
	if err != nil {
		return outcome{}, err
	}
	o := a.judge(s)
	if o.faults > 0 {
		return o, nil
	}
	if err := s.Rebuild(chosen(o.loops, a.prune(ctx, o.loops).Loops)); err != nil || !s.Valid() {
		return o, err
	}
	return a.judge(s), nil
}

// prune returns the loops that are worth their cost, or needed to avoid a defect.
func (a *attempt) prune(ctx context.Context, ls []*loops.Loop) choose.Choice {
	const forbidding = 1000
	return a.problem(ls, a.given).Anneal(ctx, upTo(len(ls)), choose.Effort{Defect: forbidding}, a.rng)
}

func chosen(pool []*loops.Loop, indices []int32) []*loops.Loop {
	ls := make([]*loops.Loop, len(indices))
	for i, l := range indices {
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
