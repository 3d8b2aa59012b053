package domain

import (
	"math"
	"slices"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// sameShare is the part of the gap between bodies within which a cut takes a vertex or an edge that is there already.
const sameShare = 0.5

// imprint is a shell into which the curves of the bodies that it touches are cut.
type imprint struct {
	mesh.Editor
	names  []string
	curves map[[2]mesh.Vertex]bool // its own and the new ones, by their edges in both directions
	near   []mesh.Face             // the triangles within reach of another body
	sign   float64                 // that turns its normals out of the solid
}

func newImprint(b *body, shell int, others []*body) *imprint {
	m := &imprint{names: namesOf(b.Solid[shell]), curves: map[[2]mesh.Vertex]bool{}, sign: outward(shell)}
	m.Load(b.Solid[shell].Mesh)
	for _, c := range b.Graphs[shell].Curves {
		for k, v := range c.Vertices[1:] {
			m.mark(c.Vertices[k], v)
		}
	}
	for f, t := range m.Triangles {
		lo, hi := mesh.Bounds([]mesh.Vec{m.Points[t[0]], m.Points[t[1]], m.Points[t[2]]})
		if slices.ContainsFunc(others, func(other *body) (found bool) {
			gap := mesh.Vec{1, 1, 1}.Scale(b.gapTo(other))
			other.surface.Visit(lo.Sub(gap), hi.Add(gap), func(mesh.Face) { found = true })
			return found
		}) {
			m.near = append(m.near, mesh.Face(f))
		}
	}
	for _, other := range others {
		for i, g := range other.Graphs {
			m.addCurves(b, g, outward(i), b.gapTo(other))
		}
	}
	return m
}

func (m *imprint) mark(a, b mesh.Vertex) {
	m.curves[[2]mesh.Vertex{a, b}], m.curves[[2]mesh.Vertex{b, a}] = true, true
}

// addCurves cuts in those stretches of another shell's curves beside which it lies on this one, unless that has a
// curve there already.
func (m *imprint) addCurves(b *body, g *feature.Graph, sign, gap float64) {
	offCurves := func(p mesh.Vec) bool {
		_, distance := b.OnCurve(p)
		return distance > gap
	}
	known := map[mesh.Vec]mesh.Vertex{}
	vertexAt := func(p mesh.Vec) mesh.Vertex {
		if _, found := known[p]; !found {
			on, distance := b.OnCurve(p)
			if distance > gap { // else a way would be left open between the two curves
				on = p
			}
			known[p] = m.insert(on, gap)
		}
		return known[p]
	}
	for h := range mesh.HalfEdge(len(g.CurveOf)) {
		if !g.On(h) {
			continue
		}
		normal := g.Mesh.Normal(h.Face()).Scale(sign)
		stops := b.crossings(g.Mesh.Points[g.Mesh.From(h)], g.Mesh.Points[g.Mesh.To(h)], gap)
		for k, to := range stops[1:] {
			middle := stops[k].Lerp(to, 0.5)
			if _, touches := b.under(middle, normal, gap); !touches {
				continue
			}
			if slices.ContainsFunc([]mesh.Vec{stops[k], middle, to}, offCurves) {
				m.connect(vertexAt(stops[k]), vertexAt(to), normal, gap)
			}
		}
	}
}

// crossings returns the ends of a segment, and between them the places where a curve of the body crosses or leaves it.
func (b *body) crossings(from, to mesh.Vec, gap float64) []mesh.Vec {
	const across = 0.02 // the sine from which two curves cross
	way, shares := to.Sub(from), []float64{0, 1}
	lo, hi := mesh.Bounds([]mesh.Vec{from, to})
	if b.curves != nil {
		b.curves.Visit(lo.Sub(mesh.Vec{gap, gap, gap}), hi.Add(mesh.Vec{gap, gap, gap}), func(f mesh.Face) {
			p, q := b.whole.Points.At(int32(b.lines[f][0])), b.whole.Points.At(int32(b.lines[f][1]))
			along := nearest.Array(q).Sub(nearest.Array(p)).Unit()
			if n := way.Cross(along); n.Len() > across*way.Len() {
				t := nearest.Array(p).Sub(from).Cross(along).Dot(n) / n.Dot(n)
				at := from.Lerp(to, t)
				if min(t, 1-t)*way.Len() > gap && nearest.Array(nearest.OnSegment(p, q, nearest.Vec(at))).Dist(at) < gap {
					shares = append(shares, t)
				}
			}
		})
	}
	slices.Sort(shares)
	var stops []mesh.Vec
	for _, t := range slices.CompactFunc(shares, func(s, t float64) bool { return s > 0 && t > 0 && math.Abs(s-t)*way.Len() < gap/2 }) {
		stops = append(stops, from.Lerp(to, t))
	}
	stops[len(stops)-1] = to
	return stops
}

// split puts a vertex on an edge.
func (m *imprint) split(h mesh.HalfEdge, t float64) mesh.Vertex {
	a, b, v := m.From(h), m.To(h), mesh.Vertex(len(m.Points))
	m.near = append(m.near, mesh.Face(len(m.names)), mesh.Face(len(m.names)+1))
	m.names = append(m.names, m.names[h.Face()], m.names[m.Twin(h).Face()])
	if m.Split(h, t); m.curves[[2]mesh.Vertex{a, b}] {
		m.mark(a, v)
		m.mark(v, b)
	}
	return v
}

// insert returns a vertex within a gap of a point, or -1 if the shell is not that near.
func (m *imprint) insert(p mesh.Vec, gap float64) mesh.Vertex {
	closest := nearest.Hit{Square: math.Inf(1)}
	one := nearest.Surface{Points: make(nearest.Coordinates, 9), Triangles: [][3]mesh.Vertex{{0, 1, 2}}}
	for _, f := range m.near {
		for k, v := range m.Triangles[f] {
			one.Points.Set(int32(k), nearest.Vec(m.Points[v]))
		}
		if hit := one.On(0, nearest.Vec(p)); hit.Square < closest.Square {
			closest, closest.Face = hit, f
		}
	}
	if closest.Square > 4*gap*gap {
		return -1
	}
	p, f := nearest.Array(closest.Point), closest.Face
	for _, v := range m.Triangles[f] {
		if m.Points[v].Dist(p) < sameShare*gap {
			return v
		}
	}
	for k := range 3 {
		h := f.HalfEdge(k)
		a, b := m.Points[m.From(h)], m.Points[m.To(h)]
		if on := nearest.Array(nearest.OnSegment(nearest.Vec(a), nearest.Vec(b), closest.Point)); on.Dist(p) < sameShare*gap/2 {
			return m.split(h, on.Dist(a)/b.Dist(a))
		}
	}
	// The line from the third corner through the point meets the first side.
	w, tip := closest.Weights, m.Triangles[f][2]
	foot := m.split(f.HalfEdge(0), w.Y/(w.X+w.Y))
	return m.split(m.Between(foot, tip), w.Z)
}

// connect makes a curve from one vertex to another, along the plane through both that holds a normal.
func (m *imprint) connect(from, to mesh.Vertex, normal mesh.Vec, gap float64) {
	for steps := len(m.near); from >= 0 && to >= 0 && from != to && steps > 0; steps-- {
		next := to
		if m.Between(from, to) < 0 {
			if next = m.step(from, to, normal, gap); next < 0 {
				return
			}
		}
		m.mark(from, next)
		from = next
	}
}

// step returns the vertex at which the way between two leaves the triangles round the first, or -1.
func (m *imprint) step(from, to mesh.Vertex, normal mesh.Vec, gap float64) mesh.Vertex {
	origin := m.Points[from]
	way := m.Points[to].Sub(origin)
	aside := normal.Cross(way).Unit()
	for h := range m.Spokes(from) {
		far := h.Next()
		a, b := m.Points[m.From(far)].Sub(origin), m.Points[m.To(far)].Sub(origin)
		s, t := a.Dot(aside), b.Dot(aside)
		if s*t > 0 || s == t || m.Normal(h.Face()).Dot(normal)*m.sign > facing/2 {
			continue
		}
		share := s / (s - t)
		switch at := a.Lerp(b, share); {
		case at.Dot(way) <= 0:
		case math.Abs(s) < min(sameShare*gap/2, math.Abs(t)) && a.Dot(way) > 0:
			return m.From(far)
		case math.Abs(t) < sameShare*gap/2 && b.Dot(way) > 0:
			return m.To(far)
		default:
			return m.split(far, share)
		}
	}
	return -1
}
