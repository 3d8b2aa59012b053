// Package start finds valid loop structures on a surface of any genus, with no input from the user.
//
// It deforms a copy of the surface toward a polycube, cuts the copy with many planes, and anneals
// the choice among those sections until the five conditions hold and the loops follow the shape.
// See docs/start.md.
package start

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"loopcube/core/internal/base/fault"
	"loopcube/core/internal/objective"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/start/internal/deform"
)

// Options steer a search. The zero value asks for one structure, on all cores, with no time limit.
// Unless Budget or Hurry runs out, the result does not depend on Workers or on the machine's speed.
type Options struct {
	Seed    uint64
	Count   int // how many different structures are wanted
	Workers int
	Rounds  int                  // of ever more thorough attempts, at most; 0 means all 16
	Budget  time.Duration        // the search gives up then, or after its last round
	Hurry   time.Duration        // if positive, the first valid structure after so long ends the search
	Prices  *objective.Objective // of features, on the same mesh; nil leaves only fidelity
}

// Failure is the error of a search that found no valid structure.
type Failure struct {
	Closest []*loops.Loop // the attempt nearest to valid; none if no attempt was finished
	Where   []mesh.Vertex // near its first few dozen faults
}

func (f *Failure) Error() string {
	return "no valid loop structure was found"
}

// Find returns between one and o.Count different valid structures on m, the best fitting first.
// The mesh must be in the polycube's frame and about one unit wide. The error is a *Failure, or else ctx's
// together with what was found until then. At genus 0, where a plain cube is always at hand, it gives up after one round.
func Find(ctx context.Context, m *mesh.Mesh, o Options) ([][]*loops.Loop, error) {
	if m.Genus() == 0 {
		o.Rounds = 1
	}
	s := newSearcher(m, o)
	err := s.run(ctx, func() bool { return len(s.found) > 0 })
	if err == nil {
		err = s.repeat(ctx)
	}
	s.rank()
	var structures [][]*loops.Loop
	seen := map[signature]bool{}
	for _, f := range s.found {
		if !seen[f.signature] && len(structures) < max(o.Count, 1) {
			seen[f.signature], structures = true, append(structures, f.loops)
		}
	}
	return structures, err
}

// rank sorts what was found, best first.
func (s *searcher) rank() {
	slices.SortStableFunc(s.found, func(a, b outcome) int { return cmp.Compare(b.merit, a.merit) })
}

// An attempt takes time in proportion to its loops. Once a part has a start, no further attempt is made after
// loopBudget in all, which takes a second or two; but fewestAttempts are, if they are wanted.
const loopBudget, fewestAttempts = 800, 2

// repeat tries a part's best recipes again, with other random choices and the other reward for large charts, until
// its best polycube has come up twice. Where attempts differ that much, more of them gain more than mutations do.
func (s *searcher) repeat(ctx context.Context) error {
	const mostRepeats, recipesPerRepeat = 4, 4
	for repeat := range mostRepeats {
		s.rank()
		best := s.found[0]
		twice := slices.ContainsFunc(s.found[1:], func(o outcome) bool { return o.signature == best.signature })
		spent := s.spent >= loopBudget || s.past(s.Budget) || s.past(s.Hurry)
		if !s.prices.Part || s.Count < 2 || best.perfect || twice || spent {
			break
		}
		var recipes []recipe
		for _, o := range s.found {
			if o.recipe != (recipe{}) && !slices.ContainsFunc(recipes, func(r recipe) bool { return r.deformation == o.recipe.deformation }) {
				recipes = append(recipes, o.recipe)
			}
		}
		recipes = append(recipes, recipesOf(0, recipesPerRepeat, true)...)[:recipesPerRepeat]
		for i := range recipes {
			recipes[i].largeCharts = largeChartShare * float64((i+repeat)%2)
		}
		if err := s.round(ctx, maxRounds+repeat, recipes, false); err != nil {
			return err
		}
	}
	return nil
}

// searcher runs attempts in rounds. Attempts only read it; it changes between rounds.
type searcher struct {
	*surface
	Options
	given    []*loops.Loop           // to keep if possible
	deformer func() *deform.Deformer // made when first needed
	found    []outcome
	closest  outcome
	began    time.Time
	spent    int // the loops of all attempts so far
}

