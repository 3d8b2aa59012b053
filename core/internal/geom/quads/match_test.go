package quads

import (
	"maps"
	"math"
	"testing"
)

func TestOppositeFacesMatchTheNearestWay(t *testing.T) {
	m, _ := New(cube, 8)
	is := func(quads ...int32) func(int32) bool {
		return func(q int32) bool { return q == quads[0] || q == quads[len(quads)-1] }
	}
	for turn := range int32(4) {
		image := func(v int32) int32 { return 4 + (v+turn)%4 }
		got := m.Match(is(0), is(1), func(a, b int32) float64 { return math.Abs(float64(image(a) - b)) })
		if want := (map[int32]int32{0: image(0), 1: image(1), 2: image(2), 3: image(3)}); !maps.Equal(got, want) {
			t.Errorf("turned %d times: %v, want %v", turn, got, want)
		}
	}
	// Two quads that touch are not two that lie apart.
	if got := m.Match(is(0, 2), is(3, 5), func(int32, int32) float64 { return 0 }); got != nil {
		t.Errorf("different patterns match: %v", got)
	}
}
