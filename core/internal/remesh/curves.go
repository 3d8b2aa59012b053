package remesh

import (
	"math"

	"loopcube/core/internal/feature"
	"loopcube/core/mesh"
)

// A vertex stays if its curve turns there by more than this cosine's angle, 24 degrees. That leaves
// a circle 8 to 15 vertices, however small it is: enough for four corners and the loops between them.
var bendCosine = math.Cos(24 * math.Pi / 180)

// mayLeave reports whether collapsing h keeps the curves: a vertex on one moves only along it, and
// corners do not move.
func (s *simplifier) mayLeave(h mesh.HalfEdge) bool {
	if s.curve == nil {
		return true
	}
	v, degree, behind := s.From(h), 0, h
	for g := range s.Spokes(v) {
		if s.curve[g] {
			if degree++; g != h {
				behind = g
			}
		}
	}
	if degree == 0 {
		return true
	}
	if degree != 2 || !s.curve[h] || s.corner[v] {
		return false
	}
	for _, g := range [2]mesh.HalfEdge{h, s.Twin(h)} {
		if s.curve[g.Next()] && s.curve[g.Prev()] {
			return false // two curves would become one
		}
	}
	p := s.Points[v]
	return p.Sub(s.Points[s.To(behind)]).Unit().Dot(s.Points[s.To(h)].Sub(p).Unit()) > bendCosine
}

// mergeCurves marks the edges that collapsing h is about to make of two each.
func (s *simplifier) mergeCurves(h mesh.HalfEdge) {
	if s.curve == nil {
		return
	}
	for _, g := range [2]mesh.HalfEdge{h, s.Twin(h)} {
		on := s.curve[g.Next()] || s.curve[g.Prev()]
		s.curve[s.Twin(g.Next())], s.curve[s.Twin(g.Prev())] = on, on
	}
}

func (s *simplifier) follow(g *feature.Graph) {
	if len(g.Curves) == 0 {
		return
	}
	s.curve, s.corner = make([]bool, len(g.CurveOf)), make([]bool, len(s.Points))
	for h := range s.curve {
		s.curve[h] = g.On(mesh.HalfEdge(h))
	}
	for _, v := range g.Corners {
		s.corner[v] = true
	}
}

// features returns the graph of what is left of the curves.
func (s *simplifier) features(c *Coarse) *feature.Graph {
	on := make([]bool, 3*len(c.fineFace))
	for h := 0; s.curve != nil && h < len(on); h++ {
		on[h] = s.curve[c.fineFace[h/3].HalfEdge(h%3)]
	}
	return feature.FromEdges(c.Mesh, on)
}
