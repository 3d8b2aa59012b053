package core_test

import (
	"math"
	"testing"

	"loopcube/core"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

func TestARampEndsInAChartAtItsFoot(t *testing.T) {
	// Half of a slab's top rises along X, from x = 1 to its far end. Beside it stands a triangular wall.
	const length, rise = 4, 0.5
	flat := shapes.Voxels(length, 2, 2, func(x, y, z int) bool { return z == 0 || y == 0 && x > 0 })
	lifted := shapes.Map(flat, func(p mesh.Vec) mesh.Vec {
		if p[2] == 2 {
			p[2] = 1 + rise*(p[0]-1)
		}
		return p
	})
	m := shapes.Welded(lifted)
	s := checked(t, m)(core.Segment(t.Context(), m, core.DefaultOptions())).Segmentation
	if in := core.Inspect(s); in.Misfit > 0 || in.Sharp < 1-1e-9 || s.CornerCount() != 14 {
		t.Errorf("%d corners, want the 14 of a block with a step; %+v", s.CornerCount(), in)
	}
	end, nearest := 0.0, math.Inf(1)
	for f := range mesh.Face(len(s.PatchOf)) {
		if x := s.Mesh.Points[s.Mesh.Triangles[f][0]][0]; s.Label(f) == mesh.LabelOf(mesh.X, true) && x > 0.5 {
			end, nearest = end+s.Mesh.AreaNormal(f).Len(), min(nearest, x)
		}
	}
	if end < 0.25 || nearest > 1.1 {
		t.Errorf("the ramp's end has an area of %.3f and begins at x = %.3f; want a broad one at 1", end, nearest)
	}
}

func TestAShallowCounterboreKeepsItsFloor(t *testing.T) {
	// A square bore whose upper half is a hair wider. Pushing each ring of the grid onto a circle rounds both.
	radii := []float64{0, 0.015, 0.02, 0.2, 0.5}
	bored := shapes.Voxels(8, 8, 2, func(x, y, z int) bool { return max(x-4, 3-x, y-4, 3-y) > z })
	m := shapes.Map(bored, func(p mesh.Vec) mesh.Vec {
		x, y := p[0]-4, p[1]-4
		ring := max(math.Abs(x), math.Abs(y))
		scale := radii[int(ring)] / ring
		if ring < 3 {
			scale = radii[int(ring)] / math.Hypot(x, y)
		}
		return mesh.Vec{x * scale, y * scale, 0.02 * p[2]}
	})
	s := checked(t, m)(core.Segment(t.Context(), m, core.DefaultOptions())).Segmentation
	if in := core.Inspect(s); in.Misfit > 0 || s.CornerCount() != 24 {
		t.Errorf("%d corners, want 24; lost %v", s.CornerCount(), in.Lost)
	}
}

func TestPocketsOnBothSidesOfAPlateDoNotMeet(t *testing.T) {
	// No corner needs a loop between the two floors, but without one they would lie in one plane.
	m := shapes.Voxels(7, 7, 3, func(x, y, z int) bool {
		below, above := z == 0 && min(x, y) >= 1 && max(x, y) < 5, z == 2 && min(x, y) >= 2 && max(x, y) < 6
		return !below && !above
	})
	s := checked(t, m)(core.Segment(t.Context(), m, core.DefaultOptions())).Segmentation
	if core.Inspect(s).Overlaps || s.CornerCount() != 24 {
		t.Errorf("the polycube has %d corners, and overlaps: %v", s.CornerCount(), core.Inspect(s).Overlaps)
	}
}
