package document

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"loopcube/core"
	"loopcube/core/loops"
)

const runningName = "Optimizing"

// Search is what the optimizer has found so far.
type Search struct {
	Timeline    []Generation
	Shown       int // the entry of Timeline that the state came from; -1 after an edit
	Member      int // the one of its population
	Generations int
	Converged   bool

	evaluations int
	seconds     float64
	origin      *State // before the optimizer first ran
}

// Generation is the population after one step of the optimizer, best first.
type Generation struct {
	Number     int
	Population []core.Candidate // their figures are the search's estimates
	Fidelity   float64          // of the best, as a state shows it
	Loops      int
}

// engine is what the jobs of one lane keep between them.
type engine struct {
	slicer  *core.Slicer
	sliced  *core.Model // whose slicer it is
	scratch *loops.Structure
	drag    int    // the latest that took effect
	dragged *State // what its latest move gave

	optimizer *core.Optimizer
	resumes   *State        // the optimizer goes on from this state, and from no other
	counted   core.Progress // the optimizer's work that resumes includes
	clock     time.Time
}

// Initialize finds a fresh starting structure. Of the present loops it keeps the pinned ones.
type Initialize struct{}

func (Initialize) apply(d *Document) {
	d.edit(job{name: "Finding a start", exclusive: true, run: func(ctx context.Context, t *task) error {
		s := t.state.afresh()
		pinned := slices.DeleteFunc(slices.Clone(s.Structure.Loops), func(l *loops.Loop) bool { return !l.Pinned })
		next, notice, err := t.engine.start(ctx, s, pinned)
		if err == nil {
			t.commit("Initialize", next, notice)
		}
		return t.explain(err, Initialize{})
	}})
}

// afresh returns the state without its search, but for what Reset returns to.
func (s *State) afresh() *State {
	next := *s
	next.Search = Search{origin: cmp.Or(s.Search.origin, s)}
	return &next
}

// Complete adds the loops that an incomplete structure lacks.
type Complete struct{}

func (Complete) apply(d *Document) {
	d.edit(job{name: "Completing the loops", exclusive: true, run: func(ctx context.Context, t *task) error {
		ls, notice, err := complete(ctx, t.state, t.state.Structure.Loops)
		if err != nil {
			return t.explain(err, Complete{})
		}
		next, err := t.state.withLoops(ctx, ls)
		if err == nil {
			next.Change = next.changeFrom(t.state)
			t.commit("Complete", next, notice)
		}
		return err
	}})
}

// complete also says which of the given loops it could not keep.
func complete(ctx context.Context, s *State, partial []*loops.Loop) ([]*loops.Loop, string, error) {
	ls, dropped, err := s.Model.Complete(ctx, partial, s.Options)
	if err != nil {
		return nil, "", err
	}
	notice := fmt.Sprintf("Loops kept: %d of %d. Now there are %d.", len(partial)-len(dropped), len(partial), len(ls))
	if len(dropped) > 0 {
		names := make([]string, len(dropped))
		for k, i := range dropped {
			names[k] = fmt.Sprintf("%s %d", loopName(partial[i]), slices.Index(s.Structure.Loops, partial[i])+1)
		}
		notice += " Moved or dropped: " + strings.Join(names, ", ") + "."
	}
	return ls, notice, nil
}

// start makes a new optimizer, from loops that may be valid, incomplete or none.
func (e *engine) start(ctx context.Context, s *State, from []*loops.Loop) (next *State, notice string, err error) {
	e.resumes, e.counted, e.clock = nil, core.Progress{}, time.Now()
	if len(from) == 0 {
		from = nil
	} else if len(from) != len(s.Structure.Loops) || !s.Structure.Valid() {
		if from, notice, err = complete(ctx, s, from); err != nil {
			return nil, "", err
		}
	}
	o := s.Options
	o.Seed += uint64(s.Search.Generations) // or a restart would repeat the same mutations
	if e.optimizer, err = s.Model.NewOptimizer(ctx, from, o); err != nil {
		return nil, "", err
	}
	next, err = e.record(ctx, s)
	return next, notice, err
}

// record returns the state that shows the optimizer's best, one entry further on the timeline.
func (e *engine) record(ctx context.Context, s *State) (*State, error) {
	population, progress := slices.Clone(e.optimizer.Population()), e.optimizer.Progress()
	next := new(*s)
	if s != e.resumes || !alike(population[0], s.Search.Timeline[s.Search.Shown].Population[0]) {
		var err error
		if next, err = s.withCandidate(ctx, population[0]); err != nil {
			return nil, err
		}
	}
	search := &next.Search
	if search.origin == nil {
		search.origin = s
	}
	search.Generations += progress.Generation - e.counted.Generation
	search.evaluations += progress.Evaluations - e.counted.Evaluations
	search.seconds += time.Since(e.clock).Seconds()
	search.Timeline = append(slices.Clip(search.Timeline), Generation{search.Generations, population, next.Fidelity, len(next.Structure.Loops)})
	search.Shown, search.Member, search.Converged = len(search.Timeline)-1, 0, e.optimizer.Converged()
	e.resumes, e.counted, e.clock = next, progress, time.Now()
	return next, nil
}

