package document

import "slices"

// History keeps states until their meshes have about this many triangles together.
const (
	historyTriangles = 10_000_000
	leastHistory     = 20
)

type entry struct {
	state *State
	label string // of the change that led here
}

type history struct {
	entries []entry
	at      int
	open    string // a change with this label replaces the current entry
}

func (h *history) current() *State {
	if len(h.entries) == 0 {
		return nil
	}
	return h.entries[h.at].state
}

// commit records a change as a new step of the history.
func (d *Document) commit(label string, s *State) {
	h := &d.history
	h.entries = append(slices.Delete(h.entries, h.at+1, len(h.entries)), entry{s, label})
	if len(h.entries) > max(leastHistory, historyTriangles/len(s.Model.Mesh.Triangles)) {
		h.entries = slices.Delete(h.entries, 0, 1)
	}
	h.at, h.open = len(h.entries)-1, ""
	d.changed()
}

// amend records part of an ongoing change, such as a drag or a run, which is undone as a whole.
func (d *Document) amend(label string, s *State, first bool) {
	h := &d.history
	if first || h.open != label {
		d.commit(label, s)
		h.open = label
		return
	}
	h.entries[h.at].state = s
	d.changed()
}

// Steps names the changes that Undo and Redo would affect; empty if there is none.
func (d *Document) Steps() (undo, redo string) {
	h := &d.history
	if h.at > 0 {
		undo = h.entries[h.at].label
	}
	if h.at+1 < len(h.entries) {
		redo = h.entries[h.at+1].label
	}
	return undo, redo
}

// Undo takes back the last change. If one is under way, that is the last.
type Undo struct{}

func (Undo) apply(d *Document) {
	pending := d.edits.task != nil && !d.edits.task.posted && !d.edits.task.discarded
	if d.edits.discard(); pending {
		d.notice = "Cancelled."
	} else if label, _ := d.Steps(); label != "" {
		d.travel(-1, "Undid: "+label)
	}
}

// Redo repeats the last change that was undone.
type Redo struct{}

func (Redo) apply(d *Document) {
	if _, label := d.Steps(); label != "" {
		d.edits.discard()
		d.travel(1, "Redid: "+label)
	}
}

func (d *Document) travel(steps int, notice string) {
	d.history.at += steps
	d.history.open = ""
	d.changed()
	d.notice = notice
}
