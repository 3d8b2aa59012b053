package hexplan

import (
	"strings"
	"testing"

	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
)

func TestAFaceThatMissesItsSizeIsAFlaw(t *testing.T) {
	m := &hexmesh.Mesh{
		Points: []mesh.Vec{{0, 0, 0}, {2, 0, 0}, {2, 1, 0}, {0, 1, 0}}, Quads: [][4]int32{{0, 1, 2, 3}},
		FaceOf: []int32{1}, Faces: []string{"other", "fillet"},
	}
	for size, missed := range map[float64]bool{0.5: true, 1.8: false} {
		p := &Plan{solids: []*solid{{}}}
		p.Sizes = map[string]float64{"fillet": size, "other": 0.1}
		if flaws := p.missedSizes(m); (len(flaws) == 1 && strings.Contains(flaws[0].What, "fillet are about 2 long")) != missed || len(flaws) > 1 {
			t.Errorf("size %g: %v", size, flaws)
		}
	}
}