// withCandidate shows what a search has met. The wishes stay, even if they are newer than that search.
func (s *State) withCandidate(ctx context.Context, c core.Candidate) (*State, error) {
	r, err := c.Result(ctx)
	if err != nil {
		return nil, err
	}
	if r.Model, err = s.wishesOn(r.Model); err != nil {
		return nil, err
	}
	return s.withResult(ctx, r)
}

func alike(a, b core.Candidate) bool {
	return a.Fidelity == b.Fidelity && a.Loops == b.Loops && a.Corners == b.Corners
}

// Step evolves one generation, after finding or completing a start if there is none.
type Step struct{}

func (Step) apply(d *Document) {
	d.evolve("Evolving one generation", "Step", Step{}, func(*State, int, time.Duration) bool { return true })
}

// Run evolves until the optimizer converges, a limit of the options is reached, or Cancel.
type Run struct{}

func (Run) apply(d *Document) { d.evolve(runningName, "Run", Run{}, ranOut) }

func ranOut(s *State, steps int, elapsed time.Duration) bool {
	o := s.Options
	return o.Generations < 0 && s.Search.Converged || o.Generations >= 0 && steps >= o.Generations ||
		o.TimeLimit > 0 && elapsed >= o.TimeLimit
}

func (d *Document) evolve(name, label string, action Action, enough func(s *State, steps int, elapsed time.Duration) bool) {
	d.edit(job{name: name, exclusive: true, run: func(ctx context.Context, t *task) (err error) {
		e, s, began := t.engine, t.state, time.Now()
		notice, first := "", true
		show := func() {
			t.amend(label, s, first, notice)
			first = false
		}
		if e.clock = began; e.resumes != s || s.Search.Converged {
			if s, notice, err = e.start(ctx, s, s.Structure.Loops); err != nil {
				return t.explain(err, action)
			}
			show()
		}
		for steps := 1; ; steps++ {
			if err = e.optimizer.Step(ctx); err != nil {
				return err
			}
			before := s
			if s, err = e.record(ctx, s); err != nil {
				return err
			}
			s.Change = s.changeFrom(before)
			done := enough(s, steps, time.Since(began))
			if done && s.Search.Converged {
				notice = strings.TrimSpace(fmt.Sprintf("Converged after %d generations. %s", s.Search.Generations, notice))
			}
			if show(); done && name == runningName {
				return s.segmentOthers(ctx, func(with *State) { t.amend(label, with, false, notice) })
			} else if done {
				return nil
			}
		}
	}})
}

// explain turns a failed start into trouble that the model can show, and returns any other error.
func (t *task) explain(err error, retry Action) error {
	var failed *core.StartError
	if !errors.As(err, &failed) {
		return err
	}
	t.post(func(d *Document) { d.trouble = &Trouble{Start: failed, Retry: retry} })
	return nil
}

// Reset returns to the loops from before the optimizer first ran, and forgets the search.
type Reset struct{}

func (Reset) apply(d *Document) {
	if d.Activity().Running {
		d.edits.discard()
	}
	d.change("Reset", func(_ context.Context, s *State) (*State, error) {
		if s.Search.origin == nil {
			return nil, nil
		}
		next := *s.Search.origin
		next.Options, next.Hex, next.Shells = s.Options, s.Hex, s.Shells
		m, err := s.wishesOn(next.Model)
		if err != nil {
			return nil, err
		}
		return next.withWishesOf(m), nil
	})
}

// Revisit shows a member of an earlier or the present population. The optimizer goes on from there.
type Revisit struct {
	Entry  int // of the timeline
	Member int
}

func (a Revisit) apply(d *Document) {
	const label = "Choose a result"
	d.edit(job{name: label, latest: true, run: func(ctx context.Context, t *task) error {
		timeline := t.state.Search.Timeline
		if a.Entry < 0 || a.Entry >= len(timeline) || a.Member < 0 || a.Member >= len(timeline[a.Entry].Population) {
			return nil
		}
		next, err := t.state.withCandidate(ctx, timeline[a.Entry].Population[a.Member])
		if err == nil {
			next.Search.Shown, next.Search.Member = a.Entry, a.Member
			t.post(func(d *Document) { d.amend(label, next, false) })
		}
		return err
	}})
}
