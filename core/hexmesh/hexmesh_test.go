package hexmesh

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/internal/testkit/specimen"
	"loopcube/core/mesh"
	"loopcube/core/part"
	"loopcube/core/primal"
)

func build(t *testing.T, s *primal.Segmentation, cells int) *Mesh {
	t.Helper()
	m, err := Build(t.Context(), s, Options{Cells: cells})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// boundary checks that cells meet face to face, and that Quads are the faces left over.
func boundary(t *testing.T, m *Mesh) *mesh.Mesh {
	t.Helper()
	open := map[[4]int32]int{}
	add := func(q [4]int32, sign int) {
		k := slices.Index(q[:], slices.Min(q[:]))
		if q[(k+1)%4] < q[(k+3)%4] {
			open[[4]int32{q[k], q[(k+1)%4], q[(k+2)%4], q[(k+3)%4]}] += sign
		} else {
			open[[4]int32{q[k], q[(k+3)%4], q[(k+2)%4], q[(k+1)%4]}] -= sign
		}
	}
	for _, c := range m.Cells {
		for _, f := range CellFaces() {
			add([4]int32{c[f[0]], c[f[1]], c[f[2]], c[f[3]]}, 1)
		}
	}
	for _, q := range m.Quads {
		add(q, -1)
	}
	for q, count := range open {
		if count != 0 {
			t.Fatalf("face %v has no partner", q)
		}
	}
	var points []mesh.Vec
	var triangles [][3]mesh.Vertex
	number := map[int32]mesh.Vertex{}
	for _, q := range m.Quads {
		var c [4]mesh.Vertex
		for k, v := range q {
			if _, known := number[v]; !known {
				number[v], points = mesh.Vertex(len(points)), append(points, m.Points[v])
			}
			c[k] = number[v]
		}
		triangles = append(triangles, [3]mesh.Vertex{c[0], c[1], c[2]}, [3]mesh.Vertex{c[0], c[2], c[3]})
	}
	skin, err := mesh.New(points, triangles)
	if err != nil {
		t.Fatal(err)
	}
	return skin
}

func TestSpecimens(t *testing.T) {
	for name, s := range specimen.All() {
		t.Run(name, func(t *testing.T) {
			m := build(t, s, 1500)
			skin := boundary(t, m)
			if skin.Genus() != s.Mesh.Genus() || math.Abs(skin.Volume()/s.Mesh.Volume()-1) > 0.03 {
				t.Errorf("genus %d and volume %g, want %d and %g", skin.Genus(), skin.Volume(), s.Mesh.Genus(), s.Mesh.Volume())
			}
			if q := m.Quality; q.MinJacobian < 0.4 || q.MeanJacobian < 0.9 || q.Hausdorff > 1.5 || q.Twisted > 0 {
				t.Errorf("quality %+v", q)
			}
			if n := len(m.Cells); n < 1000 || n > 2200 {
				t.Errorf("%d cells, want about 1500", n)
			}
		})
	}
}

func TestTheCoarsestMeshesAreValid(t *testing.T) {
	for name, s := range specimen.All() {
		t.Run(name, func(t *testing.T) { boundary(t, build(t, s, 1)) })
	}
}

func TestABoxGetsPerfectCellsAndItsPatchTags(t *testing.T) {
	s := specimen.Warp(shapes.Box(1, 1, 1), func(p mesh.Vec) mesh.Vec { return mesh.Vec{1e5 + 3.3*p[0], 1.7 * p[1], p[2]} })
	m := build(t, s, 1000)
	if q := m.Quality; q.MinJacobian < 1-1e-9 || q.Hausdorff > 1e-6 || q.Irregular != 8/float64(len(m.Points)) {
		t.Errorf("quality %+v", q)
	}
	skin := boundary(t, m)
	for i, patch := range m.PatchOf {
		if got, want := s.Patches[patch].Label, mesh.NearestLabel(skin.Normal(mesh.Face(2*i))); got != want {
			t.Fatalf("quad %d faces %v, its patch %v", i, want, got)
		}
	}
}

func TestACylinderKeepsItsRims(t *testing.T) {
	skin := boundary(t, build(t, specimen.Cylinder(), 2000))
	for f := range mesh.Face(len(skin.Triangles)) {
		if up := math.Abs(skin.Normal(f)[mesh.Z]); up > 0.05 && up < 1-1e-9 {
			t.Fatalf("the boundary is bevelled at %v", skin.Centroid(f))
		}
	}
}

func TestARidgeInsideAChartIsKept(t *testing.T) {
	roof := specimen.Warp(shapes.Box(2, 1, 1), func(p mesh.Vec) mesh.Vec {
		if p[0] == 1 {
			return mesh.Vec{0.83, 2 * p[1], 1.5 * p[2]}
		}
		return mesh.Vec{p[0], 2 * p[1], p[2]}
	})
	if q := build(t, roof, 1500).Quality; q.Hausdorff > 0.01 {
		t.Errorf("quality %+v", q)
	}
}

func TestThinAndPointedShapes(t *testing.T) {
	for name, warp := range map[string]func(mesh.Vec) mesh.Vec{
		"foil":    func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0] + 0.2*p[1], p[1], 1e-3 * p[2]} },
		"wedge":   func(p mesh.Vec) mesh.Vec { return mesh.Vec{3 * p[0], p[1], p[2] * (1.01 - p[0])} },
		"pyramid": func(p mesh.Vec) mesh.Vec { return p.Lerp(mesh.Vec{0.5, 0.5, p[2]}, 0.99*p[2]) },
		"speck":   func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0] + 0.2*p[1], p[1], p[2]}.Scale(1e-20) },
	} {
		if q := build(t, specimen.Warp(shapes.Box(1, 1, 1), warp), 800).Quality; q.MinJacobian < 0.25 || q.Twisted > 0 || q.Hausdorff > 0.5 {
			t.Errorf("%s: quality %+v", name, q)
		}
	}
}

