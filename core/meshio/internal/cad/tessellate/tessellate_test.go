package tessellate

import (
	"context"
	"errors"
	"math"
	"testing"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/cad/brep"
)

// rod is a cylinder along z, whose side has a seam.
func rod(radius, length float64) brep.Body {
	at := func(u, v float64) mesh.Vec { return mesh.Vec{radius * math.Cos(u), radius * math.Sin(u), v} }
	line := func(from, to mesh.Vec) brep.Curve { return func(t float64) mesh.Vec { return from.Lerp(to, t) } }
	seam := &brep.Edge{Curve: line(at(0, 0), at(0, length)), Ends: [2]*brep.Vertex{{At: at(0, 0)}, {At: at(0, length)}}}
	side := &brep.Face{Surface: at, Conical: true}
	body := brep.Body{Solid: true, Faces: []*brep.Face{side}}
	for end, z := range []float64{0, length} {
		u := 2 * math.Pi * float64(end)
		rim := &brep.Edge{Curve: func(t float64) mesh.Vec { return at(2*math.Pi*t, z) }, Ends: [2]*brep.Vertex{seam.Ends[end], seam.Ends[end]}}
		side.Sides = append(side.Sides,
			brep.Side{Edge: rim, Trace: line(mesh.Vec{0, z}, mesh.Vec{2 * math.Pi, z}), Reversed: end == 1},
			brep.Side{Edge: seam, Trace: line(mesh.Vec{u, 0}, mesh.Vec{u, length}), Reversed: end == 0})
		body.Faces = append(body.Faces, &brep.Face{
			Surface: func(u, v float64) mesh.Vec { return mesh.Vec{u, v, z} }, Flat: true, Reversed: end == 0,
			Sides: []brep.Side{{Edge: rim, Trace: func(t float64) mesh.Vec { return at(2*math.Pi*t, 0) }}},
		})
	}
	return body
}

func TestRodsOfAnyProportionAreClosedAndTrue(t *testing.T) {
	for _, length := range []float64{0.01, 3, 700} {
		s, err := Body(t.Context(), rod(1, length), func(float64) {})
		if err != nil {
			t.Fatal(err)
		}
		m, err := mesh.New(s.Points, s.Triangles)
		if err != nil {
			t.Fatalf("length %g: %v", length, err)
		}
		if share := m.Volume() / (math.Pi * length); share > 1 || share < 1-maxVolumeError || len(s.Triangles) > 25_000 {
			t.Errorf("length %g: %d triangles hold %g of the volume", length, len(s.Triangles), share)
		}
		for face, want := range []float64{2 * math.Pi * length, math.Pi, math.Pi} {
			if math.Abs(s.Areas[face]/want-1) > 1e-4 {
				t.Errorf("length %g: face %d has the area %g, want %g", length, face, s.Areas[face], want)
			}
		}
	}
}

func TestStopsWhenAsked(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := Body(ctx, rod(1, 3), func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAnOpenBoundaryIsAnError(t *testing.T) {
	body := rod(1, 3)
	body.Faces[0].Sides = body.Faces[0].Sides[:3]
	if _, err := Body(t.Context(), body, func(float64) {}); err == nil {
		t.Error("it was accepted")
	}
}
