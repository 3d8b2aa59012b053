package refine

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/geom/quads"
)

// Across returns a mesh with at least so many rows of quads across each region, the way that it curves most. The
// rows keep their length. A strip, such as a fillet, gets them from a tube of sheets that goes no deeper than it is
// wide. A face that closes on itself, such as a bore, gets the sheets that cross it split.
func Across(ctx context.Context, m *topology.Mesh, rows []float64) *topology.Mesh {
	for region, want := range rows {
		if want > 1 && ctx.Err() == nil {
			m = across(ctx, m, int32(region), int(want))
		}
	}
	return m
}

// Strips returns the regions that Across works on. They should be padded first, so that no singular edge lies on them.
func Strips(rows []float64) (regions []int32) {
	for region, want := range rows {
		if want > 1 {
			regions = append(regions, int32(region))
		}
	}
	return regions
}

func across(ctx context.Context, m *topology.Mesh, region int32, want int) *topology.Mesh {
	l := m.Link()
	var strip []int32
	var crossings []quads.Side // per quad, a side that runs across
	rows, ring := want, false
	for q := range int32(len(m.Quads)) {
		if m.Region[q] == region {
			s := sideAcross(l, q)
			n, closed := rowsAt(l, s)
			strip, crossings, rows, ring = append(strip, l.Owner(q)), append(crossings, s), min(rows, n), ring || closed
		}
	}
	if rows == want {
		return m
	}
	share := float32(rows) / float32(want)
	for i, s := range crossings {
		m.Sizes[strip[i]][l.Direction(strip[i], l.Boundary.From(s), l.Boundary.To(s))] *= share
	}
	tube := l.Enclose(strip)
	if ring || tube == nil || m.Model.Seam[region] || m.Wall(crossings[0].Quad()) > 0 {
		sheets := l.Sheets(ctx)
		parts := slices.Repeat([]int{1}, len(sheets.Extent))
		for _, s := range crossings {
			parts[sheets.Of(l.Boundary.From(s), l.Boundary.To(s))] = (want + rows - 1) / rows
		}
		return projected(sheets.Split(ctx, parts))
	}
	inside := make([]bool, len(m.Cells))
	for i, c := range strip {
		normal, _ := l.Under[crossings[i].Quad()].End()
		m.Sizes[c][normal] = min(m.Sizes[c][normal], deeper*slices.Min(m.Sizes[c][:]))
	}
	for _, c := range tube {
		inside[c] = true
	}
	first := int32(len(m.Cells))
	axis, _ := l.Pillow(inside)[0].End()
	sheets := m.Link().Sheets(ctx)
	parts := slices.Repeat([]int{1}, len(sheets.Extent))
	parts[sheets.Through(first)[axis]] = (want - rows + 1) / 2
	m = projected(sheets.Split(ctx, parts))
	underlay(m, region)
	return m
}

// deeper is the wanted thickness of the cells under a strip, over their width.
const deeper = 1.3

// projected puts the vertices that a split has released on the model.
func projected(m *topology.Mesh) *topology.Mesh {
	for v, state := range m.States {
		if state == topology.Released {
			m.Project(int32(v), m.Anchors[v])
			m.States[v] = topology.Held
		}
	}
	return m
}

// sideAcross returns a side of a quad along which the model turns most. Where it is flat, that is the shorter way
// across the region.
func sideAcross(l *topology.Links, q int32) quads.Side {
	const flat = 0.01 // radians per quad
	quad := l.Quads[q]
	normal := func(k int) r3.Vec {
		middle := nearest.Lerp(nearest.Lerp(l.X.At(quad[k%4]), l.X.At(quad[(k+1)%4]), 0.5), l.X.Centre(quad[:]), 0.2)
		return l.Model.Normals[l.AnchorNear(l.Region[q], quad, middle).At]
	}
	first, second := 4*quads.Side(q), 4*quads.Side(q)+1
	curvature := func(k int) float64 {
		return nearest.Distance(normal(k+1), normal(k+3)) / nearest.Distance(l.X.At(quad[k]), l.X.At(quad[k+1]))
	}
	if a, b := curvature(0), curvature(1); max(a, b)*nearest.Distance(l.X.At(quad[0]), l.X.At(quad[2])) > flat {
		if a >= b {
			return first
		}
		return second
	}
	a, _ := rowsAt(l, first)
	if b, _ := rowsAt(l, second); b < a {
		return second
	}
	return first
}

// rowsAt counts the quads in the row that runs along a side, within the region, and reports whether that closes.
func rowsAt(l *topology.Links, s quads.Side) (count int, closed bool) {
	count = 1
	for _, exit := range [2]quads.Side{s.Next(), s.Next().Next().Next()} {
		for at := exit; ; count++ {
			twin := l.Boundary.Twin(at)
			if l.Region[twin.Quad()] != l.Region[s.Quad()] {
				break
			}
			if at = twin.Next().Next(); at == exit {
				return count, true
			}
		}
	}
	return count, false
}
