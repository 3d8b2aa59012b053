package feature_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

func counts(g *feature.Graph) [3]int { return [3]int{len(g.Corners), len(g.Curves), g.Faces} }

func rough(n int, noise float64) *mesh.Mesh {
	rng := rand.New(rand.NewPCG(1, 2))
	return shapes.Map(shapes.Sphere(n), func(p mesh.Vec) mesh.Vec { return p.Scale(1 + noise*rng.Float64()) })
}

func TestFind(t *testing.T) {
	for name, c := range map[string]struct {
		m    *mesh.Mesh
		want [3]int // corners, curves, faces
	}{
		"box":                 {shapes.Box(3, 2, 2), [3]int{8, 12, 6}},
		"ell":                 {shapes.Ell(), [3]int{12, 18, 8}},
		"ring of square wire": {shapes.Torus(40, 4, 0.3), [3]int{0, 4, 4}},
		"sphere":              {shapes.Sphere(8), [3]int{0, 0, 1}},
		"rough sphere":        {rough(20, 0.06), [3]int{0, 0, 1}},
	} {
		g := feature.Find(c.m, feature.Options{})
		if got := counts(g); got != c.want {
			t.Errorf("%s: corners, curves and faces are %v, want %v", name, got, c.want)
		}
		for i, curve := range g.Curves {
			for k, v := range curve.Vertices[1:] {
				h := c.m.Between(curve.Vertices[k], v)
				if g.CurveOf[h] != int32(i) || g.FaceOf[h.Face()] != curve.Left || g.FaceOf[c.m.Twin(h).Face()] != curve.Right {
					t.Fatalf("%s: edge %d of curve %d disagrees with the tables", name, k, i)
				}
			}
		}
	}
}

func TestOptions(t *testing.T) {
	if g := feature.Find(rough(20, 0.06), feature.Options{All: true}); len(g.Curves) < 50 {
		t.Errorf("All kept %d curves of a rough sphere", len(g.Curves))
	}
	m := shapes.Box(2, 2, 2)
	group := make([]int32, len(m.Triangles))
	for f := range group {
		if m.Centroid(mesh.Face(f))[2] > 1 {
			group[f] = 7
		}
	}
	if got := counts(feature.Find(m, feature.Options{Group: group, Smooth: true})); got != [3]int{4, 4, 2} {
		t.Errorf("groups alone give %v", got)
	}
	if got := counts(feature.Find(m, feature.Options{Group: group})); got != [3]int{12, 20, 10} {
		t.Errorf("groups and angles give %v", got)
	}
}

func TestSplittingEdgesChangesNothing(t *testing.T) {
	total := func(g *feature.Graph) (sum float64) {
		for _, c := range g.Curves {
			sum += c.Length(g.Mesh)
		}
		return sum
	}
	rng := rand.New(rand.NewPCG(3, 4))
	for _, m := range []*mesh.Mesh{shapes.Plate(2, 1), shapes.Torus(40, 4, 0.3), rough(10, 0.12)} {
		var e mesh.Editor
		e.Load(m)
		for range 2000 {
			e.Split(mesh.HalfEdge(rng.IntN(3*len(e.Triangles))), 0.2+0.6*rng.Float64())
		}
		split, _, _ := e.Finish()
		a, b := feature.Find(m, feature.Options{}), feature.Find(split, feature.Options{})
		if counts(a) != counts(b) || a.Scan != b.Scan || math.Abs(total(a)-total(b)) > 1e-9 {
			t.Errorf("%v of length %g became %v of length %g", counts(a), total(a), counts(b), total(b))
		}
	}
}
