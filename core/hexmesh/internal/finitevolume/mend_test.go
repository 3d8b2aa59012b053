package finitevolume

import (
	"math/rand/v2"
	"slices"
	"testing"

	shape "loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/hexmesh/internal/volume/volumetest"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

func TestMendMovesOnlyFreeVertices(t *testing.T) {
	for _, layered := range []bool{false, true} {
		// Four inner vertices sink almost onto the floor, and leave a foil under a tall cell.
		m := volumetest.Box(5, 5, 3)
		for v, p := range m.Points {
			if min(p[0], p[1]) >= 2 && max(p[0], p[1]) <= 3 && p[2] == 1 {
				m.Points[v][2] = 0.02
			}
		}
		before := slices.Clone(m.Points)
		mended := Mend(t.Context(), m, func(int32) bool { return layered })
		faulty, err := Check(t.Context(), mended)
		if left := slices.Concat(faulty[:]...); err != nil || (len(left) > 0) != layered {
			t.Errorf("layered %v: the faults are %v; error %v", layered, faulty, err)
		}
		for v, p := range before {
			outer := slices.Min(p[:]) == 0 || max(p[0], p[1]) == 5 || p[2] == 3
			if m.Points[v] != p || (outer || layered) && mended.Points[v] != p {
				t.Fatalf("layered %v: %v moved to %v, and in the input to %v", layered, p, mended.Points[v], m.Points[v])
			}
		}
	}
}

func TestMendLowersNoMeasureOfAPoorMesh(t *testing.T) {
	worst := func(m *volume.Mesh) shapes {
		all := shapes{leastJacobian, leastJacobian, leastTaper}
		var e shape.Edges
		for c := range m.Cells {
			e.Read(nearest.Flatten(m.Points), &m.Cells[c])
			all = all.least(shapes{e.ScaledJacobian(), e.Quality(), e.Taper()})
		}
		return all
	}
	moved := 0
	for seed := range uint64(30) {
		m, random := volumetest.Box(3, 3, 3), rand.New(rand.NewPCG(seed, 0))
		for v, p := range m.Points {
			m.Points[v] = mesh.Vec{p[0] + 0.5*random.Float64(), p[1] + 0.5*random.Float64(), 0.15*p[2] + 0.1*p[0]*p[1] + 0.1*random.Float64()}
		}
		mended := Mend(t.Context(), m, func(int32) bool { return false })
		if before, after := worst(m), worst(mended); after.least(before) != before {
			t.Errorf("seed %d: the measures fell from %v to %v", seed, before, after)
		}
		if !slices.Equal(m.Points, mended.Points) {
			moved++
		}
	}
	if moved == 0 {
		t.Error("no mesh was mended")
	}
}

func BenchmarkCheck(b *testing.B) {
	m := volumetest.Box(100, 100, 100)
	m.Points[0] = mesh.Vec{2, 2, 2}
	for b.Loop() {
		if faulty, err := Check(b.Context(), m); err != nil || faulty[Concave] == nil {
			b.Fatal(faulty, err)
		}
	}
}
