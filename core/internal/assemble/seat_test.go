package assemble

import (
	"slices"
	"testing"

	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
)

func TestOnlyMovesThatSpoilACellAreTakenBack(t *testing.T) {
	cube := []mesh.Vec{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}
	before := &hexmesh.Mesh{Points: cube, Cells: [][8]int32{{0, 1, 2, 3, 4, 5, 6, 7}}}
	for to, kept := range map[mesh.Vec]bool{{1, 1, 0.9}: true, {0.4, 0.4, 0.9}: false} {
		after := &hexmesh.Mesh{Points: slices.Clone(cube), Cells: before.Cells}
		after.Points[6] = to
		if keepShapes(before, after); (after.Points[6] == to) != kept {
			t.Errorf("the corner that went to %v is at %v", to, after.Points[6])
		}
	}
}
