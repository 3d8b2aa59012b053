package format

import (
	"math"
	"strings"
	"testing"

	"loopcube/core/hexmesh/internal/volume/volumetest"
	"loopcube/core/mesh"
)

// bent returns a box whose ends along X are periodic, and what takes one onto the other. They are square, so that
// several motions fit. At an angle of 0 it is sheared, and otherwise bent round the line x = 3, y = -2.
func bent(angle float64) (*Mesh, func(mesh.Vec) mesh.Vec) {
	const length = 4
	m := &Mesh{Mesh: *volumetest.Turn(volumetest.Box(length, 2, 2)), Groups: volumetest.Names, Periodic: [][2]int32{{0, 1}}}
	m.GroupOf = m.FaceOf
	move := func(p mesh.Vec, share float64) mesh.Vec {
		if angle == 0 {
			return p.Add(mesh.Vec{length, 1, 0}.Scale(share))
		}
		sin, cos := math.Sincos(-angle * share)
		return mesh.Vec{3 + cos*(p[0]-3) - sin*(p[1]+2), -2 + sin*(p[0]-3) + cos*(p[1]+2), p[2]}
	}
	for v, p := range m.Points {
		m.Points[v] = move(mesh.Vec{3, p[1], p[2]}, p[0]/length)
	}
	return m, func(p mesh.Vec) mesh.Vec { return move(p, 1) }
}

func TestPeriodicFacesMatchInOrder(t *testing.T) {
	for _, angle := range []float64{0, 0.1, math.Pi / 2, 3} {
		m, move := bent(angle)
		under, err := m.Under()
		if err != nil {
			t.Fatal(err)
		}
		matches, err := m.matches(under)
		if err != nil {
			t.Fatal(angle, err)
		}
		x := matches[0]
		for i, v := range x.nodes[0] {
			if move(m.Points[v]).Dist(m.Points[x.nodes[1][i]]) > 1e-9 {
				t.Fatalf("angle %v: node %d has the wrong partner", angle, i)
			}
		}
		for i, q := range x.quads[0] {
			if move(m.Centre(m.Quads[q][:])).Dist(m.Centre(m.Quads[x.quads[1][i]][:])) > 1e-9 {
				t.Fatalf("angle %v: quad %d has the wrong partner", angle, i)
			}
		}
		axis, centre, turns := x.axis()
		if turns != (angle != 0) || turns && (math.Abs(axis[2]) < 1-1e-9 || math.Hypot(centre[0]-3, centre[1]+2) > 1e-9) {
			t.Errorf("angle %v: the axis is %v through %v", angle, axis, centre)
		}
	}
}

func TestFacesThatDoNotMatchAreRefused(t *testing.T) {
	m, _ := bent(1)
	m.Points[0][2] += 0.01
	if _, err := Foam(t.Context(), m, false); err == nil || !strings.Contains(err.Error(), "periodic") {
		t.Errorf("got %v", err)
	}
}
