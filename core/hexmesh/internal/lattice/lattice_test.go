package lattice_test

import (
	"math"
	"testing"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/gridtest"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/internal/testkit/specimen"
	"loopcube/core/mesh"
)

func TestEveryCornerGetsAVertexAndEveryCurveAChain(t *testing.T) {
	all := specimen.All()
	// Its ridge lies inside a chart, and askew to the grid.
	all["roof"] = specimen.Warp(shapes.Box(2, 1, 1), func(p mesh.Vec) mesh.Vec {
		if p[0] == 1 {
			return mesh.Vec{0.7 + 0.6*p[1], 2 * p[1], 1.6 * p[2]}
		}
		return mesh.Vec{p[0], 2 * p[1], p[2]}
	})
	for name, s := range all {
		t.Run(name, func(t *testing.T) {
			g := gridtest.Lattice(t, s, 2000)
			gridtest.Check(t, g)
			corners, curves := 0, map[int32]bool{}
			for _, a := range g.Anchors {
				if a.Kind == geometry.OnCorner {
					corners++
				}
			}
			for _, c := range g.Curve {
				curves[c] = true
			}
			if corners != len(g.Model.Corners) || len(curves) != len(g.Model.Curves) {
				t.Errorf("%d of %d corners, and %d of %d curves", corners, len(g.Model.Corners), len(curves), len(g.Model.Curves))
			}
			if r := gridtest.Measure(t, g); math.Abs(r.Volume-1) > 0.03 || r.Sharp < 0.97 || len(g.Cells) < 1500 || len(g.Cells) > 2600 {
				t.Errorf("%d cells, volume %g, sharp %g", len(g.Cells), r.Volume, r.Sharp)
			}
		})
	}
}
