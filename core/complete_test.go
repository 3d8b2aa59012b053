package core_test

import (
	"slices"
	"testing"

	"loopcube/core/internal/geom/section"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

func TestCompleteSlidesALoopRatherThanAddCorners(t *testing.T) {
	m := unrefined(t, shapes.Sphere(10))
	for _, pinned := range []bool{false, true} {
		// The Y-loop passes just above the two X-loops.
		partial := slices.Concat(
			section.All(m.Mesh, mesh.X, -0.76), section.All(m.Mesh, mesh.X, 0.76), section.All(m.Mesh, mesh.Y, 0.72), section.All(m.Mesh, mesh.Z, 0.013))
		for _, l := range partial {
			l.Pinned = pinned
		}
		ls, moved, err := m.Complete(t.Context(), partial, brief(0))
		if err != nil {
			t.Fatal(err)
		}
		corners := must(m.PrimalizeWithin(t.Context(), ls))(t).Segmentation.CornerCount()
		same := len(slices.DeleteFunc(slices.Clone(ls), func(l *loops.Loop) bool { return !slices.Contains(partial, l) }))
		if pinned && (same != 4 || corners == 8) || !pinned && (same != 3 || len(ls) != 4 || corners != 8) || len(moved) != 4-same {
			t.Errorf("pinned %v: %d loops, %d as they were, %v moved, %d corners", pinned, len(ls), same, moved, corners)
		}
	}
}
