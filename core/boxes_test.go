package core_test

import (
	"fmt"
	"math"
	"testing"

	"loopcube/core"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/part"
	"loopcube/core/primal"
)

func TestAnySolidOfBoxesIsKeptExactly(t *testing.T) {
	const solids, meshEvery, detail = 13, 4, 1.0 / 200
	for seed := range uint64(solids) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m := shapes.BoxSolid(2+int(seed), detail, seed)
			s := checked(t, m)(core.Segment(t.Context(), m, core.DefaultOptions())).Segmentation
			if in := core.Inspect(s); math.Abs(s.Fidelity()-1) > 1e-9 || in.Sharp < 1-1e-9 || len(in.Lost) > 0 || in.Overlaps {
				t.Fatalf("fidelity %v, %+v", s.Fidelity(), in)
			}
			if seed%meshEvery != 0 {
				return
			}
			body := core.Body{Shells: []*part.Part{part.New(m, nil)}, Segmentations: []*primal.Segmentation{s}}
			hexes, err := core.Hex(t.Context(), core.HexInput{Bodies: []core.Body{body}, Options: core.DefaultOptions()}, core.HexSettings{})
			if err != nil {
				t.Fatal(err)
			}
			if q := hexes.Quality; !q.Faithful || q.Hausdorff > 1e-6 || math.Abs(q.Volume-1) > 1e-9 || q.MinJacobian < 0.999 {
				t.Errorf("the hex mesh is not exact: %+v", q)
			}
		})
	}
}
