package adapt

import (
	"math"
	"time"

	"loopcube/core/hexmesh/internal/lattice"
)

// Counts of cells, where the loop chooses them.
const (
	usualCells = 20_000  // of the first lattice: enough for most parts, and done in a second or two
	mostCells  = 170_000 // at the default tolerance; a tighter one allows more
)

// Work, in evaluations of a cell, for a mesh of the usual count. A million take about half a second.
const (
	searchWork = 50e6 // of all lattices and segmentations that are tried
	startWork  = 150  // that a segmentation and its map count as, per triangle
	mendWork   = 4e6  // for the local edits of each draft
	finalWork  = 8e6  // and for those of the best
	rescueWork = 1e6  // and for a round on its unfit cells
	mostStarts = 6
)

// No try begins that is likely to end beyond these shares of searchWork.
const (
	scoutShare  = 0.7 // while no draft has been worth repairing
	spareShare  = 0.6 // by this run, if there is another way to mesh the solid
	rescueShare = 1.8 // while there is no valid mesh within the tolerance
)

// work returns what the segmentation and its map count as.
func (s *Start) work() float64 { return startWork * float64(len(s.Polycube.Model().Triangles)) }

// worthwhile reports whether the best mesh leaves enough to gain for the work that another would take.
func (r *run) worthwhile() bool {
	const (
		content, dearer = 2.1, 0.4 // a cost that is left alone at first, and by how much more at the end of the search
		patience        = 2        // tries in a row that gain little
	)
	// A gap within the tolerance is no reason to go on.
	bound := content + dearer*r.spent() + r.best.gapCost()
	if r.best.HasKnifeEdge() {
		bound += dearer // The rows beside it are poor in any mesh.
	}
	return r.best.failing() && !r.best.wrecked() || r.idle < patience && r.best.cost() > bound
}

// affords reports whether there is room for some more work.
func (r *run) affords(work float64) bool {
	own := (r.work + work) / (r.scale * searchWork)
	switch {
	case r.Spare:
		return own < spareShare
	case r.best == nil || !r.best.repaired:
		return own < scoutShare
	case r.best.failing():
		return r.Spent+own < rescueShare
	}
	return r.Spent+own < 1
}

// Costs of drafts.
const (
	farOff        = 5   // from which another way to mesh the solid will likely do better
	roughlyFarOff = 7.5 // the same, before its repairs
	behind        = 1.5 // by which a new draft may trail, and yet catch up by its repairs
)

// givesUp reports whether the search is so far off that another way to mesh the solid will likely do better.
func (r *run) givesUp() bool {
	d := r.best
	switch {
	case !r.Spare || r.late(): // There is no time for another way.
		return false
	case d.repaired:
		return d.cost() > farOff
	}
	return (d.refinements > 0 || d.wrecked() && r.Reframed == nil) && d.rough > roughlyFarOff
}

// spent returns the share of searchWork that is used up.
func (r *run) spent() float64 { return r.Spent + r.work/(r.scale*searchWork) }

func (r *run) late() bool {
	r.hurried = r.hurried || !r.Deadline.IsZero() && time.Now().After(r.Deadline)
	return r.hurried
}

// finerCount returns that of a finer lattice than a draft, or 0 if none is allowed, or one has lost already
// and the tolerance does not call for another.
func (r *run) finerCount(d *draft) float64 {
	const least, step, leap, steepest = 1.3, 2.2, 3.2, 8 // factors on the count
	c := &d.start.Constraints
	if c.Cells > 0 || c.Size > 0 || d.outdid > 0 && d.reach() <= 1 || d.wrecked() {
		return 0
	}
	// The gap at a chord falls with the square of its length.
	factor := step
	if d.coarse() {
		factor = leap
	}
	if !d.misfit() {
		factor = min(max(math.Pow(d.Gap()/(0.7*d.Tolerance), 1.5), step), steepest)
	}
	last := max(d.asked, d.outdid)
	if count := min(factor*last, d.asked*d.most/float64(len(d.Cells)*d.parts*d.parts*d.parts)); count >= least*last {
		return count
	}
	return 0
}

// mostCells returns the count of a lattice, up to which the loop may go by itself.
func (r *run) mostCells(c *lattice.Constraints) float64 {
	const usualTolerance = 0.005
	return min(r.Share*mostCells*max(math.Pow(usualTolerance*c.Span/c.Tolerance, 1.5), 1), float64(c.Limit)/2)
}

// promising reports whether a new draft is worth repairing at once. Repairs take more work than lattices, so
// a troubled one waits until it is clear that there is no better.
func (r *run) promising(d *draft) bool {
	if r.Spare && d.rough > roughlyFarOff {
		return false
	}
	if r.best == nil || !r.best.repaired {
		return !d.troubled() && (r.best == nil || d.rough < r.best.rough)
	}
	return d.rough < r.best.rough+behind || r.best.reach() > 1 && !d.troubled()
}
