package hexplan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/domain"
	"loopcube/core/internal/frame"
	"loopcube/core/primal"
)

// Job is one grid to be made: that of the solid inside the first shell of a piece, and outside the others.
type Job struct {
	domain.Piece
	// Given has the segmentation of each shell, or nil if it is to be found. That is done on the piece's Fields, if any.
	Given   []*primal.Segmentation
	Options hexmesh.Options
	// OtherField, if set, returns a field to try if the mesh is poor without one, or nil if none suits the only shell.
	OtherField func(ctx context.Context) *frame.Field
}

// Fitter does a job. Like hexmesh.Build, it may return a mesh together with the error that makes it unfit.
type Fitter func(ctx context.Context, job Job) (*hexmesh.Mesh, error)

// Mesh returns the meshes of all solids as one. If that is unfit for a solver, it comes with a *hexmesh.InvertedError
// or a *hexmesh.ShapeError.
func (p *Plan) Mesh(ctx context.Context, fit Fitter, progress func(stage string, done float64)) (*hexmesh.Mesh, error) {
	var meshes []*hexmesh.Mesh
	var inverted hexmesh.InvertedError
	var misshapen error
	for i, s := range p.solids {
		w := work{Plan: p, fit: fit, key: fmt.Sprint("solid ", i), progress: func(stage string, done float64) {
			progress(stage, (float64(i)+done)/float64(len(p.solids)))
		}}
		if !p.Deadline.IsZero() {
			w.until = time.Now().Add(time.Until(p.Deadline) / time.Duration(len(p.solids)-i))
		}
		m, err := w.best(ctx, s)
		switch own := new(hexmesh.InvertedError); {
		case m != nil && errors.As(err, &own):
			inverted.Count, inverted.Places = inverted.Count+own.Count, append(inverted.Places, own.Places...)
		case m != nil && errors.As(err, new(*hexmesh.ShapeError)):
			misshapen = cmp.Or(misshapen, p.within(s, err))
		case err != nil:
			return nil, p.within(s, err)
		}
		if p.Mirror == Auto && s.mirrors == nil {
			m.Flaws = append(m.Flaws, hexmesh.Flaw{What: "no plane of symmetry was found, so nothing is mirrored"})
		}
		m.Flaws = slices.Concat(m.Flaws, s.knifeEdges(m.Quality), p.missedSizes(m))
		meshes = append(meshes, m)
	}
	if inverted.Count > 0 {
		return p.join(meshes), &inverted
	}
	return p.join(meshes), misshapen
}

// work is the meshing of one solid.
type work struct {
	*Plan
	fit      Fitter
	progress func(stage string, done float64)
	until    time.Time // zero without a limit

	// Of the latest grid, since a mesh that is made from it does not tell.
	cost, spent   float64
	hurried, good bool
	followed      bool // it is in a field
	origins       map[string]*hexmesh.Origin
	bodyOf        []int32 // of a bond
	unkept        []error

	framing framing        // in hand
	copies  hexmesh.Copies // of that

	// These tell a job from all others of the plan.
	key  string
	jobs int
}

func (w *work) late() bool { return !w.until.IsZero() && time.Now().After(w.until) }

// Shares of the progress that is left.
const (
	framingShare = 0.8  // of one framing
	gridShare    = 0.95 // of a framing, before it is finished
)

// attempt is what one framing gave.
type attempt struct {
	mesh     *hexmesh.Mesh // nil if it gave none
	failure  error
	good     bool    // by isGood
	cost     float64 // of its grid
	repeated bool    // as of its framing
}

// rank is 0 for a good mesh, and rises to that of none.
func (a attempt) rank() int {
	return slices.Index([]bool{a.good && a.faithful(), a.faithful(), a.failure == nil, a.mesh != nil, true}, true)
}

// mostSpent returns the work after which no other framing is tried, in the unit of hexmesh.Options.Spent.
func (a attempt) mostSpent() float64 {
	const faithful, valid, unfit = 0.7, 1.3, 2
	switch {
	case a.failure != nil:
		return unfit
	case a.faithful():
		return faithful
	}
	return valid
}

func (a attempt) faithful() bool { return a.mesh != nil && a.failure == nil && a.mesh.Quality.Faithful }

