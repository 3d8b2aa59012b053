package cubemap

import (
	"math"
	"testing"

	"loopcube/core/internal/chain"
	"loopcube/core/internal/feature"
	"loopcube/core/internal/layout"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/internal/testkit/specimen"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

func rough(t *testing.T, s *primal.Segmentation) Surface {
	t.Helper()
	r, err := NewSurface(s, chain.Lines(feature.Find(s.Mesh, feature.Options{}))).Rough(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestARoughCopyKeepsShapePathsAndLines(t *testing.T) {
	for name, s := range specimen.All() {
		r := rough(t, s)
		if err := r.Validate(); err != nil || math.Abs(r.Mesh.Volume()/s.Mesh.Volume()-1) > 0.02 {
			t.Errorf("%s: error %v, volume %g of %g", name, err, r.Mesh.Volume(), s.Mesh.Volume())
		}
		sharp := feature.SharpEdges(r.Mesh)
		for _, line := range r.Lines {
			for k, v := range line[1:] {
				if h := r.Mesh.Between(line[k], v); h < 0 || !sharp[h] {
					t.Fatalf("%s: a line leaves its sharp edges at %v", name, r.Mesh.Points[v])
				}
			}
		}
	}
}

func TestMapsFlipNoTriangle(t *testing.T) {
	for name, s := range specimen.All() {
		r := rough(t, s)
		m := Options{Rough: true, Solid: true}.Start(t.Context(), r.Segmentation, layout.Charts(r.Segmentation))
		image, sound := m.Carry(t.Context(), m.Planes(), m.unit)
		for f, c := range r.Mesh.Triangles {
			if image[c[1]].Sub(image[c[0]]).Cross(image[c[2]].Sub(image[c[0]])).Dot(r.Label(mesh.Face(f)).Vec()) <= 0 || !sound {
				t.Fatalf("%s: triangle %d is flipped", name, f)
			}
		}
	}
}

func TestBracesKeepTheSidesOfAThinWallOpposite(t *testing.T) {
	// A wall whose rim stays put, while a ridge lengthens its upper side near one end.
	const thickness = 0.1
	r := rough(t, specimen.Warp(shapes.Box(10, 10, 1), func(p mesh.Vec) mesh.Vec {
		if p[2] *= thickness; p[0] == 2 && p[2] > 0 && p[1] > 0 && p[1] < 10 {
			p[2] += 1.5
		}
		return p
	}))
	shear := func(solid bool) (worst float64) {
		m := Options{Solid: solid}.Start(t.Context(), r.Segmentation, layout.Charts(r.Segmentation))
		braces := m.findBraces(t.Context(), r.Segmentation)
		for _, b := range braces {
			span := b.span(m.x)
			worst += math.Hypot(span[0], span[1]) * m.unit / thickness / float64(len(braces))
		}
		return worst
	}
	if free, braced := shear(false), shear(true); !(braced < 0.5 && braced < free/3) {
		t.Errorf("the sides are %.2f thicknesses apart, and %.2f without braces", braced, free)
	}
}
