package loops

import (
	"math"

	"loopcube/core/mesh"
)

// Weights holds the cost of every move through every triangle, for loops of each axis. It is made
// once per mesh and can be shared between routers.
type Weights struct {
	mesh *mesh.Mesh
	// cost[axis][h] is for entering by h and leaving by h.Next(), then by h.Prev().
	cost [3][][2]float32
	// level[axis][h] is the coordinate of the edge's middle, and length[h] the edge's length, both
	// in units of the model's diagonal.
	level  [3][]float32
	length []float32
}

// baseCost is what a perfectly aligned move pays per unit length, so that ties go to short loops.
const baseCost = 0.1

// NewWeights prices a move at its length times angle^alpha, where the angle is between the loop's
// axis and direction × normal. The higher alpha, the further a loop goes to avoid one bad move.
func NewWeights(m *mesh.Mesh, alpha float64) *Weights {
	return newWeights(m, alpha, func(length, misfit float64) float64 { return length * (baseCost + misfit) })
}

// NewPaperWeights prices a move at angle^alpha alone, as the DualCube paper does.
func NewPaperWeights(m *mesh.Mesh, alpha float64) *Weights {
	return newWeights(m, alpha, func(_, misfit float64) float64 { return misfit })
}

func newWeights(m *mesh.Mesh, alpha float64, price func(length, misfit float64) float64) *Weights {
	const steps = 2048
	var misfit [2*steps + 1]float64 // by cosine
	for i := range misfit {
		misfit[i] = math.Pow(math.Acos(float64(i-steps)/steps), alpha)
	}
	n := 3 * len(m.Triangles)
	w := &Weights{mesh: m, length: make([]float32, n)}
	for a := range w.cost {
		w.cost[a], w.level[a] = make([][2]float32, n), make([]float32, n)
	}
	lo, hi := mesh.Bounds(m.Points)
	scale := 1 / hi.Dist(lo)
	for h := range mesh.HalfEdge(n) {
		from, to := m.Points[m.From(h)], m.Points[m.To(h)]
		w.length[h] = float32(from.Dist(to) * scale)
		// The move from the middle of h to the middle of the next side is half the third side.
		d := m.Points[m.From(h.Prev())].Sub(from).Scale(scale / 2)
		right, length := d.Cross(m.Normal(h.Face())).Unit(), d.Len()
		for a := range w.cost {
			i := int(math.Round(right[a] * steps))
			w.cost[a][h][0] = float32(price(length, misfit[steps+i]))
			w.cost[a][h.Next()][1] = float32(price(length, misfit[steps-i]))
			w.level[a][h] = float32(((from[a]+to[a])/2 - lo[a]) * scale)
		}
	}
	return w
}

// upward returns the half-edge by which a loop of the axis should cross the edge of h.
func (w *Weights) upward(h mesh.HalfEdge, axis mesh.Axis) mesh.HalfEdge {
	if m := w.mesh; m.Points[m.To(h)][axis] < m.Points[m.From(h)][axis] {
		return m.Twin(h)
	}
	return h
}
