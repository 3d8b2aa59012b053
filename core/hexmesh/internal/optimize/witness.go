package optimize

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// Witness is a point of the model that the boundary should reach.
type Witness struct {
	point r3.Vec
	// way is that from it to the boundary, when it was last far off; or zero. Such a witness stays tied, since the
	// mesh would slide off it again.
	way r3.Vec
}

// Witnesses returns the points of a model by which gaps are found: the ends of the edges at which it bends, and
// points along the ridges and grooves that are no curves. No two are in one small box.
func Witnesses(m *geometry.Model, tolerance float64) (witnesses []Witness) {
	const (
		boxShare, spacing = 0.3, 0.5         // of the tolerance
		level, gentle     = 1 - 1.5e-4, 0.94 // the cosines of 1° and 20°
	)
	taken := map[[3]int32]bool{}
	add := func(p r3.Vec) {
		x := r3.Scale(1/(boxShare*tolerance), p)
		if box := [3]int32{int32(math.Floor(x.X)), int32(math.Floor(x.Y)), int32(math.Floor(x.Z))}; !taken[box] {
			taken[box], witnesses = true, append(witnesses, Witness{point: p})
		}
	}
	for _, s := range m.Shells {
		normals, seen := m.Normals[s.First.Triangle:], make([]bool, len(s.Mesh.Points))
		at := func(v mesh.Vertex) r3.Vec { return m.Points.At(s.First.Vertex + int32(v)) }
		for h := range mesh.HalfEdge(3 * len(s.Mesh.Triangles)) {
			v, w := s.Mesh.From(h), s.Mesh.To(h)
			bend := r3.Dot(normals[h.Face()], normals[s.Mesh.Twin(h).Face()])
			if bend < level && !seen[v] {
				seen[v] = true
				add(at(v))
			}
			if bend < gentle && v < w && !s.On(h) {
				for i, n := 1.0, math.Round(nearest.Distance(at(v), at(w))/(spacing*tolerance)); i < n; i++ {
					add(nearest.Lerp(at(v), at(w), i/n))
				}
			}
		}
	}
	return witnesses
}
