package deform

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"loopcube/core/internal/geom/solve"
	"loopcube/core/mesh"
)

const (
	// anchor is the pull of a vertex to where it was: just enough to make a Poisson system definite.
	anchor = 1e-7
	// gain overshoots each turn a little, since a tube's mean turn is only a fraction of its tilt.
	gain = 1.5
)

// Deformer holds what the global deformations of one mesh share. It is safe for concurrent use.
type Deformer struct {
	mesh    *mesh.Mesh
	springs *solve.Laplacian // a link per edge, then one per vertex to a fixed value
	link    []int32          // per half-edge
	weight  []float64        // per half-edge
	lean    []mesh.Vec       // per face, or nil
}

// New prepares the deformations of m. Lean, if not nil, is added to each unit normal to choose its label.
func New(m *mesh.Mesh, lean []mesh.Vec) *Deformer {
	n := 3 * len(m.Triangles)
	d := &Deformer{mesh: m, lean: lean, link: make([]int32, n), weight: make([]float64, n)}
	links := make([]solve.Link, 0, n/2+len(m.Points))
	for h := range mesh.HalfEdge(n) {
		apex := m.Points[m.From(h.Prev())]
		a, b := m.Points[m.From(h)].Sub(apex), m.Points[m.To(h)].Sub(apex)
		// Any positive weights reproduce an undeformed mesh, so cotangents can be clamped freely.
		d.weight[h] = min(max(a.Dot(b)/(a.Cross(b).Len()+math.SmallestNonzeroFloat64), 0.05), 10)
		if twin := m.Twin(h); h < twin {
			d.link[h], d.link[twin] = int32(len(links)), int32(len(links))
			links = append(links, solve.Link{A: int32(m.From(h)), B: int32(m.To(h))})
		}
	}
	for v := range int32(len(m.Points)) {
		links = append(links, solve.Link{A: v, B: -1})
	}
	d.springs = solve.NewLaplacian(len(m.Points), len(m.Points), links)
	return d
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
	// Unfold is how many more times the fit is made, each time with the faces stiffened that the last
	// one squashed or turned over.
	Unfold int
	Press  int // steps of sharpening the creases, last of all
}

// Apply returns a deformed copy and the labels that its faces aim for. It fails only if ctx ends.
func (d *Deformer) Apply(ctx context.Context, r Recipe, rng *rand.Rand) (*mesh.Mesh, []mesh.Label, error) {
	m := smoothed(d.mesh, r.Smooth)
	rotate(m.Points, mesh.Vec{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}.Unit().Scale(r.Tilt))
	s := &sheet{Deformer: d, system: d.springs.Clone(), edges: make([]mesh.Vec, len(d.weight))}
	for h := range mesh.HalfEdge(len(s.edges)) {
		s.edges[h] = m.Points[m.To(h)].Sub(m.Points[m.From(h)])
	}
	s.align(ctx, r)
	normals := make([]mesh.Vec, len(m.Triangles))
	for f := range normals {
		normals[f] = s.leaning(f, s.normal(f))
	}
	labels := tidyLabels(m, normals)
	if d.lean != nil {
		partOpposites(m, normals, labels)
	}
	s.firmness = slices.Repeat([]float64{1}, len(labels))
	for round := 0; r.Stiffness > 0 && ctx.Err() == nil; round++ {
		for a := range mesh.Axis(3) {
			s.fit(m.Points, a, labels, r.Stiffness)
		}
		if round == r.Unfold || !s.stiffenFolds(m, labels) {
			break
		}
	}
	press(m, r.Press)
	return m, labels, ctx.Err()
}

// sheet holds the vectors that the half-edges should be. They need not close up to a surface.
type sheet struct {
	*Deformer
	system   *solve.Laplacian
	edges    []mesh.Vec
	firmness []float64 // per face: how much its shape counts
}

func (s *sheet) normal(f int) mesh.Vec { return s.edges[3*f].Cross(s.edges[3*f+1]) }

func (d *Deformer) leaning(f int, normal mesh.Vec) mesh.Vec {
	if d.lean == nil {
		return normal
	}
	return normal.Add(d.lean[f].Scale(normal.Len()))
}

// factor ties each vertex to a fixed value, and to its neighbours by the weights of both half-edges.
func (s *sheet) factor(mass float64, weights []float64) {
	links := make([]float64, len(weights)/2, len(weights)/2+len(s.mesh.Points))
	for h, w := range weights {
		links[s.link[h]] += w
	}
	for range s.mesh.Points {
		links = append(links, mass)
	}
	s.system.Factor(links)
}

// fit moves the points along one axis so that the edges are nearest to the sheet's, except that
// the faces labelled with that axis should be flat.
func (s *sheet) fit(points []mesh.Vec, a mesh.Axis, labels []mesh.Label, stiffness float64) {
	weights, move := slices.Clone(s.weight), make([]float64, len(points))
	for h := range mesh.HalfEdge(len(s.edges)) {
		from, to, rise := s.mesh.From(h), s.mesh.To(h), s.edges[h][a]
		if labels[h.Face()].Axis() == a {
			weights[h], rise = stiffness*weights[h], 0
		} else {
			weights[h] *= s.firmness[h.Face()]
		}
		pull := weights[h] * (rise - points[to][a] + points[from][a])
		move[from] -= pull
		move[to] += pull
	}
	s.factor(anchor, weights)
	s.system.Solve(move)
	for v := range move {
		points[v][a] += move[v]
	}
}

// stiffenFolds makes the faces of m firmer that are squashed or turned over. It reports whether any is.
func (s *sheet) stiffenFolds(m *mesh.Mesh, labels []mesh.Label) (found bool) {
	const squashed, firmer = 0.25, 3 // share of a face's area, and a factor on its weight
	for f, l := range labels {
		if l.Dot(m.AreaNormal(mesh.Face(f))) < squashed*l.Dot(s.normal(f))/2 {
			s.firmness[f], found = firmer*s.firmness[f], true
		}
	}
	return found
}

// align turns each face by the area-weighted mean of the turns that would align the faces near it.
func (s *sheet) align(ctx context.Context, r Recipe) {
	if r.Steps == 0 {
		return
	}
	s.factor(1/(r.Reach*r.Reach), s.weight)
	n := len(s.mesh.Points)
	area, turn := make([]float64, n), [3][]float64{make([]float64, n), make([]float64, n), make([]float64, n)}
	for f, t := range s.mesh.Triangles {
		scatter(area, t, s.normal(f).Len())
	}
	s.system.Solve(area)
	for step := 0; step < r.Steps && ctx.Err() == nil; step++ {
		for f, t := range s.mesh.Triangles {
			normal := s.normal(f)
			for a, w := range normal.Cross(mesh.NearestLabel(s.leaning(f, normal)).Vec()) {
				scatter(turn[a], t, w)
			}
		}
		for a := range turn {
			s.system.Solve(turn[a])
		}
		for f, t := range s.mesh.Triangles {
			if size := gather(area, t); size > 1e-100 {
				rotate(s.edges[3*f:3*f+3], mesh.Vec{gather(turn[0], t), gather(turn[1], t), gather(turn[2], t)}.Scale(gain/size))
			}
		}
		for a := range turn {
			clear(turn[a])
		}
	}
}

func scatter(field []float64, t [3]mesh.Vertex, value float64) {
	for _, v := range t {
		field[v] += value
	}
}

func gather(field []float64, t [3]mesh.Vertex) float64 {
	return field[t[0]] + field[t[1]] + field[t[2]]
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
