package heap

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPopsByCostThenID(t *testing.T) {
	type entry struct {
		cost float32
		id   int32
	}
	costs := []float32{0, math.SmallestNonzeroFloat32, 0.5, 1, 3, math.MaxFloat32, float32(math.Inf(1))}
	var h Min
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 0))
		var want []entry
		h.Reset()
		for range 300 {
			if len(want) == 0 || r.IntN(5) < 3 {
				e := entry{costs[r.IntN(len(costs))], r.Int32() >> r.IntN(32)}
				h.Push(e.cost, e.id)
				want = append(want, e)
				continue
			}
			slices.SortFunc(want, func(a, b entry) int { return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.id, b.id)) })
			if cost, id := h.Pop(); (entry{cost, id}) != want[0] || h.Len() != len(want)-1 {
				t.Fatalf("seed %d: popped %g, %d and left %d; want %v of %d", seed, cost, id, h.Len(), want[0], len(want))
			}
			want = want[1:]
		}
	}
}
