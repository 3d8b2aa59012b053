// Package remesh makes the copies of a mesh that the search runs on, and carries loops between them.
package remesh

import (
	"math"
	"slices"

	"loopcube/core/internal/base/heap"
	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
)

// Normalize returns m in a frame, centred, and scaled to a diagonal of 1. Coordinates are rounded
// to 2^-26, so that models that differ only in scale and offset almost always become the same.
func Normalize(m *mesh.Mesh, frame mesh.Frame) *mesh.Mesh {
	points := make([]mesh.Vec, len(m.Points))
	lo, hi := mesh.Bounds(m.Points)
	centre, size := lo.Lerp(hi, 0.5), max(hi[0]-lo[0], hi[1]-lo[1], hi[2]-lo[2])
	for v, p := range m.Points {
		points[v] = frame.Apply(p.Sub(centre).Scale(1 / size))
	}
	lo, hi = mesh.Bounds(points)
	const grid = 1 << 26
	scale := grid / hi.Dist(lo)
	for v, p := range points {
		for k := range p {
			points[v][k] = math.Round(p[k]*scale) / grid
		}
	}
	return m.WithPoints(points)
}

// evenEdge returns the side of the equilateral triangles of which so many would cover m.
func evenEdge(m *mesh.Mesh, triangles int) float64 {
	return math.Sqrt(m.Area() * 4 / math.Sqrt(3) / float64(triangles))
}

// Refine halves edges, longest first, until none is more than twice as long as in an even mesh of
// the given number of triangles. The surface does not move, the vertices of m come first, and each new
// triangle lies inside one of m. It returns m itself if that is fine enough.
func Refine(m *mesh.Mesh, triangles int) *mesh.Mesh {
	own := make([]int32, len(m.Triangles))
	for f := range own {
		own[f] = int32(f)
	}
	return RefineFaces(m, own, triangles)
}

// RefineFaces is Refine that may also replace the edges inside a flat piece of a face, given the face of each
// triangle. CAD exports cover those with fans of slivers, which halving alone would multiply.
func RefineFaces(m *mesh.Mesh, faceOf []int32, triangles int) *mesh.Mesh {
	unit := Normalize(m, mesh.Identity())
	r := &refiner{limit: 2 * evenEdge(unit, triangles)}
	r.Load(unit)
	for h := range mesh.HalfEdge(3 * len(m.Triangles)) {
		if h < m.Twin(h) {
			r.offer(h)
		}
	}
	if len(r.edges) == 0 {
		return m
	}
	r.points, r.plane = slices.Clone(m.Points), planes(m, faceOf)
	// A hair-thin model would otherwise be cut up without end.
	most := 4*len(m.Triangles) + 10*triangles
	r.flipsLeft = flipsPerTriangle * most
	for h := range mesh.HalfEdge(3 * len(m.Triangles)) {
		r.restoreDelaunay(h)
	}
	for r.queue.Len() > 0 && len(r.Triangles) < most {
		_, i := r.queue.Pop()
		if h := r.Between(r.edges[i][0], r.edges[i][1]); h >= 0 {
			r.halve(h)
		}
	}
	refined, _, _ := r.Finish()
	return refined.WithPoints(r.points)
}

// flipsPerTriangle bounds the flips. A few are usual, but a fan can take the square of its size.
const flipsPerTriangle = 20

// refiner edits a normalized copy of a mesh, so that its choices do not depend on the mesh's scale.
type refiner struct {
	mesh.Editor
	points    []mesh.Vec // in the mesh's own coordinates
	plane     []int32    // per triangle; an edge inside one plane may flip
	limit     float64    // on the length of an edge
	flipsLeft int

	queue heap.Min         // of the edges that are too long, longest first
	edges [][2]mesh.Vertex // by their numbers in the queue
	stack []mesh.HalfEdge
}

// planes numbers the connected, exactly flat pieces of each face.
func planes(m *mesh.Mesh, faceOf []int32) []int32 {
	const level = 1e-10 // the distance between unit normals that only rounding has parted
	union := sets.New(len(faceOf))
	for h := range mesh.HalfEdge(3 * len(faceOf)) {
		f, g := h.Face(), m.Twin(h).Face()
		if f < g && faceOf[f] == faceOf[g] && m.Normal(f).Dist(m.Normal(g)) < level {
			union.Join(int32(f), int32(g))
		}
	}
	union.Number()
	return union
}

// offer queues an edge if it is too long.
func (r *refiner) offer(h mesh.HalfEdge) {
	if length := r.Points[r.From(h)].Dist(r.Points[r.To(h)]); length > r.limit {
		r.queue.Push(float32(1/length), int32(len(r.edges)))
		r.edges = append(r.edges, [2]mesh.Vertex{r.From(h), r.To(h)})
	}
}

func (r *refiner) halve(h mesh.HalfEdge) {
	r.points = append(r.points, r.points[r.From(h)].Lerp(r.points[r.To(h)], 0.5))
	r.plane = append(r.plane, r.plane[h.Face()], r.plane[r.Twin(h).Face()])
	r.Split(h, 0.5)
	var around []mesh.HalfEdge
	for g := range r.Spokes(mesh.Vertex(len(r.points) - 1)) {
		r.offer(g)
		around = append(around, g, g.Next())
	}
	r.restoreDelaunay(around...)
}

// restoreDelaunay flips edges, from the given ones outward, until each is a Delaunay edge or may not flip.
func (r *refiner) restoreDelaunay(edges ...mesh.HalfEdge) {
	r.stack = append(r.stack[:0], edges...)
	for len(r.stack) > 0 && r.flipsLeft > 0 {
		h := r.stack[len(r.stack)-1]
		r.stack = r.stack[:len(r.stack)-1]
		if g := r.Twin(h); r.shouldFlip(h) {
			r.Flip(h)
			r.flipsLeft--
			r.offer(h.Next())
			r.stack = append(r.stack, h, h.Prev(), g, g.Prev())
		}
	}
}

// shouldFlip reports whether the other diagonal of an edge's two triangles is clearly the better one.
func (r *refiner) shouldFlip(h mesh.HalfEdge) bool {
	const (
		clearly = 1e-4 // in cotangents: four points on a circle must not flip back and forth
		sliver  = 1e-6 // the least share of the two triangles' area that each new one has
	)
	g := r.Twin(h)
	if r.plane[h.Face()] != r.plane[g.Face()] || !(r.cotangent(h)+r.cotangent(g) < -clearly) {
		return false
	}
	left, right := r.From(h.Prev()), r.From(g.Prev())
	a, b, c, d := r.points[r.From(h)], r.points[r.From(g)], r.points[left], r.points[right]
	first, second := c.Sub(d).Cross(a.Sub(d)), d.Sub(c).Cross(b.Sub(c))
	both := first.Add(second)
	return min(first.Dot(both), second.Dot(both)) > sliver*both.Dot(both) && r.Between(left, right) < 0
}

// cotangent returns that of the angle opposite a half-edge.
func (r *refiner) cotangent(h mesh.HalfEdge) float64 {
	apex := r.Points[r.From(h.Prev())]
	a, b := r.Points[r.From(h)].Sub(apex), r.Points[r.To(h)].Sub(apex)
	return a.Dot(b) / a.Cross(b).Len()
}
