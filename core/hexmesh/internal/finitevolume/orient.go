package finitevolume

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/geom/nearest"
)

// Severe is the non-orthogonality, in degrees, above which checkMesh warns, and solvers need correctors.
const Severe = 70

// Orientation tells how the sides of a mesh face the centres of their cells. Each side counts once.
type Orientation struct {
	// NonOrthogonality is the largest angle, in degrees, between the normal of an inner side and the line through
	// the centres of its cells.
	NonOrthogonality float64
	// Oblique has the sides where that angle is above Severe, the worst first.
	Oblique []volume.Side
	// Reversed has the sides with the centre of one of their cells on the wrong side: "incorrectly oriented".
	Reversed []volume.Side
}

// Orient measures a mesh by the corners of its cells.
func Orient(ctx context.Context, m *volume.Mesh) (Orientation, error) {
	s := newSurvey(ctx, m)
	pieces := make([]Orientation, (len(m.Cells)+chunk-1)/chunk)
	chunks.Each(ctx, len(m.Cells), chunk, func(from, to int) {
		for c := from; c < to; c++ {
			s.orient(c, &pieces[c/chunk])
		}
	})
	var all Orientation
	if err := ctx.Err(); err != nil {
		return all, err
	}
	for _, p := range pieces {
		all.NonOrthogonality = max(all.NonOrthogonality, p.NonOrthogonality)
		all.Oblique, all.Reversed = append(all.Oblique, p.Oblique...), append(all.Reversed, p.Reversed...)
	}
	angles := make(map[volume.Side]float64, len(all.Oblique))
	for _, side := range all.Oblique {
		angles[side] = s.angle(side, sidesOf(m, side.Cell())[side.Index()].area)
	}
	slices.SortStableFunc(all.Oblique, func(a, b volume.Side) int { return cmp.Compare(angles[b], angles[a]) })
	return all, nil
}

// orient adds the sides that a cell owns: those on the boundary, and those toward a later cell.
func (s *survey) orient(c int, o *Orientation) {
	for k, own := range sidesOf(s.Mesh, c) {
		side := volume.Side(6*c + k)
		other := s.across[side]
		if other != volume.None && other < side {
			continue
		}
		height := func(cell int) float64 { return r3.Dot(r3.Sub(s.cells[cell].centre, own.centre), own.area) }
		if !(height(c) < 0) || other != volume.None && !(height(other.Cell()) > 0) {
			o.Reversed = append(o.Reversed, side)
		}
		if other == volume.None {
			continue
		}
		angle := s.angle(side, own.area)
		if o.NonOrthogonality = max(o.NonOrthogonality, angle); angle > Severe {
			o.Oblique = append(o.Oblique, side)
		}
	}
}

// angle returns the non-orthogonality of an inner side. As in checkMesh, a collapsed one has 90°.
func (s *survey) angle(side volume.Side, area r3.Vec) float64 {
	way := r3.Sub(s.cells[s.across[side].Cell()].centre, s.cells[side.Cell()].centre)
	cosine := r3.Dot(way, area) / (nearest.Length(way) * nearest.Length(area))
	if math.IsNaN(cosine) {
		cosine = 0
	}
	return math.Acos(min(max(cosine, -1), 1)) * 180 / math.Pi
}
