// Package evolve optimizes loop structures by mutation and selection. Every structure that it
// holds is valid at all times.
package evolve

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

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
	Paper                bool
	Prices               *objective.Objective // on the search's mesh; nil leaves only fidelity
}

// Individual is a valid loop structure and its measure. It is not changed once made.
type Individual struct {
	Loops  []*loops.Loop
	Sketch *primal.Sketch

	quality float64
	family  int         // which start it descends from
	misfits []mesh.Face // where it loses fidelity
}

// Search is a population on one mesh. Its results depend on the seed, but not on the workers.
type Search struct {
	settings Settings
	workers  []*worker

	population  []*Individual // best first
	best        *Individual
	generation  int
	evaluations int
	record      float64 // the quality at the last real gain
	stale       int     // generations since then
}

// New returns a search on a mesh that lies in the polycube's frame and has a diagonal of about 1.
// Call Seed before anything else.
func New(m *mesh.Mesh, s Settings) (*Search, error) {
	if s.Prices == nil {
		s.Prices = objective.Plain(m)
	}
	weights := loops.NewWeights
	if s.Paper {
		weights = loops.NewPaperWeights
	}
	e, priced, surface := &Search{settings: s}, weights(m, s.Alpha), primal.NewPricedSurface(s.Prices)
	for range s.Workers {
		w, err := newWorker(m, s, priced, surface)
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
	found, err := e.breed(ctx, len(starts)+cubes, func(w *worker, i int) (*Individual, error) {
		if i < len(starts) {
			x, err := w.adopt(starts[i])
			if err != nil || w.Paper || !trim {
				return x, err
			}
			return w.trim(ctx, x)
		}
		return w.cube(i == len(starts))
	})
	if err != nil {
		return err
	}
	if len(found) == 0 {
		return errors.New("there is no structure to start from")
	}
	for i, x := range found {
		x.family = i
	}
	if e.settings.Paper {
		found = found[:1]
	}
	e.population = found[:min(len(found), e.settings.Mu)]
	e.best, e.record = found[0], found[0].quality
	return nil
}

// minGain is the rise in quality, in units of Beta, that counts as a gain.
const minGain = 0.25

// Step runs one generation. If it is cancelled, the population stays as it was.
func (e *Search) Step(ctx context.Context) error {
	e.generation++
	next := e.race
	if e.settings.Paper {
		next = e.stepAsPaper
	}
	population, err := next(ctx)
	if err != nil {
		e.generation--
		return err
	}
	e.population = population
	if e.population[0].quality > e.best.quality {
		e.best = e.population[0]
	}
	// Polishing nearly always gains a trifle, which should not keep the search going.
	gain := minGain * max(e.settings.Beta, 1e-4)
	if e.settings.Paper {
		gain = 0
	}
	if e.stale++; e.best.quality > e.record+gain {
		e.record, e.stale = e.best.quality, 0
	}
	return nil
}

// stepAsPaper returns the next population: half from the best offspring, and half from the best parents.
func (e *Search) stepAsPaper(ctx context.Context) ([]*Individual, error) {
	offspring, err := e.breed(ctx, e.settings.Lambda, func(w *worker, _ int) (*Individual, error) {
		return w.mutateAsPaper(e.population[w.random.IntN(len(e.population))])
	})
	parents := e.population[:min(len(e.population), max(e.settings.Mu/2, 1-len(offspring)))]
	next := slices.Concat(offspring[:min(len(offspring), e.settings.Mu-len(parents))], parents)
	rank(next)
	return next, err
}

// breed makes n individuals on all workers, each from its own random stream, and ranks them.
func (e *Search) breed(ctx context.Context, n int, make1 func(*worker, int) (*Individual, error)) ([]*Individual, error) {
	made := make([]*Individual, n)
	var next atomic.Int64
	var group errgroup.Group
	workers := e.workers[:min(n, len(e.workers))]
	for _, w := range workers {
		w.evaluations = 0
		group.Go(func() (err error) {
			for i := int(next.Add(1)) - 1; i < n && err == nil; i = int(next.Add(1)) - 1 {
				if err = ctx.Err(); err == nil {
					w.random = rand.New(rand.NewPCG(e.settings.Seed, uint64(e.generation)<<32|uint64(i)))
					made[i], err = make1(w, i)
				}
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	for _, w := range workers {
		e.evaluations += w.evaluations
	}
	made = slices.DeleteFunc(made, func(x *Individual) bool { return x == nil })
	rank(made)
	return made, nil
}

func rank(population []*Individual) {
	slices.SortStableFunc(population, func(a, b *Individual) int { return cmp.Compare(b.quality, a.quality) })
}

// Best returns the best individual so far.
func (e *Search) Best() *Individual { return e.best }

// Population returns the current individuals, best first.
func (e *Search) Population() []*Individual { return slices.Clone(e.population) }

// Count returns how many generations have run, and how many structures were measured.
func (e *Search) Count() (generations, evaluations int) { return e.generation, e.evaluations }

// Converged reports whether Chi generations have passed without gain, or half of them once
// the best is too near the ceiling for any addition to pay.
func (e *Search) Converged() bool {
	if !e.settings.Paper && e.workers[0].saturated(e.best) {
		return 2*e.stale >= e.settings.Chi
	}
	return e.stale >= e.settings.Chi
}
