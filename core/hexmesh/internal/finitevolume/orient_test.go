package finitevolume

import (
	"math"
	"testing"

	"loopcube/core/hexmesh/internal/volume/volumetest"
	"loopcube/core/mesh"
)

func TestAShearIsTheNonOrthogonality(t *testing.T) {
	// Of the 54 inner sides, those across x and those across z lean.
	for degrees, oblique := range map[float64]int{0: 0, 30: 0, 75: 36} {
		m := volumetest.Turn(volumetest.Box(3, 3, 3))
		for v, p := range m.Points {
			m.Points[v][0] += p[2] * math.Tan(degrees*math.Pi/180)
		}
		o, err := Orient(t.Context(), m)
		if err != nil || math.Abs(o.NonOrthogonality-degrees) > 1e-4 || len(o.Oblique) != oblique || o.Reversed != nil {
			t.Errorf("sheared by %v°: %+v, error %v", degrees, o, err)
		}
	}
}

func TestAThinBentCellHasItsCentreOutside(t *testing.T) {
	m := volumetest.Box(1, 1, 1)
	for v, p := range m.Points {
		thickness := 0.001 + 0.01*p[0]*p[1]
		m.Points[v] = mesh.Vec{p[0], p[1], p[0]*p[1] + thickness*p[2]}
	}
	if o, err := Orient(t.Context(), m); err != nil || len(o.Reversed) != 1 {
		t.Errorf("%+v, error %v", o, err)
	}
}
