package quads

import "testing"

var cube = [][4]int32{{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}

func TestACubeIsLinked(t *testing.T) {
	m, closed := New(cube, 9)
	if !closed {
		t.Fatal("not closed")
	}
	for s := range m.Sides() {
		if twin := m.Twin(s); m.From(twin) != m.To(s) || m.To(twin) != m.From(s) || m.From(m.Turn(s)) != m.From(s) || s.Next().Prev() != s {
			t.Errorf("side %d is linked wrongly", s)
		}
	}
	if m.Valence(0) != 3 || m.Valence(8) != 0 {
		t.Errorf("valences %d and %d, want 3 at a corner and 0 at an unused vertex", m.Valence(0), m.Valence(8))
	}
}

func TestAnOpenBoxIsRefused(t *testing.T) {
	if _, closed := New(cube[1:], 8); closed {
		t.Error("closed")
	}
}