func TestBuildRepeatsWithRisingProgress(t *testing.T) {
	var shares []float64
	m, err := Build(t.Context(), specimen.Twist(), Options{Cells: 400, Progress: func(_ string, done float64) { shares = append(shares, done) }})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.IsSorted(shares) || shares[len(shares)-1] != 1 {
		t.Errorf("progress %v", shares)
	}
	if !cmp.Equal(m, build(t, specimen.Twist(), 400)) {
		t.Error("two runs differ")
	}
}

func TestCancel(t *testing.T) {
	for _, after := range []float64{0, 0.3} {
		ctx, cancel := context.WithCancel(t.Context())
		m, err := Build(ctx, specimen.Ball(), Options{Cells: 500, Progress: func(_ string, done float64) {
			if done > after {
				cancel()
			}
		}})
		cancel()
		if m != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("after %g: error %v, want no mesh and the context's error", after, err)
		}
	}
}

func TestMeasureFindsAnInvertedCellAndAGap(t *testing.T) {
	s := specimen.All()["box"]
	m := build(t, s, 1)
	m.Points[m.Cells[0][6]] = mesh.Vec{0.2, 0.2, 0.2}
	var failure *InvertedError
	m, err := m.Finish(t.Context(), Finishing{Shells: []*part.Part{part.New(s.Mesh, nil)}})
	if !errors.As(err, &failure) {
		t.Fatal("no failure")
	}
	if q := m.Quality; q.Faithful || q.Inverted != 1 || q.MinJacobian >= 0 || q.Hausdorff < 30 {
		t.Errorf("quality %+v, inverted at %v", q, failure.Places)
	}
}

func BenchmarkBuild(b *testing.B) {
	s := specimen.Twist()
	for b.Loop() {
		if _, err := Build(b.Context(), s, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
