package evolve

import (
	"reflect"
	"testing"

	"loopcube/core/internal/remesh"
	"loopcube/core/internal/testkit/shapes"
)

func TestMoreWorkersThanWalksTakeTheSameWalks(t *testing.T) {
	run := func(workers int) (*Individual, int) {
		e := seeded(t, remesh.Refine(shapes.Ell(), 500), func(s *Settings) { s.Lambda, s.Workers = 1, workers })
		first := e.Best()
		for range 4 {
			if err := e.Step(t.Context()); err != nil {
				t.Fatal(err)
			}
		}
		if e.Best() == first {
			t.Fatal("no walk gained anything")
		}
		_, evaluations := e.Count()
		return e.Best(), evaluations
	}
	one, few := run(1)
	nine, many := run(9)
	if few != many || one.quality != nine.quality || !reflect.DeepEqual(one.Loops, nine.Loops) {
		t.Errorf("quality %v after %d evaluations, against %v after %d", nine.quality, many, one.quality, few)
	}
}

func TestOneWalkKeepsSeveralWorkersBusy(t *testing.T) {
	start := &Individual{}
	k := &walk{x: start, best: start, waiting: map[int]trial{}}
	g := &wandering{walks: []*walk{k}}
	for next, _ := g.choose(k); next != nil; next, _ = g.choose(k) {
		next.begun++
	}
	if k.begun != furthestAhead {
		t.Fatalf("%d mutations were handed out, want %d", k.begun, furthestAhead)
	}
	// They end in the wrong order. The second is kept, so the third, though better, guessed wrong.
	second, third := &Individual{quality: 1}, &Individual{quality: 2}
	k.note(2, trial{kept: third, effort: 100})
	if k.note(1, trial{kept: second, effort: 2}); k.x != start {
		t.Error("a mutation counted before the one before it had ended")
	}
	if k.note(0, trial{effort: 1}); k.best != second || k.effort != 3 || k.begun != 2 {
		t.Errorf("best %v, effort %d, next mutation %d; want 1, 3 and 2", k.best.quality, k.effort, k.begun)
	}
}
