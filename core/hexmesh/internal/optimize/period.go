package optimize

import (
	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/geom/nearest"
)

// periodEnergy is that of a vertex on a periodic face which is one cell from where it would meet its match. Cells
// that are sheared by 55° stretch such a spring by about a tenth of a cell.
const periodEnergy = 1500

// matchPeriods pairs the vertices of the model's periodic faces.
func (o *Optimizer) matchPeriods() {
	for _, p := range o.Periods {
		from, to := o.Model.Containing(p.From), o.Model.Containing(p.To)
		o.matches = append(o.matches, o.Boundary.Match(
			func(q int32) bool { return from[o.Region[q]] }, func(q int32) bool { return to[o.Region[q]] },
			func(a, b int32) float64 { return nearest.Distance(p.Apply(o.X.At(a)), o.X.At(b)) }))
	}
}

// Matched reports whether the two faces of each period have one pattern of quads.
func (o *Optimizer) Matched() bool {
	for _, pairs := range o.matches {
		if pairs == nil {
			return false
		}
	}
	return true
}

// meetingPlaces returns, for each vertex of a periodic face, the place halfway to its match. A spring holds it there,
// or else the two faces would slide apart to unshear the cells between them.
func (o *Optimizer) meetingPlaces() map[int32]r3.Vec {
	places := map[int32]r3.Vec{}
	for i, pairs := range o.matches {
		p := &o.Periods[i]
		for a, b := range pairs {
			places[a] = nearest.Lerp(o.X.At(a), p.Undo(o.X.At(b)), 0.5)
			places[b] = p.Apply(places[a])
		}
	}
	return places
}

func (b *block) periodStiffness(s *slider) float64 {
	return 2 * b.weight(s.slack) * periodEnergy / (s.size * s.size)
}
