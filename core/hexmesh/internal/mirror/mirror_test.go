package mirror_test

import (
	"math"
	"testing"

	"loopcube/core/hexmesh/internal/mirror"
	"loopcube/core/hexmesh/internal/order"
	"loopcube/core/hexmesh/internal/volume"
	vt "loopcube/core/hexmesh/internal/volume/volumetest"
	"loopcube/core/mesh"
)

func TestTwoMirrorsWeldAllNodes(t *testing.T) {
	box := vt.Turn(vt.Box(2, 1, 1))
	model := vt.Model(t, box)
	m, _, err := order.Raise(t.Context(), box, model.Skin(box), model.Rounds(box), 27, nil)
	for _, p := range []mirror.Plane{{Axis: 0, At: 2, Face: vt.High}, {Axis: 2, At: 0, Face: vt.Bottom}} {
		if err != nil {
			t.Fatal(err)
		}
		m, err = mirror.Reflect(m, p, func(face int32, _ mesh.Vec) int32 { return face })
	}
	if got := vt.Check(t, m); math.Abs(got-8) > 1e-9 || len(m.Points) != 9*3*5 {
		t.Errorf("volume %g, %d points", got, len(m.Points))
	}
	for c := range m.Cells {
		nodes := m.AppendCell(nil, c)
		for a := range 8 {
			for b := range a {
				if m.Points[nodes[volume.Between(a, b)]].Dist(m.Points[nodes[a]].Lerp(m.Points[nodes[b]], 0.5)) > 1e-9 {
					t.Fatalf("cell %d has the wrong node between %d and %d", c, a, b)
				}
			}
		}
	}
}
