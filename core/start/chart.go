package start

import (
	"slices"

	"loopcube/core/internal/objective"
	"loopcube/core/mesh"
)

// chart is a connected set of faces that have the same nearest label on a deformed copy:
// a side of the polycube that the shape suggests.
type chart struct {
	label      mesh.Label
	faces      []mesh.Face
	lo, hi     mesh.Vec // bounds on the copy
	level      float64  // mean coordinate on the copy, along the label's axis
	neighbours []int32
	area       float64 // share of the surface
	value      float64 // the fidelity lost if its neighbours' labels took it over

	goal   int32     // to have a patch of its label in it
	strips [3]strips // along the two other axes
}

// atlas is a deformed copy of the surface, cut into charts.
type atlas struct {
	*surface
	shape   *mesh.Mesh // the copy
	charts  []chart
	chartOf []int32   // per face
	rewards []float64 // per goal

	proportional float64 // see reward
}

// surface is the mesh and what every attempt needs to know of it.
type surface struct {
	mesh    *mesh.Mesh
	prices  *objective.Objective
	normals []mesh.Vec // tilted at the tips of walls
	shares  []float64  // of the area, per face
}

// score returns what a label earns on a face, in units of fidelity.
func (s *surface) score(f mesh.Face, l mesh.Label) float64 {
	return s.shares[f] * s.prices.Score(f, s.normals[f], l)
}

func newSurface(m *mesh.Mesh, prices *objective.Objective) *surface {
	if prices == nil {
		prices = objective.Plain(m)
	}
	s := &surface{mesh: m, prices: prices, normals: make([]mesh.Vec, len(m.Triangles)), shares: make([]float64, len(m.Triangles))}
	area := m.Area()
	for f := range s.normals {
		n := m.AreaNormal(mesh.Face(f))
		s.normals[f], s.shares[f] = n.Unit(), n.Len()/area
		if prices.Tilted(mesh.Face(f)) {
			s.normals[f] = prices.Facing(mesh.Face(f), s.normals[f])
		}
	}
	return s
}

func newAtlas(s *surface, shape *mesh.Mesh, labels []mesh.Label, proportional float64) *atlas {
	a := &atlas{surface: s, shape: shape, proportional: proportional, chartOf: make([]int32, len(shape.Triangles))}
	for f := range labels {
		a.chartOf[f] = -1
	}
	free := make([]mesh.Face, 0, len(labels))
	for f := range labels {
		if a.chartOf[f] < 0 {
			c := a.growChart(append(free, mesh.Face(f)), labels)
			a.charts, free = append(a.charts, c), c.faces[len(c.faces):]
		}
	}
	for h := range mesh.HalfEdge(3 * len(labels)) {
		here, there := a.chartOf[h.Face()], a.chartOf[shape.Twin(h).Face()]
		if c := &a.charts[here]; here != there && !slices.Contains(c.neighbours, there) {
			c.neighbours = append(c.neighbours, there)
		}
	}
	a.setGoals()
	return a
}

// growChart floods the next chart from the one face in faces.
func (a *atlas) growChart(faces []mesh.Face, labels []mesh.Label) chart {
	id, corner := int32(len(a.charts)), a.shape.Points[a.shape.Triangles[faces[0]][0]]
	c := chart{label: labels[faces[0]], lo: corner, hi: corner}
	var touches [6]bool
	a.chartOf[faces[0]] = id
	for i := 0; i < len(faces); i++ {
		for k, v := range a.shape.Triangles[faces[i]] {
			for axis, x := range a.shape.Points[v] {
				c.lo[axis], c.hi[axis] = min(c.lo[axis], x), max(c.hi[axis], x)
			}
			if g := a.shape.Twin(faces[i].HalfEdge(k)).Face(); labels[g] != c.label {
				touches[labels[g]] = true
			} else if a.chartOf[g] < 0 {
				a.chartOf[g], faces = id, append(faces, g)
			}
		}
	}
	c.faces = faces
	for _, f := range faces {
		next := -a.shares[f] * float64(1+a.prices.Turned[f])
		for l, touched := range touches {
			if touched {
				next = max(next, a.score(f, mesh.Label(l)))
			}
		}
		c.area += a.shares[f]
		c.level += a.shape.Centroid(f)[c.label.Axis()] / float64(len(faces))
		c.value += a.score(f, c.label) - next
	}
	c.value = max(c.value, c.area/10)
	return c
}
