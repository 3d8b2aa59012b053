package audit

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

func TestAcceptsPolycubes(t *testing.T) {
	for corners, m := range map[int]*mesh.Mesh{8: shapes.Box(1, 1, 1), 12: shapes.Ell(), 24: shapes.Plate(2, 1)} {
		s := Squares(m)
		if err := Check(s); err != nil || s.CornerCount() != corners {
			t.Errorf("%d corners, want %d: %v", s.CornerCount(), corners, err)
		}
	}
}

func TestNamesEachFault(t *testing.T) {
	type seg = *primal.Segmentation
	for want, damage := range map[string]func(seg){
		"no mesh":           func(s seg) { s.Mesh = nil },
		"hole":              func(s seg) { s.Mesh = &mesh.Mesh{Points: s.Mesh.Points, Triangles: s.Mesh.Triangles[1:]} },
		"no area":           func(s seg) { s.Mesh.Points[0] = s.Mesh.Points[1] },
		"inward":            func(s seg) { s.Mesh = shapes.Map(s.Mesh, func(p mesh.Vec) mesh.Vec { return p.Scale(-1) }) },
		"no rotation":       func(s seg) { s.Frame[0][0] = -1 },
		"has a patch":       func(s seg) { s.PatchOf = s.PatchOf[1:] },
		"no rectangle":      func(s seg) { s.Patches[0].Label ^= 1 },
		"is not side":       func(s seg) { slices.Reverse(s.Patches[0].Corners[:]) },
		"paths, not":        func(s seg) { s.Paths = append(s.Paths, s.Paths[0]) },
		"fewer than three":  func(s seg) { s.Corners = append(s.Corners, s.Corners[0]) },
		"changes its":       func(s seg) { s.Corners[0].Zone[0]++ },
		"shares its vertex": func(s seg) { s.Corners[0].Vertex = 1 },
		"join its corners":  func(s seg) { slices.Reverse(s.Paths[0].Vertices) },
		"touches itself":    func(s seg) { s.Paths[0].Vertices = slices.Repeat(s.Paths[0].Vertices, 2) },
		"between its":       func(s seg) { s.PatchOf[0] = 3 },
		"rise in a cycle":   func(s seg) { renumber(s, 2, 0) },
		"zone 2 has no":     func(s seg) { renumber(s, 2, 3) },
		"patch is no disk":  addHandle,
		"lie on no path":    addIsland,
	} {
		s := Squares(shapes.Ell())
		damage(s)
		if err := Check(s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func renumber(s *primal.Segmentation, from, to int32) {
	for c := range s.Corners {
		if s.Corners[c].Zone[0] == from {
			s.Corners[c].Zone[0] = to
		}
	}
}

// inset replaces triangle f by a smaller one, which takes its index, and a band of six around it.
func inset(s *primal.Segmentation, f mesh.Face) [3]mesh.Vertex {
	m, outer := s.Mesh, s.Mesh.Triangles[f]
	var inner [3]mesh.Vertex
	for k, v := range outer {
		inner[k] = mesh.Vertex(len(m.Points))
		m.Points = append(m.Points, m.Points[v].Lerp(m.Centroid(f), 0.5))
	}
	band(s, outer, inner, s.PatchOf[f])
	m.Triangles[f] = inner
	return inner
}

func band(s *primal.Segmentation, a, b [3]mesh.Vertex, patch int32) {
	for k := range a {
		n := (k + 1) % 3
		s.Mesh.Triangles = append(s.Mesh.Triangles, [3]mesh.Vertex{a[k], a[n], b[n]}, [3]mesh.Vertex{a[k], b[n], b[k]})
		s.PatchOf = append(s.PatchOf, patch, patch)
	}
}

func addIsland(s *primal.Segmentation) {
	inset(s, 0)
	s.PatchOf[0] = 3
}

func addHandle(s *primal.Segmentation) {
	a, b := inset(s, 0), inset(s, 1)
	slices.Reverse(b[:])
	for k, v := range b {
		s.Mesh.Points[v] = s.Mesh.Points[v].Add(mesh.Vec{0.01 * float64(k+1), 0, 0})
	}
	band(s, a, b, 0)
	s.Mesh.Triangles, s.PatchOf = s.Mesh.Triangles[2:], s.PatchOf[2:]
}

// Every index is determined by the others, so changing any one must be noticed, without a panic.
func TestRejectsAnyChangedIndex(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		s := Squares(shapes.Plate(1, 1))
		c, p, q := &s.Corners[random.IntN(len(s.Corners))], &s.Paths[random.IntN(len(s.Paths))], &s.Patches[random.IntN(len(s.Patches))]
		k := random.IntN(4)
		fields := []*int32{
			&s.PatchOf[random.IntN(len(s.PatchOf))], (*int32)(&c.Vertex), &c.Zone[k%3],
			&p.From, &p.To, &p.Left, &p.Right, (*int32)(&p.Vertices[k%2]), &q.Corners[k], &q.Paths[k],
		}
		field := random.IntN(len(fields))
		*fields[field] += (1 + random.Int32N(40)) * (1 - 2*random.Int32N(2))
		if Check(s) == nil {
			t.Fatalf("a change to field %d went unnoticed", field)
		}
	}
}

func TestSameSurface(t *testing.T) {
	fine := shapes.Map(shapes.Box(2, 2, 2), func(p mesh.Vec) mesh.Vec { return p.Scale(0.5) })
	if err := SameSurface(shapes.Box(1, 1, 1), fine); err != nil {
		t.Error(err)
	}
	if SameSurface(shapes.Box(1, 1, 2), fine) == nil {
		t.Error("a box of twice the size was accepted")
	}
}
