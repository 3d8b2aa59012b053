package domain

import (
	"math"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

func symmetriesOf(m *mesh.Mesh) (Solid, *Symmetries) {
	s := Solid{part.New(m, nil)}
	return s, NewSymmetries(s, Faces{Bordered: func(string) bool { return false }, Alike: func(_, _ string) bool { return true }})
}

func TestSectorsAreFoundAboutAnyAxis(t *testing.T) {
	for name, c := range map[string]struct {
		shape    *mesh.Mesh
		sectors  int
		mirrored bool
	}{
		"tube":         {shapes.Lathe(64, [2]float64{1, 0}, [2]float64{2, 0}, [2]float64{2, 2}, [2]float64{1, 2}), Revolved, false},
		"hexagon":      {shapes.Lathe(6, [2]float64{0, 0}, [2]float64{2, 0}, [2]float64{2, 1}, [2]float64{0, 1}), 6, true},
		"spur gear":    {shapes.Gear(11, 0), 11, true},
		"helical gear": {shapes.Gear(9, 0.5), 9, false},
		"box":          {shapes.Box(2, 2, 3), 0, false},
	} {
		_, y := symmetriesOf(shapes.Tilted(c.shape))
		if r, _ := y.Round(t.Context(), 0); r.Sectors != c.sectors || r.Mirrored != c.mirrored {
			t.Errorf("%s: %d sectors, mirrored %v", name, r.Sectors, r.Mirrored)
		}
	}
}

func TestASectorPassesBetweenSlantedTeeth(t *testing.T) {
	const teeth = 9
	s, y := symmetriesOf(shapes.Tilted(shapes.Gear(teeth, 0.6)))
	r, _ := y.Round(t.Context(), 0)
	ring, err := NewRing(s, r.Polar)
	if err != nil {
		t.Fatal(err)
	}
	ring.PassBetweenBlades(teeth)
	piece, err := ring.Sector(2 * math.Pi / teeth)
	if err != nil {
		t.Fatal(err)
	}
	m := piece.Solid[0].Mesh
	if share, ceiling := teeth*m.Volume()/s.Volume(), piece.Fields[0].Straighten(m).Ceiling(mesh.Identity()); math.Abs(share-1) > 0.005 || ceiling < 0.99 {
		t.Errorf("the sectors have %v of the volume, and a ceiling of %v", share, ceiling)
	}
	for f, name := range namesOf(piece.Solid[0]) {
		if radius := r.Radius(m.Centroid(mesh.Face(f))); name == StartFace && radius > 8.01 {
			t.Fatalf("the cut passes through a tooth, at a radius of %v", radius)
		}
	}
}

func TestTheCoreIsDrilledOutOfASolidShaft(t *testing.T) {
	s, y := symmetriesOf(shapes.Lathe(64, [2]float64{0, 0}, [2]float64{3, 0}, [2]float64{3, 4}, [2]float64{2, 4}, [2]float64{2, 8}, [2]float64{0, 8}))
	r, _ := y.Round(t.Context(), 0)
	ring, err := NewRing(s, r.Polar)
	if err != nil {
		t.Fatal(err)
	}
	if drilled := s.Volume() - ring.solid.Volume(); math.Abs(ring.Core-2*coreShare) > 0.01 || math.Abs(drilled/(8*math.Pi*ring.Core*ring.Core)-1) > 0.02 {
		t.Errorf("a core of radius %v has the volume %v", ring.Core, drilled)
	}
}

func TestPeriodsAreFoundEitherWay(t *testing.T) {
	for _, angle := range []float64{0, 0.5, math.Pi, 4} {
		box := shapes.Box(2, 24, 2)
		names := make([]string, len(box.Triangles))
		for f := range names {
			names[f] = []string{"low", "", "high"}[1+int(box.Normal(mesh.Face(f))[1])]
		}
		x := NewIndex(Solid{part.New(shapes.Tilted(shapes.Map(box, func(p mesh.Vec) mesh.Vec {
			if sin, cos := math.Sincos(angle * p[1] / 24); angle > 0 {
				return mesh.Vec{(3 + p[0]) * cos, (3 + p[0]) * sin, p[2]}
			}
			return p
		})), names)})
		for _, pair := range [][2]string{{"low", "high"}, {"high", "low"}} {
			p, err := x.Period(pair[0], pair[1])
			if err != nil || (p.Axis != nil) != (angle > 0) {
				t.Errorf("angle %v: %v", angle, err)
			} else if p.Axis != nil && math.Abs(p.Axis.Coordinates(x.shapeOf(pair[1]).centre, 0)[1]-angle/2) > 1e-6 {
				t.Errorf("angle %v: the angle 0 is not halfway", angle)
			}
		}
		if _, err := x.Period("low", "face1"); err == nil {
			t.Error("unlike faces have a period")
		}
	}
}
