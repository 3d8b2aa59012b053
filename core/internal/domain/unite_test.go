package domain

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

func TestBodiesWithUnlikeTrianglesAreUnited(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	plate := Solid{part.New(shapes.Tilted(shapes.Box(6, 5, 1)), nil)}
	for try := range 60 {
		shape := shapes.Box(3, 2, 2)
		if try%2 == 1 {
			shape = shapes.Lathe(24, [2]float64{0.7, 0}, [2]float64{1.5, 0}, [2]float64{1.5, 1}, [2]float64{0.7, 1})
		}
		sin, cos := math.Sincos(7 * random.Float64())
		at := mesh.Vec{1 + 4.5*random.Float64(), 1 + 3.5*random.Float64(), 1} // some overhang
		shape = shapes.Map(shape, func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0]*cos - p[1]*sin, p[0]*sin + p[1]*cos, p[2]}.Add(at) })
		// An outline that grazes the plate's may be refused.
		grazes := slices.ContainsFunc(shape.Points, func(p mesh.Vec) bool {
			return min(math.Abs(math.Abs(p[0]-3)-3), math.Abs(math.Abs(p[1]-2.5)-2.5)) < 0.03
		})
		top := Solid{part.New(shapes.Tilted(shape), nil)}
		both := []Solid{plate, top}
		if contacts := Contacts(t.Context(), both); len(contacts) != 1 || len(contacts[0].Faces[1]) != 1 {
			t.Errorf("try %d: contacts %v", try, contacts)
		}
		u, err := Unite(both, func(body int, face string) string { return fmt.Sprint(body, face) })
		if err != nil {
			if !grazes || !strings.Contains(err.Error(), "unclear at") {
				t.Errorf("try %d: %v", try, err)
			}
		} else if volume := u.Volume() / (plate.Volume() + top.Volume()); math.Abs(volume-1) > 1e-3 || u.Shared.Area() == 0 {
			t.Errorf("try %d: volume %v", try, volume)
		}
	}
}

func TestBodiesThatShareOnlyAnEdgeDoNotTouch(t *testing.T) {
	box := shapes.Box(2, 2, 2)
	if contacts := Contacts(t.Context(), []Solid{{part.New(box, nil)}, {part.New(shapes.Map(box, mesh.Vec{2, 2, 0}.Add), nil)}}); contacts != nil {
		t.Errorf("contacts %v", contacts)
	}
}
