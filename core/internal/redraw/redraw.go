// Package redraw draws loops round the paths of a finished segmentation, so that the two agree: each
// path crosses its own segment once and no other, and so each corner lies in its region.
//
// It traces the paths on the loops' mesh (overlay.go), draws smooth lines through the patches of that
// (field.go), straightens them inside each triangle (split.go), and checks the outcome (agree.go). Where the
// loops' mesh is too coarse for that, they move to the segmentation's own (own.go).
package redraw

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"loopcube/core/internal/base/chunks"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

const (
	// A redrawn loop keeps about its place across its patches, but at least this share from their sides.
	leastLevel = 0.25
	// splitRounds is how often Exactly splits the triangles in which loops stray, at most.
	splitRounds = 8
	// Loops hardly ever agree on a mesh with fewer than trianglesPerPatch. Up to fewPatches it is quick to try anyway.
	trianglesPerPatch, fewPatches = 16, 1000
)

// ErrCrowded says that paths are too close together to be told apart on a mesh.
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
	Mesh         *mesh.Mesh // of the loops
	Loops        []*loops.Loop
	Segmentation *primal.Segmentation
	SameNumbers  bool          // corners and paths have the numbers that they had
	PinnedStray  bool          // a pinned loop disagreed with the paths
	Agreed       []*loops.Loop // those of Loops that Around found to agree with the paths
}

// Around redraws loops on their own mesh, given the segmentation that came from them. Loops are straight in
// each triangle, so they may still disagree with paths that bend closely round each other inside one.
// If not even the structure survives that, or the paths are too crowded to trace, the loops stay as they were.
func Around(ctx context.Context, m *mesh.Mesh, ls []*loops.Loop, seg *primal.Segmentation, which Choice) (Drawing, error) {
	belts, err := beltsOn(m, ls, seg)
	if err != nil {
		return Drawing{}, err
	}
	unchanged := Drawing{Mesh: m, Loops: ls, Segmentation: seg}
	if tooCoarse(m, ls, seg) {
		return unchanged, ctx.Err()
	}
	a, err := draw(ctx, m, ls, seg, belts, which, slices.Repeat([]bool{true}, len(ls)))
	switch {
	case errors.Is(err, ErrCrowded):
		return unchanged, nil
	case err != nil:
		return Drawing{}, err
	case a.Segmentation == nil:
		unchanged.PinnedStray = a.PinnedStray
		return unchanged, nil
	}
	for l, f := range a.fits {
		if !f.stray {
			a.Agreed = append(a.Agreed, a.Loops[l])
		}
	}
	return a.Drawing, nil
}

// tooCoarse reports whether a mesh has so few triangles for the patches that it is not worth trying. With a pinned
// loop it always is, since another mesh would move that loop.
func tooCoarse(m *mesh.Mesh, ls []*loops.Loop, seg *primal.Segmentation) bool {
	return len(seg.Patches) > max(fewPatches, len(m.Triangles)/trianglesPerPatch) &&
		!slices.ContainsFunc(ls, func(l *loops.Loop) bool { return l.Pinned })
}

// Exactly returns loops that agree with the paths, whose corners and paths keep their numbers. It redraws the stray
// loops, and splits the triangles in which they could not agree otherwise; loops that are known to agree are taken on
// trust. If that takes too many triangles, it draws all loops on the segmentation's own mesh.
func Exactly(ctx context.Context, m *mesh.Mesh, ls []*loops.Loop, seg *primal.Segmentation, agreed []*loops.Loop) (Drawing, error) {
	belts, err := beltsOn(m, ls, seg)
	if err != nil {
		return Drawing{}, err
	}
	suspects := make([]bool, len(ls))
	for l, loop := range ls {
		suspects[l] = !slices.Contains(agreed, loop)
	}
	if !slices.Contains(suspects, true) {
		return Drawing{Mesh: m, Loops: ls, Segmentation: seg, SameNumbers: true}, nil
	}
	if !tooCoarse(m, ls, seg) {
		d, err := bySplitting(ctx, m, ls, seg, belts, suspects)
		if !errors.Is(err, ErrCrowded) && !errors.Is(err, ErrMismatch) {
			return d, err
		}
	}
	return onOwnMesh(ctx, ls, seg, belts, longestEdge(m))
}

// bySplitting is Exactly on m itself. Each round looks only at the patches of the loops that are still wrong.
func bySplitting(ctx context.Context, m *mesh.Mesh, ls []*loops.Loop, seg *primal.Segmentation, belts []belt, suspects []bool) (Drawing, error) {
	most := len(m.Triangles) + max(len(m.Triangles), len(seg.Mesh.Triangles))
	for round := 0; round < splitRounds && len(m.Triangles) <= most; round++ {
		a, err := draw(ctx, m, ls, seg, belts, Stray, suspects)
		if err != nil || a.exact() {
			return a.Drawing, err
		}
		if !slices.Contains(a.crowded, true) {
			break
		}
		if a.Segmentation != nil {
			ls = a.Loops
			for l, f := range a.fits {
				suspects[l] = f.wrong()
			}
		}
		finer := quartered(m, a.crowded)
		m, ls = &finer.Mesh, finer.Lift(ls)
	}
	return Drawing{}, ErrCrowded
}

