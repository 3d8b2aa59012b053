package optimize

import (
	"math"

	"loopcube/core/hexmesh/internal/model"
)

// allowance is the part of a cell's energy that no mesh can avoid.
type allowance struct {
	cell   int32
	energy float64
}

// knifeEdges returns the allowances of the cells along edges of the model that are too thin for a good cell.
func (o *Optimizer) knifeEdges() (found []allowance) {
	const (
		thin    = 40 * math.Pi / 180
		corners = 3 // of a cell that share such an angle: two on the edge, and in part those across from them
	)
	for s := range o.Boundary.Sides() {
		c, on := o.CurveOf(s)
		if !on || s < o.Boundary.Twin(s) {
			continue
		}
		a, curve := o.Anchors[o.Boundary.From(s)], &o.Model.Curves[c]
		if b := o.Anchors[o.Boundary.To(s)]; b.Kind < a.Kind {
			a = b
		}
		edge := curve.Angles[0]
		if a.Kind == model.OnCurve && a.Of == c {
			edge = curve.Angles[a.At]
		}
		if edge < thin {
			energy, _ := angle.of(1/math.Pow(math.Sin(edge), 2) - 1)
			found = append(found, allowance{o.Owner(s.Quad()), corners * min(energy, invertedCost/10)})
		}
	}
	return found
}
