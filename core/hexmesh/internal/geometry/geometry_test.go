package geometry

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

func graph(m *mesh.Mesh) *feature.Graph { return feature.Find(m, feature.Options{}) }

func TestACavityIsTurnedInsideOut(t *testing.T) {
	void := shapes.Map(shapes.Box(1, 1, 1), func(p mesh.Vec) mesh.Vec { return p.Add(mesh.Vec{1, 1, 1}) })
	m := New([]*feature.Graph{graph(shapes.Box(3, 3, 3)), graph(void)})
	if volume := m.Volume * m.Unit * m.Unit * m.Unit; math.Abs(volume-26) > 1e-9 {
		t.Errorf("volume %g, want 26", volume)
	}
	if outer, inner := m.Curves[0].Angles[0], m.Curves[m.Shells[1].First.Curve].Angles[0]; math.Abs(outer-math.Pi/2) > 1e-9 || math.Abs(inner-3*math.Pi/2) > 1e-9 {
		t.Errorf("the solid's angles are %g and %g", outer, inner)
	}
}

func TestAVertexStaysOnItsOwnSideOfAThinWall(t *testing.T) {
	foil := shapes.Map(shapes.Box(4, 4, 1), func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0], p[1], 0.01 * p[2]} })
	r := New([]*feature.Graph{graph(foil)}).Grouped(nil)
	top := int32(r.Tree.Closest(r3.Vec{X: -0.3, Y: -0.3, Z: 1}).Face)
	_, foot := r.Foot(Anchor{OnFace, r.RegionOf(top), top}, r3.Vec{X: 0.2, Y: 0.1, Z: -1})
	if want := (r3.Vec{X: 0.2, Y: 0.1, Z: 0.005 / r.Unit}); r3.Norm(r3.Sub(foot, want)) > 1e-9 {
		t.Errorf("foot %v, want %v", foot, want)
	}
}

func TestOnlyANarrowCuspIsOpened(t *testing.T) {
	// The ends of a prism are triangles, with a tip of the given angle.
	for degrees, want := range map[float64]int{6: 2, 30: 0} {
		wedge := shapes.Welded(shapes.Map(shapes.Box(20, 1, 1), func(p mesh.Vec) mesh.Vec {
			return mesh.Vec{p[0], 5 * p[1], p[2] * p[0] * math.Tan(degrees*math.Pi/180)}
		}))
		if _, tips := OpenCusps(graph(wedge), 0.3); len(tips) != want {
			t.Errorf("%g°: %d tips, want %d", degrees, len(tips), want)
		}
	}
}