// best meshes a solid in each of its framings, until one is good, and returns the best mesh.
func (w *work) best(ctx context.Context, s *solid) (*hexmesh.Mesh, error) {
	var best attempt
	from := 0.0
	for f := range w.framings(ctx, s) {
		if f.lastResort && best.faithful() || best.mesh != nil && w.spent > best.mostSpent() {
			break
		}
		if best.mesh != nil && w.late() {
			best.mesh.Hurried = true
			break
		}
		own, until := *w, from+framingShare*(1-from)
		w.key += "+" // for the next framing
		own.framing = f
		own.framing.spare = f.spare || best.repeated && best.failure == nil
		own.progress = func(stage string, done float64) { w.progress(stage, from+(until-from)*done) }
		m, err := own.mesh(ctx, f)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		w.spent = own.spent
		if errors.Is(err, hexmesh.ErrNoWing) {
			continue
		}
		if a := (attempt{m, err, own.isGood(m), own.cost, f.repeated}); best.mesh == nil || cmp.Or(cmp.Compare(a.rank(), best.rank()), cmp.Compare(a.cost, best.cost)) < 0 {
			best = a
		}
		// No framing makes the cells at a knife edge good.
		if from = until; best.rank() == 0 || best.faithful() && s.hasBlade() || f.finished && (err == nil || m == nil) {
			break
		}
	}
	if best.mesh != nil {
		w.progress("done", 1)
	}
	return best.mesh, best.failure
}

// grid is the one place where the mesher is called.
func (w *work) grid(ctx context.Context, piece domain.Piece, o hexmesh.Options) (*hexmesh.Mesh, error) {
	job := Job{Piece: piece, Options: o, OtherField: w.framing.otherField}
	for _, shell := range piece.Solid {
		job.Given = append(job.Given, w.segmentations[shell.Mesh])
	}
	job.Options.Progress = func(stage string, done float64) {
		if done < 1 {
			w.progress(stage, gridShare*done)
		}
	}
	job.Options.Deadline, job.Options.Preview = w.until, w.Preview
	const mostCounted = 0.4 // of earlier framings' work, so that each gets a fair try
	job.Options.Spent, job.Options.Spare = min(w.spent, mostCounted), w.framing.spare
	m, err := w.edited(ctx, job)
	if m != nil && m.Origin != nil {
		w.spent += max(m.Origin.Spent()-job.Options.Spent, 0)
		w.followed = m.Origin.Segmentations()[0].Field != nil
	}
	if m != nil {
		w.note(m)
	}
	return m, err
}

// note keeps what the final mesh will not tell of the grid that it is made from.
func (w *work) note(grid *hexmesh.Mesh) {
	w.cost, w.hurried, w.good = grid.Cost(), w.hurried || grid.Hurried, grid.Quality.Good
}

// isGood reports whether a finished mesh is good, but for cells that are meant to be flat: wall layers, and the rows
// across a revolved fillet.
func (w *work) isGood(m *hexmesh.Mesh) bool {
	revolved := w.framing.arc != nil
	return m != nil && (m.Quality.Good || len(w.Layers) > 0 && w.good || len(w.Across) > 0 && revolved)
}

// mesh builds and finishes a solid in one framing.
func (w *work) mesh(ctx context.Context, f framing) (*hexmesh.Mesh, error) {
	if w.copies = (hexmesh.Copies{Mirrors: f.mirrors}); f.prism != nil {
		w.copies.Extruded = f.prism.Along
	}
	m, err := w.matched(ctx, f)
	switch plain := !f.assembled && len(w.Layers) == 0 && w.Outside == nil && f.mirrors == nil && f.periods == nil && f.bond == nil && w.Element.Nodes() == 8; {
	case m == nil:
		return nil, err
	case f.finished:
	case !plain:
		w.progress("finishing the cells", gridShare)
		finishing := w.finishing(f.solid)
		finishing.Arc = f.arc
		if m, err = m.Finish(ctx, finishing); m == nil {
			return nil, err
		}
	case err == nil:
		err = m.MendFoamFlaws(ctx)
	}
	if f.level(m); f.bond != nil {
		f.tag(m, w.bodyOf)
	}
	if err := f.impose(m); err != nil {
		return nil, err
	}
	if f.otherField != nil && w.followed {
		f.name = followName
	}
	m.Frame, m.Hurried, m.Origins, m.Unkept = f.String(), w.hurried, w.origins, w.unkept
	return m, err
}

// within says which of several solids an error is about.
func (p *Plan) within(s *solid, err error) error {
	if len(p.solids) == 1 {
		return err
	}
	return fmt.Errorf("%s: %w", s.name, err)
}
