package deform

import (
	"context"
	"math"
	"math/rand/v2"

	"loopcube/core/mesh"
	"loopcube/core/start/internal/laplace"
)

const (
	// anchor is the pull of a vertex to where it was: just enough to make a Poisson system definite.
	anchor = 1e-7
	// gain overshoots each turn a little, since a tube's mean turn is only a fraction of its tilt.
	gain = 1.5
)

// Deformer holds what the global deformations of one mesh share. It is safe for concurrent use.
type Deformer struct {
	pattern *laplace.Pattern
	weight  []float64 // per half-edge
	mesh    *mesh.Mesh
}

// New prepares the deformations of m.
func New(m *mesh.Mesh) *Deformer {
	d := &Deformer{mesh: m, pattern: laplace.Analyse(m), weight: make([]float64, 3*len(m.Triangles))}
	for h := range mesh.HalfEdge(len(d.weight)) {
		apex := m.Points[m.From(h.Prev())]
		a, b := m.Points[m.From(h)].Sub(apex), m.Points[m.To(h)].Sub(apex)
		// Any positive weights reproduce an undeformed mesh, so cotangents can be clamped freely.
		d.weight[h] = min(max(a.Dot(b)/(a.Cross(b).Len()+math.SmallestNonzeroFloat64), 0.05), 10)
	}
	return d
}

func (d *Deformer) evenWeight(h mesh.HalfEdge) mesh.Vec {
	return mesh.Vec{d.weight[h], d.weight[h], d.weight[h]}
}

// Recipe describes a deformation. Its core turns the faces toward their nearest axes, step by step,
// and then solves for the surface whose edges are closest to the turned ones (after Gregson, Sheffer
// and Zhang, "All-hex mesh generation via volumetric polycube deformation", 2011).
type Recipe struct {
	Smooth int     // umbrella steps, first of all
	Tilt   float64 // radians by which the whole is turned at random, to break ties between axes
	Steps  int     // of turning
	// Reach is the distance, in edges, over which turns are averaged. A limb thinner than that
	// swings onto an axis as a whole.
	Reach float64
	// Stiffness is the weight of making each face perpendicular to its label, against keeping its
	// turned edges. If it is high and no polycube has those labels, parts of the shape collapse.
	// With 0 the vertices stay where smoothing and tilting left them.
	Stiffness float64
	Press     int // steps of sharpening the creases, last of all
}

// Apply returns a deformed copy and the labels that its faces aim for. It fails only if ctx ends.
func (d *Deformer) Apply(ctx context.Context, r Recipe, rng *rand.Rand) (*mesh.Mesh, []mesh.Label, error) {
	m := smoothed(d.mesh, r.Smooth)
	rotate(m.Points, mesh.Vec{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}.Unit().Scale(r.Tilt))
	s := &sheet{Deformer: d, edges: make([]mesh.Vec, len(d.weight))}
	for h := range mesh.HalfEdge(len(s.edges)) {
		s.edges[h] = m.Points[m.To(h)].Sub(m.Points[m.From(h)])
	}
	if err := s.align(ctx, r); err != nil {
		return nil, nil, err
	}
	normals := make([]mesh.Vec, len(m.Triangles))
	for f := range normals {
		normals[f] = s.normal(f)
	}
	labels := tidyLabels(m, normals)
	if r.Stiffness > 0 {
		if err := s.fit(ctx, m.Points, labels, r.Stiffness); err != nil {
			return nil, nil, err
		}
	}
	press(m, r.Press)
	return m, labels, ctx.Err()
}

// sheet holds the vectors that the half-edges should be. They need not close up to a surface.
type sheet struct {
	*Deformer
	edges []mesh.Vec
}

func (s *sheet) normal(f int) mesh.Vec { return s.edges[3*f].Cross(s.edges[3*f+1]) }

// fit moves the points so that the edges are nearest to the sheet's, flattened along their labels.
func (s *sheet) fit(ctx context.Context, points []mesh.Vec, labels []mesh.Label, stiffness float64) error {
	weight := func(h mesh.HalfEdge) mesh.Vec {
		w := s.evenWeight(h)
		w[labels[h.Face()].Axis()] *= stiffness
		return w
	}
	system, err := s.pattern.Factor(ctx, anchor, weight)
	if err != nil {
		return err
	}
	move := make([]mesh.Vec, len(points))
	for h := range mesh.HalfEdge(len(s.edges)) {
		from, to, w, edge := s.mesh.From(h), s.mesh.To(h), weight(h), s.edges[h]
		edge[labels[h.Face()].Axis()] = 0
		for a := range 3 {
			pull := w[a] * (edge[a] - points[to][a] + points[from][a])
			move[from][a] -= pull
			move[to][a] += pull
		}
	}
	system.Solve(move)
	for v := range move {
		add(&points[v], &move[v])
	}
	return nil
}

func (s *sheet) align(ctx context.Context, r Recipe) error {
	if r.Steps == 0 {
		return nil
	}
	blur, err := s.pattern.Factor(ctx, 1/(r.Reach*r.Reach), s.evenWeight)
	if err != nil {
		return err
	}
	area, turn := make([]mesh.Vec, len(s.mesh.Points)), make([]mesh.Vec, len(s.mesh.Points))
	s.spread(blur, area, func(n mesh.Vec) mesh.Vec { return mesh.Vec{n.Len()} })
	for step := 0; step < r.Steps && ctx.Err() == nil; step++ {
		s.spread(blur, turn, func(n mesh.Vec) mesh.Vec { return n.Cross(mesh.NearestLabel(n).Vec()) })
		for f, t := range s.mesh.Triangles {
			if size := area[t[0]][0] + area[t[1]][0] + area[t[2]][0]; size > 1e-100 {
				rotate(s.edges[3*f:3*f+3], turn[t[0]].Add(turn[t[1]]).Add(turn[t[2]]).Scale(gain/size))
			}
		}
	}
	return ctx.Err()
}

// spread sums a function of the faces' normals at the vertices, and blurs the sums.
func (s *sheet) spread(blur *laplace.Factor, sums []mesh.Vec, of func(normal mesh.Vec) mesh.Vec) {
	clear(sums)
	for f, t := range s.mesh.Triangles {
		value := of(s.normal(f))
		for _, v := range t {
			add(&sums[v], &value)
		}
	}
	blur.Solve(sums)
}

// rotate turns the vectors by about the rotation vector w. Cayley's form is an exact rotation and
// needs no trigonometry.
func rotate(edges []mesh.Vec, w mesh.Vec) {
	x, y, z := w[0]/2, w[1]/2, w[2]/2
	scale := 2 / (1 + x*x + y*y + z*z)
	for i := range edges {
		e := &edges[i]
		a, b, c := y*e[2]-z*e[1], z*e[0]-x*e[2], x*e[1]-y*e[0]
		e[0] += scale * (a + y*c - z*b)
		e[1] += scale * (b + z*a - x*c)
		e[2] += scale * (c + x*b - y*a)
	}
}
