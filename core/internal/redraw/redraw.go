// Package redraw draws loops round the paths of a finished segmentation, so that the two agree: each
// path crosses its own segment once and no other, and so each corner lies in its region.
//
// It traces the paths on the loops' mesh (overlay.go), draws smooth lines through the patches of that
// (field.go), straightens them inside each triangle (split.go), and checks the outcome (agree.go).
package redraw

import (
	"context"
	"errors"
	"math"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

const (
	// A redrawn loop keeps about its place across its patches, but at least this share from their sides.
	leastLevel = 0.25
	// localRounds is how often Exactly splits just the triangles in which loops stray. After that it splits the mesh
	// along every path, where no loop has to be straightened; but that can double the triangles.
	localRounds = 8
)

// ErrCrowded says that Exactly gave up.
var ErrCrowded = errors.New("some paths run too close together to draw a loop between them")

// Choice says which loops are redrawn.
type Choice uint8

const (
	// Stray redraws the loops that disagree with the paths, and leaves the others as they are.
	Stray Choice = iota
	// Unpinned also redraws all that are not pinned, down the middle of their patches.
	Unpinned
)

// Drawing is a segmentation with loops that are its dual, numbered alike.
type Drawing struct {
	Mesh         *mesh.Mesh  // of the loops
	Origin       []mesh.Face // per triangle of Mesh, the one of the given mesh that it lies in; nil on that itself
	Loops        []*loops.Loop
	Segmentation *primal.Segmentation
	SameNumbers  bool // corners and paths have the numbers that they had
	PinnedStray  bool // a pinned loop disagreed with the paths
}

// Around redraws loops on their own mesh, given the segmentation that came from them. Loops are straight in
// each triangle, so they may still disagree with paths that bend closely round each other inside one.
// If not even the structure survives that, the loops stay as they were.
func Around(ctx context.Context, m *mesh.Mesh, ls []*loops.Loop, seg *primal.Segmentation, which Choice) (Drawing, error) {
	belts, err := beltsOn(m, ls, seg)
	if err != nil {
		return Drawing{}, err
	}
	a, err := draw(ctx, m, ls, seg, belts, which)
	if err == nil && a.Segmentation == nil {
		a.Loops, a.Segmentation = ls, seg
	}
	return a.Drawing, err
}

// Exactly redraws the stray loops, and splits the mesh where they could not agree otherwise. Corners and
// paths keep their numbers.
func Exactly(ctx context.Context, m *mesh.Mesh, ls []*loops.Loop, seg *primal.Segmentation) (Drawing, error) {
	belts, err := beltsOn(m, ls, seg)
	if err != nil {
		return Drawing{}, err
	}
	var origin []mesh.Face
	for round := range localRounds + 2 {
		a, err := draw(ctx, m, ls, seg, belts, Stray)
		if a.Origin = origin; err != nil || a.exact {
			return a.Drawing, err
		}
		finer := a.overlay.Refinement
		if round < localRounds && slices.Contains(a.crowded, true) {
			finer = quartered(m, a.crowded)
		}
		m, ls = &finer.Mesh, finer.Lift(ls)
		for f := 0; origin != nil && f < len(finer.Origin); f++ {
			finer.Origin[f] = origin[finer.Origin[f]]
		}
		origin = finer.Origin
	}
	return Drawing{}, ErrCrowded
}

func (f fit) wrong() bool { return f.stray || f.shift != 0 }

func beltsOn(m *mesh.Mesh, ls []*loops.Loop, seg *primal.Segmentation) ([]belt, error) {
	s, err := loops.Build(m, ls)
	if err != nil {
		return nil, err
	}
	if !Dual(s, seg) {
		return nil, ErrMismatch
	}
	return segmentRanges(s), nil
}

// attempt is a drawing on one mesh. Its segmentation is nil if its loops are not the dual.
type attempt struct {
	Drawing
	overlay *Overlay
	exact   bool
	crowded []bool // per triangle: splitting it would help
}

func draw(ctx context.Context, m *mesh.Mesh, ls []*loops.Loop, seg *primal.Segmentation, belts []belt, which Choice) (a attempt, err error) {
	a.Mesh, a.Loops = m, slices.Clone(ls)
	if a.overlay, err = NewOverlay(m, seg); err != nil {
		return a, err
	}
	o := a.overlay
	s, err := loops.Build(m, ls)
	if err != nil {
		return a, err
	}
	fits, _ := o.compare(s, belts)
	p := pen{Overlay: o, belts: belts, level: make([]float64, len(seg.Paths)), strands: make([][]loops.Step, len(seg.Paths))}
	var due []int
	for l, f := range fits {
		afresh := which == Unpinned && !ls[l].Pinned
		if afresh {
			f.level = 0.5
		}
		if p.setLevel(l, f.level); f.stray || afresh {
			due, a.PinnedStray = append(due, l), a.PinnedStray || ls[l].Pinned
		}
	}
	for len(due) > 0 {
		if a.crowded, err = p.redraw(ctx, a.Loops, due); err != nil || a.crowded != nil {
			return a, err
		}
		if err := s.Rebuild(a.Loops); err != nil {
			return a, err
		}
		// A loop that stayed may wind across a new one.
		due = due[:0]
		for l, b := range segmentRanges(s) {
			if b.count != belts[l].count && a.Loops[l] == ls[l] {
				due = append(due, l)
			}
		}
	}
	return a, a.number(s, belts)
}

// number makes the numbers of the loops' structure and of the segmentation agree, and judges the attempt.
func (a *attempt) number(s *loops.Structure, belts []belt) error {
	fits, _ := a.overlay.compare(s, belts)
	a.Loops = rotated(s, fits)
	if err := s.Rebuild(a.Loops); err != nil {
		return err
	}
	fits, a.crowded = a.overlay.compare(s, belts)
	for l, b := range segmentRanges(s) {
		if fits[l].shift != 0 {
			a.crowded[a.Loops[l].Steps[0].Edge.Face()] = true
		}
		for _, g := range s.Segments[b.first : b.first+b.count] {
			if b.count != belts[l].count && g.To >= 0 {
				a.crowded[s.Crossings[g.To].Face] = true
			}
		}
	}
	a.Segmentation = renumbered(a.overlay.seg, s, belts, fits)
	a.SameNumbers = a.Segmentation != nil && Dual(s, a.overlay.seg)
	a.exact = a.Segmentation != nil && !slices.ContainsFunc(fits, fit.wrong)
	return nil
}

// pen draws loops on an overlay, charting each patch when the first of its loops needs it.
type pen struct {
	*Overlay
	belts   []belt
	level   []float64      // per path: the share of it at which its loop crosses
	strands [][]loops.Step // per path: its loop's way through the patch on its left
	charter *charter
}

func (p *pen) setLevel(loop int, level float64) {
	// On a symmetric part, round levels would take loops through vertices, and three through one point.
	_, offset := math.Modf(float64(loop+1) * math.Phi)
	for k := range p.belts[loop].count {
		p.level[p.belts[loop].first+k] = min(max(level, leastLevel), 1-leastLevel) + (offset-0.5)/100
	}
}

// redraw replaces some of the loops. If one is too small for the mesh, it marks the triangles that it runs in.
func (p *pen) redraw(ctx context.Context, ls []*loops.Loop, due []int) (crowded []bool, err error) {
	if p.charter == nil {
		p.charter = newCharter(p.Overlay)
	}
	for _, l := range due {
		b := p.belts[l]
		for i := b.first; i < b.first+b.count && err == nil; i++ {
			if p.strands[i] == nil {
				err = p.charter.cross(ctx, p.seg.Paths[i].Left, p.level, p.strands)
			}
		}
		if err != nil {
			return nil, err
		}
		walk := slices.Concat(p.strands[b.first : b.first+b.count]...)
		ls[l] = &loops.Loop{Axis: ls[l].Axis, Pinned: ls[l].Pinned, Steps: p.lower(walk)}
		if len(ls[l].Steps) < 3 {
			crowded = make([]bool, len(p.Base.Triangles))
			for _, step := range walk {
				crowded[p.Origin[step.Edge.Face()]] = true
			}
			return crowded, nil
		}
	}
	return nil, nil
}
