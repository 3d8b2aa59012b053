package remesh

import (
	"context"
	"math"

	"loopcube/core/internal/base/heap"
	"loopcube/core/internal/feature"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// Coarse is a simplified copy of a mesh. Its vertices are some of the fine mesh's. Each of its faces
// is one fine face with its corners moved; every other fine face has shrunk to an edge or a vertex.
type Coarse struct {
	Mesh *mesh.Mesh
	Fine *mesh.Mesh
	// Features holds the curves that SimplifyAlong was given, on Mesh.
	Features *feature.Graph

	cluster    []mesh.Vertex // per fine vertex: the coarse vertex that absorbed it
	fineVertex []mesh.Vertex // per coarse vertex
	coarseFace []mesh.Face   // per fine face, or -1
	fineFace   []mesh.Face   // per coarse face
}

// quadric sums area times squared distance to the planes of faces (Garland and Heckbert, 1997).
type quadric [10]float64

func (q *quadric) add(r *quadric) {
	for i := range q {
		q[i] += r[i]
	}
}

func (q *quadric) at(p *mesh.Vec) float64 {
	x, y, z := p[0], p[1], p[2]
	return x*(q[0]*x+2*(q[1]*y+q[2]*z+q[3])) + y*(q[4]*y+2*(q[5]*z+q[6])) + z*(q[7]*z+2*q[8]) + q[9]
}

type simplifier struct {
	mesh.Editor
	quadrics []quadric
	into     []mesh.Vertex // per vertex: the one it was merged into, or itself
	left     int           // triangles
	rough    bool          // faces may turn over
	fixed    []bool        // per half-edge: it must not be collapsed; nil if none is
	curve    []bool        // per half-edge: it lies on a curve; nil if none does
	corner   []bool        // per vertex
}

// evenness weighs an edge's length to the fourth against the quadric error. Loops and paths need
// vertices on flat parts too.
const evenness = 0.002

// Simplify collapses edges of m, which must be of about unit size, until it has at most the given
// number of triangles or no collapse keeps it in shape. If keep is not nil, its loops can be
// carried to the result with Lower.
func Simplify(ctx context.Context, m *mesh.Mesh, triangles int, keep *loops.Structure) (*Coarse, error) {
	return SimplifyAlong(ctx, &feature.Graph{Mesh: m}, triangles, keep)
}

// SimplifyAlong is Simplify that keeps every corner and curve of a graph, and so every face.
func SimplifyAlong(ctx context.Context, g *feature.Graph, triangles int, keep *loops.Structure) (*Coarse, error) {
	m := g.Mesh
	s := &simplifier{quadrics: make([]quadric, len(m.Points))}
	s.Load(m)
	s.follow(g)
	s.measure()
	if keep != nil {
		s.protect(keep)
	}
	s.into, s.left = make([]mesh.Vertex, len(m.Points)), len(m.Triangles)
	for v := range s.into {
		s.into[v] = mesh.Vertex(v)
	}
	err := s.reduce(ctx, triangles)
	// On a rough scan nearly every collapse turns some face over, and shape has to give way to size.
	if s.rough = true; err == nil && keep == nil && s.left > 3*triangles {
		if err = s.reduce(ctx, 3*triangles); err == nil {
			s.rough = false
			err = s.reduce(ctx, triangles)
		}
	}
	if err != nil {
		return nil, err
	}
	return s.finish(m), nil
}

// reduce makes the cheapest allowed collapses until so many triangles are left, or no collapse is.
// A vertex waits in the queue at the cost that it had when it entered, and is priced anew on leaving.
func (s *simplifier) reduce(ctx context.Context, triangles int) error {
	var queue heap.Min
	waiting := make([]bool, len(s.Points))
	offer := func(v mesh.Vertex) {
		if !waiting[v] {
			_, cost := s.cheapest(v, -1)
			queue.Push(cost, int32(v))
			waiting[v] = true
		}
	}
	for v, root := range s.into {
		if int(root) == v {
			offer(root)
		}
	}
	for s.left > triangles && queue.Len() > 0 {
		if s.left%4096 < 2 && ctx.Err() != nil {
			return ctx.Err()
		}
		promised, id := queue.Pop()
		v := mesh.Vertex(id)
		h, cost := s.cheapest(v, -1)
		for h >= 0 && cost <= 1.1*promised && !s.allowed(h) {
			h, cost = s.cheapest(v, cost)
		}
		if waiting[v] = h >= 0 && cost > 1.1*promised; waiting[v] {
			queue.Push(cost, id)
		} else if h >= 0 {
			kept := s.To(h)
			s.into[v], s.left = kept, s.left-2
			s.quadrics[kept].add(&s.quadrics[v])
			s.mergeCurves(h)
			s.Collapse(h)
			offer(kept)
			for g := range s.Spokes(kept) {
				offer(s.To(g))
			}
		}
	}
	return nil
}

func (s *simplifier) measure() {
	for f, t := range s.Triangles {
		an := s.AreaNormal(mesh.Face(f))
		n := an.Unit()
		plane := [4]float64{n[0], n[1], n[2], -n.Dot(s.Points[t[0]])}
		var q quadric
		area, k := an.Len(), 0
		for i := range plane {
			for j := i; j < 4; j++ {
				q[k] = area * plane[i] * plane[j]
				k++
			}
		}
		for _, v := range t {
			s.quadrics[v].add(&q)
		}
	}
}

// protect fixes the edges that loops cross and the faces in which they cross each other. Where
// three may cross each other positions matter, so the faces next door stay too.
func (s *simplifier) protect(keep *loops.Structure) {
	s.fixed = make([]bool, 3*len(s.Triangles))
	for h := range s.fixed {
		s.fixed[h] = keep.Passes(mesh.HalfEdge(h)) > 0
	}
	fix := func(f mesh.Face) { s.fixed[3*f], s.fixed[3*f+1], s.fixed[3*f+2] = true, true, true }
	crossings := map[mesh.Face]int{}
	for _, x := range keep.Crossings {
		fix(x.Face)
		if crossings[x.Face]++; crossings[x.Face] == 3 {
			for k := range 3 {
				fix(s.Twin(x.Face.HalfEdge(k)).Face())
			}
		}
	}
}

// cheapest returns the cheapest collapse of v that costs more than a floor, or -1.
func (s *simplifier) cheapest(v mesh.Vertex, floor float32) (mesh.HalfEdge, float32) {
	best, least := mesh.HalfEdge(-1), float32(math.MaxFloat32)
	for h := range s.Spokes(v) {
		from, to := &s.Points[v], &s.Points[s.To(h)]
		x, y, z := to[0]-from[0], to[1]-from[1], to[2]-from[2]
		square := x*x + y*y + z*z
		cost := float32(max(0, s.quadrics[v].at(to)) + evenness*square*square)
		if cost > floor && cost < least {
			best, least = h, cost
		}
	}
	return best, least
}

// allowed reports whether a collapse turns no face far, and makes none thinner than is fair.
func (s *simplifier) allowed(h mesh.HalfEdge) bool {
	if s.fixed != nil && (s.fixed[h] || s.fixed[s.Twin(h)]) || !s.mayLeave(h) {
		return false
	}
	from, to := &s.Points[s.From(h)], &s.Points[s.To(h)]
	before, after := math.Inf(1), math.Inf(1)
	for g := range s.Spokes(s.From(h)) {
		b, c := &s.Points[s.To(g)], &s.Points[s.From(g.Prev())]
		old, shape := plumpness(from, b, c)
		before = min(before, shape)
		if g == h || g.Face() == s.Twin(h).Face() {
			continue
		}
		normal, shape := plumpness(to, b, c)
		if dot := normal.Dot(old); !s.rough && (dot < 0 || dot*dot < 0.4*normal.Dot(normal)*old.Dot(old)) {
			return false
		}
		after = min(after, shape)
	}
	const fair = 0.012 // an equilateral triangle has 1/12
	return after > 0 && (s.rough || after >= min(fair, before)) && s.CanCollapse(h)
}

// plumpness returns a triangle's normal, and the square of its doubled area over its squared sides.
func plumpness(a, b, c *mesh.Vec) (mesh.Vec, float64) {
	ux, uy, uz, vx, vy, vz := b[0]-a[0], b[1]-a[1], b[2]-a[2], c[0]-a[0], c[1]-a[1], c[2]-a[2]
	wx, wy, wz := c[0]-b[0], c[1]-b[1], c[2]-b[2]
	nx, ny, nz := uy*vz-uz*vy, uz*vx-ux*vz, ux*vy-uy*vx
	sides := (ux*ux + uy*uy + uz*uz) + (vx*vx + vy*vy + vz*vz) + (wx*wx + wy*wy + wz*wz)
	return mesh.Vec{nx, ny, nz}, (nx*nx + ny*ny + nz*nz) / (sides*sides + 1e-300)
}

func (s *simplifier) finish(fine *mesh.Mesh) *Coarse {
	into := s.into
	m, vertexOf, faceOf := s.Finish()
	c := &Coarse{Mesh: m, Fine: fine, coarseFace: faceOf, cluster: make([]mesh.Vertex, len(into))}
	for v, root := range into {
		for into[root] != root {
			root = into[root]
		}
		if c.cluster[v] = vertexOf[root]; int(root) == v {
			c.fineVertex = append(c.fineVertex, root)
		}
	}
	for f, coarse := range faceOf {
		if coarse >= 0 {
			c.fineFace = append(c.fineFace, mesh.Face(f))
		}
	}
	c.Features = s.features(c)
	return c
}