func newSearcher(m *mesh.Mesh, o Options) *searcher {
	s := &searcher{surface: newSurface(m, o.Prices), Options: o, began: time.Now()}
	s.deformer = sync.OnceValue(func() *deform.Deformer { return deform.New(m, s.prices.Lean) })
	return s
}

func (s *searcher) past(limit time.Duration) bool { return limit > 0 && time.Since(s.began) > limit }

// run searches until enough is true after a round. It returns nil only if something was found.
func (s *searcher) run(ctx context.Context, enough func() bool) error {
	limited := ctx
	if s.Budget > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, s.Budget)
		defer cancel()
	}
	err := s.escalate(limited, enough)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil && limited.Err() == nil:
		return err
	case len(s.found) == 0:
		return &Failure{Closest: s.closest.loops, Where: s.closest.where}
	}
	return nil
}

func (s *searcher) escalate(ctx context.Context, enough func() bool) error {
	for round := range cmp.Or(max(s.Rounds, 0), maxRounds) {
		if err := s.round(ctx, round, recipesOf(round, s.Count, s.prices.Part), round == 0); err != nil || enough() {
			return err
		}
	}
	return nil
}

// round runs its attempts side by side, each with its own random stream. With levels, the cut between the levels
// goes before them. Once that is perfect, or on a part the first few agree or have spent the budget, the later ones
// do not count, whether they have run or not.
func (s *searcher) round(ctx context.Context, round int, recipes []recipe, levels bool) error {
	var attempts []func(context.Context) (outcome, error)
	if levels {
		attempts = append(attempts, s.betweenLevels)
	}
	first := len(attempts)
	for i, r := range recipes {
		attempts = append(attempts, func(ctx context.Context) (outcome, error) {
			o, err := s.attempt(ctx, r.scaledTo(s.mesh), s.stream(1+round, i))
			o.recipe = r
			return o, err
		})
	}
	outcomes, done := make([]outcome, len(attempts)), make([]bool, len(attempts))
	settled := func(n int) bool {
		return n > 0 && (outcomes[0].perfect || agree(outcomes[first:n]) || s.overBudget(outcomes[:n], first))
	}
	wanted, enough := context.WithCancel(ctx)
	defer enough()
	var lock sync.Mutex
	counted := 0
	var group errgroup.Group
	group.SetLimit(cmp.Or(max(s.Workers, 0), runtime.GOMAXPROCS(0)))
	for i, attempt := range attempts {
		group.Go(func() error {
			var o outcome
			err := fault.Catch(func() (err error) {
				if err = wanted.Err(); err == nil {
					o, err = attempt(wanted)
				}
				return err
			})
			lock.Lock()
			defer lock.Unlock()
			for outcomes[i], done[i] = o, true; counted < len(done) && done[counted] && !settled(counted); {
				counted++
			}
			if settled(counted) {
				enough()
			}
			return err
		})
	}
	err := group.Wait()
	for _, o := range outcomes[:counted] {
		s.note(o)
	}
	if len(s.found) > 0 {
		return ctx.Err() // an internal fault costs only the attempt that met it
	}
	return err
}

// overBudget reports whether, with some more outcomes, there is a start and no time or loopBudget for another. Those
// from first on are attempts.
func (s *searcher) overBudget(outcomes []outcome, first int) bool {
	spent, found := s.spent, len(s.found) > 0
	for _, o := range outcomes {
		spent, found = spent+len(o.loops), found || len(o.loops) > 0 && o.faults == 0
	}
	used := s.prices.Part && spent >= loopBudget && len(outcomes)-first >= fewestAttempts
	return found && len(s.given) == 0 && (used || s.past(s.Hurry))
}

// agree reports whether the last outcome and an earlier one are the same polycube, with every side of a part.
func agree(outcomes []outcome) bool {
	if len(outcomes) == 0 {
		return false
	}
	last := outcomes[len(outcomes)-1]
	return last.whole && slices.ContainsFunc(outcomes[:len(outcomes)-1], func(o outcome) bool { return o.whole && o.signature == last.signature })
}

func (s *searcher) note(o outcome) {
	s.spent += len(o.loops)
	switch {
	case len(o.loops) == 0:
	case o.faults == 0:
		s.found = append(s.found, o)
	case len(s.closest.loops) == 0, o.disks && !s.closest.disks, o.disks == s.closest.disks && o.faults < s.closest.faults:
		s.closest = o
	}
}
