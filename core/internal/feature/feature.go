// Package feature finds the sharp curves of a surface, their corners, and the faces between them.
//
// Every decision rests on angles and on lengths along the curves, never on counts of edges or
// triangles, so a copy of a mesh with split edges has the same curves.
package feature

import (
	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
)

// SharpDegrees is the angle between two normals above which their edge is sharp, and the angle by
// which a curve must turn to have a corner.
const SharpDegrees = 35

var sharpCosine = cosine(SharpDegrees)

// None is in Graph.CurveOf for an edge that is on no curve.
const None = -1

// Options say what counts as a curve. The zero value takes the sharp edges that are no noise.
type Options struct {
	Group  []int32 // optional, per triangle: borders between groups are curves too
	Smooth bool    // ignore angles
	All    bool    // keep every sharp edge, also on what looks like a scan
}

// Graph holds the features of a mesh. It never changes once made.
type Graph struct {
	Mesh    *mesh.Mesh
	Curves  []Curve
	Corners []mesh.Vertex // where curves meet, end or turn sharply, in ascending order
	CurveOf []int32       // per half-edge, the same for twins: an index of Curves, or None
	FaceOf  []int32       // per triangle: what curves enclose
	Faces   int
	Scan    bool // the sharp edges looked like noise, and only long, clean curves were kept
}

// Curve is a chain of mesh edges from corner to corner, with no corner between.
type Curve struct {
	Vertices    []mesh.Vertex // a closed curve repeats its first, and may have no corner at all
	Left, Right int32         // the faces beside it, which may be equal
}

// Find returns the features of m.
func Find(m *mesh.Mesh, o Options) *Graph {
	on, scan := make([]bool, 3*len(m.Triangles)), false
	if !o.Smooth {
		bends := bends(m)
		on = over(bends, SharpDegrees)
		if !o.All {
			scan = dropNoise(m, bends, on)
		}
	}
	if o.Group != nil {
		for h := range mesh.HalfEdge(len(on)) {
			on[h] = on[h] || o.Group[h.Face()] != o.Group[m.Twin(h).Face()]
		}
	}
	g := FromEdges(m, on)
	g.Scan = scan
	return g
}

// SharpEdges says of each half-edge whether it is sharp, noise included.
func SharpEdges(m *mesh.Mesh) []bool { return over(bends(m), SharpDegrees) }

// FromEdges returns the graph of the marked half-edges. Twins must be marked alike.
func FromEdges(m *mesh.Mesh, on []bool) *Graph {
	g := &Graph{Mesh: m, CurveOf: sets.Filled[int32](nil, len(on), None)}
	g.FaceOf, g.Faces = enclosed(m, on)
	isCorner := make([]bool, len(m.Points))
	for v := range mesh.Vertex(len(m.Points)) {
		if degree, turns := meeting(m, on, v); degree > 0 && (degree != 2 || turns) {
			isCorner[v] = true
			g.Corners = append(g.Corners, v)
		}
	}
	for _, v := range g.Corners {
		for h := range m.Spokes(v) {
			g.trace(h, on, isCorner)
		}
	}
	for h := range mesh.HalfEdge(len(on)) { // what is left are closed curves without corners
		g.trace(h, on, isCorner)
	}
	return g
}

// enclosed numbers the sets of triangles that the marked edges separate.
func enclosed(m *mesh.Mesh, on []bool) (faceOf []int32, faces int) {
	union := sets.New(len(m.Triangles))
	for h := range mesh.HalfEdge(len(on)) {
		if t := m.Twin(h); h < t && !on[h] {
			union.Join(int32(h.Face()), int32(t.Face()))
		}
	}
	return union, union.Number()
}

// meeting counts the marked edges at v, and says whether there are two that turn sharply.
func meeting(m *mesh.Mesh, on []bool, v mesh.Vertex) (degree int, turns bool) {
	var away [2]mesh.Vec
	for h := range m.Spokes(v) {
		if on[h] {
			away[degree%2] = m.Points[m.To(h)].Sub(m.Points[v]).Unit()
			degree++
		}
	}
	return degree, degree == 2 && -away[0].Dot(away[1]) < sharpCosine
}

// trace adds the curve that begins with h, unless h is unmarked or on a curve already.
func (g *Graph) trace(h mesh.HalfEdge, on, isCorner []bool) {
	if !on[h] || g.CurveOf[h] != None {
		return
	}
	m, index := g.Mesh, int32(len(g.Curves))
	c := Curve{Vertices: []mesh.Vertex{m.From(h)}, Left: g.FaceOf[h.Face()], Right: g.FaceOf[m.Twin(h).Face()]}
	for {
		v := m.To(h)
		g.CurveOf[h], g.CurveOf[m.Twin(h)] = index, index
		c.Vertices = append(c.Vertices, v)
		if isCorner[v] || v == c.Vertices[0] {
			break
		}
		for h = m.Turn(m.Twin(h)); !on[h]; {
			h = m.Turn(h)
		}
	}
	g.Curves = append(g.Curves, c)
}

// On reports whether h lies on a curve.
func (g *Graph) On(h mesh.HalfEdge) bool { return g.CurveOf[h] != None }

// Closed reports whether the curve ends where it begins.
func (c Curve) Closed() bool { return c.Vertices[0] == c.Vertices[len(c.Vertices)-1] }

// Length returns the length of the curve on m.
func (c Curve) Length(m *mesh.Mesh) float64 {
	sum := 0.0
	for i, v := range c.Vertices[1:] {
		sum += m.Points[v].Dist(m.Points[c.Vertices[i]])
	}
	return sum
}
