package repair

import (
	"cmp"
	"math"
	"slices"

	"loopcube/core/mesh"
)

// Body is a connected part of a surface.
type Body struct {
	Lo, Hi    mesh.Vec // its bounding box
	Triangles int
	Area      float64
	Volume    float64 // means nothing if it is open
	Open      bool

	first mesh.Face
}

// Centre returns the middle of the body's box.
func (b Body) Centre() mesh.Vec { return b.Lo.Lerp(b.Hi, 0.5) }

// Bodies lists the closed parts of an oriented surface by falling volume, equal ones in the file's
// order. An open part has no volume, and comes before the first closed one of less area.
func (l *Links) Bodies() []Body {
	var bodies []Body
	index := make([]int32, len(l.Triangles))
	for f, t := range l.Triangles {
		if first := l.bodies.Find(mesh.Face(f)); int(first) == f {
			index[f] = int32(len(bodies))
			bodies = append(bodies, Body{Lo: l.Points[t[0]], Hi: l.Points[t[0]], first: first})
		} else {
			index[f] = index[first]
		}
		b := &bodies[index[f]]
		b.Lo, b.Hi = mesh.Bounds([]mesh.Vec{b.Lo, b.Hi, l.Points[t[0]], l.Points[t[1]], l.Points[t[2]]})
		b.Triangles++
		b.Open = b.Open || slices.Min(l.twin[3*f:3*f+3]) < 0
	}
	for f, t := range l.Triangles {
		b := &bodies[index[f]]
		b.Volume += l.Points[t[0]].Sub(b.Centre()).Dot(l.normal(t)) / 6
		b.Area += l.normal(t).Len() / 2
	}
	return l.ranked(bodies)
}

func (l *Links) ranked(bodies []Body) []Body {
	// Measures are rounded, so that the order of equal bodies does not depend on scale or offset.
	rounded := func(x float64) float64 { return math.Round(1e4 * math.Log(math.Abs(x)/(l.Size*l.Size)+1e-30)) }
	closed := slices.DeleteFunc(slices.Clone(bodies), func(b Body) bool { return b.Open })
	open := slices.DeleteFunc(bodies, func(b Body) bool { return !b.Open })
	slices.SortStableFunc(closed, func(a, b Body) int { return cmp.Compare(rounded(b.Volume/l.Size), rounded(a.Volume/l.Size)) })
	slices.SortStableFunc(open, func(a, b Body) int { return cmp.Compare(rounded(b.Area), rounded(a.Area)) })
	var all []Body
	for _, b := range closed {
		for len(open) > 0 && rounded(open[0].Area) > rounded(b.Area) {
			all, open = append(all, open[0]), open[1:]
		}
		all = append(all, b)
	}
	return append(all, open...)
}

// Split returns each of the surface's bodies as a surface of its own.
func (l *Links) Split(bodies []Body) []Surface {
	faces := make(map[mesh.Face][]mesh.Face, len(bodies))
	for f := range mesh.Face(len(l.Triangles)) {
		faces[l.bodies.Find(f)] = append(faces[l.bodies.Find(f)], f)
	}
	parts := make([]Surface, len(bodies))
	owner, index := make([]int, len(l.Points)), make([]mesh.Vertex, len(l.Points))
	for i, b := range bodies {
		s := &parts[i]
		for _, f := range faces[b.first] {
			t := l.Triangles[f]
			for k, v := range t {
				if owner[v] != i+1 {
					owner[v], index[v] = i+1, s.addPoint(l.Points[v])
				}
				t[k] = index[v]
			}
			s.Triangles, s.Origin = append(s.Triangles, t), append(s.Origin, l.Origin[f])
		}
		s.Measure()
	}
	return parts
}

// Pinches returns the places where two bodies share a vertex.
func (l *Links) Pinches() []mesh.Vec {
	var places []mesh.Vec
	owner := make([]mesh.Face, len(l.Points)) // 1 + the body's first face
	for f, t := range l.Triangles {
		body := l.bodies.Find(mesh.Face(f)) + 1
		for _, v := range t {
			if owner[v] != 0 && owner[v] != body {
				places = append(places, l.Points[v])
			}
			owner[v] = body
		}
	}
	return places
}

// Keep removes all other bodies.
func (l *Links) Keep(b Body) {
	l.drop(func(f mesh.Face) bool { return l.bodies.Find(f) != b.first })
	l.Contacts = nil
}

// Encloses reports whether the other bodies lie inside the outer one. It tests all their boxes, and
// a triangle of each of the first few.
func (l *Links) Encloses(outer Body, others []Body) bool {
	const tested = 8
	for _, b := range others {
		for k := range b.Lo {
			if b.Lo[k] <= outer.Lo[k] || b.Hi[k] >= outer.Hi[k] {
				return false
			}
		}
	}
	for _, b := range others[:min(len(others), tested)] {
		for _, v := range l.Triangles[b.first] {
			if math.Abs(l.winding(outer, l.Points[v])) < 0.75 {
				return false
			}
		}
	}
	return true
}

// winding returns how often the body wraps around p.
func (l *Links) winding(body Body, p mesh.Vec) float64 {
	sum := 0.0
	for f := range l.Triangles {
		if l.bodies.Find(mesh.Face(f)) == body.first {
			sum += Winding(l.Points, l.Triangles[f:f+1], p)
		}
	}
	return sum
}

// Winding returns how often triangles wrap around p, by the solid angles of Van Oosterom and Strackee.
func Winding(points []mesh.Vec, triangles [][3]mesh.Vertex, p mesh.Vec) float64 {
	sum := 0.0
	for _, t := range triangles {
		a, b, c := points[t[0]].Sub(p).Unit(), points[t[1]].Sub(p).Unit(), points[t[2]].Sub(p).Unit()
		sum += math.Atan2(a.Dot(b.Cross(c)), 1+a.Dot(b)+b.Dot(c)+c.Dot(a))
	}
	return sum / (2 * math.Pi)
}
