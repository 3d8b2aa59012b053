package evolve

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"loopcube/core/internal/geom/section"
	"loopcube/core/internal/layout"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

const (
	// overlapPrice is what a polycube whose charts pass through each other has to gain over one whose do
	// not, in fidelity. It has no hex mesh, so a feature or two may go for that.
	overlapPrice = 0.05
	// mostTies is how many ties Untie looks at before it gives up.
	mostTies = 48
	// mostUntied is the most patches that it works on. Beyond, it takes seconds and there are too many ties to succeed.
	mostUntied = 4000
	// mostNeeded is how many of its loops Untie may fail to take out again before it keeps the rest. Finding that a
	// polycube overlaps takes far longer than finding that it does not.
	mostNeeded = 2
	// narrowestTie is the gap, in diagonals, up to which charts count as level with each other.
	narrowestTie = 1e-3
	// untiePrice is the fidelity that may be lost on the borders that the added loops get in the way of.
	untiePrice = 0.002
)

// standing is the quality by which individuals are ranked.
func (x *Individual) standing() float64 {
	if x.overlaps {
		return x.quality - overlapPrice
	}
	return x.quality
}

// Untie returns x with the loops added that keep its polycube off itself, or x if it needs none or none
// help. A zone holds all its charts in one plane, such as the floors of two pockets on either side of
// a plate; a further loop, which only adds flat paths, lets them part. Untie may run on any goroutine, and
// gives up without an error if ctx ends.
func (x *Individual) Untie(ctx context.Context) (*Individual, error) {
	s, err := loops.Build(x.world.mesh, x.Loops)
	if err != nil || x.overlaps || len(s.Crossings) > mostUntied || ctx.Err() != nil || !layout.PatchesOverlap(s) {
		return x, err
	}
	w, err := newWorker(x.world)
	if err != nil {
		return nil, err
	}
	w.s, w.random = s, rand.New(rand.NewPCG(w.Seed, math.MaxUint64))
	if !w.untie(ctx) {
		return x, w.fault
	}
	for i, needed := len(w.s.Loops)-1, 0; i >= len(x.Loops) && needed < mostNeeded && ctx.Err() == nil; i-- {
		if with := w.s.Loops; w.remove(i) && layout.PatchesOverlap(w.s) {
			w.failed(w.set(with))
			needed++
		}
	}
	y, err := w.measure(x.Sketch, math.Inf(-1))
	if y == nil || y.Sketch.Fidelity-y.Sketch.Loss < x.Sketch.Fidelity-x.Sketch.Loss-untiePrice {
		return x, err
	}
	return y, w.fault
}

// untie adds loops across the widest ties, and reports whether that ended the overlap.
func (w *worker) untie(ctx context.Context) bool {
	width := func(ties []layout.Tie) (sum float64) {
		for _, t := range ties {
			sum += t.Gap
		}
		return sum
	}
	ties, corners, failed := layout.Ties(w.s), w.corners(), 0
	added, checked := 0, 0 // the overlap is checked each time that the added loops have doubled
	for n := 0; n < mostTies && len(ties) > 0 && ties[0].Gap > narrowestTie && ctx.Err() == nil; n++ {
		before, tie := w.s.Loops, ties[failed/2%len(ties)] // each gets two tries in a row
		if f := w.faceAcross(tie); f >= 0 && w.addThrough(f, tie.Axis) {
			if left := layout.Ties(w.s); w.corners() == corners && width(left) < width(ties)-narrowestTie {
				if ties, failed, added = left, 0, added+1; added > 2*checked {
					if checked = added; !layout.PatchesOverlap(w.s) {
						return true
					}
				}
				continue
			}
			w.failed(w.set(before))
		}
		failed++
	}
	return added > checked && ctx.Err() == nil && !layout.PatchesOverlap(w.s)
}

// faceAcross returns a random face of a tie's zone that its level cuts, or -1.
func (w *worker) faceAcross(t layout.Tie) mesh.Face {
	var faces []mesh.Face
	inZone := func(v mesh.Vertex) bool { return w.s.Zone(w.s.RegionOf(v), t.Axis) == t.Zone }
	for f, corners := range w.mesh.Triangles {
		if section.Entering(w.mesh, mesh.Face(f), t.Axis, t.Level) >= 0 && slices.ContainsFunc(corners[:], inZone) {
			faces = append(faces, mesh.Face(f))
		}
	}
	if len(faces) == 0 {
		return -1
	}
	return faces[w.random.IntN(len(faces))]
}
