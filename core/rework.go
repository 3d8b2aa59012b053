package core

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"loopcube/core/evolve"
	"loopcube/core/internal/chunks"
	"loopcube/core/internal/redraw"
	"loopcube/core/internal/remesh"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// The factors of a DetailWish that make one step of more detail, and one toward a simpler polycube.
const (
	MoreDetail = 8.0
	Simpler    = 1.0 / 32
)

// leastRework is the gain in fidelity below which the same number of corners counts as no change: one shown digit.
const leastRework = 1e-4

// Rework searches the ball of a wish alone. More than half a radius outside it the true corners stay, and the
// borders between them, but for a few that a new loop may push aside.
//
// The result's Model holds the wish, unless its Factor is 1, so a second call goes further and later searches keep
// to it. Its mesh may have more triangles. If nothing better is found, the result has the Segmentation of r.
func (m *Model) Rework(ctx context.Context, r *Result, d DetailWish, o Options) (*Result, error) {
	ctx = chunks.WithWorkers(ctx, o.Workers)
	w := m.Wishes()
	w.Detail = append(w.Detail, d)
	if err := errors.Join(w.Validate(), o.Validate()); err != nil {
		return nil, err
	}
	if d.Factor != 1 {
		m = m.withWishes(w)
	}
	s, err := loops.Build(m.aligned(), r.Loops)
	if err != nil {
		return nil, err
	}
	if !redraw.Dual(s, r.Segmentation) {
		return nil, redraw.ErrMismatch
	}
	next := *r
	next.Model, next.RunnersUp = m, nil
	ls, hints, err := m.searchBall(ctx, s, r.Segmentation, d, o)
	if err != nil {
		return nil, err
	}
	if ls == nil {
		return &next, nil
	}
	other, err := checked(func() (*Result, error) { return next.amended(ctx, ls, hints, d) })
	if err != nil {
		return nil, err
	}
	if was, is := r.Segmentation, other.Segmentation; is.CornerCount() == was.CornerCount() && is.Fidelity() < was.Fidelity()+leastRework {
		return &next, nil
	}
	return other, nil
}

// searchBall returns better loops and the places of their true corners in the ball, or none.
func (m *Model) searchBall(ctx context.Context, s *loops.Structure, seg *primal.Segmentation, d DetailWish, o Options) ([]*loops.Loop, []mesh.Vertex, error) {
	var corners, hints []mesh.Vertex
	for i, labels := range cornerLabels(seg) {
		if v := m.canvas().Vertex(seg.Mesh.Points[seg.Corners[i].Vertex]); isTrueCorner(labels) && int(s.RegionOf(v)) == i {
			corners = append(corners, v)
		}
	}
	s, err := withoutFlat(ctx, s)
	if err != nil {
		return nil, nil, err
	}
	coarse, err := remesh.SimplifyAlong(ctx, m.outlines(), searchSize(m.Mesh), s)
	if err != nil {
		return nil, nil, err
	}
	o.Paper = false
	settings := o.settings()
	settings.Prices = m.pricesOn(coarse)
	search, err := evolve.New(coarse.Mesh, settings)
	if err != nil {
		return nil, nil, err
	}
	for i, v := range corners {
		corners[i] = coarse.CoarseVertex(v)
	}
	from := coarse.Lower(s.Loops)
	var proposals [][]*loops.Loop
	if on := m.inPlace(coarse); d.Factor >= 1 {
		if proposals, err = extend(ctx, settings.Prices, from, o, func(f mesh.Face) bool { return d.holds(on.Centroid(f)) }); err != nil {
			return nil, nil, err
		}
	}
	for i, l := range s.Loops {
		from[i].Pinned = l.Pinned || !m.passes(l, d)
	}
	best, err := search.Improve(ctx, from, corners, m.ballOf(d), proposals)
	if err != nil || slices.Equal(best.Loops, from) {
		return nil, nil, err
	}
	for _, c := range best.Sketch.Corners {
		if c.Vertex >= 0 && d.reaches(m.Mesh.Points[coarse.FineVertex(c.Vertex)]) {
			hints = append(hints, coarse.FineVertex(c.Vertex))
		}
	}
	ls, err := m.raise(coarse, best.Loops, from, s.Loops, hints)
	return ls, hints, err
}

func (d DetailWish) holds(p mesh.Vec) bool { return p.Dist(d.At) <= d.Radius }

func (d DetailWish) reaches(p mesh.Vec) bool { return p.Dist(d.At) <= evolve.Overhang*d.Radius }

