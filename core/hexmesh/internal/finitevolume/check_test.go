package finitevolume

import (
	"testing"

	"loopcube/core/hexmesh/internal/volume/volumetest"
	"loopcube/core/mesh"
)

func TestFindsEachFault(t *testing.T) {
	flatten := func(height float64) func(mesh.Vec) mesh.Vec {
		return func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0], p[1], height * p[2]} }
	}
	for name, c := range map[string]struct {
		move  func(mesh.Vec) mesh.Vec
		fault Fault
		cells int // -1 for any but none
	}{
		"flat, but within the limit": {flatten(1.0 / 8), Flat, 0},
		"flat beside the boundary":   {flatten(1.0 / 10), Flat, 4}, // those of the middle layer that lack two narrow sides
		"flat throughout":            {flatten(1.0 / 400), Flat, 27},
		"a thin first layer":         {func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0], p[1], max(p[2], 0.99)} }, Uneven, 18},
		"thin and twisted":           {func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0], p[1], 0.1*p[2] + p[0]*p[1]} }, Warped, 27},
		"sheared":                    {func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0] + 5*p[2], p[1], p[2]} }, Skew, -1},
		"a corner pushed far in": {func(p mesh.Vec) mesh.Vec {
			if p == (mesh.Vec{}) {
				return mesh.Vec{2, 2, 2}
			}
			return p
		}, Concave, 1},
	} {
		m := volumetest.Box(3, 3, 3)
		for v, p := range m.Points {
			m.Points[v] = c.move(p)
		}
		faulty, err := Check(t.Context(), m)
		if n := len(faulty[c.fault]); err != nil || n != c.cells && (c.cells >= 0 || n == 0) {
			t.Errorf("%s: %d cells have the fault, want %d; error %v", name, n, c.cells, err)
		}
	}
}

func TestPassesARing(t *testing.T) {
	faulty, err := Check(t.Context(), volumetest.Turn(volumetest.Ring(3, 16, 3)))
	for fault, cells := range faulty {
		if cells != nil || err != nil {
			t.Errorf("the cells %v have fault %d; error %v", cells, fault, err)
		}
	}
}
