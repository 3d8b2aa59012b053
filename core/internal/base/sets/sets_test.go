package sets

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestUnionAgreesWithRelabelling(t *testing.T) {
	var u Union
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 0))
		n := 1 + r.Int32N(60)
		u.Reset(int(n))
		least := slices.Clone(u)
		for range r.IntN(70) {
			a, b := r.Int32N(n), r.Int32N(n)
			u.Join(a, b)
			low, high := min(least[a], least[b]), max(least[a], least[b])
			for i := range least {
				if least[i] == high {
					least[i] = low
				}
			}
			if i := r.Int32N(n); u.Find(i) != least[i] {
				t.Fatalf("seed %d: %d is with %d, want %d", seed, i, u.Find(i), least[i])
			}
		}
		roots := slices.Compact(slices.Sorted(slices.Values(least)))
		if count := u.Number(); count != len(roots) {
			t.Fatalf("seed %d: %d sets, want %d", seed, count, len(roots))
		}
		for i, number := range u {
			if roots[number] != least[i] {
				t.Fatalf("seed %d: %d is in set %d", seed, i, number)
			}
		}
	}
}

func TestMarksEmptyOnResetGrowthAndOverflow(t *testing.T) {
	var m Marks
	m.Reset(4)
	for _, n := range []int{4, 100, 4, 4} {
		if m.Add(3); !m.Has(3) || m.Has(2) {
			t.Fatal("the set is not {3}")
		}
		if m.Reset(n); m.Has(3) || m.Has(int32(n-1)) {
			t.Fatalf("not empty after Reset(%d)", n)
		}
		if n == 100 {
			m.epoch = math.MaxUint32
		}
	}
}

func TestSlicesAreReused(t *testing.T) {
	s := Filled([]int(nil), 3, 7)
	if !slices.Equal(s, []int{7, 7, 7}) {
		t.Fatal(s)
	}
	if c := Cleared(s, 2); !slices.Equal(c, []int{0, 0}) || &c[0] != &s[0] {
		t.Errorf("Cleared gave %v, or new memory", c)
	}
}
