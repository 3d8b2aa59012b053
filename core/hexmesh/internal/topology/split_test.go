package topology_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"loopcube/core/hexmesh/internal/gridtest"
	"loopcube/core/hexmesh/internal/padding"
	"loopcube/core/internal/testkit/specimen"
)

func TestSplittingAnySheetsKeepsTheGridConformingAndItsVolume(t *testing.T) {
	for name, s := range specimen.All() {
		t.Run(name, func(t *testing.T) {
			g := gridtest.Lattice(t, s, 300)
			padding.Add(t.Context(), g)
			sheets, random := g.Link().Sheets(t.Context()), rand.New(rand.NewPCG(1, 2))
			parts := make([]int, len(sheets.Extent))
			for i := range parts {
				parts[i] = 1 + random.IntN(3)
			}
			cut := sheets.Split(t.Context(), parts)
			gridtest.Check(t, cut)
			before, after := gridtest.Measure(t, g), gridtest.Measure(t, cut)
			if len(cut.Cells) != sheets.Count(parts) || math.Abs(after.Volume-before.Volume) > 1e-9 {
				t.Errorf("%d cells of volume %g, want %d and %g", len(cut.Cells), after.Volume, sheets.Count(parts), before.Volume)
			}
			if before.MinJacobian > 0.3 && after.Inverted != nil {
				t.Errorf("%d cells were inverted", len(after.Inverted))
			}
		})
	}
}
