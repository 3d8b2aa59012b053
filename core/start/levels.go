package start

import (
	"context"
	"math/rand/v2"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/start/internal/choose"
	"loopcube/core/start/internal/deform"
)

const (
	maxLevels = 160  // per axis; a shape with more is no axis-aligned part
	sameLevel = 1e-5 // closer levels differ only by rounding
)

// betweenLevels cuts the undeformed surface between the levels of its charts. If the surface is a
// polycube, these sections are its dual, and all that is left is to drop the needless ones.
func (s *searcher) betweenLevels(ctx context.Context) (outcome, error) {
	a, rng := newAtlas(s.surface, s.mesh, deform.Labels(s.mesh)), s.stream(0, 0)
	if s.mesh.Ceiling(mesh.Identity()) < 0.9 || len(s.given) > 0 {
		return outcome{}, nil
	}
	var pool []*loops.Loop
	for axis := range mesh.Axis(3) {
		planes := a.planesBetweenLevels(axis, rng)
		if len(planes) > maxLevels {
			return outcome{}, nil
		}
		for _, level := range planes {
			pool = append(pool, sections(s.mesh, axis, level)...)
		}
	}
	choice := a.problem(pool, nil).Anneal(ctx, upTo(len(pool)), choose.Effort{Defect: strict}, rng)
	o, err := s.mended(ctx, a, chosen(pool, choice), 0, rng)
	o.perfect = o.faults == 0 && choice.Unmet == 0
	return o, err
}

func (a *atlas) planesBetweenLevels(axis mesh.Axis, rng *rand.Rand) []float64 {
	var levels, planes []float64
	for _, c := range a.charts {
		if c.label.Axis() == axis {
			levels = append(levels, c.level)
		}
	}
	slices.Sort(levels)
	for i := 1; i < len(levels); i++ {
		if gap := levels[i] - levels[i-1]; gap > sameLevel {
			// Off the middle, where symmetric parts have their vertices.
			planes = append(planes, levels[i-1]+gap*(0.45+0.1*rng.Float64()))
		}
	}
	return planes
}
