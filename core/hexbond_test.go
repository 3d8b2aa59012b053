package core

import (
	"math"
	"slices"
	"strings"
	"testing"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

func TestBondedBodiesShareTheirNodes(t *testing.T) {
	type rz = [2]float64
	side := func(mesh.Vec) string { return "side" }
	sleeve := solidOf(shapes.Lathe(64, rz{1, 1}, rz{2, 1}, rz{2, 3}, rz{1, 3}), side)
	pin := solidOf(shapes.Lathe(80, rz{0, 0}, rz{1, 0}, rz{1, 4}, rz{0, 4}), side)
	apart := solidOf(shapes.Map(shapes.Box(1, 1, 1), mesh.Vec{5, 0, 0}.Add), nil)
	m := framedHex(t, HexSettings{Cells: 6000, Bond: true}, sleeve, pin, apart)
	bodiesAt := make([]uint8, len(m.Points))
	for c, cell := range m.Cells {
		for _, v := range cell {
			bodiesAt[v] |= 1 << m.BodyOf[c]
		}
	}
	for v, bodies := range bodiesAt {
		if p := m.Points[v]; bodies == 0b11 && math.Abs(math.Hypot(p[0], p[1])-1) > 0.005 {
			t.Fatalf("a shared node is at %v", p)
		}
	}
	if !slices.Contains(bodiesAt, 0b11) || len(m.Bodies) != 3 || !m.Quality.Faithful || len(m.Notes) != 1 || slices.Contains(m.FaceOf, -1) {
		t.Errorf("bodies %v, notes %v, flaws %v", m.Bodies, m.Notes, m.Flaws)
	}
}

func TestALaminateKeepsItsPlainGrid(t *testing.T) {
	strip := func(from, thickness float64) Body {
		return solidOf(shapes.Map(shapes.Box(10, 3, 1), func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0], p[1], from + thickness*p[2]} }), nil)
	}
	s := HexSettings{Cells: 500, Bond: true, Element: hexmesh.Hex20}
	m := framedHex(t, s, strip(0, 1), strip(1, 0.4))
	for c, cell := range m.Cells {
		if above := m.Points[cell[0]][2]+m.Points[cell[6]][2] > 2; above != (m.BodyOf[c] == 1) {
			t.Fatalf("cell %d is in the wrong body", c)
		}
	}
	if m.Quality.Singular != 8 || m.Quality.MinJacobian < 0.99 {
		t.Errorf("quality %+v", m.Quality)
	}
	s.Bond = false
	if m = framedHex(t, s, strip(0, 1), strip(1, 0.4)); len(m.Notes) != 1 || !strings.Contains(m.Notes[0], "body1 and body2 touch") {
		t.Errorf("notes %v", m.Notes)
	}
}