// passes reports whether a loop comes near enough to a ball to matter in it.
func (m *Model) passes(l *loops.Loop, d DetailWish) bool {
	d.Radius *= 2 // the loops round a corner run through the middle of its patches
	return slices.ContainsFunc(l.Points(m.Mesh), d.holds)
}

// withoutFlat returns the structure less the loops that are not pinned and change no true corner. Most are there
// for a crease, and hug the very features that a search has to get at; drawing the result puts those back.
func withoutFlat(ctx context.Context, s *loops.Structure) (*loops.Structure, error) {
	corners := trueCorners(s)
	for i := len(s.Loops) - 1; i >= 0; i-- {
		if s.Loops[i].Pinned || !s.Removable(i) {
			continue
		}
		without, err := loops.Build(s.Mesh, slices.Delete(slices.Clone(s.Loops), i, i+1))
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		if trueCorners(without) == corners {
			s = without
		}
	}
	return s, nil
}

func trueCorners(s *loops.Structure) (count int) {
	for _, r := range s.Regions {
		if len(r.Sides) != 4 {
			count++
		}
	}
	return count
}

// ballOf returns a wish's ball on the aligned mesh, which is the model's turned, scaled and shifted.
func (m *Model) ballOf(d DetailWish) evolve.Ball {
	aligned := m.aligned()
	scale := math.Sqrt(aligned.Area() / m.straight().Area())
	return evolve.Ball{Centre: aligned.Points[0].Add(m.Frame.Apply(m.Field.At(d.At).Sub(m.straight().Points[0])).Scale(scale)), Radius: d.Radius * scale}
}

// raise carries the loops of a local search to the model's mesh. Those that it was given, lowered from
// the originals, become the originals again if that leaves the structure as it is.
func (m *Model) raise(coarse *remesh.Coarse, found, lowered, originals []*loops.Loop, hints []mesh.Vertex) ([]*loops.Loop, error) {
	s, err := loops.Build(coarse.Fine, coarse.Lift(found))
	if err != nil {
		return nil, err
	}
	ls, err := s.Straighten(m.onCurves(hints))
	if err != nil {
		return nil, err
	}
	mixed, segments := slices.Clone(ls), len(s.Segments)
	for i, l := range found {
		if k := slices.Index(lowered, l); k >= 0 {
			mixed[i], ls[i].Pinned = originals[k], originals[k].Pinned
		}
	}
	if s.Rebuild(mixed) == nil && s.Valid() && len(s.Segments) == segments {
		return mixed, nil
	}
	return ls, nil
}

// amended returns r with other loops, and with the true corners and borders that it has outside a ball. Its
// model's mesh is split along those borders.
func (r Result) amended(ctx context.Context, ls []*loops.Loop, hints []mesh.Vertex, d DetailWish) (*Result, error) {
	overlay, err := redraw.NewOverlay(ctx, r.Model.Mesh, r.Segmentation)
	if err != nil {
		return nil, err
	}
	finer := r.Model.refined(&overlay.Mesh, overlay.Origin)
	var staying []CornerWish
	for i, labels := range cornerLabels(r.Segmentation) {
		if at := overlay.Points[overlay.Corners[i]]; isTrueCorner(labels) && !d.reaches(at) {
			staying = append(staying, CornerWish{at, labels})
		}
	}
	o := primal.Options{Within: true, Creases: true, Hints: hints, Borders: borders(r.Segmentation, overlay.Paths)}
	drawn, err := finer.withCorners(slices.Concat(staying, finer.wishes.Corners)).draw(ctx, overlay.Lift(ls), o, redraw.Stray)
	if err != nil {
		return nil, err
	}
	r.Model, r.Loops, r.Segmentation = finer, drawn.Loops, drawn.Segmentation
	return &r, nil
}

// borders joins the paths between two labels, given by their vertices, from true corner to true corner.
func borders(seg *primal.Segmentation, paths [][]mesh.Vertex) (all []primal.Border) {
	labels, onward := cornerLabels(seg), map[int32]int{}
	for i, p := range seg.Paths {
		if !seg.Flat(p) && !isTrueCorner(labels[p.From]) {
			onward[p.From] = i
		}
	}
	for i, p := range seg.Paths {
		if seg.Flat(p) || !isTrueCorner(labels[p.From]) {
			continue
		}
		b := primal.Border{Left: seg.Patches[p.Left].Label, Right: seg.Patches[p.Right].Label, Vertices: paths[i]}
		for end := p.To; !isTrueCorner(labels[end]); end = seg.Paths[onward[end]].To {
			b.Vertices = slices.Concat(b.Vertices, paths[onward[end]][1:])
		}
		all = append(all, b)
	}
	return all
}
