package start

import (
	"cmp"
	"context"
	"slices"

	"loopcube/core/internal/geom/section"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/start/internal/deform"
)

const (
	sameLevel = 1e-5 // closer levels differ only by rounding
	// Below boxyCeiling a shape has no levels to speak of. From flatCeiling nearly all its faces lie along
	// the axes, and from exactCeiling all do.
	boxyCeiling, flatCeiling, exactCeiling = 0.9, 0.999, 1 - 1e-7
	// Pairs of planes bound the crossings. A part with curved sides is given few, since it has
	// levels that mean nothing and the deformations suit it better.
	curvedPairs, flatPairs = 3000, 40000
)

// betweenLevels cuts the undeformed surface between the levels of its charts. If the surface is a
// polycube, these sections are its dual.
func (s *searcher) betweenLevels(ctx context.Context) (outcome, error) {
	ceiling := s.mesh.Ceiling(mesh.Identity())
	if ceiling < boxyCeiling || len(s.given) > 0 || ctx.Err() != nil {
		return outcome{}, ctx.Err()
	}
	a := &attempt{atlas: newAtlas(s.surface, s.mesh, deform.Labels(s.normals), 0), rng: s.stream(0, 0)}
	x, y, z := a.planesBetweenLevels(mesh.X), a.planesBetweenLevels(mesh.Y), a.planesBetweenLevels(mesh.Z)
	if pairs := len(x)*len(y) + len(y)*len(z) + len(z)*len(x); pairs > flatPairs || pairs > curvedPairs && ceiling < flatCeiling {
		return outcome{}, nil
	}
	var pool []*loops.Loop
	for axis, planes := range [3][]float64{x, y, z} {
		for _, level := range planes {
			pool = append(pool, section.All(s.mesh, mesh.Axis(axis), level)...)
		}
	}
	if ceiling > exactCeiling {
		// Goals only estimate what a loop is needed for. The search measures it, and drops the rest.
		if all, err := loops.Build(s.mesh, pool); err == nil && all.Valid() {
			o := a.judge(all)
			o.perfect = true
			return o, nil
		}
	}
	choice := a.prune(ctx, pool)
	o, err := a.repaired(ctx, chosen(pool, choice.Loops))
	o.perfect = len(o.loops) > 0 && o.faults == 0 && choice.Unmet == 0
	return o, err
}

// planesBetweenLevels separates the levels of the charts of an axis. A curved chart's level is only as
// certain as the chart is flat, so a row of round holes shares its planes.
func (a *attempt) planesBetweenLevels(axis mesh.Axis) (planes []float64) {
	charts := slices.DeleteFunc(slices.Clone(a.charts), func(c chart) bool { return c.label.Axis() != axis })
	slices.SortStableFunc(charts, func(c, d chart) int { return cmp.Compare(c.level, d.level) })
	for i := 1; i < len(charts); i++ {
		c, d := &charts[i-1], &charts[i]
		if gap := d.level - c.level; gap > sameLevel+min(c.hi[axis]-c.lo[axis], d.hi[axis]-d.lo[axis])/2 {
			// Off the middle, where symmetric parts have their vertices.
			planes = append(planes, c.level+gap*(0.45+0.1*a.rng.Float64()))
		}
	}
	return planes
}
