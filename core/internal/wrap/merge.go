package wrap

import (
	"context"

	"loopcube/core/mesh"
)

const (
	// longest bounds the edges that are collapsed. It leaves some thousands of triangles.
	longest = 5
	// slack is the root mean square distance that a vertex may have from the planes merged into it.
	slack = 0.03
	// crease is the cosine between the directions of two vertices below which a sharp edge may lie
	// between them. Their edge counts as creaseShare of its length, to go before its ends drift apart.
	crease, creaseShare = 0.9, 0.3
	// reach is how far beyond the ends of its edge a merged vertex may go to find a sharp edge.
	reach = 2
	// sag is how far the middle of an edge may get from the input, unless it was as far before.
	sag = 0.3
)

// quadric sums squared distances from planes, after Garland and Heckbert, "Surface simplification
// using quadric error metrics" (1997): p·Ap - 2 b·p + c.
type quadric struct {
	a     [3]mesh.Vec
	b     mesh.Vec
	c     float64
	count float64
}

func planeQuadric(at, normal mesh.Vec) quadric {
	d := at.Dot(normal)
	return quadric{[3]mesh.Vec{normal.Scale(normal[0]), normal.Scale(normal[1]), normal.Scale(normal[2])}, normal.Scale(d), d * d, 1}
}

func (q *quadric) plus(o *quadric) quadric {
	return quadric{[3]mesh.Vec{q.a[0].Add(o.a[0]), q.a[1].Add(o.a[1]), q.a[2].Add(o.a[2])}, q.b.Add(o.b), q.c + o.c, q.count + o.count}
}

func (q *quadric) at(p mesh.Vec) float64 { return p.Dot(mesh.Frame(q.a).Apply(p)) - 2*q.b.Dot(p) + q.c }

// least returns the minimum nearest to p. Damped steps reach it where the planes pin it down, and
// stay put in the directions in which they are nearly parallel.
func (q *quadric) least(p mesh.Vec) mesh.Vec {
	const damping, steps = 0.02, 6
	a := q.a
	for k := range a {
		a[k][k] += damping
	}
	adjugate := mesh.Frame{a[1].Cross(a[2]), a[2].Cross(a[0]), a[0].Cross(a[1])}
	for range steps {
		p = p.Add(adjugate.Apply(q.b.Sub(mesh.Frame(q.a).Apply(p))).Scale(1 / a[0].Dot(adjugate[0])))
	}
	return p
}

type merger struct {
	mesh.Editor
	in     *input
	planes []quadric
	away   []mesh.Vec // the sum of the directions that each vertex came from
}

// merge puts the vertices on their landings and collapses edges, short ones first. A merged vertex
// goes where its planes meet, so that one from both sides of a sharp edge ends up on that edge.
func merge(ctx context.Context, m *mesh.Mesh, landings []landing, in *input) (*mesh.Mesh, error) {
	s := merger{in: in}
	s.Load(m)
	for v, l := range landings {
		s.Points[v], s.planes, s.away = l.at, append(s.planes, planeQuadric(l.at, l.plane)), append(s.away, l.away)
	}
	for _, limit := range []float64{0.1, 0.3, 0.6, 1, 1.5, 2, 3, 4, longest, longest, longest} {
		for h := range mesh.HalfEdge(3 * len(s.Triangles)) {
			if h%4096 == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if s.Triangles[h.Face()][0] >= 0 && h < s.Twin(h) {
				s.try(h, limit)
			}
		}
	}
	merged, _, _ := s.Finish()
	return merged, nil
}

func (s *merger) try(h mesh.HalfEdge, limit float64) {
	a, b := s.From(h), s.To(h)
	length := s.Points[a].Dist(s.Points[b])
	if length*creaseShare > limit || length > limit && s.away[a].Unit().Dot(s.away[b].Unit()) > crease {
		return
	}
	q, away := s.planes[a].plus(&s.planes[b]), s.away[a].Add(s.away[b])
	middle := s.Points[a].Lerp(s.Points[b], 0.5)
	p := q.least(middle)
	if q.at(p) > slack*slack*q.count || p.Dist(middle) > length/2+reach || !s.CanCollapse(h) || s.spoils(h, p, away) || s.strays(h, p) {
		return
	}
	s.Collapse(h)
	s.Points[b], s.planes[b], s.away[b] = p, q, away
}

// spoils reports whether collapsing h into p would leave more bad triangles than there are.
func (s *merger) spoils(h mesh.HalfEdge, p, away mesh.Vec) bool {
	balance := 0
	for _, side := range [2]mesh.HalfEdge{h, s.Twin(h)} {
		v := s.From(side)
		for g := range s.Spokes(v) {
			b, c := s.To(g), s.From(g.Prev())
			others := s.away[b].Unit().Add(s.away[c].Unit())
			if c == s.To(side) {
				continue // the other end counts it
			}
			if bad(s.Points[v], s.Points[b], s.Points[c], others.Add(s.away[v].Unit())) {
				balance--
			}
			if g != side && bad(p, s.Points[b], s.Points[c], others.Add(away.Unit())) {
				balance++
			}
		}
	}
	return balance > 0
}

// strays reports whether collapsing h into p would take an edge away from the input. Planes alone
// cannot tell, since an edge between two vertices that lie well may still cut a corner.
func (s *merger) strays(h mesh.HalfEdge, p mesh.Vec) bool {
	const short, flat = 2, 0.999 // edges under this length, or with such a cosine, cannot sag much
	for _, v := range [2]mesh.Vertex{s.From(h), s.To(h)} {
		for g := range s.Spokes(v) {
			q := s.Points[s.To(g)]
			if p.Dist(q) < short || s.away[v].Unit().Dot(s.away[s.To(g)].Unit()) > flat {
				continue
			}
			const rounding = 0.05
			if d := s.in.distance(p.Lerp(q, 0.5)); d > sag && d > rounding+s.in.distance(s.Points[v].Lerp(q, 0.5)) {
				return true
			}
		}
	}
	return false
}

// bad reports whether a triangle is a sliver, or does not face the way that its corners came from.
func bad(a, b, c, away mesh.Vec) bool {
	const (
		facing = 0.2  // cosine
		sliver = 0.02 // twice the area over the sum of the squared sides; 0.29 if equilateral
	)
	u, v, w := b.Sub(a), c.Sub(a), c.Sub(b)
	normal := u.Cross(v)
	return normal.Len() <= sliver*(u.Dot(u)+v.Dot(v)+w.Dot(w)) || normal.Unit().Dot(away.Unit()) < facing
}
