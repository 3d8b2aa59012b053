package refine

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/geom/nearest"
)

const (
	// underlays is how many sheets go under a strip. Stress at a fillet fades within a fraction of its radius, and
	// peaks near its border, so it needs thin cells below the strip and short ones beside it.
	underlays = 2
	// underlayGrowth is the wanted length of a cell below or beside the strip, over that of the one before.
	underlayGrowth = 2.2
)

// underlay wraps the outermost cells of a strip, and those that carry it on smoothly, in graded sheets.
func underlay(m *topology.Mesh, region int32) {
	const smooth = 0.8 // the cosine of 37°
	for left := underlays; left > 0; left-- {
		l := m.Link()
		normal := func(q int32) r3.Vec { return nearest.Unit(l.X.Across(l.Quads[q])) }
		var cells []int32
		for s := range l.Boundary.Sides() {
			q, other := s.Quad(), l.Boundary.Twin(s).Quad()
			if m.Region[q] != region {
				continue
			}
			own := l.Owner(q)
			width := slices.Min(m.Sizes[own][:])
			cells = append(cells, own)
			depth, _ := l.Under[q].End()
			m.Sizes[own][depth] = width
			if beside := l.Owner(other); m.Region[other] != region && r3.Dot(normal(q), normal(other)) > smooth {
				away := l.Boundary.Twin(s).Next()
				depth, _ = l.Under[other].End()
				m.Sizes[beside][depth], m.Sizes[beside][l.Direction(beside, l.Boundary.From(away), l.Boundary.To(away))] = width, underlayGrowth*width
				cells = append(cells, beside)
			}
		}
		inside := make([]bool, len(m.Cells))
		for _, c := range l.Enclose(cells) {
			inside[c] = true
		}
		first := len(m.Cells)
		for i, side := range l.Pillow(inside) {
			axis, _ := side.End()
			for range left {
				m.Sizes[first+i][axis] *= underlayGrowth
			}
		}
	}
}
