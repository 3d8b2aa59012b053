package document

import (
	"context"
	"fmt"
	"time"

	"loopcube/core"
)

const (
	// growPace is how long a generation that changed the loops stays in view.
	growPace = 900 * time.Millisecond
	// cubeBeta is a price of detail that nothing can pay, so that a start has no loop to spare.
	cubeBeta = 1000
	// A generation looks for a limb at so many lost places, within so many diagonals of the model: about one limb.
	sproutTries, sproutReach = 4, 0.18
)

// Grow starts from the simplest polycube, which is a cube unless the model has holes, and evolves it
// slowly enough to watch. Each state's Change says what its generation did.
type Grow struct{}

func (Grow) apply(d *Document) {
	const label = "Grow from a cube"
	d.edit(job{name: runningName, exclusive: true, run: func(ctx context.Context, t *task) error {
		s, err := t.seed(ctx)
		if err != nil {
			return t.explain(err, Grow{})
		}
		t.amend(label, s, true, "The simplest polycube.")
		for shown, steps, sprouting := time.Now(), 1, true; ; steps++ {
			from := s
			if sprouting {
				if from, err = t.sprout(ctx, s); err != nil {
					return err
				}
				sprouting = from != s
			}
			if err := t.engine.optimizer.Step(ctx); err != nil {
				return err
			}
			next, err := t.engine.record(ctx, from)
			if err != nil {
				return err
			}
			done := ranOut(next, steps, 0)
			if c := next.changeFrom(s); !c.empty() || done {
				if err := sleep(ctx, growPace-time.Since(shown)); err != nil {
					return err
				}
				next.Change, shown = c, time.Now()
			} else if next.Structure != s.Structure {
				next.Change = Change{}
			}
			notice := fmt.Sprintf("Generation %d. %v", next.Search.Generations, next.Change)
			if s = next; done {
				notice = fmt.Sprintf("Grown in %d generations.", s.Search.Generations)
			}
			if t.amend(label, s, false, notice); done {
				return nil
			}
		}
	}})
}

// seed returns the simplest polycube, as the start of a search with the user's options.
func (t *task) seed(ctx context.Context) (*State, error) {
	s := t.state.afresh()
	s.Options.Beta = cubeBeta
	cube, _, err := t.engine.start(ctx, s, nil)
	if err != nil {
		return nil, err
	}
	cube.Options, cube.Search.Timeline = t.state.Options, nil
	cube, _, err = t.engine.start(ctx, cube, cube.Structure.Loops)
	return cube, err
}

// sprout gives one of the largest lost areas its patches, and starts the optimizer anew from there: mutations
// alone seldom add a limb. It returns s if that succeeds nowhere.
func (t *task) sprout(ctx context.Context, s *State) (*State, error) {
	lo, hi := s.Bounds()
	for _, loss := range s.Inspection.Lost[:min(len(s.Inspection.Lost), sproutTries)] {
		r, err := s.Model.Rework(ctx, s.result(), core.DetailWish{At: loss.At, Radius: sproutReach * lo.Dist(hi), Factor: 1}, s.Options)
		if err != nil || r.Segmentation.CornerCount() <= s.Corners {
			continue // the optimizer goes on without, and reports a cancellation
		}
		next, err := s.withResult(ctx, r)
		if err != nil {
			return nil, err
		}
		if next, _, err = t.engine.start(ctx, next, next.Structure.Loops); err == nil {
			next.Search.Timeline, next.Search.Shown = s.Search.Timeline, s.Search.Shown // one entry a generation
			t.engine.resumes = nil
		}
		return next, err
	}
	return s, nil
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err()
}
