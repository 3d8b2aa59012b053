package surfacemap_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/internal/testkit/specimen"
	"loopcube/core/mesh"
	"loopcube/core/primal"
	"loopcube/core/surfacemap"
)

func build(t *testing.T, s *primal.Segmentation, o surfacemap.Options) *surfacemap.Map {
	t.Helper()
	m, err := surfacemap.Build(t.Context(), s, o)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Positive triangles in their label's plane, that add up to the polycube's area, cover it exactly once.
func checkBijection(t *testing.T, m *surfacemap.Map, squares int) {
	t.Helper()
	image := m.Mesh.WithPoints(m.Points)
	for f := range mesh.Face(len(m.Labels)) {
		if n := image.Normal(f); n.Dist(m.Labels[f].Vec()) > 1e-9 {
			t.Fatalf("triangle %d has the normal %v on the polycube, and the label %v", f, n, m.Labels[f])
		}
	}
	if math.Abs(image.Area()-float64(squares)) > 1e-6 {
		t.Errorf("the image has an area of %g, the polycube of %d", image.Area(), squares)
	}
}

func TestMapsAreBijectionsWithClosedQuadMeshes(t *testing.T) {
	for name, s := range specimen.All() {
		for _, keep := range []bool{false, true} {
			t.Run(fmt.Sprint(name, keep), func(t *testing.T) {
				m := build(t, s, surfacemap.Options{Quads: 2000, KeepPatches: keep})
				q := m.Quads()
				checkBijection(t, m, len(q.Quads))
				if d := m.Distortion(); d.Flipped > 0 || d.Angle > 1.2 || d.Area > 1.2 || m.Overlaps {
					t.Errorf("distortion %+v, overlaps: %v", d, m.Overlaps)
				}
				var halves [][3]mesh.Vertex
				for _, c := range q.Quads {
					a, b := mesh.Vertex(c[0]), mesh.Vertex(c[2])
					halves = append(halves, [3]mesh.Vertex{a, mesh.Vertex(c[1]), b}, [3]mesh.Vertex{a, b, mesh.Vertex(c[3])})
				}
				closed, err := mesh.New(q.Points, halves)
				if err != nil {
					t.Fatal(err)
				}
				if closed.Genus() != s.Mesh.Genus() || math.Abs(closed.Volume()/s.Mesh.Volume()-1) > 0.03 {
					t.Errorf("genus %d and volume %g, want %d and %g", closed.Genus(), closed.Volume(), s.Mesh.Genus(), s.Mesh.Volume())
				}
				if n := len(q.Quads); n < 1600 || n > 2500 {
					t.Errorf("%d quads, want about 2000", n)
				}
			})
		}
	}
}

func TestKeptPatchesStayInTheirRectangles(t *testing.T) {
	s := specimen.Twist()
	m := build(t, s, surfacemap.Options{KeepPatches: true})
	for f, patch := range m.PatchOf {
		c := s.Patches[patch].Corners
		lo, hi := mesh.Bounds([]mesh.Vec{m.Points[s.Corners[c[0]].Vertex], m.Points[s.Corners[c[2]].Vertex]})
		for _, v := range m.Mesh.Triangles[f] {
			if low, high := mesh.Bounds([]mesh.Vec{lo, hi, m.Points[v]}); low != lo || high != hi {
				t.Fatalf("%v is outside patch %d, from %v to %v", m.Points[v], patch, lo, hi)
			}
		}
	}
}

func TestDistortionOfAKnownStretch(t *testing.T) {
	// A 2 × 1 × 1 box on a single cube: four sides of area 2 are squeezed by 2, and two of area 1 are not.
	s := specimen.Warp(shapes.Box(1, 1, 1), func(p mesh.Vec) mesh.Vec { return mesh.Vec{2 * p[0], p[1], p[2]} })
	d := build(t, s, surfacemap.Options{Quads: 1}).Distortion()
	angle, area := 0.8*1.25+0.2, 0.8*(5.0/6+6.0/5)/2+0.2*(5.0/3+3.0/5)/2
	if math.Abs(d.Angle-angle) > 1e-6 || math.Abs(d.Area-area) > 1e-6 {
		t.Errorf("distortion %+v, want %g and %g", d, angle, area)
	}
}

func TestAtlasIslandsDoNotOverlap(t *testing.T) {
	var file strings.Builder
	if err := build(t, specimen.Pipe(), surfacemap.Options{}).WriteAtlas(&file); err != nil {
		t.Fatal(err)
	}
	var boxes [][2]mesh.Vec
	for _, island := range strings.Split(file.String(), "\ng ")[1:] {
		var uv []mesh.Vec
		for line := range strings.Lines(island) {
			var p mesh.Vec
			if _, err := fmt.Sscanf(line, "vt %g %g", &p[0], &p[1]); err == nil {
				uv = append(uv, p)
			}
		}
		lo, hi := mesh.Bounds(uv)
		if min(lo[0], lo[1]) <= 0 || max(hi[0], hi[1]) >= 1 {
			t.Errorf("an island reaches from %v to %v", lo, hi)
		}
		for _, b := range boxes {
			if lo[0] <= b[1][0] && b[0][0] <= hi[0] && lo[1] <= b[1][1] && b[0][1] <= hi[1] {
				t.Errorf("the island from %v to %v meets %v", lo, hi, b)
			}
		}
		boxes = append(boxes, [2]mesh.Vec{lo, hi})
	}
	if len(boxes) != 10 {
		t.Errorf("%d islands, want one for each of 10 charts", len(boxes))
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	m, err := surfacemap.Build(ctx, specimen.Ball(), surfacemap.Options{Progress: func(float64) { cancel() }})
	if m != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("error %v, want no map and the context's error", err)
	}
}

func BenchmarkBuild(b *testing.B) {
	s := specimen.Twist()
	for b.Loop() {
		if _, err := surfacemap.Build(b.Context(), s, surfacemap.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
