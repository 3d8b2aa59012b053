package refine_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/gridtest"
	"loopcube/core/hexmesh/internal/lattice"
	"loopcube/core/hexmesh/internal/refine"
	"loopcube/core/hexmesh/internal/sizing"
	"loopcube/core/internal/testkit/specimen"
)

func TestAnyBoxesKeepALatticeConforming(t *testing.T) {
	for name, s := range specimen.All() {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			l, err := gridtest.Polycube(t, s).Fill(t.Context(), gridtest.Constraints(1500))
			if err != nil {
				t.Fatal(err)
			}
			var boxes []sizing.Box
			for range 3 {
				at := l.X.At(random.Int32N(l.X.Len()))
				boxes = append(boxes, sizing.Box{Min: at, Max: r3.Add(at, r3.Vec{X: l.Size}), Size: l.Size / (2 + 3*random.Float64())})
			}
			field, cells := sizing.New(l.Model.Model, nil, boxes), len(l.Cells)
			var tooFine *lattice.TooFineError
			if err := refine.Lattice(t.Context(), l, field, cells); !errors.As(err, &tooFine) {
				t.Errorf("no room for a cell gives %v", err)
			}
			if err := refine.Lattice(t.Context(), l, field, 1e6); err != nil {
				t.Fatal(err)
			}
			if gridtest.Check(t, l.Mesh); len(l.Cells) <= cells {
				t.Errorf("%d cells, from %d", len(l.Cells), cells)
			}
		})
	}
}
