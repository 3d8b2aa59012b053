package frame

import (
	"context"

	"loopcube/core/internal/geom/solve"
	"loopcube/core/mesh"
)

// A field that winds round a ring, or round a point, is the shape of no surface. It shows in what is left of the
// area, projected on the normals that were wanted.
const (
	leastKeptArea  = 0.85  // of the whole
	mostFoldedArea = 0.003 // that faces away from its wanted normal
)

// integrator finds the surface whose edges are nearest to those of turned triangles.
type integrator struct {
	m       *mesh.Mesh
	edges   []mesh.HalfEdge
	weights []float64
	system  *solve.Laplacian
}

func newIntegrator(ctx context.Context, m *mesh.Mesh) *integrator {
	const least, most = 1e-3, 1e3 // cotangent weights: obtuse triangles and slivers must leave the system definite
	cotangent := func(h mesh.HalfEdge) float64 {
		tip := m.Points[m.From(h.Prev())]
		a, b := m.Points[m.From(h)].Sub(tip), m.Points[m.To(h)].Sub(tip)
		if area := a.Cross(b).Len(); area > 0 {
			return a.Dot(b) / area
		}
		return 0
	}
	s := &integrator{m: m}
	var links []solve.Link
	for h := range mesh.HalfEdge(3 * len(m.Triangles)) {
		if h < m.Twin(h) {
			s.edges, s.weights = append(s.edges, h), append(s.weights, min(max(cotangent(h)+cotangent(m.Twin(h)), least), most))
			links = append(links, solve.Link{A: int32(m.From(h)) - 1, B: int32(m.To(h)) - 1}) // the first vertex is fixed
		}
	}
	s.system = solve.NewLaplacian(len(m.Points)-1, len(m.Points)-1, links)
	s.system.FactorContext(ctx, s.weights)
	return s
}

// integrate takes a rotation for each triangle, and returns the vertices, or nil if no surface has such triangles.
// Their mean stays where it is.
func (s *integrator) integrate(turned []mesh.Frame) []mesh.Vec {
	m := s.m
	points, x := make([]mesh.Vec, len(m.Points)), make([]float64, len(m.Points))
	for a := range 3 {
		clear(x)
		for i, h := range s.edges {
			from, to := m.From(h), m.To(h)
			force := s.weights[i] * turned[h.Face()][a].Lerp(turned[m.Twin(h).Face()][a], 0.5).Dot(m.Points[to].Sub(m.Points[from]))
			x[to], x[from] = x[to]+force, x[from]-force
		}
		s.system.Solve(x[1:])
		x[0] = 0
		shift := 0.0
		for v, p := range m.Points {
			shift += (p[a] - x[v]) / float64(len(x))
		}
		for v := range points {
			points[v][a] = x[v] + shift
		}
	}
	straight, kept, folded := m.WithPoints(points), 0.0, 0.0
	for f := range mesh.Face(len(turned)) {
		area := straight.AreaNormal(f).Dot(turned[f].Apply(m.Normal(f)))
		if kept += area; area < 0 {
			folded += m.AreaNormal(f).Len()
		}
	}
	if area := m.Area(); !(kept > leastKeptArea*area && folded < mostFoldedArea*area) {
		return nil
	}
	return points
}
