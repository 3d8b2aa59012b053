package hexmesh

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/internal/testkit/specimen"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

func TestCellsAreAddedUntilAHornFits(t *testing.T) {
	s := specimen.Warp(shapes.Box(24, 24, 24), func(p mesh.Vec) mesh.Vec {
		p = p.Sub(mesh.Vec{12, 12, 12}).Unit()
		return p.Scale(1 + 0.35*math.Exp(-40*p.Sub(mesh.Vec{0, 0, 1}).Dot(p.Sub(mesh.Vec{0, 0, 1}))))
	})
	const cells = 1000
	if q := build(t, s, cells).Quality; q.Faithful {
		t.Fatalf("%d cells fit already: %+v", cells, q)
	}
	m, err := Build(t.Context(), s, Options{Share: float64(cells) / DefaultCells})
	if err != nil {
		t.Fatal(err)
	}
	if boundary(t, m); !m.Quality.Faithful || m.Flaws != nil || len(m.Cells) > 8*cells {
		t.Errorf("%d cells: %+v", len(m.Cells), m.Quality)
	}
}

func TestTooFewCellsAreAFlawWithAPlace(t *testing.T) {
	m := build(t, specimen.Ball(), 60)
	i := slices.IndexFunc(m.Flaws, func(f Flaw) bool { return strings.Contains(f.What, "from the model") })
	if m.Quality.Faithful || i < 0 || math.Abs(m.Flaws[i].Places[0].Len()-1) > 0.1 {
		t.Errorf("quality %+v, flaws %+v", m.Quality, m.Flaws)
	}
}

func TestALargeCountIsSubdividedAlikeByAnyWorkers(t *testing.T) {
	const cells = 200_000
	one, err := Build(t.Context(), specimen.Cylinder(), Options{Cells: cells, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	if q, n := one.Quality, float64(len(one.Cells)); !q.Faithful || q.MinJacobian < 0.5 || math.Abs(n/cells-1) > 0.15 {
		t.Errorf("%g cells: %+v", n, q)
	}
	three, err := Build(t.Context(), specimen.Cylinder(), Options{Cells: cells, Workers: 3})
	if err != nil || !slices.Equal(one.Points, three.Points) || !cmp.Equal(one.Quality, three.Quality) {
		t.Errorf("three workers give another mesh, or the error %v", err)
	}
}

func TestASizedHoleLeavesTheRestCoarse(t *testing.T) {
	// A plate of 100 × 100 × 2, with a round hole of radius 3.
	frame := shapes.Voxels(12, 12, 1, func(x, y, _ int) bool { return min(x, y) < 2 || max(x, y) > 9 })
	s := specimen.Warp(frame, func(p mesh.Vec) mesh.Vec {
		flat := mesh.Vec{p[0] - 6, p[1] - 6, 0}
		ring := max(math.Abs(flat[0]), math.Abs(flat[1]))
		return flat.Unit().Scale(3).Lerp(flat.Scale(50/ring), (ring-4)/2).Add(mesh.Vec{0, 0, 2 * p[2]})
	})
	names := make([]string, len(s.Mesh.Triangles))
	for f := range names {
		if c := s.Mesh.Centroid(mesh.Face(f)); math.Hypot(c[0], c[1]) < 3.01 {
			names[f] = "hole"
		}
	}
	const size, fine = 10, 0.6
	m, err := Build(t.Context(), s, Options{Size: size, FaceSizes: map[string]float64{"hole": fine}, Part: part.New(s.Mesh, names)})
	if err != nil {
		t.Fatal(err)
	}
	var inHole []float64
	for i, q := range m.Quads {
		for k, v := range q {
			a, b := m.Points[v], m.Points[q[(k+1)%4]]
			if m.Faces[m.FaceOf[i]] == "hole" {
				inHole = append(inHole, a.Dist(b))
			}
			if onRim := max(math.Abs(a[0]), math.Abs(a[1])) > 49.9; onRim && math.Abs(a[2]-b[2]) < 0.1 && a.Dist(b) < size/4 {
				t.Fatalf("an edge of %g at the rim", a.Dist(b))
			}
		}
	}
	if mean := stat.Mean(inHole, nil); math.Abs(mean/fine-1) > 0.2 || slices.Max(inHole) > 1.25*fine {
		t.Errorf("edges of %g in the hole, and up to %g", mean, slices.Max(inHole))
	}
	if q := m.Quality; !q.Faithful || q.MinJacobian < 0.5 {
		t.Errorf("quality %+v", q)
	}
}

func TestAModelThatPassesThroughItselfIsAFlawAndNoFailure(t *testing.T) {
	s := specimen.Clamp()
	s.Mesh = shapes.Map(s.Mesh, func(p mesh.Vec) mesh.Vec {
		if p[0] >= 2 && p[1] == 2.01 {
			return p.Add(mesh.Vec{0.1, -0.2, 0.1})
		}
		return p
	})
	m := build(t, s, 1500)
	if m.Quality.Faithful || !slices.ContainsFunc(m.Flaws, func(f Flaw) bool { return strings.Contains(f.What, "passes through itself") }) {
		t.Errorf("flaws %+v", m.Flaws)
	}
}

func TestAroundIsTheFewestEdgesOfARim(t *testing.T) {
	for _, around := range []int{13, 30, 41} {
		m, err := Build(t.Context(), specimen.Pipe(), Options{Size: 3, Around: around})
		if err != nil {
			t.Fatal(err)
		}
		edges := 0
		for _, p := range m.Points {
			if math.Abs(p[2]) < 1e-6 && p.Len() < 3.001 {
				edges++
			}
		}
		if edges < around || edges > 3*around/2+4 {
			t.Errorf("%d edges, want %d", edges, around)
		}
	}
}
