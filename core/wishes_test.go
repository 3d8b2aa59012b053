package core_test

import (
	"math"
	"testing"

	"loopcube/core"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

func TestASearchFromSavedLoopsHonoursPaint(t *testing.T) {
	cube := must(unrefined(t, shapes.Sphere(20)).Segment(t.Context(), nil, brief(0)))(t)
	paint := core.Paint{At: mesh.Vec{0.4, 0.92, 0}, Radius: 0.2, Label: mesh.LabelOf(mesh.X, false)}
	cube.Model = must(cube.Model.WithWishes(core.Wishes{Paint: []core.Paint{paint}}))(t)
	saved := reloaded(t, cube)
	if unmet := saved.Model.Unmet(saved.Segmentation); len(unmet) != 1 || unmet[0].At.Dist(paint.At) > paint.Radius {
		t.Fatalf("before the search, unmet are %v", unmet)
	}
	r := agreeing(t, must(saved.Model.Segment(t.Context(), saved.Loops, brief(3)))(t))
	if unmet := r.Model.Unmet(r.Segmentation); unmet != nil || labelAt(r)(paint.At) != paint.Label {
		t.Errorf("the paint has the label %v, and unmet are %v", labelAt(r)(paint.At), unmet)
	}
}

// bossed returns a plate with a small boss, and which of its curves are the boss's.
func bossed(t *testing.T) (m *core.Model, curves []int) {
	m = unrefined(t, shapes.Voxels(12, 12, 5, func(x, y, z int) bool { return z < 4 || x/2 == 3 && y/2 == 3 }))
	for i, c := range m.Curves() {
		if lo, hi := mesh.Bounds(c.Points); lo.Dist(hi) < 3 {
			curves = append(curves, i)
		}
	}
	if len(curves) != 12 {
		t.Fatalf("the boss has %d curves", len(curves))
	}
	return m, curves
}

func TestMarksDecideWhetherABossIsKept(t *testing.T) {
	for _, c := range []struct {
		mark          core.CurveMark
		beta          float64
		corners, lost int
	}{{core.CurveUnmarked, 0.006, 16, 0}, {core.CurveIgnored, 0.006, 8, 0}, {core.CurveUnmarked, 0.03, 8, 1}, {core.CurveKept, 0.03, 16, 0}} {
		m, curves := bossed(t)
		for _, i := range curves {
			m = must(m.WithCurveMark(i, c.mark))(t)
		}
		o := brief(2)
		o.Beta = c.beta
		s := must(m.Segment(t.Context(), nil, o))(t).Segmentation
		if lost := m.Inspect(s).Lost; s.CornerCount() != c.corners || min(len(lost), 1) != c.lost || m.Unmet(s) != nil {
			t.Errorf("mark %d at β %v: %d corners, lost %v, unmet %v", c.mark, c.beta, s.CornerCount(), lost, m.Unmet(s))
		}
	}
}

func TestSenselessWishesAreRefused(t *testing.T) {
	m := unrefined(t, shapes.Ell())
	for _, w := range []core.Wishes{
		{Paint: []core.Paint{{Label: 6}}}, {Paint: []core.Paint{{Radius: -1}}}, {Curves: []core.CurveWish{{At: mesh.Vec{math.NaN()}}}},
		{Corners: []core.CornerWish{{Labels: 0b101}}}, {Detail: []core.DetailWish{{Radius: 1}}},
	} {
		if _, err := m.WithWishes(w); err == nil {
			t.Errorf("took %+v", w)
		}
	}
}
