package hexmesh

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
)

// Quality holds the measures of the DualCube paper.
type Quality struct {
	MinJacobian  float64 `json:"sj_min"`    // the least scaled Jacobian of a cell
	MeanJacobian float64 `json:"sj_avg"`    // the mean over the cells
	Irregular    float64 `json:"irregular"` // the share of vertices not in 8 cells, or on the boundary in 2 or 4
	Hausdorff    float64 `json:"hausdorff"` // between boundary and model, in percent of the model's box diagonal
	Inverted     int     `json:"inverted"`  // cells whose scaled Jacobian is not above 0
	Twisted      int     `json:"twisted"`   // other cells whose Jacobian is not proven positive throughout
	Sharp        float64 `json:"sharp"`     // the share of the sharp edges' length that edges of the mesh follow; 1 if there are none
	Volume       float64 `json:"volume"`    // of the mesh, over that of the model
	Taper        float64 `json:"taper"`     // the least ratio of the shortest to the longest of a cell's four parallel edges
	Faithful     bool    `json:"faithful"`  // the mesh has no flaw
}

// ScaledJacobian returns the least determinant of the three unit edges at a corner of a cell: 1 for a box,
// and at most 0 for an inverted cell.
func (m *Mesh) ScaledJacobian(cell int) float64 {
	f := m.frame(cell)
	return f.scaledJacobian()
}

// frame returns the edges of a cell, at about unit size.
func (m *Mesh) frame(cell int) frame {
	var x [24]float64
	c := &m.Cells[cell]
	origin := m.Points[c[0]]
	scale := 1 / (max(origin.Dist(m.Points[c[6]]), origin.Dist(m.Points[c[1]])) + 1e-100)
	for k, v := range c {
		nearest.Coordinates(x[:]).Set(int32(k), nearest.Vec(m.Points[v].Sub(origin).Scale(scale)))
	}
	return frameOf(x[:], &[8]int32{0, 1, 2, 3, 4, 5, 6, 7})
}

// measure fills in m.Quality, and returns the centres of the inverted cells.
func (m *Mesh) measure(d *model) (inverted []mesh.Vec) {
	q := Quality{MinJacobian: 1}
	valence, outer := make([]int, len(m.Points)), make([]bool, len(m.Points))
	for c, cell := range m.Cells {
		f := m.frame(c)
		scaled := f.scaledJacobian()
		q.MinJacobian = min(q.MinJacobian, scaled)
		q.MeanJacobian += scaled
		var centre mesh.Vec
		for _, v := range cell {
			valence[v]++
			centre = centre.Add(m.Points[v].Scale(1.0 / 8))
		}
		if !(scaled > 0) {
			inverted = append(inverted, centre)
		} else if f.soundness() <= 0 {
			q.Twisted++
		}
	}
	for _, quad := range m.Quads {
		for _, v := range quad {
			outer[v] = true
		}
	}
	for v, n := range valence {
		if outer[v] && n != 2 && n != 4 || !outer[v] && n != 8 {
			q.Irregular++
		}
	}
	q.MeanJacobian /= float64(len(m.Cells))
	q.Irregular /= float64(len(m.Points))
	skin := nearest.Surface{Points: d.inward(nearest.Flatten(m.Points)), Triangles: triangles(m.Quads)}
	lo, hi := mesh.Bounds(d.mesh.Points)
	gap := max(farthest(skin, d.tree), farthest(d.surface, nearest.NewTree(skin, nil)))
	q.Hausdorff, q.Inverted = 100*gap*d.cell/lo.Dist(hi), len(inverted)
	m.Quality = q
	return inverted
}

// farthest returns the largest distance from one surface to another, over the vertices, the middles of the
// edges and the centres of the triangles.
func farthest(from nearest.Surface, to *nearest.Tree) float64 {
	seen := make([]bool, len(from.Points)/3)
	square := 0.0
	try := func(p r3.Vec) { square = max(square, to.Closest(p).Square) }
	for _, t := range from.Triangles {
		var centre r3.Vec
		for k, v := range t {
			p := from.Points.At(int32(v))
			if centre = r3.Add(centre, r3.Scale(1.0/3, p)); !seen[v] {
				seen[v] = true
				try(p)
			}
			if w := t[(k+1)%3]; v < w {
				try(lerp(p, from.Points.At(int32(w)), 0.5))
			}
		}
		try(centre)
	}
	return math.Sqrt(square)
}
