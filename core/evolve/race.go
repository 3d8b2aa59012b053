package evolve

import (
	"context"
	"math"
	"slices"
)

const (
	// A start stays in the race while it lags by less than its lead, which halves every leadHalfLife
	// generations. A part's starts differ more, and catch up faster.
	organicLead, partLead, leadHalfLife = 0.012, 0.04, 2
	// An offspring is the work of so many walks, or of one per loopsPerWalk loops if that is more.
	fewestWalks, loopsPerWalk = 2, 20
)

// race returns the next population. It holds the best descendant of each start. Those within reach
// of the first share the generation's walks, and each takes over what its own have gained.
func (e *Search) race(ctx context.Context) ([]*Individual, error) {
	lead := organicLead
	if e.settings.Prices.Part {
		lead = partLead
	}
	floor, rivals := e.best.quality-lead*math.Exp2(-float64(e.generation-1)/leadHalfLife), 1
	for rivals < len(e.population) && e.population[rivals].quality > floor {
		rivals++
	}
	walks := e.settings.Lambda * max(fewestWalks, len(e.best.Loops)/loopsPerWalk)
	walked, err := e.breed(ctx, walks, func(w *worker, i int) (*Individual, error) { return w.walk(ctx, e.population[i%rivals]) })
	if err != nil {
		return nil, err
	}
	next, err := e.breed(ctx, rivals, func(w *worker, i int) (*Individual, error) {
		parent := e.population[i]
		own := slices.DeleteFunc(slices.Clone(walked), func(x *Individual) bool { return x.family != parent.family })
		return w.merge(parent, append(own, parent))
	})
	next = append(next, e.population[rivals:]...)
	rank(next)
	return next, err
}
