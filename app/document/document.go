// Package document is what the editor edits: a model and its loops, the actions that change them,
// their history, and the background jobs that do the work. It knows nothing of windows.
//
// One goroutine owns a Document. Jobs read immutable states, and their results take effect in Poll.
package document

import (
	"sync"

	"loopcube/core"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// Config connects a document to the program around it.
type Config struct {
	Wake     func() // called from any goroutine when Poll has something to do
	Recovery string // the folder for copies of unsaved work; empty for none
}

// Action is something that the user asks for. Long work starts in the background.
type Action interface{ apply(*Document) }

// Document is one model with its history.
type Document struct {
	config  Config
	source  Source
	history history
	saved   *State // what the files hold
	opened  int    // counts the models, so that a late result can tell whether its own is still open

	edits    lane // whatever changes the state
	previews lane
	ghosts   lane
	meshing  lane
	writes   lane
	backups  lane

	backup backup

	wanted     Stroke
	preview    *Preview
	ghost      ghost
	hints      map[*loops.Structure][]core.Hint // for each structure along the last plan
	products   *Products
	comparison *Comparison
	trouble    *Trouble
	stuck      *mesh.Vec
	problem    string
	notice     string

	mutex  sync.Mutex // guards the two below
	inbox  []func()
	closed bool
}

// New returns a document without a model.
func New(config Config) *Document { return &Document{config: config} }

// Do carries out an action, or starts to.
func (d *Document) Do(a Action) { a.apply(d) }

// Poll applies what jobs have finished since the last call.
func (d *Document) Poll() {
	d.mutex.Lock()
	inbox := d.inbox
	d.inbox = nil
	d.mutex.Unlock()
	for _, apply := range inbox {
		apply()
	}
}

// send has f run by Poll. It is safe from any goroutine.
func (d *Document) send(f func()) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if !d.closed {
		d.inbox = append(d.inbox, f)
		d.config.Wake()
	}
}

// Close ends all jobs; Wake is not called afterwards. Unsaved work is kept for recovery, unless
// the user chose to discard it.
func (d *Document) Close(discard bool) error {
	d.mutex.Lock()
	d.closed = true
	d.mutex.Unlock()
	for _, l := range d.lanes() {
		l.stop()
	}
	d.writes.running.Wait()
	d.backups.running.Wait()
	return d.backupWriter(d.Dirty() && !discard)()
}

// State returns the current state, or nil before a model is open.
func (d *Document) State() *State { return d.history.current() }

// Source tells where the model came from.
func (d *Document) Source() Source { return d.source }

// Opened counts the models that have been opened.
func (d *Document) Opened() int { return d.opened }

// Dirty reports whether closing would lose work.
func (d *Document) Dirty() bool { return d.State() != d.saved }

// Notice is a line about the last thing that happened.
func (d *Document) Notice() string { return d.notice }

// Problem is an error that the user has not dismissed yet, or empty.
func (d *Document) Problem() string { return d.problem }

// Dismiss clears the problem if there is one, and else the trouble.
type Dismiss struct{}

func (Dismiss) apply(d *Document) {
	if d.problem == "" {
		d.trouble, d.stuck = nil, nil
	}
	d.problem = ""
}

// Report shows an error from outside the document.
type Report struct{ Err error }

func (r Report) apply(d *Document) {
	if d.problem != "" {
		d.problem += "\n\n"
	}
	d.problem += r.Err.Error()
}

// changed drops what was derived from the previous state.
func (d *Document) changed() {
	d.previews.discard()
	d.wanted, d.preview, d.trouble, d.stuck, d.notice = Stroke{}, nil, nil, nil, ""
	if d.meshing.task != nil && d.meshing.task.state.Segmentation != d.State().Segmentation {
		d.meshing.discard()
	}
	d.scheduleBackup()
}

// loopName is how messages speak of a loop.
func loopName(l *loops.Loop) string { return l.Axis.String() + " loop" }
