package steer

import (
	"cmp"
	"context"
	"math"
	"slices"

	"loopcube/core/evolve"
	"loopcube/core/internal/priced"
	"loopcube/core/internal/remesh"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
	"loopcube/core/start"
)

// Local is a search of the ball of a wish for detail.
type Local struct {
	Model  *priced.Model
	Detail priced.Detail
	Search evolve.Settings
	Start  start.Options // for the loops that the shape suggests there
}

// Improve returns better loops and the places of their true corners in the ball, or none.
func (b Local) Improve(ctx context.Context, s *loops.Structure, seg *primal.Segmentation) ([]*loops.Loop, []mesh.Vertex, error) {
	m := b.Model
	var corners, hints []mesh.Vertex
	for i, labels := range CornerLabels(seg) {
		if v := m.Canvas().Vertex(seg.Mesh.Points[seg.Corners[i].Vertex]); IsTrueCorner(labels) && int(s.RegionOf(v)) == i {
			corners = append(corners, v)
		}
	}
	s, err := withoutFlat(ctx, s)
	if err != nil {
		return nil, nil, err
	}
	coarse, err := m.Simplified(ctx, priced.SearchSize(m.Mesh), s)
	if err != nil {
		return nil, nil, err
	}
	settings := b.Search
	settings.Prices = m.PricesOn(coarse)
	search, err := evolve.New(coarse.Mesh, settings)
	if err != nil {
		return nil, nil, err
	}
	for i, v := range corners {
		corners[i] = coarse.CoarseVertex(v)
	}
	from := coarse.Lower(s.Loops)
	var proposals [][]*loops.Loop
	if on := m.InPlace(coarse); b.Detail.Factor >= 1 {
		if proposals, err = Extend(ctx, settings.Prices, from, b.Start, func(f mesh.Face) bool { return b.within(1, on.Centroid(f)) }); err != nil {
			return nil, nil, err
		}
	}
	for i, l := range s.Loops {
		from[i].Pinned = l.Pinned || !b.passes(l)
	}
	best, err := search.Improve(ctx, from, corners, b.ball(), proposals)
	if err != nil || slices.Equal(best.Loops, from) {
		return nil, nil, err
	}
	for _, c := range best.Sketch.Corners {
		if c.Vertex >= 0 && b.Reaches(m.Mesh.Points[coarse.FineVertex(c.Vertex)]) {
			hints = append(hints, coarse.FineVertex(c.Vertex))
		}
	}
	ls, err := raise(m, coarse, best.Loops, from, s.Loops, hints)
	return ls, hints, err
}

func (b Local) within(radii float64, p mesh.Vec) bool {
	return p.Dist(b.Detail.At) <= radii*b.Detail.Radius
}

// Reaches reports whether the search may add or remove a true corner at a point.
func (b Local) Reaches(p mesh.Vec) bool { return b.within(evolve.Overhang, p) }

// passes reports whether a loop comes near enough to a ball to matter in it.
func (b Local) passes(l *loops.Loop) bool {
	const radii = 2 // the loops round a corner run through the middle of its patches
	return slices.ContainsFunc(l.Points(b.Model.Mesh), func(p mesh.Vec) bool { return b.within(radii, p) })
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

// ball returns the ball on the aligned mesh, which is the model's turned, scaled and shifted.
func (b Local) ball() evolve.Ball {
	m, d, aligned := b.Model, b.Detail, b.Model.Aligned()
	scale := math.Sqrt(aligned.Area() / m.Straight().Area())
	return evolve.Ball{Centre: aligned.Points[0].Add(m.Frame.Apply(m.Field.At(d.At).Sub(m.Straight().Points[0])).Scale(scale)), Radius: d.Radius * scale}
}

// raise carries the loops of a local search to the model's mesh. Those that it was given, lowered from
// the originals, become the originals again if that leaves the structure as it is.
func raise(m *priced.Model, coarse *remesh.Coarse, found, lowered, originals []*loops.Loop, hints []mesh.Vertex) ([]*loops.Loop, error) {
	s, err := loops.Build(coarse.Fine, coarse.Lift(found))
	if err != nil {
		return nil, err
	}
	ls, err := s.Straighten(m.OnCurves(hints))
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

// Borders joins the paths between two labels, given by their vertices, from true corner to true corner.
func Borders(seg *primal.Segmentation, paths [][]mesh.Vertex) (all []primal.Border) {
	labels, onward := CornerLabels(seg), map[int32]int{}
	for i, p := range seg.Paths {
		if !seg.Flat(p) && !IsTrueCorner(labels[p.From]) {
			onward[p.From] = i
		}
	}
	for i, p := range seg.Paths {
		if seg.Flat(p) || !IsTrueCorner(labels[p.From]) {
			continue
		}
		b := primal.Border{Left: seg.Patches[p.Left].Label, Right: seg.Patches[p.Right].Label, Vertices: paths[i]}
		for end := p.To; !IsTrueCorner(labels[end]); end = seg.Paths[onward[end]].To {
			b.Vertices = slices.Concat(b.Vertices, paths[onward[end]][1:])
		}
		all = append(all, b)
	}
	return all
}
