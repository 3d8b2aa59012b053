// Package evolve optimizes loop structures by mutation and selection. Every structure that it
// holds is valid at all times.
//
// A Search hands each generation to a strategy: Loopcube's own race between starts (race.go), or the
// paper's Algorithm 1 (paper.go). The race trims the starts (trim.go), sends short walks of mutations from
// each (walk.go, mutate.go), and merges what they gain (merge.go). Workers make the individuals side by
// side, each from its own random stream (breed.go). See docs/method.md.
package evolve

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"loopcube/core/internal/objective"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// Settings are the parameters of the search; core.Options explains and checks them.
type Settings struct {
	Seed                 uint64
	Alpha, Beta, Tau     float64
	Mu, Lambda, Chi      int
	AddMin, AddMax       int
	RemoveMin, RemoveMax int
	Workers              int
	Paper, RandomCourses bool
	Prices               *objective.Objective // on the search's mesh; nil leaves only fidelity
}

// Individual is a valid loop structure and its measure. It is not changed once made.
type Individual struct {
	Loops  []*loops.Loop
	Sketch *primal.Sketch

	world    *world
	quality  float64
	overlaps bool        // its charts do, as of the last merge
	residual float64     // see primal.Builder.Amiss; as of the last merge; infinite before any
	size     int         // what the time to measure it is in proportion to
	family   int         // which start it descends from
	misfits  []mesh.Face // where it loses fidelity
}

// strategy is what differs between Loopcube's search, racing, and the paper's. Populations are best first.
type strategy interface {
	// weights prices the moves of new loops.
	weights(m *mesh.Mesh, alpha float64) *loops.Weights
	// first returns the individuals that the first population is chosen from; see Search.Seed.
	first(ctx context.Context, e *Search, starts [][]*loops.Loop, cubes int, trim bool) ([]*Individual, error)
	// next returns the population that follows e's. It is never empty.
	next(ctx context.Context, e *Search) ([]*Individual, error)
	// leastGain is the rise in quality that counts as a gain.
	leastGain(e *Search) float64
	// converged reports whether the search should end.
	converged(e *Search) bool
}

// Search is a population on one mesh. Its results depend on the seed, but not on the workers.
type Search struct {
	settings Settings
	strategy strategy
	workers  []*worker
	fault    error

	population  []*Individual // best first
	best        *Individual
	generation  int
	evaluations int
	record      float64 // the quality at the last real gain
	stale       int     // generations since then

	work, workAtRecord float64 // of the walks so far, and at that gain
}

// New returns a search on a mesh that lies in the polycube's frame and has a diagonal of about 1.
// Call Seed before anything else.
func New(m *mesh.Mesh, s Settings) (*Search, error) {
	if s.Prices == nil {
		s.Prices = objective.Plain(m)
	}
	e := &Search{settings: s, strategy: racing{}}
	if s.Paper {
		e.strategy = paper{}
	}
	shared := &world{s, m, m.Ceiling(mesh.Identity()), e.strategy.weights(m, s.Alpha), primal.NewPricedSurface(s.Prices)}
	for range s.Workers {
		w, err := newWorker(shared)
		if err != nil {
			return nil, err
		}
		e.workers = append(e.workers, w)
	}
	return e, nil
}

// Seed fills the population with the best of some valid structures and, on a mesh of genus 0, of
// so many random cubes. With trim, the structures first lose the loops that do not pay.
func (e *Search) Seed(ctx context.Context, starts [][]*loops.Loop, cubes int, trim bool) error {
	found, err := e.strategy.first(ctx, e, starts, cubes, trim)
	if err != nil {
		return err
	}
	if len(found) == 0 {
		return cmp.Or(e.fault, errors.New("there is no structure to start from"))
	}
	for i, x := range found {
		x.family = i
	}
	e.population = found[:min(len(found), e.settings.Mu)]
	e.best, e.record = found[0], found[0].standing()
	return nil
}

// Step runs one generation. If it is cancelled, the population stays as it was.
func (e *Search) Step(ctx context.Context) error {
	e.generation++
	population, err := e.strategy.next(ctx, e)
	if err != nil {
		e.generation--
		return err
	}
	e.population = population
	if e.population[0].standing() > e.best.standing() {
		e.best = e.population[0]
	}
	if e.stale++; e.best.standing() > e.record+e.strategy.leastGain(e) {
		e.record, e.stale, e.workAtRecord = e.best.standing(), 0, e.work
	}
	return nil
}

func rank(population []*Individual) {
	slices.SortStableFunc(population, func(a, b *Individual) int { return cmp.Compare(b.standing(), a.standing()) })
}

// Best returns the best individual so far.
func (e *Search) Best() *Individual { return e.best }

// Population returns the current individuals, best first.
func (e *Search) Population() []*Individual { return slices.Clone(e.population) }

// RunnersUp returns the population, best first, without those that are the same polycube as a better
// one, or so much worse than the best that they are of no use.
func (e *Search) RunnersUp() []*Individual {
	const furthest = 0.1 // in quality: about what a few large features are worth
	kept := []*Individual{e.best}
	for _, x := range e.population {
		if x.quality > e.best.quality-furthest && !slices.ContainsFunc(kept, func(y *Individual) bool { return x.Sketch.Like(y.Sketch) }) {
			kept = append(kept, x)
		}
	}
	return kept[1:]
}

// Count returns how many generations have run, and how many structures were measured.
func (e *Search) Count() (generations, evaluations int) { return e.generation, e.evaluations }

// Converged reports whether Chi generations have passed without gain. Loopcube's own search waits
// half as long once the best is too near the ceiling for any addition to pay, and on a part
// it also ends after an amount of work that is in proportion to Lambda and Chi.
func (e *Search) Converged() bool { return e.strategy.converged(e) }

// Fault returns the first internal error or panic of the search, or nil. It cost only the offspring
// that was being made, and the search went on.
func (e *Search) Fault() error { return e.fault }
