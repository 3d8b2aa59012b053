package measure_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/gridtest"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/testkit/specimen"
)

func move(g *topology.Mesh, f func(r3.Vec) r3.Vec) {
	for v := range g.X.Len() {
		g.X.Set(v, f(g.X.At(v)))
	}
}

func TestAShrunkenBoxIsOffByKnownAmounts(t *testing.T) {
	g := gridtest.Lattice(t, specimen.All()["box"], 200)
	if r := gridtest.Measure(t, g); !r.Faithful() || r.Gap > 1e-6 || r.Sharp != 1 {
		t.Fatalf("the exact mesh has %+v", r)
	}
	move(g, func(p r3.Vec) r3.Vec { return r3.Scale(0.98, p) })
	r := gridtest.Measure(t, g)
	if r.Faithful() || math.Abs(r.Gap-0.01) > 1e-4 || math.Abs(r.Volume-0.98*0.98*0.98) > 1e-9 || r.Sharp > 1e-9 || r.Gaps == nil || r.Lost == nil {
		t.Errorf("gap %g, volume %g, sharp %g", r.Gap, r.Volume, r.Sharp)
	}
}

func TestAVanishingEdgeIsFound(t *testing.T) {
	g := gridtest.Lattice(t, specimen.All()["box"], 200)
	c := g.Cells[slices.IndexFunc(g.Cells, func(c [8]int32) bool { return g.Anchors[c[0]].Kind == geometry.Inside })]
	g.X.Set(c[0], r3.Add(g.X.At(c[0]), r3.Scale(0.95, r3.Sub(g.X.At(c[1]), g.X.At(c[0])))))
	if r := gridtest.Measure(t, g); r.Faithful() || r.Inverted != nil || math.Abs(r.Taper-0.05) > 1e-6 {
		t.Errorf("taper %g, %d inverted", r.Taper, len(r.Inverted))
	}
}

func TestJawsThatPassThroughEachOtherOverlap(t *testing.T) {
	g := gridtest.Lattice(t, specimen.Clamp(), 500)
	if r := gridtest.Measure(t, g); r.Overlapping != nil {
		t.Fatalf("%d quads of the exact mesh overlap", len(r.Overlapping))
	}
	// The upper jaw sinks into the lower, a little askew.
	var moved []bool
	move(g, func(p r3.Vec) r3.Vec {
		if moved = append(moved, p.X > 0 && p.Y > 1e-4); moved[len(moved)-1] {
			return r3.Add(p, r3.Vec{X: 0.003, Y: -0.008, Z: 0.003})
		}
		return p
	})
	if r := gridtest.Measure(t, g); r.Faithful() || r.Overlapping == nil || r.Inverted != nil {
		t.Errorf("%d overlap, %d inverted", len(r.Overlapping), len(r.Inverted))
	}
	// A search round the upper jaw alone finds the quads of both.
	h := measure.Mesh{X: g.X, Quads: g.Quads}
	all := measure.Crossing(t.Context(), h, g.Model.Model, nil)
	if near := measure.Crossing(t.Context(), h, g.Model.Model, moved); all == nil || !slices.Equal(near, all) {
		t.Errorf("%d quads cross near the jaw, and %d in all", len(near), len(all))
	}
}
