package optimize_test

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/gridtest"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/padding"
	"loopcube/core/internal/testkit/specimen"
)

var options = optimize.Options{Tolerance: measure.LargestGap}

func TestImproveUntanglesAScrambledInterior(t *testing.T) {
	g, random := gridtest.Lattice(t, specimen.Cylinder(), 800), rand.New(rand.NewPCG(1, 2))
	padding.Add(t.Context(), g)
	for v, a := range g.Anchors {
		if a.Kind == geometry.Inside {
			g.X.Add(int32(v), r3.Scale(0.05, r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}))
		}
	}
	if r := gridtest.Measure(t, g); len(r.Inverted) < len(g.Cells)/2 {
		t.Fatalf("only %d cells are inverted", len(r.Inverted))
	}
	o := optimize.New(t.Context(), g, options)
	o.Relax(t.Context(), nil)
	o.Untangle(t.Context(), 4)
	o.Improve(t.Context(), nil, optimize.Effort{Passes: 6})
	if r := gridtest.Measure(t, g); r.MinJacobian < 0.5 || r.Sharp < 0.99 || r.Gap > measure.LargestGap {
		t.Errorf("scaled Jacobian %g, sharp %g, gap %g", r.MinJacobian, r.Sharp, r.Gap)
	}
}

func TestUncrossPartsTwoJaws(t *testing.T) {
	g := gridtest.Lattice(t, specimen.Clamp(), 2000)
	for v := range g.X.Len() {
		if p := g.X.At(v); p.X > 0 && p.Y > 1e-4 && p.Y < 0.003 {
			g.X.Add(v, r3.Vec{X: 0.001, Y: -0.004, Z: 0.001})
		}
	}
	if gridtest.Measure(t, g).Overlapping == nil {
		t.Fatal("the jaws do not cross")
	}
	optimize.New(t.Context(), g, options).Uncross(t.Context())
	if r := gridtest.Measure(t, g); r.Overlapping != nil || r.Skewed != nil || r.Inverted != nil {
		t.Errorf("%d overlap, scaled Jacobian %g", len(r.Overlapping), r.MinJacobian)
	}
}