func (a *attempt) exact() bool {
	return a.Segmentation != nil && !slices.ContainsFunc(a.fits, fit.wrong)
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
	fits    []fit
	crowded []bool // per triangle: splitting it would help
}

// draw redraws the stray loops, or all unpinned ones. It sees only the patches of the suspects, so every other loop
// must agree with the paths. One that has to make way joins the suspects.
func draw(ctx context.Context, m *mesh.Mesh, ls []*loops.Loop, seg *primal.Segmentation, belts []belt, which Choice, suspects []bool) (a attempt, err error) {
	if a.Mesh, a.Loops = m, slices.Clone(ls); ctx.Err() != nil {
		return a, ctx.Err()
	}
	var s *loops.Structure
	var misfit error
	chunks.All(ctx,
		func() { a.overlay, err = traceSome(ctx, m, seg, sidesOf(seg, belts, suspects)) },
		func() { s, misfit = loops.Build(m, ls) })
	if err = cmp.Or(err, misfit); err != nil {
		return a, err
	}
	o := a.overlay
	fits, _ := o.compare(ctx, s, belts)
	p := newPen(o, belts)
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
		if slices.ContainsFunc(due, func(l int) bool { return !suspects[l] }) {
			for _, l := range due {
				suspects[l] = true
			}
			return draw(ctx, m, ls, seg, belts, which, suspects)
		}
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
	return a, a.number(ctx, s, belts)
}

// sidesOf marks the paths round the patches that some loops run through.
func sidesOf(seg *primal.Segmentation, belts []belt, chosen []bool) []bool {
	sides := make([]bool, len(seg.Paths))
	for l, b := range belts {
		for i := b.first; i < b.first+b.count && chosen[l]; i++ {
			for _, side := range seg.Patches[seg.Paths[i].Left].Paths {
				sides[side] = true
			}
		}
	}
	return sides
}

// number makes the numbers of the loops' structure and of the segmentation agree, and judges the attempt.
func (a *attempt) number(ctx context.Context, s *loops.Structure, belts []belt) error {
	a.fits, a.crowded = a.overlay.compare(ctx, s, belts)
	if err := ctx.Err(); err != nil {
		return err
	}
	if a.Loops = rotated(s, a.fits); !slices.Equal(a.Loops, s.Loops) {
		if err := s.Rebuild(a.Loops); err != nil {
			return err
		}
		a.fits, a.crowded = a.overlay.compare(ctx, s, belts)
	}
	for l, b := range segmentRanges(s) {
		if a.fits[l].shift != 0 {
			a.crowded[a.Loops[l].Steps[0].Edge.Face()] = true
		}
		for _, g := range s.Segments[b.first : b.first+b.count] {
			if b.count != belts[l].count && g.To >= 0 {
				a.crowded[s.Crossings[g.To].Face] = true
			}
		}
	}
	a.Segmentation = renumbered(a.overlay.seg, s, belts, a.fits)
	a.SameNumbers = a.Segmentation != nil && Dual(s, a.overlay.seg)
	return ctx.Err()
}

// pen draws loops on an overlay, charting each patch when the first of its loops needs it.
type pen struct {
	*Overlay
	belts    []belt
	level    []float64      // per path: the share of it at which its loop crosses
	strands  [][]loops.Step // per path: its loop's way through the patch on its left
	atlas    *atlas
	charters []*charter
}

func newPen(o *Overlay, belts []belt) *pen {
	return &pen{Overlay: o, belts: belts, level: make([]float64, len(o.Paths)), strands: make([][]loops.Step, len(o.Paths))}
}

func (p *pen) setLevel(loop int, level float64) {
	// On a symmetric part, round levels would take loops through vertices, and three through one point.
	_, offset := math.Modf(float64(loop+1) * math.Phi)
	for k := range p.belts[loop].count {
		p.level[p.belts[loop].first+k] = min(max(level, leastLevel), 1-leastLevel) + (offset-0.5)/100
	}
}

// chart draws the strands that some loops still lack, several patches at a time.
func (p *pen) chart(ctx context.Context, due []int) error {
	if p.atlas == nil {
		p.atlas = newAtlas(p.Overlay)
	}
	var patches []int32
	for _, l := range due {
		for i := p.belts[l].first; i < p.belts[l].first+p.belts[l].count; i++ {
			if p.strands[i] == nil {
				patches = append(patches, p.seg.Paths[i].Left)
			}
		}
	}
	slices.SortFunc(patches, func(a, b int32) int { return cmp.Or(len(p.atlas.inner[b])-len(p.atlas.inner[a]), int(a-b)) })
	patches = slices.Compact(patches)
	chunks.EachWith(ctx, &p.charters, len(patches), 1, func(c *charter, i, _ int) {
		c.open(p.atlas)
		c.cross(ctx, patches[i], p.level, p.strands)
	})
	return ctx.Err()
}

// redraw replaces some of the loops. If one is too small for the mesh, it marks the triangles that it runs in.
func (p *pen) redraw(ctx context.Context, ls []*loops.Loop, due []int) (crowded []bool, err error) {
	if err := p.chart(ctx, due); err != nil {
		return nil, err
	}
	for _, l := range due {
		b := p.belts[l]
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
