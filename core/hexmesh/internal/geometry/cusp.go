package geometry

import (
	"math"
	"slices"

	"loopcube/core/internal/chain"
	"loopcube/core/internal/feature"
	"loopcube/core/mesh"
)

const (
	cuspAngle = 14 * math.Pi / 180 // between two curves, below which no quad between them is fit
	// Curves that touch may still meet at so wide an angle in a coarse mesh. They are known by spreading further.
	chordAngle, spread = 27 * math.Pi / 180, 8 * math.Pi / 180
)

// ray is a curve, as it leaves one of its corners.
type ray struct {
	vertices []mesh.Vertex
	angle    float64 // of the solid along its first edge
}

// OpenCusps returns g without the start of one curve of each cusp, up to where the two are a gap apart, and the
// tips of those cusps. Rows of cells can then leave a face that thins out to nothing, and the mesh's edges along
// the other curve stand for both.
func OpenCusps(g *feature.Graph, gap float64) (opened *feature.Graph, tips []mesh.Vertex) {
	m, rays := g.Mesh, map[mesh.Vertex][]ray{}
	for _, c := range g.Curves {
		back := slices.Clone(c.Vertices)
		slices.Reverse(back)
		for _, vertices := range [2][]mesh.Vertex{c.Vertices, back} {
			rays[vertices[0]] = append(rays[vertices[0]], ray{vertices, chain.SolidAngle(m, m.Between(vertices[0], vertices[1]))})
		}
	}
	on := make([]bool, len(g.CurveOf))
	for h := range on {
		on[h] = g.On(mesh.HalfEdge(h))
	}
	for _, corner := range g.Corners {
		for i, a := range rays[corner] {
			for _, b := range rays[corner][:i] {
				// The mesh rounds off a hollow edge with less harm than a ridge.
				kept, cut := a, b
				if a.angle > b.angle {
					kept, cut = b, a
				}
				if cut.beside(m, kept, gap) == 0 { // Its first edge may be too long.
					kept, cut = cut, kept
				}
				if !on[m.Between(corner, kept.vertices[1])] {
					continue
				}
				n := cut.beside(m, kept, gap)
				for k, v := range cut.vertices[1 : n+1] {
					h := m.Between(cut.vertices[k], v)
					on[h], on[m.Twin(h)] = false, false
				}
				if n > 0 {
					tips = append(tips, corner)
				}
			}
		}
	}
	if tips == nil {
		return g, nil
	}
	opened = feature.FromEdges(m, on)
	opened.Scan = g.Scan
	return opened, tips
}

// beside returns how many of the first edges of r run beside another ray, nearly parallel and within a gap.
func (r ray) beside(m *mesh.Mesh, other ray, gap float64) int {
	way := func(vertices []mesh.Vertex, k int) mesh.Vec {
		return m.Points[vertices[k+1]].Sub(m.Points[vertices[k]])
	}
	between := func(distance float64) float64 {
		return math.Acos(min(r.wayAt(m, distance).Dot(other.wayAt(m, distance)), 1))
	}
	const ahead = 3 // gaps
	widest, j := cuspAngle, 0
	if first := between(0); first < chordAngle && between(ahead*gap) > first+spread {
		widest = max(widest, first+spread/4)
	}
	for k := range len(r.vertices) - 1 {
		middle := m.Points[r.vertices[k]].Lerp(m.Points[r.vertices[k+1]], 0.5)
		for j+2 < len(other.vertices) && middle.Sub(m.Points[other.vertices[j+1]]).Dot(way(other.vertices, j)) > 0 {
			j++
		}
		along := way(other.vertices, j).Unit()
		if way(r.vertices, k).Unit().Dot(along) < math.Cos(widest) || middle.Sub(m.Points[other.vertices[j]]).Cross(along).Len() > gap {
			return k
		}
	}
	return len(r.vertices) - 1
}

// wayAt returns the direction of a ray at some distance from its corner, or at its end.
func (r ray) wayAt(m *mesh.Mesh, distance float64) mesh.Vec {
	k := 1
	for k+1 < len(r.vertices) && m.Points[r.vertices[k]].Dist(m.Points[r.vertices[0]]) < distance {
		k++
	}
	return m.Points[r.vertices[k]].Sub(m.Points[r.vertices[k-1]]).Unit()
}
