package loops

import (
	"math/rand/v2"
	"slices"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

func build(tb testing.TB, m *mesh.Mesh, loops ...*Loop) *Structure {
	tb.Helper()
	s, err := Build(m, loops)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

// section returns the loops of an axis along the zero set of a field, positive side up.
func section(m *mesh.Mesh, axis mesh.Axis, field func(mesh.Vec) float64) []*Loop {
	rises := func(h mesh.HalfEdge) bool { return field(m.Points[m.From(h)]) < 0 && field(m.Points[m.To(h)]) >= 0 }
	seen := map[mesh.HalfEdge]bool{}
	var found []*Loop
	for h := range mesh.HalfEdge(3 * len(m.Triangles)) {
		if seen[h] || !rises(h) {
			continue
		}
		l := &Loop{Axis: axis}
		for e := h; !seen[e]; {
			seen[e] = true
			a, b := field(m.Points[m.From(e)]), field(m.Points[m.To(e)])
			l.Steps = append(l.Steps, Step{e, int32(Span * a / (a - b))})
			if next := m.Twin(e.Next()); rises(next) {
				e = next
			} else {
				e = m.Twin(e.Prev())
			}
		}
		found = append(found, l)
	}
	return found
}

func planes(m *mesh.Mesh, levels [3][]float64) []*Loop {
	var found []*Loop
	for a, list := range levels {
		for _, level := range list {
			found = append(found, section(m, mesh.Axis(a), func(p mesh.Vec) float64 { return p[a] - level })...)
		}
	}
	return found
}

func conditions(s *Structure) []int {
	var broken []int
	for _, f := range s.Faults() {
		broken = append(broken, f.Condition)
	}
	return slices.Compact(broken)
}

func TestCubeLabelsFollowTheSurface(t *testing.T) {
	m := shapes.Box(1, 1, 1)
	s := build(t, m, planes(m, [3][]float64{{0.31}, {0.42}, {0.53}})...)
	if !s.Valid() || len(s.Crossings) != 6 || len(s.Regions) != 8 || s.Zones != [3]int{2, 2, 2} {
		t.Fatalf("faults %v, %d crossings, %d regions, zones %v", s.Faults(), len(s.Crossings), len(s.Regions), s.Zones)
	}
	for _, x := range s.Crossings {
		if want := mesh.NearestLabel(m.Normal(x.Face)); x.Label != want {
			t.Errorf("a crossing on a %v face is labelled %v", want, x.Label)
		}
	}
}

func TestEachConditionIsReported(t *testing.T) {
	sphere, torus := shapes.Sphere(6), shapes.Torus(24, 12, 0.4)
	cube := planes(sphere, [3][]float64{{0.01}, {0.02}, {0.03}})
	ring := planes(torus, [3][]float64{{-0.71, 0.01, 0.72}, {-0.73, 0.02, 0.71}, {0.03}})
	// Spots (a, 0) and (0, b) lie on a line through (p, p) when 1/a + 1/b = 1/p.
	tetra := shapes.Tetrahedron()
	concurrent := Venn(tetra, 0)
	for i, l := range concurrent {
		for k, step := range l.Steps {
			if step.Edge == 0 {
				l.Steps[k].At = []int32{3, 4, 6}[i] << 26
			} else if tetra.Twin(step.Edge).Face() == 0 {
				l.Steps[k].At = []int32{6, 4, 3}[i] << 26
			}
		}
	}
	flipped := section(sphere, mesh.X, func(p mesh.Vec) float64 { return 0.5 - p[0] })
	// On a torus, rings around the tube that all point the same way round follow each other for ever.
	var circle []*Loop
	for _, l := range planes(torus, [3][]float64{nil, {0.02}}) {
		if l.Steps[0].Point(torus)[0] > 0 {
			circle = append(circle, l)
		}
	}
	for _, c := range []struct {
		name  string
		m     *mesh.Mesh
		loops []*Loop
		want  int // 0: valid
		only  bool
	}{
		{"cube", sphere, cube, 0, true},
		{"ring", torus, ring, 0, true},
		{"three through a point", tetra, concurrent, 1, false},
		{"a loop twice", sphere, append(cube[:3:3], cube[0]), 1, false},
		{"two loops", sphere, cube[:2], 2, true},
		{"facing loops", sphere, append(cube[:3:3], flipped...), 3, true},
		{"no loops", sphere, nil, 4, false},
		{"a cube's loops on a torus", torus, Venn(torus, 5), 4, true},
		{"a circle of levels", torus, circle, 5, false},
	} {
		got := conditions(build(t, c.m, c.loops...))
		if c.want == 0 && len(got) > 0 || c.want > 0 && (!slices.Contains(got, c.want) || c.only && len(got) > 1) {
			t.Errorf("%s: broken conditions %v, want %d", c.name, got, c.want)
		}
	}
}

func TestFaultNamesTheRegionWithTheHandle(t *testing.T) {
	m := shapes.Torus(24, 12, 0.4)
	s := build(t, m, Venn(m, 0)...)
	if faults := s.Faults(); len(faults) != 1 || faults[0].Region != s.RegionOf(150) {
		t.Errorf("faults %v, want one in region %d", faults, s.RegionOf(150))
	}
}

func TestBuildRefusesABrokenWalk(t *testing.T) {
	m := shapes.Sphere(3)
	l := Venn(m, 0)[0]
	l.Steps[1].Edge = 70
	if _, err := Build(m, []*Loop{l}); err == nil {
		t.Error("no error")
	}
}

// Removable is compared with a rebuild, and every routed loop must keep the structure valid.
func TestRandomEditsKeepTheConditions(t *testing.T) {
	torus := shapes.Torus(12, 6, 0.4)
	starts := []*Structure{build(t, torus, planes(torus, [3][]float64{{-0.71, 0.01, 0.72}, {-0.73, 0.02, 0.71}, {0.03}})...)}
	for _, m := range []*mesh.Mesh{shapes.Tetrahedron(), shapes.Box(1, 1, 1), shapes.Ell(), shapes.Sphere(4)} {
		starts = append(starts, build(t, m, Venn(m, 0)...))
	}
	for n, s := range starts {
		m, random := s.Mesh, rand.New(rand.NewPCG(1, uint64(n)))
		router, added, removed := NewRouter(NewWeights(m, 4)), 0, 0
		for range 700 {
			if i := random.IntN(len(s.Loops)); random.IntN(24) < len(s.Loops) {
				without := build(t, m, slices.Delete(slices.Clone(s.Loops), i, i+1)...)
				if s.Removable(i) != without.Valid() {
					t.Fatalf("mesh %d: Removable is %v, faults without the loop: %v", n, s.Removable(i), without.Faults())
				}
				if without.Valid() {
					s, removed = without, removed+1
				}
				continue
			}
			h := mesh.HalfEdge(random.IntN(3 * len(m.Triangles)))
			q := Request{Axis: mesh.Axis(random.IntN(3)), Through: []mesh.HalfEdge{h}}
			if courses := s.Courses(q.Axis, s.RegionOf(m.From(h))); len(courses) > 0 && random.IntN(2) == 0 {
				q.Course = courses[random.IntN(len(courses))]
			}
			if l, err := router.Route(s, q); err == nil {
				if s, added = build(t, m, append(slices.Clone(s.Loops), l)...), added+1; !s.Valid() {
					t.Fatalf("mesh %d: %v", n, s.Faults())
				}
				straight, err := s.Straighten(nil)
				if err != nil {
					t.Fatal(err)
				}
				if relaxed := build(t, m, straight...); !relaxed.Valid() || len(relaxed.Crossings) != len(s.Crossings) {
					t.Fatalf("mesh %d: relaxing changed the structure: %v", n, relaxed.Faults())
				}
			}
		}
		if added < 50 || removed < 50 {
			t.Errorf("mesh %d: only %d additions and %d removals", n, added, removed)
		}
	}
}

func TestRoutePassesEveryRequestedEdge(t *testing.T) {
	m := shapes.Sphere(8)
	want := planes(m, [3][]float64{2: {0.41}})[0].Steps
	through := []mesh.HalfEdge{want[40].Edge, m.Twin(want[20].Edge), want[0].Edge}
	l, err := NewRouter(NewWeights(m, 4)).Route(build(t, m), Request{Axis: mesh.Z, Through: through, Free: true})
	if err != nil {
		t.Fatal(err)
	}
	for _, h := range through {
		if !slices.ContainsFunc(l.Steps, func(s Step) bool { return s.Edge == h || s.Edge == m.Twin(h) }) {
			t.Errorf("the loop misses edge %d", h)
		}
	}
}

func gridOnSphere() (*mesh.Mesh, []*Loop) {
	m := shapes.Sphere(18)
	return m, planes(m, [3][]float64{{-0.31, -0.12, 0.11, 0.32}, {-0.33, -0.13, 0.14, 0.34}, {-0.35, -0.15, 0.1, 0.36}})
}

func BenchmarkValidity(b *testing.B) {
	m, loops := gridOnSphere()
	s := build(b, m, loops...)
	for b.Loop() {
		if err := s.Rebuild(loops); err != nil || !s.Valid() {
			b.Fatal(err, s.Faults())
		}
	}
}

func BenchmarkRoute(b *testing.B) {
	m, loops := gridOnSphere()
	s, router := build(b, m, loops...), NewRouter(NewWeights(m, 4))
	q := Request{Axis: mesh.Z, Through: []mesh.HalfEdge{planes(m, [3][]float64{2: {0.21}})[0].Steps[0].Edge}}
	for b.Loop() {
		if _, err := router.Route(s, q); err != nil {
			b.Fatal(err)
		}
	}
}
