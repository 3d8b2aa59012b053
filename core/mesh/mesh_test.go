package mesh_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

func TestMeasures(t *testing.T) {
	plate := shapes.Plate(2, 1)
	if g, a, v := plate.Genus(), plate.Area(), plate.Volume(); g != 2 || a != 50 || math.Abs(v-13) > 1e-12 {
		t.Errorf("genus %d, area %v, volume %v; want 2, 50, 13", g, a, v)
	}
	if got := shapes.Tetrahedron().Ceiling(mesh.Identity()); math.Abs(got-1/math.Sqrt(3)) > 1e-12 {
		t.Errorf("a tetrahedron's ceiling is %v", got)
	}
}

func TestNewNamesTheDefect(t *testing.T) {
	m := shapes.Tetrahedron()
	// with adds a second tetrahedron on the given vertices.
	with := func(v ...mesh.Vertex) [][3]mesh.Vertex {
		all := slices.Clone(m.Triangles)
		for _, t := range m.Triangles {
			all = append(all, [3]mesh.Vertex{v[t[0]], v[t[1]], v[t[2]]})
		}
		return all
	}
	twice, box := slices.Concat(m.Points, m.Points), shapes.Box(1, 1, 1)
	for want, c := range map[string]mesh.Mesh{
		"at least 4":        {Points: m.Points, Triangles: m.Triangles[1:]},
		"hole":              {Points: box.Points, Triangles: box.Triangles[1:]},
		"opposite winding":  {Points: m.Points, Triangles: append(m.Triangles[1:4:4], [3]mesh.Vertex{0, 2, 1})},
		"non-manifold edge": {Points: twice[:6], Triangles: with(0, 1, 4, 5)},
		"pinched":           {Points: twice[:7], Triangles: with(0, 4, 5, 6)},
		"separate bodies":   {Points: twice, Triangles: with(4, 5, 6, 7)},
		"no triangle uses":  {Points: twice[:5], Triangles: m.Triangles},
		"names vertex":      {Points: m.Points[:3], Triangles: m.Triangles},
		"finite":            {Points: append(m.Points[:3:3], mesh.Vec{math.NaN()}), Triangles: m.Triangles},
	} {
		if _, err := mesh.New(c.Points, c.Triangles); !errors.Is(err, mesh.ErrNotManifold) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestEditsKeepAManifold(t *testing.T) {
	m, random := shapes.Torus(6, 4, 0.4), rand.New(rand.NewPCG(1, 2))
	var e mesh.Editor
	for i := range 2000 {
		e.Load(m)
		if h := mesh.HalfEdge(random.IntN(3 * len(m.Triangles))); i%3 == 0 {
			e.Split(h, 0.3)
		} else if e.CanCollapse(h) {
			e.Collapse(h)
		}
		m, _, _ = e.Finish()
		linked, err := mesh.New(m.Points, m.Triangles)
		if err != nil || m.Genus() != 1 {
			t.Fatalf("edit %d: genus %d, %v", i, m.Genus(), err)
		}
		for h := range mesh.HalfEdge(3 * len(m.Triangles)) {
			if v := m.From(h); m.Twin(h) != linked.Twin(h) || m.From(m.Out(v)) != v {
				t.Fatalf("edit %d: half-edge %d is linked wrongly", i, h)
			}
		}
	}
}
