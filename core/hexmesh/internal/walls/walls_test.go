package walls

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/volume"
	vt "loopcube/core/hexmesh/internal/volume/volumetest"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

func split(t *testing.T, m, model *volume.Mesh, p Profile, layers ...int) (*volume.Mesh, []mesh.Vec) {
	t.Helper()
	fine, squeezed, err := Split(t.Context(), m, vt.Model(t, model), layers, p)
	if err != nil {
		t.Fatal(err)
	}
	vt.Check(t, fine)
	return fine, squeezed
}

// values returns the distinct values of a function of the points.
func values(m *volume.Mesh, f func(mesh.Vec) float64) (all []float64) {
	for _, p := range m.Points {
		all = append(all, math.Round(f(p)*1e6)/1e6)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func height(p mesh.Vec) float64 { return p[2] }

func TestHeightsAreAtRightAnglesToTheWall(t *testing.T) {
	m := vt.Turn(vt.Box(3, 2, 2))
	for v, p := range m.Points {
		m.Points[v][0] += 0.6 * p[2]
	}
	fine, squeezed := split(t, m, m, Profile{0.1, 2}, 0, 0, 0, 0, 3, 0)
	if got, want := values(fine, height), []float64{0, 0.1, 0.3, 0.7, 1, 2}; !slices.Equal(got, want) || squeezed != nil {
		t.Errorf("heights %v, want %v; squeezed at %v", got, want, squeezed)
	}
}

func TestSheetsCrossInCornersAndRunOnInside(t *testing.T) {
	box := vt.Turn(vt.Box(3, 2, 1))
	if fine, _ := split(t, box, box, Profile{0.2, 1.5}, 2, 2, 2, 2, 2, 2); len(fine.Cells) != 7*6*5 || math.Abs(vt.Check(t, fine)-6) > 1e-9 {
		t.Errorf("a box with layers all round has %d cells", len(fine.Cells))
	}
	step := vt.Turn(vt.Voxels(2, 1, 3, func(x, _, z int) bool { return x == 0 || z == 0 }))
	fine, _ := split(t, step, step, Profile{0.4, 1}, 0, 0, 0, 0, 0, 1)
	if got, want := values(fine, height), []float64{0, 0.6, 1, 2, 2.6, 3}; !slices.Equal(got, want) || len(fine.Cells) != 7 {
		t.Errorf("a step has %d cells, with heights %v", len(fine.Cells), got)
	}
}

func TestThinLayersLeadUpToTheCellsGently(t *testing.T) {
	m := vt.Box(1, 1, 2)
	fine, _ := split(t, m, m, Profile{0.001, 1.2}, 0, 0, 0, 0, 2, 0)
	z := values(fine, height)
	for i := 2; i < len(z); i++ {
		if growth := (z[i] - z[i-1]) / (z[i-1] - z[i-2]); growth < 1 || growth > steepest || z[2] != 0.0022 {
			t.Fatalf("heights %v", z)
		}
	}
}

func TestLayersWithoutRoomKeepTheirFirstHeightAndSaySo(t *testing.T) {
	m := vt.Box(1, 1, 2)
	fine, squeezed := split(t, m, m, Profile{0.2, 2}, 0, 0, 0, 0, 4, 0)
	if z := values(fine, height); z[1] != 0.2 || len(z) != 7 || len(squeezed) != 4 {
		t.Errorf("heights %v, squeezed at %v", z, squeezed)
	}
}

func TestLayersEndOnACurvedNeighbour(t *testing.T) {
	// The model's bore bulges between the mesh's vertices.
	model := vt.Ring(1, 12, 20)
	for v, p := range model.Points {
		bulge := 1 - 0.05*math.Sin(math.Pi*p[2])
		model.Points[v] = mesh.Vec{p[0] * bulge, p[1] * bulge, p[2]}
	}
	fine, _ := split(t, vt.Ring(1, 12, 1), model, Profile{0.5, 1}, 0, 0, 0, 0, 1, 0)
	got := values(fine, func(p mesh.Vec) float64 { return math.Round(100 * math.Hypot(p[0], p[1])) })
	if diff := cmp.Diff([]float64{95, 100, 190, 200}, got, cmpopts.EquateApprox(0, 1)); diff != "" {
		t.Error(diff)
	}
}

func TestHalveCutsTheSheetInItsMiddle(t *testing.T) {
	m := vt.Turn(vt.Box(3, 2, 2))
	fine, err := Halve(t.Context(), m, vt.Model(t, m), []bool{4: true, 5: false})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := values(fine, height), []float64{0, 0.5, 1, 2}; !slices.Equal(got, want) || math.Abs(vt.Check(t, fine)-12) > 1e-9 {
		t.Errorf("heights %v, want %v", got, want)
	}
}

func TestUnlikeColumnsGiveNoFoils(t *testing.T) {
	// The sheet falls from a height of 1 to barely that of the layers.
	m := vt.Box(3, 1, 2)
	for v, p := range m.Points {
		if p[0] > 1 && p[2] == 1 {
			m.Points[v][2] = 0.2
		}
	}
	fine, squeezed := split(t, m, m, Profile{0.05, 1}, 0, 0, 0, 0, 4, 0)
	var e cell.Edges
	for c := range fine.Cells {
		if e.Read(nearest.Flatten(fine.Points), &fine.Cells[c]); e.Taper() < 0.1 || e.Quality() < 0.2 {
			t.Errorf("cell %d has a taper of %g and a quality of %g", c, e.Taper(), e.Quality())
		}
	}
	if squeezed == nil {
		t.Error("the thinner layers are not reported")
	}
}
