// Package geometry is the surface that a hex mesh must follow: all its shells as one list of triangles, with their
// faces, curves and corners. It is centred, and its box has a diagonal of 1.
package geometry

import (
	"context"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// Shell is one closed surface of the solid. Its mesh points out of what it encloses, even for a cavity.
type Shell struct {
	*feature.Graph
	Cusps []mesh.Vertex // the tips at which one of two curves was cut back
	// First has the numbers in the model of the shell's first vertex, triangle, curve, corner and face.
	First struct{ Vertex, Triangle, Curve, Corner, Face int32 }
}

// Model never changes once made, and is safe to use from several goroutines.
type Model struct {
	Shells []Shell // the outer one, then the cavities
	nearest.Surface
	Tree    *nearest.Tree
	Normals []r3.Vec // per triangle, out of the solid
	FaceOf  []int32  // per triangle
	Faces   int
	Curves  []Curve
	Borders []Border // the last of the Curves
	Corners []r3.Vec
	Ends    []Anchor // per corner at which a single curve fades out, its place on that curve; for others, Inside
	Volume  float64
	Area    float64
	Unit    float64 // the diagonal, in the input's unit

	origin    mesh.Vec
	twin      []mesh.HalfEdge
	crossings atomic.Pointer[[]nearest.Crossing]
	// Seams marks the triangles on which the quads must keep the pattern of the lattice. It may be nil.
	Seams []bool
}

// ForCells is New with the cusps opened, by as much as a tolerance allows, in diagonals.
func ForCells(graphs []*feature.Graph, tolerance float64) *Model {
	const gap = 1.5 // tolerances; the mesh takes the middle of the step that it rounds off
	opened, tips := make([]*feature.Graph, len(graphs)), make([][]mesh.Vertex, len(graphs))
	for i, g := range graphs {
		lo, hi := mesh.Bounds(g.Mesh.Points)
		opened[i], tips[i] = OpenCusps(g, gap*tolerance*lo.Dist(hi))
	}
	m := New(opened)
	for i := range tips {
		m.Shells[i].Cusps = tips[i]
	}
	return m
}

// New joins the outer shell and the cavities.
func New(graphs []*feature.Graph) *Model {
	lo, hi := mesh.Bounds(graphs[0].Mesh.Points)
	m := &Model{origin: lo.Lerp(hi, 0.5), Unit: lo.Dist(hi)}
	for i, g := range graphs {
		m.add(g, i > 0)
	}
	for _, t := range m.Triangles {
		a := m.Points.At(int32(t[0]))
		across := r3.Cross(r3.Sub(m.Points.At(int32(t[1])), a), r3.Sub(m.Points.At(int32(t[2])), a))
		m.Normals = append(m.Normals, nearest.Unit(across))
		m.Volume += r3.Dot(a, across) / 6
		m.Area += nearest.Distance(across, r3.Vec{}) / 2
	}
	m.Tree = nearest.NewTree(m.Surface, nil)
	return m
}

func (m *Model) add(g *feature.Graph, cavity bool) {
	s := Shell{Graph: g}
	s.First.Triangle, s.First.Curve, s.First.Corner, s.First.Face = int32(len(m.Triangles)), int32(len(m.Curves)), int32(len(m.Corners)), int32(m.Faces)
	s.First.Vertex = m.Points.Len()
	m.Shells, m.Faces = append(m.Shells, s), m.Faces+g.Faces

	// Reversing a triangle's corners swaps its first two sides.
	turned := func(h mesh.HalfEdge) mesh.HalfEdge {
		if cavity && h%3 < 2 {
			return h.Face().HalfEdge(int(1 - h%3))
		}
		return h
	}
	first := mesh.Vertex(s.First.Vertex)
	for f, t := range g.Mesh.Triangles {
		if cavity {
			slices.Reverse(t[:])
		}
		m.Triangles = append(m.Triangles, [3]mesh.Vertex{first + t[0], first + t[1], first + t[2]})
		m.FaceOf = append(m.FaceOf, s.First.Face+g.FaceOf[f])
		for k := range 3 {
			m.twin = append(m.twin, mesh.HalfEdge(3*s.First.Triangle)+turned(g.Mesh.Twin(turned(mesh.Face(f).HalfEdge(k)))))
		}
	}
	for _, p := range g.Mesh.Points {
		m.Points.Append(m.Inward(p))
	}
	for _, c := range g.Curves {
		m.Curves = append(m.Curves, m.newCurve(s, c, cavity))
	}
	ends := map[mesh.Vertex][]Anchor{}
	for i, c := range g.Curves {
		for k, v := range [2]mesh.Vertex{c.Vertices[0], c.Vertices[len(c.Vertices)-1]} {
			ends[v] = append(ends[v], Anchor{OnCurve, s.First.Curve + int32(i), int32(k * (len(c.Vertices) - 2))})
		}
	}
	for _, v := range g.Corners {
		m.Corners, m.Ends = append(m.Corners, m.Inward(g.Mesh.Points[v])), append(m.Ends, Anchor{})
		if len(ends[v]) == 1 {
			m.Ends[len(m.Ends)-1] = ends[v][0]
		}
	}
}

// Crossings returns where the model passes through itself. It searches only once, unless ctx ends.
func (m *Model) Crossings(ctx context.Context) []nearest.Crossing {
	if known := m.crossings.Load(); known != nil {
		return *known
	}
	found := m.Tree.Crossings(ctx)
	if ctx.Err() == nil {
		m.crossings.Store(&found)
	}
	return found
}

// Inward takes a point from the input's coordinates to the model's.
func (m *Model) Inward(p mesh.Vec) r3.Vec { return nearest.Vec(p.Sub(m.origin).Scale(1 / m.Unit)) }

// Outward undoes Inward.
func (m *Model) Outward(p r3.Vec) mesh.Vec { return nearest.Array(p).Scale(m.Unit).Add(m.origin) }
