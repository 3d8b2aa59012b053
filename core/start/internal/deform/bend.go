package deform

import (
	"context"
	"math"
	"slices"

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
	poisson *laplace.Factor
}

// New prepares the deformations of m and of its deformed copies. It fails only if ctx ends.
func New(ctx context.Context, m *mesh.Mesh) (*Deformer, error) {
	d := &Deformer{pattern: laplace.Analyse(m), weight: make([]float64, 3*len(m.Triangles))}
	for h := range mesh.HalfEdge(len(d.weight)) {
		apex := m.Points[m.From(h.Prev())]
		a, b := m.Points[m.From(h)].Sub(apex), m.Points[m.To(h)].Sub(apex)
		// Any positive weights reproduce an undeformed mesh, so cotangents can be clamped freely.
		d.weight[h] = min(max(a.Dot(b)/(a.Cross(b).Len()+math.SmallestNonzeroFloat64), 0.05), 10)
	}
	var err error
	d.poisson, err = d.pattern.Factor(ctx, anchor, d.evenWeight)
	return d, err
}

func (d *Deformer) evenWeight(h mesh.HalfEdge) mesh.Vec {
	return mesh.Vec{d.weight[h], d.weight[h], d.weight[h]}
}

// Bend describes a deformation that turns the faces toward their nearest axes, step by step, and
// then solves for the surface whose edges are closest to the turned ones (after Gregson, Sheffer
// and Zhang, "All-hex mesh generation via volumetric polycube deformation", 2011).
type Bend struct {
	Steps int
	// Reach is the distance, in edges, over which turns are averaged. A limb thinner than that
	// swings onto an axis as a whole.
	Reach float64
	// Yield, from 0 to 1, is how far each step accepts the shear that closing the surface causes.
	Yield float64
	// Stiffness is the weight of making each face perpendicular to its label, against keeping its
	// turned edges. If it is high and no polycube has those labels, parts of the shape collapse.
	Stiffness float64
}

// Bend returns the deformed copy and the labels that its faces aim for. It fails only if ctx ends.
func (d *Deformer) Bend(ctx context.Context, m *mesh.Mesh, b Bend) (*mesh.Mesh, []mesh.Label, error) {
	s := &sheet{Deformer: d, mesh: m.WithPoints(slices.Clone(m.Points)), edges: make([]mesh.Vec, len(d.weight))}
	s.yield(1)
	if err := s.align(ctx, b); err != nil {
		return nil, nil, err
	}
	normals := make([]mesh.Vec, len(m.Triangles))
	for f := range normals {
		normals[f] = s.normal(f)
	}
	labels := tidyLabels(m, normals)
	if b.Stiffness == 0 {
		return s.mesh, labels, nil
	}
	weight := func(h mesh.HalfEdge) mesh.Vec {
		w := d.evenWeight(h)
		w[labels[h.Face()].Axis()] *= b.Stiffness
		return w
	}
	system, err := d.pattern.Factor(ctx, anchor, weight)
	if err != nil {
		return nil, nil, err
	}
	for h := range s.edges {
		s.edges[h][labels[h/3].Axis()] = 0
	}
	s.close(system, weight)
	return s.mesh, labels, nil
}

// sheet is a mesh together with the vectors that its half-edges should be. Those need not close up.
type sheet struct {
	*Deformer
	mesh  *mesh.Mesh
	edges []mesh.Vec
}

func (s *sheet) normal(f int) mesh.Vec { return s.edges[3*f].Cross(s.edges[3*f+1]) }

func (s *sheet) yield(share float64) {
	for f, t := range s.mesh.Triangles {
		for k, v := range t {
			s.edges[3*f+k] = s.edges[3*f+k].Lerp(s.mesh.Points[t[(k+1)%3]].Sub(s.mesh.Points[v]), share)
		}
	}
}

// close moves the vertices so that the edges are as near as possible to what they should be.
func (s *sheet) close(system *laplace.Factor, weight func(mesh.HalfEdge) mesh.Vec) {
	points, move := s.mesh.Points, make([]mesh.Vec, len(s.mesh.Points))
	for f, t := range s.mesh.Triangles {
		for k, from := range t {
			to, w := t[(k+1)%3], weight(mesh.Face(f).HalfEdge(k))
			for a := range 3 {
				pull := w[a] * (s.edges[3*f+k][a] - points[to][a] + points[from][a])
				move[from][a] -= pull
				move[to][a] += pull
			}
		}
	}
	system.Solve(move)
	for v := range move {
		add(&points[v], &move[v])
	}
}

func (s *sheet) align(ctx context.Context, b Bend) error {
	if b.Steps == 0 {
		return nil
	}
	blur, err := s.pattern.Factor(ctx, 1/(b.Reach*b.Reach), s.evenWeight)
	if err != nil {
		return err
	}
	area, turn := make([]mesh.Vec, len(s.mesh.Points)), make([]mesh.Vec, len(s.mesh.Points))
	for step := 0; step < b.Steps && ctx.Err() == nil; step++ {
		if step == 0 || b.Yield > 0 && step%4 == 0 {
			s.spread(blur, area, func(n mesh.Vec) mesh.Vec { return mesh.Vec{n.Len()} })
		}
		s.spread(blur, turn, func(n mesh.Vec) mesh.Vec { return n.Cross(mesh.NearestLabel(n).Vec()) })
		for f, t := range s.mesh.Triangles {
			size := area[t[0]][0] + area[t[1]][0] + area[t[2]][0] + math.SmallestNonzeroFloat64
			rotate(s.edges[3*f:3*f+3], turn[t[0]].Add(turn[t[1]]).Add(turn[t[2]]).Scale(gain/size))
		}
		if b.Yield > 0 {
			s.close(s.poisson, s.evenWeight)
			s.yield(b.Yield)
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

// rotate turns the edges by about the rotation vector w. Cayley's form is an exact rotation and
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
