package optimize

import (
	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/internal/geom/nearest"
)

// wallWeight is that of a wall cell's squared relative error in thickness, at each of its four columns.
const wallWeight = 60

// wall is the side of a cell that will be cut into layers, as it lay when a minimization began. Heights count from
// there and not from the feet of the columns, which on a round wall would else slide downhill to gain some.
type wall struct {
	up     r3.Vec     // into the cell, over its wanted thickness
	floors [4]float64 // per column, the dot product of its foot with up
	tops   [4]int     // per column, a corner of the cell
}

func (o *Optimizer) wall(q int32) *wall {
	axis, end := o.Under[q].End()
	w := &wall{up: r3.Scale(-1/o.Wall(q), nearest.Unit(o.X.Across(o.Quads[q])))}
	for k, ends := range cell.Ends[axis] {
		w.floors[k], w.tops[k] = r3.Dot(o.X.At(o.Cells[o.Owner(q)][ends[end]]), w.up), int(ends[1-end])
	}
	return w
}

// thickness returns the energy of that, or 0 without a wall. It adds its derivatives to a gradient, if there is one.
func (w *wall) thickness(x nearest.Coordinates, corners *[8]int32, gradient nearest.Coordinates) (sum float64) {
	if w == nil {
		return 0
	}
	for k, top := range w.tops {
		off := r3.Dot(x.At(corners[top]), w.up) - w.floors[k] - 1
		if sum += wallWeight * off * off; gradient != nil {
			gradient.Add(corners[top], r3.Scale(2*wallWeight*off, w.up))
		}
	}
	return sum
}
