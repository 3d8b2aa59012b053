package wrap

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

const coarse = 80

func wrapped(t *testing.T, parts ...*mesh.Mesh) (*mesh.Mesh, float64) {
	t.Helper()
	var all mesh.Mesh
	for _, m := range parts {
		n := mesh.Vertex(len(all.Points))
		all.Points = append(all.Points, m.Points...)
		for _, f := range m.Triangles {
			all.Triangles = append(all.Triangles, [3]mesh.Vertex{n + f[0], n + f[1], n + f[2]})
		}
	}
	r, err := onGrid(t.Context(), all.Points, all.Triangles, coarse)
	if err != nil {
		t.Fatal(err)
	}
	m, err := mesh.New(r.Points, r.Triangles)
	if err != nil {
		t.Fatal(err)
	}
	if n := len(newInput(m.Points, m.Triangles).tree.Crossings(t.Context())); n > 0 {
		t.Errorf("%d pairs of triangles cross", n)
	}
	return m, r.Moved
}

func TestUnionOfBoxesIsExact(t *testing.T) {
	for seed := range uint64(10) {
		r := rand.New(rand.NewPCG(seed, 0))
		random := func() mesh.Vec { return mesh.Vec{r.Float64(), r.Float64(), r.Float64()} }
		frame, shift := mesh.Identity(), random().Add(mesh.Vec{0.5, 0.5, 0.5})
		if seed%2 == 1 {
			x := random().Unit()
			y := x.Cross(random()).Unit()
			frame = mesh.Frame{x, y, x.Cross(y)}
		}
		box := shapes.Box(2, 2, 2)
		m, moved := wrapped(t, shapes.Map(box, frame.Apply), shapes.Map(box, func(p mesh.Vec) mesh.Vec { return frame.Apply(p.Add(shift)) }))
		g, want := feature.Find(m, feature.Options{All: true}), 16-(2-shift[0])*(2-shift[1])*(2-shift[2])
		if math.Abs(m.Volume()-want) > 1e-6 || moved > 1e-6 || g.Faces != 12 || len(g.Curves) != 30 {
			t.Errorf("seed %d: volume %g for %g, moved %g, %d faces, %d curves", seed, m.Volume(), want, moved, g.Faces, len(g.Curves))
		}
	}
}

func TestSheetIsThickened(t *testing.T) {
	x := mesh.Vec{3, 1, 2}.Unit()
	y := x.Cross(mesh.Vec{0, 0, 1}).Unit()
	m, moved := wrapped(t, &mesh.Mesh{Points: []mesh.Vec{{}, x, x.Add(y), y}, Triangles: [][3]mesh.Vertex{{0, 1, 2}, {0, 3, 2}}})
	lo, hi := mesh.Bounds(m.Points)
	gap := 2 * skin / coarse * hi.Dist(lo)
	if m.Genus() != 0 || math.Abs(m.Volume()/gap-1) > 0.2 || moved < 0.4*gap || moved > gap {
		t.Errorf("genus %d, thickness %g, moved %g; the gap is %g", m.Genus(), m.Volume(), moved, gap)
	}
}

func TestHandlesStayAndCavitiesGo(t *testing.T) {
	ring := shapes.Torus(40, 20, 0.3)
	m, moved := wrapped(t, ring, shapes.Torus(20, 10, 0.1))
	if m.Genus() != 1 || math.Abs(m.Volume()/ring.Volume()-1) > 0.02 || moved > 0.03 {
		t.Errorf("genus %d, volume %g for %g, moved %g", m.Genus(), m.Volume(), ring.Volume(), moved)
	}
}

func TestStopsWhenAsked(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	m := shapes.Ell()
	if _, err := Surface(ctx, m.Points, m.Triangles); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
