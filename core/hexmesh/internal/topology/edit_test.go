package topology_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"loopcube/core/hexmesh/internal/gridtest"
	"loopcube/core/hexmesh/internal/padding"
	"loopcube/core/internal/testkit/specimen"
)

func TestAPillowInAPatchFitsBackIn(t *testing.T) {
	for name, s := range specimen.All() {
		t.Run(name, func(t *testing.T) {
			g, random, added := gridtest.Lattice(t, s, 600), rand.New(rand.NewPCG(1, 2)), 0
			for range 12 {
				l := g.Link()
				near := l.Grow([]int32{l.Owner(random.Int32N(int32(len(g.Quads))))}, 1)
				seed := near[:1+random.IntN(len(near))]
				patch := l.Extract(seed, 1)
				inner, inside := patch.Link(), make([]bool, len(patch.Cells))
				var first []int32
				for c := range int32(len(seed)) {
					first = append(first, c)
				}
				for _, c := range inner.Enclose(first) {
					inside[c] = true
				}
				cells, sides := len(g.Cells), inner.Pillow(inside)
				g.Replace(patch)
				if gridtest.Check(t, g); len(g.Cells) != cells+len(sides) {
					t.Fatalf("%d cells, want %d and %d more", len(g.Cells), cells, len(sides))
				}
				added += len(sides)
			}
			if added == 0 {
				t.Error("no pillow went in")
			}
		})
	}
}

func TestCollapsingSheetsKeepsEveryCurve(t *testing.T) {
	for name, s := range specimen.All() {
		t.Run(name, func(t *testing.T) {
			g := gridtest.Lattice(t, s, 1500)
			padding.Add(t.Context(), g)
			sheets := g.Link().Sheets(t.Context())
			var all []int32
			for _, sheet := range rand.New(rand.NewPCG(1, 2)).Perm(len(sheets.Extent)) {
				all = append(all, int32(sheet))
			}
			fewer, done := sheets.Collapse(all[:len(all)/2])
			gridtest.Check(t, fewer)
			if len(done) == 0 || len(fewer.Cells) > len(g.Cells)-sheets.Extent[done[0]] {
				t.Errorf("%d of %d cells are left without %d sheets", len(fewer.Cells), len(g.Cells), len(done))
			}
			followed := make([]bool, len(g.Model.Curves))
			for _, c := range fewer.Curve {
				followed[c] = true
			}
			if r := gridtest.Measure(t, fewer); slices.Contains(followed, false) || math.Abs(r.Volume-1) > 0.1 {
				t.Errorf("curves %v, volume %g", followed, r.Volume)
			}
		})
	}
}
