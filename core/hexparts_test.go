package core_test

import (
	"cmp"
	"testing"

	"loopcube/core"
	"loopcube/core/internal/testkit/cadparts"
)

// TestMechanicalPartsMeshWell guards the whole way from a STEP file to cells. Its bounds lie a little below what
// the parts reach, so that a loss shows long before a mesh stops being good.
func TestMechanicalPartsMeshWell(t *testing.T) {
	const mostCells, leastTaper, largestJump = 60_000, 0.18, 5
	// Of the scaled Jacobian, for parts with a rib's end, a tip or a thin edge; 0.55 for the others.
	least := map[string]float64{"blade": 0.3, "chamfered": 0.45, "punch": 0.3, "ribbed": 0.35, "spike": 0.3, "bossed": 0.45}
	for _, name := range cadparts.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			in := core.HexInput{Bodies: []core.Body{{Shells: cadparts.Load(t, name).Shells()}}, Options: core.DefaultOptions()}
			m, err := core.Hex(t.Context(), in, core.HexSettings{})
			if err != nil {
				t.Fatal(err)
			}
			q := m.Quality
			if !q.Good || q.MinJacobian < cmp.Or(least[name], 0.55) || q.Taper < leastTaper || q.Jump > largestJump || len(m.Cells) > mostCells {
				t.Errorf("%d cells, %s: %+v", len(m.Cells), m.Frame, q)
			}
		})
	}
}
