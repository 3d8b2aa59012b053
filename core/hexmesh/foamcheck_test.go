package hexmesh

import (
	"strings"
	"testing"

	"loopcube/core/hexmesh/internal/volume/volumetest"
	"loopcube/core/mesh"
)

func TestFoamFlawsAreFoundAndMended(t *testing.T) {
	v := volumetest.Box(5, 5, 3)
	m := &Mesh{Points: v.Points, Cells: v.Cells, Quads: v.Quads, FaceOf: v.FaceOf, Quality: Quality{Faithful: true, MinJacobian: 0.4}}
	for i, p := range m.Points {
		if min(p[0], p[1]) >= 2 && max(p[0], p[1]) <= 3 && p[2] == 1 {
			m.Points[i][2] = 0.08
		}
	}
	flaws, err := m.FoamFlaws(t.Context())
	if err != nil || len(flaws) != 1 || !strings.Contains(flaws[0].What, "different size") || flaws[0].Places[0].Dist(mesh.Vec{2.5, 2.5, 0}) > 0.1 {
		t.Fatalf("flaws %v, error %v", flaws, err)
	}
	if err := m.MendFoamFlaws(t.Context()); err != nil {
		t.Fatal(err)
	}
	if flaws, err = m.FoamFlaws(t.Context()); flaws != nil || err != nil || m.Quality.MeanJacobian < 0.8 || m.Quality.MinJacobian <= 0.4 {
		t.Errorf("flaws %v, error %v, quality %+v", flaws, err, m.Quality)
	}
}
