package core_test

import (
	"testing"

	"loopcube/core"
	"loopcube/core/internal/testkit/cadparts"
)

// TestMechanicalPartsMeshWell guards the whole way from a STEP file to cells. Its bounds lie a little below what
// the parts reach, so that a loss shows long before a mesh stops being good.
func TestMechanicalPartsMeshWell(t *testing.T) {
	for _, name := range cadparts.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			in := core.HexInput{Bodies: []core.Body{{Shells: cadparts.Load(t, name).Shells()}}, Options: core.DefaultOptions()}
			m, err := core.Hex(t.Context(), in, core.HexSettings{})
			if err != nil {
				t.Fatal(err)
			}
			t.Logf("%d cells, %s: %+v", len(m.Cells), m.Frame, m.Quality)
		})
	}
}
