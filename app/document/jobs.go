package document

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"
)

// patience is how long a stopped job may take to end, before the document goes on without it.
const patience = 400 * time.Millisecond

// job is work for the background.
type job struct {
	name      string // what the user sees meanwhile
	latest    bool   // replaces waiting jobs of the same name
	exclusive bool   // edits are refused until it ends
	run       func(ctx context.Context, t *task) error
}

// task is a job that has started.
type task struct {
	job
	state  *State // of the document, when the job started
	engine *engine
	caveat string // follows the notice that a file is written

	document *Document
	cancel   context.CancelFunc
	// The owner's goroutine alone touches these.
	posted, discarded bool
	done              float64
	doing             string  // follows the name
	edited            *Volume // for Products.Edited
}

// post applies a result on the owner's goroutine, unless the job has been discarded.
func (t *task) post(apply func(d *Document)) {
	t.document.send(func() {
		if !t.discarded {
			t.posted = true
			apply(t.document)
		}
	})
}

// say posts a notice.
func (t *task) say(notice string) { t.post(func(d *Document) { d.notice = notice }) }

// commit posts a new step of the history.
func (t *task) commit(label string, s *State, notice string) {
	t.post(func(d *Document) { d.commit(label, s); d.notice = notice })
}

// amend posts part of an ongoing change.
func (t *task) amend(label string, s *State, first bool, notice string) {
	t.post(func(d *Document) { d.amend(label, s, first); d.notice = notice })
}

func (t *task) progress(done float64) { t.document.send(func() { t.done = done }) }

func (t *task) stage(doing string, done float64) {
	t.document.send(func() { t.doing, t.done = ": "+doing, done })
}

// attempt turns a panic into an error, so that a bug in a job does not cost the user's work.
func (t *task) attempt(ctx context.Context) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("internal error in %q, which changed nothing: %v", t.name, r)
		}
	}()
	return t.run(ctx, t)
}

// lane runs jobs one after another.
type lane struct {
	task    *task
	waiting []job
	engine  *engine // handed from each job to the next
	running sync.WaitGroup
}

func (d *Document) lanes() []*lane {
	return []*lane{&d.edits, &d.meshing, &d.writes, &d.previews, &d.ghosts, &d.backups}
}

func (d *Document) enqueue(l *lane, j job) {
	if j.latest {
		l.waiting = slices.DeleteFunc(l.waiting, func(w job) bool { return w.name == j.name })
	}
	l.waiting = append(l.waiting, j)
	d.advance(l)
}

func (d *Document) advance(l *lane) {
	if l.task != nil || len(l.waiting) == 0 {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	if l.engine == nil {
		l.engine = &engine{}
	}
	t := &task{job: l.waiting[0], state: d.State(), engine: l.engine, document: d, cancel: cancel}
	l.task, l.waiting = t, l.waiting[1:]
	l.running.Go(func() {
		defer cancel()
		err := t.attempt(ctx)
		d.send(func() {
			if err != nil && !t.discarded && !errors.Is(err, context.Canceled) {
				d.Do(Report{err})
			}
			if l.task == t {
				l.task = nil
				d.advance(l)
			}
		})
	})
}

// abandonSoon frees the lane even if its stopped job is in a stretch that cannot be interrupted, such
// as parsing a large file. That job keeps its engine, and its results are dropped.
func (d *Document) abandonSoon(l *lane) {
	t := l.task
	time.AfterFunc(patience, func() {
		d.send(func() {
			if t != nil && l.task == t {
				t.discarded, l.task, l.engine = true, nil, nil
				d.advance(l)
			}
		})
	})
}

// stop ends the lane's jobs, and keeps what they have finished.
func (l *lane) stop() {
	l.waiting = nil
	if l.task != nil {
		l.task.cancel()
	}
}

// discard ends the lane's jobs, and drops the results that Poll has not applied yet.
func (l *lane) discard() {
	if l.stop(); l.task != nil {
		l.task.discarded = true
	}
}

// Activity describes the work in the background.
type Activity struct {
	Name    string  // of the job that the user waits for; empty if there is none
	Done    float64 // from 0 to 1; 0 if unknown
	Locked  bool    // edits are refused
	Running bool    // the optimizer runs
	Writing bool    // a file is being saved or exported
	Idle    bool    // nothing is left to do, previews included
}

// Activity tells what is going on.
func (d *Document) Activity() Activity {
	a := Activity{Writing: d.writes.task != nil}
	for _, l := range []*lane{&d.writes, &d.meshing, &d.edits} {
		if l.task != nil {
			a.Name, a.Done = l.task.name+l.task.doing, l.task.done
		}
	}
	a.Locked = slices.ContainsFunc(d.edits.waiting, func(j job) bool { return j.exclusive })
	if t := d.edits.task; t != nil && !t.discarded {
		a.Locked, a.Running = a.Locked || t.exclusive, t.name == runningName
	}
	a.Idle = !slices.ContainsFunc(d.lanes(), func(l *lane) bool { return l.task != nil })
	return a
}

// Editing reports whether an action is on its way to change the state.
func (d *Document) Editing() bool { return d.edits.task != nil && !d.edits.task.exclusive }

// Cancel stops the job that Activity names. The optimizer keeps its best result so far.
type Cancel struct{}

func (Cancel) apply(d *Document) {
	switch {
	case d.Activity().Running:
		d.edits.stop()
		d.abandonSoon(&d.edits)
		d.notice = "Paused."
		return
	case d.edits.task != nil || d.meshing.task != nil:
		for _, l := range []*lane{&d.edits, &d.meshing} {
			l.discard()
			d.abandonSoon(l)
		}
	case d.writes.task != nil:
		d.writes.stop() // never abandoned: the user has to learn whether the file was written
	default:
		return
	}
	d.notice = "Cancelled."
}

// edit queues a job that changes the state.
func (d *Document) edit(j job) {
	switch {
	case d.State() == nil:
		d.notice = "Open a model first."
	case d.Activity().Locked:
		d.notice = "Busy: wait, or press Esc to stop."
	default:
		d.enqueue(&d.edits, j)
	}
}

// change queues a job that makes one new state. A nil state leaves the document as it is.
func (d *Document) change(label string, next func(ctx context.Context, s *State) (*State, error)) {
	d.edit(job{name: label, run: func(ctx context.Context, t *task) error {
		s, err := next(ctx, t.state)
		if err == nil && s != nil {
			t.commit(label, s, "")
		}
		return err
	}})
}
