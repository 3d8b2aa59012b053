package optimize

import (
	"math"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/internal/geom/nearest"
)

// bluntBelow is the angle of an edge below which a solver is better served if the mesh blunts it a little.
const bluntBelow = 14 * math.Pi / 180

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
		if a.Kind == geometry.OnCurve && a.Of == c {
			edge = curve.Angles[a.At]
		}
		if edge < thin {
			energy, _ := angle.of(1/math.Pow(math.Sin(max(edge, bluntBelow)), 2) - 1)
			found = append(found, allowance{o.Owner(s.Quad()), corners * energy})
		}
	}
	return found
}

// lostAt returns how far a released vertex counts as off its curve: wholly, unless it only blunts a knife edge.
func (o *Optimizer) lostAt(v int32) float64 {
	const (
		knife    = 20 * math.Pi / 180
		blunting = 0.1 // of a cell: the distance from which it is off all the same
	)
	a := o.Anchors[v]
	if a.Kind != geometry.OnCurve || o.Model.Curves[a.Of].Angles[a.At] >= knife {
		return 1
	}
	_, foot := o.Model.Foot(a, o.X.At(v))
	return min(nearest.Distance(foot, o.X.At(v))/(blunting*o.slider(v, v).size), 1)
}
