package document

import (
	"context"
	"fmt"
	"time"
)

const (
	// growPace is how long a generation that changed the loops stays in view.
	growPace = 900 * time.Millisecond
	// cubeBeta is a price of detail that nothing can pay, so that a start has no loop to spare.
	cubeBeta = 1000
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
		for shown, steps := time.Now(), 1; ; steps++ {
			if err := t.engine.optimizer.Step(ctx); err != nil {
				return err
			}
			next, err := t.engine.record(ctx, s)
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

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err()
}
