package evolve

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

const (
	// A start stays in the race while it lags by less than its lead, which halves every leadHalfLife
	// generations. A part's starts differ more, and catch up faster.
	organicLead, partLead, leadHalfLife = 0.012, 0.04, 2
	// A generation has a walk for so much residual, within limits per offspring. Few walks gain
	// anything on a part, whose start has nearly all; an organic shape gains a little everywhere.
	residualPerWalk                         = 0.002
	fewestWalks, fewestPartWalks, mostWalks = 2, 1, 3
	// Walks among few loops are cheap, so a part may have more: up to cheapLoops over its loops, per offspring.
	cheapLoops = 120
	// minGain is the rise in quality, in units of Beta, that counts as a gain. Polishing nearly always
	// gains a trifle, which should not keep the search going. On a part the final drawing finds more of that.
	minGain, minPartGain = 0.25, 1.0
	// minLossGain is the same as a share of the price of what is still lost.
	minLossGain = 0.02
)

// Work is counted in effort times Individual.size, of which a core does about five million a second.
const (
	// trimWork is what trimming the starts of a part may take, beyond the best one.
	trimWork = 8e6
	// On a part, the search ends after workPerWalk times Lambda and Chi, or after idleShare of that without a gain. Its
	// start has nearly all that is to be had, and walks among many loops are dear.
	workPerWalk, idleShare = 1.25e6, 0.12
)

// racing is Loopcube's own strategy: several starts improve side by side until one is clearly ahead.
type racing struct{}

func (racing) weights(m *mesh.Mesh, alpha float64) *loops.Weights { return loops.NewWeights(m, alpha) }

// first measures all starts, and trims the best.
func (racing) first(ctx context.Context, e *Search, starts [][]*loops.Loop, cubes int, trim bool) ([]*Individual, error) {
	found, err := e.breed(ctx, len(starts)+cubes, func(w *worker, i int) (*Individual, error) {
		if i >= len(starts) {
			return w.cube(i == len(starts))
		}
		x, err := w.adopt(starts[i])
		if err != nil || !trim {
			return x, err
		}
		return w.withoutSpares(ctx, x)
	})
	if err != nil || !trim || len(found) == 0 {
		return found, err
	}
	// Trimming measures the structure once for each loop.
	n := len(found)
	if e.settings.Prices.Part {
		n = min(n, max(trimWork/(found[0].size*len(found[0].Loops)), 1))
	}
	trimmed, err := e.breed(ctx, n, func(w *worker, i int) (*Individual, error) { return w.trim(ctx, found[i]) })
	if found = append(trimmed, found[n:]...); err != nil {
		return nil, err
	}
	rank(found)
	return found, nil
}

func (racing) leastGain(e *Search) float64 {
	gain := minGain
	if e.settings.Prices.Part {
		gain = minPartGain
	}
	return max(gain*max(e.settings.Beta, 1e-4), minLossGain*e.best.Sketch.Loss)
}

func (racing) converged(e *Search) bool {
	s, patience := &e.settings, e.settings.Chi
	if e.workers[0].saturated(e.best) {
		patience = (patience + 1) / 2
	}
	budget := workPerWalk * float64(s.Lambda*s.Chi)
	return e.stale >= patience || s.Prices.Part && (e.work > budget || e.work-e.workAtRecord > idleShare*budget)
}

// walks returns how many walks the next generation takes.
func (racing) walks(e *Search, rivals int) int {
	lambda, fewest := e.settings.Lambda, fewestWalks
	if e.workers[0].saturated(e.best) {
		return lambda
	}
	if e.settings.Prices.Part && rivals == 1 {
		fewest = fewestPartWalks
	}
	most := mostWalks * lambda
	if e.settings.Prices.Part {
		most = max(most, cheapLoops*lambda/len(e.best.Loops))
	}
	return max(fewest*lambda, int(min(e.best.residual/residualPerWalk, float64(most))))
}

// next returns a population that holds the best descendant of each start. Those within reach
// of the first share the generation's walks, and each takes over what its own have gained.
func (r racing) next(ctx context.Context, e *Search) ([]*Individual, error) {
	lead := organicLead
	if e.settings.Prices.Part {
		lead = partLead + e.best.residual // a start that has what the first one lacks may only be badly drawn
	}
	floor, rivals := e.best.standing()-lead*math.Exp2(-float64(e.generation-1)/leadHalfLife), 1
	for rivals < len(e.population) && e.population[rivals].standing() > floor {
		rivals++
	}
	walked, err := e.wander(ctx, r.walks(e, rivals), func(i int, random *rand.Rand) (*Individual, mesh.Face) {
		x := e.population[i%rivals]
		return x, x.world.placeOn(x, random)
	}, func(*worker, *Individual) bool { return true })
	if err != nil {
		return nil, err
	}
	families := map[int][]*Individual{} // sorted out first, since a merge writes to its own
	for _, x := range walked {
		families[x.family] = append(families[x.family], x)
	}
	next, err := e.breed(ctx, rivals, func(w *worker, i int) (*Individual, error) {
		parent := e.population[i]
		return w.merge(parent, append(slices.Clone(families[parent.family]), parent))
	})
	for _, parent := range e.population {
		if !slices.ContainsFunc(next, func(x *Individual) bool { return x.family == parent.family }) {
			next = append(next, parent) // it is out of the race, or a fault took its successor
		}
	}
	rank(next)
	return next, err
}
