package cubemap

import (
	"context"
	"math"

	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/geom/solve"
	"loopcube/core/internal/layout"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// system holds the unknowns of a map: every vertex has three coordinates on the polycube, and all the
// vertices of a plane share one. Lengths are in units that give the surface an area of 1.
type system struct {
	x        []float64
	slot     [][3]int32 // per vertex and axis, its index in x
	planes   []int32    // per plane of the layout, its index in x
	blocks   [3]block
	elements []element       // per triangle
	team     context.Context // says how many workers there are, and never ends
	braces   []brace
}

// block is the part of x along one axis: x[first:held] is free, and x[held:end] holds the planes.
type block struct {
	first, held, end int32
	matrix           *solve.Laplacian
	sides            []mesh.HalfEdge // per link, the side of a triangle that it stands for; planes and braces follow
}

// element is a triangle laid flat, with corners (0, 0), (1/a, 0) and (-b/ac, 1/c).
type element struct {
	u, v    [3]int32 // its corners' coordinates in the plane of its label, as indices in x
	a, b, c float64
	area    float64
}

// jacobian is the derivative of a map to the (u, v) plane.
type jacobian struct{ ux, uy, vx, vy float64 }

func (j jacobian) det() float64    { return j.ux*j.vy - j.uy*j.vx }
func (j jacobian) square() float64 { return j.ux*j.ux + j.uy*j.uy + j.vx*j.vx + j.vy*j.vy }

// anchor is a weak spring on each plane. Without it, shifting the whole polycube would cost nothing.
const anchor = 0.01

// newSystem numbers the unknowns. With holdPaths, every vertex of a path counts among the planes. Call link next.
func newSystem(s *primal.Segmentation, l *layout.Layout, holdPaths bool) *system {
	y := &system{slot: make([][3]int32, len(s.Mesh.Points)), planes: make([]int32, len(l.Axes))}
	planeOf, onPath := vertexPlanes(s, l)
	n := int32(0)
	for a := range mesh.Axis(3) {
		number := func(held bool) {
			for v, planes := range planeOf {
				if planes[a] < 0 && (holdPaths && onPath[v]) == held {
					y.slot[v][a] = n
					n++
				}
			}
		}
		b := &y.blocks[a]
		b.first = n
		number(false)
		b.held = n
		number(true)
		for p, axis := range l.Axes {
			if axis == a {
				y.planes[p] = n
				n++
			}
		}
		b.end = n
		for v, planes := range planeOf {
			if planes[a] >= 0 {
				y.slot[v][a] = y.planes[planes[a]]
			}
		}
	}
	y.x = make([]float64, n)
	y.layFlat(s)
	return y
}

// vertexPlanes returns the plane of each vertex on each axis, or -1.
func vertexPlanes(s *primal.Segmentation, l *layout.Layout) (planeOf [][3]int32, onPath []bool) {
	planeOf, onPath = make([][3]int32, len(s.Mesh.Points)), make([]bool, len(s.Mesh.Points))
	for v := range planeOf {
		planeOf[v] = [3]int32{-1, -1, -1}
	}
	for f, t := range s.Mesh.Triangles {
		face := &l.Faces[l.FaceOf[s.PatchOf[f]]]
		for _, v := range t {
			planeOf[v][face.Label.Axis()] = face.Plane
		}
	}
	for _, p := range s.Paths {
		if l.FaceOf[p.Left] == l.FaceOf[p.Right] {
			continue
		}
		a, b := (p.Axis+1)%3, (p.Axis+2)%3
		for _, v := range p.Vertices {
			planeOf[v][a], planeOf[v][b], onPath[v] = l.Nodes[p.From][a], l.Nodes[p.From][b], true
		}
	}
	return planeOf, onPath
}

// link analyses the matrices.
func (y *system) link(s *primal.Segmentation) {
	chunks.Each(y.team, len(y.blocks), 1, func(a, _ int) { y.linkAlong(s, mesh.Axis(a)) })
}

func (y *system) linkAlong(s *primal.Segmentation, a mesh.Axis) {
	b, m := &y.blocks[a], s.Mesh
	var links []solve.Link
	for h := range mesh.HalfEdge(3 * len(m.Triangles)) {
		if s.Label(h.Face()).Axis() != a {
			b.sides = append(b.sides, h)
			links = append(links, solve.Link{A: y.slot[m.From(h)][a] - b.first, B: y.slot[m.To(h)][a] - b.first})
		}
	}
	for i := b.held; i < b.end; i++ {
		links = append(links, solve.Link{A: i - b.first, B: -1})
	}
	for i := range y.braces {
		own := y.braces[i].links(a, b.first)
		links = append(links, own[:]...)
	}
	b.matrix = solve.NewLaplacian(int(b.end-b.first), int(b.held-b.first), links)
}

func (y *system) layFlat(s *primal.Segmentation) {
	m := s.Mesh
	unit := 1 / math.Sqrt(m.Area())
	y.elements = make([]element, len(m.Triangles))
	for f, t := range m.Triangles {
		e := &y.elements[f]
		u, v := layout.Across(s.Label(mesh.Face(f)))
		var side [3]float64
		for k := range 3 {
			e.u[k], e.v[k] = y.slot[t[k]][u], y.slot[t[k]][v]
			side[k] = unit * m.Points[t[k]].Dist(m.Points[t[(k+1)%3]])
		}
		// Lengthening all sides alike gives a sliver some height, and leaves other triangles as they are.
		sum, longest := side[0]+side[1]+side[2], max(side[0], side[1], side[2])
		extra := max(0, 1e-4*longest-(sum-2*longest), 1e-9)
		p, q, r := side[0]+extra, side[1]+extra, side[2]+extra
		along := (p*p + r*r - q*q) / (2 * p)
		e.area = math.Sqrt((p+q+r)*(q+r-p)*(p+r-q)*(p+q-r)) / 4
		e.a, e.c = 1/p, p/(2*e.area)
		e.b = -along * e.a * e.c
	}
}

func (e *element) jacobian(x []float64) jacobian {
	u1, u2 := x[e.u[1]]-x[e.u[0]], x[e.u[2]]-x[e.u[0]]
	v1, v2 := x[e.v[1]]-x[e.v[0]], x[e.v[2]]-x[e.v[0]]
	return jacobian{e.a * u1, e.b*u1 + e.c*u2, e.a * v1, e.b*v1 + e.c*v2}
}

// scatter adds to the gradient of an energy whose density has the derivative d by the Jacobian.
func (e *element) scatter(gradient []float64, d jacobian) {
	u1, u2 := e.area*(e.a*d.ux+e.b*d.uy), e.area*e.c*d.uy
	v1, v2 := e.area*(e.a*d.vx+e.b*d.vy), e.area*e.c*d.vy
	gradient[e.u[0]] -= u1 + u2
	gradient[e.u[1]] += u1
	gradient[e.u[2]] += u2
	gradient[e.v[0]] -= v1 + v2
	gradient[e.v[1]] += v1
	gradient[e.v[2]] += v2
}

// cotangent returns a side's weight in the Dirichlet energy of its triangle.
func (y *system) cotangent(h mesh.HalfEdge) float64 {
	e := &y.elements[h.Face()]
	switch h % 3 {
	case 0:
		return e.area * (e.a*e.a + e.b*(e.b+e.c))
	case 1:
		return -e.area * e.b * e.c
	}
	return e.area * e.c * (e.b + e.c)
}

// factor prepares the matrices for a weight on each side of each triangle.
func (y *system) factor(ctx context.Context, weight func(mesh.HalfEdge) float64) {
	y.eachAxis(func(b *block) {
		weights := make([]float64, 0, len(b.sides)+int(b.end-b.held))
		for _, h := range b.sides {
			weights = append(weights, weight(h))
		}
		for range b.end - b.held {
			weights = append(weights, anchor)
		}
		for i := range y.braces {
			own := y.braces[i].linkWeights()
			weights = append(weights, own[:]...)
		}
		b.matrix.FactorContext(ctx, weights)
	})
}

// solve finds the displacements of the free unknowns, with the planes held.
func (y *system) solve(v []float64) {
	y.eachAxis(func(b *block) {
		b.matrix.Solve(v[b.first:b.held])
		clear(v[b.held:b.end])
	})
}

// eachAxis runs f on the three blocks, side by side.
func (y *system) eachAxis(f func(*block)) {
	chunks.Each(y.team, len(y.blocks), 1, func(a, _ int) { f(&y.blocks[a]) })
}

// place puts the planes at the given coordinates, divided by scale.
func (y *system) place(level []float64, scale float64) {
	for p, i := range y.planes {
		y.x[i] = level[p] / scale
	}
}

// points returns the vertices' positions on the polycube, exactly in their planes.
func (y *system) points(level []float64, scale float64) []mesh.Vec {
	x := make([]float64, len(y.x))
	for i := range x {
		x[i] = y.x[i] * scale
	}
	for p, i := range y.planes {
		x[i] = level[p]
	}
	points := make([]mesh.Vec, len(y.slot))
	for v, slot := range y.slot {
		points[v] = mesh.Vec{x[slot[0]], x[slot[1]], x[slot[2]]}
	}
	return points
}
