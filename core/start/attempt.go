package start

import (
	"context"
	"math/rand/v2"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/start/internal/choose"
	"loopcube/core/start/internal/deform"
)

const maxRounds = 12

// recipe says how one attempt deforms the surface and how hard it searches.
type recipe struct {
	smooth  int // umbrella steps, before bending
	bend    deform.Bend
	press   int     // steps, after bending
	tidy    bool    // take the charts from the bend's labels, not from the final shape
	density float64 // of the sections
	moves   int     // per loop
	passes  int     // at most; each has new sections
}

func recipesOf(round, count int) []recipe {
	recipes := []recipe{
		{smooth: 2, press: 10, bend: deform.Bend{Reach: 4, Steps: 8, Stiffness: 30}, tidy: true},
		{smooth: 2, press: 20, bend: deform.Bend{Reach: 4, Steps: 10, Stiffness: 5, Yield: 1}},
	}
	if count > 2 || round > 0 {
		recipes = append(recipes, recipe{smooth: 2, press: 40},
			recipe{smooth: 4, press: 10, bend: deform.Bend{Reach: 2, Steps: 12, Stiffness: 10}})
	}
	for i := range recipes {
		r := &recipes[i]
		r.smooth, r.density, r.moves, r.passes = r.smooth+round, float64(14+4*round), 60+40*round, 3+round
	}
	return recipes
}

func (s *searcher) stream(round, attempt int) *rand.Rand {
	return rand.New(rand.NewPCG(s.Seed, uint64(round)<<32|uint64(attempt)))
}

func (s *searcher) attempt(ctx context.Context, r recipe, rng *rand.Rand) (outcome, error) {
	a, err := s.deformed(ctx, r)
	if err != nil {
		return outcome{}, err
	}
	return s.cut(ctx, a, r, rng)
}

func (s *searcher) deformed(ctx context.Context, r recipe) (*atlas, error) {
	shape, labels, err := s.deformer.Bend(ctx, deform.Smooth(s.mesh, r.smooth), r.bend)
	if err != nil {
		return nil, err
	}
	if shape = deform.Press(shape, r.press); !r.tidy {
		labels = deform.Labels(shape)
	}
	return newAtlas(s.surface, shape, labels), nil
}

// cut chooses among sections of the atlas, and samples again where faults remain.
func (s *searcher) cut(ctx context.Context, a *atlas, r recipe, rng *rand.Rand) (o outcome, err error) {
	o.loops = s.given
	for pass := range r.passes {
		pool := slices.Clone(o.loops)
		for _, i := range s.lost(o) {
			pool = append(pool, s.given[i])
		}
		pool = a.sample(pool, r.density, rng)
		effort := choose.Effort{Moves: r.moves, Heat: 1}
		if pass > 0 {
			pool, effort.Heat = a.sampleFaults(pool, o.structure, rng), 0.5
		}
		choice := a.problem(pool, s.given).Anneal(ctx, upTo(len(o.loops)), effort, rng)
		if o, err = s.judge(chosen(pool, choice)); err != nil || o.faults == 0 || ctx.Err() != nil {
			return o, err
		}
	}
	return o, nil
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
