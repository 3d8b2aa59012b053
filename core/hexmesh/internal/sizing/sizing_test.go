package sizing_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/gridtest"
	"loopcube/core/hexmesh/internal/sizing"
	"loopcube/core/internal/testkit/specimen"
)

func TestTheLengthGrowsAwayFromAFaceAndABox(t *testing.T) {
	m := gridtest.Polycube(t, specimen.All()["box"]).Model()
	onTriangle := make([]float64, len(m.Triangles))
	onTriangle[0] = 0.01
	f := sizing.New(m, onTriangle, []sizing.Box{{Min: r3.Vec{X: 5}, Max: r3.Vec{X: 6, Y: 1, Z: 1}, Size: 0.02}})
	above := r3.Add(m.Points.At(int32(m.Triangles[0][0])), r3.Scale(0.1, m.Normals[0]))
	for name, c := range map[string]struct{ got, want float64 }{
		"above the face":   {f.Near(above, 0), 0.01 + 0.1*sizing.Growth},
		"within reach":     {f.Near(above, 0.2), 0.01},
		"beside the box":   {f.Near(r3.Vec{X: 7}, 0), 0.02 + sizing.Growth},
		"scaled":           {f.Scaled(3).Near(r3.Vec{X: 5}, 0), 0.06},
		"without the face": {f.Without(func(int32, float64) bool { return true }).OnTriangle(0), 0},
	} {
		if math.Abs(c.got-c.want) > 1e-12 {
			t.Errorf("%s: %g, want %g", name, c.got, c.want)
		}
	}
}
