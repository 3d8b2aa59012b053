package objective

import (
	"math"
	"testing"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

func priced(m *mesh.Mesh) *Objective { return New(feature.Find(m, feature.Options{}), true) }

// leaning returns the label that a start gives a triangle.
func (o *Objective) leaning(f mesh.Face) mesh.Label {
	return mesh.NearestLabel(o.Mesh.Normal(f).Add(o.Lean[f]))
}

func TestADiamondLeansIntoASquare(t *testing.T) {
	m := shapes.Map(shapes.Plate(1, 1), func(p mesh.Vec) mesh.Vec {
		return mesh.Vec{(p[0] - p[1]) / math.Sqrt2, (p[0] + p[1]) / math.Sqrt2, p[2]}
	})
	o := priced(m)
	for h := range mesh.HalfEdge(3 * len(m.Triangles)) {
		if f, g := h.Face(), m.Twin(h).Face(); m.Normal(f).Dot(m.Normal(g)) < 0.5 && o.leaning(f).Axis() == o.leaning(g).Axis() {
			t.Fatalf("%v meets %v in a right angle", o.leaning(f), o.leaning(g))
		}
	}
}

func TestASideCostsTheSameHoweverSmall(t *testing.T) {
	for _, height := range []float64{0.5, 0.01} {
		m := shapes.Map(shapes.Box(1, 1, 1), func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0], p[1], height * p[2]} })
		o, price := priced(m), 0.0
		for f := range mesh.Face(len(m.Triangles)) {
			if m.Normal(f)[mesh.X] > 0.5 {
				price += float64(o.Turned[f]-partTurn) * m.AreaNormal(f).Len() / m.Area()
			}
		}
		if math.Abs(price-flatSidePrice) > 1e-6 {
			t.Errorf("a side of height %v costs %v", height, price)
		}
	}
}
