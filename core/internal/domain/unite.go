package domain

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// Union is bodies that touch, as one solid.
type Union struct {
	Solid
	// Shared has the triangles on which two bodies meet, once for each pair, and Between has those two.
	Shared  *mesh.Mesh // only its points and triangles
	Between [][2]int32
	bodies  []*body
}

// BodyAt returns the body that a point is deepest in, or nearest to.
func (u *Union) BodyAt(p mesh.Vec) (inside int32) {
	deepest := math.Inf(-1)
	for i, b := range u.bodies {
		if depth := b.depth(p); depth > deepest {
			inside, deepest = int32(i), depth
		}
	}
	return inside
}

// Unite joins solids that are linked by their Contacts. What is left of each face has the name that rename gives it.
func Unite(members []Solid, rename func(body int, face string) string) (*Union, error) {
	u := &Union{Shared: &mesh.Mesh{}}
	for _, s := range members {
		u.bodies = append(u.bodies, newBody(s))
	}
	var z zipper
	for i, b := range u.bodies {
		others := slices.DeleteFunc(slices.Clone(u.bodies), func(other *body) bool { return !b.mayTouch(other) })
		for shell := range b.Solid {
			m, first, shared := newImprint(b, shell, others), mesh.Vertex(len(z.points)), mesh.Vertex(len(u.Shared.Points))
			z.points, u.Shared.Points = append(z.points, m.Points...), append(u.Shared.Points, m.Points...)
			z.bodyOf = append(z.bodyOf, slices.Repeat([]*body{b}, len(m.Points))...)
			for f, partner := range u.partners(m, b) {
				t := m.Triangles[f]
				if shell > 0 {
					t[1], t[2] = t[2], t[1]
				}
				if partner < 0 {
					z.addFan([]mesh.Vertex{first + t[0], first + t[1], first + t[2]}, rename(i, m.names[f]))
				} else if partner > i {
					u.Shared.Triangles = append(u.Shared.Triangles, [3]mesh.Vertex{shared + t[0], shared + t[1], shared + t[2]})
					u.Between = append(u.Between, [2]int32{int32(i), int32(partner)})
				}
			}
		}
	}
	if err := z.zip(); err != nil {
		return nil, err
	}
	shells, err := z.shells()
	if err != nil {
		return nil, err
	}
	all := solids(shells)
	if len(all) != 1 || u.Between == nil {
		return nil, errors.New("what they share is not bounded by sharp edges or the borders of faces")
	}
	u.Solid = all[0]
	return u, nil
}

// partners returns for each triangle the body that it lies on, or -1. All between the same curves go by their
// majority, since two rims may have other chords.
func (u *Union) partners(m *imprint, own *body) []int {
	regions := sets.New(len(m.Triangles))
	for h := range mesh.HalfEdge(3 * len(m.Triangles)) {
		if !m.curves[[2]mesh.Vertex{m.From(h), m.To(h)}] {
			regions.Join(int32(h.Face()), int32(m.Twin(h).Face()))
		}
	}
	partners, lead := slices.Repeat([]int{-1}, len(regions)), make([]float64, regions.Number())
	for i, other := range u.bodies {
		if !own.mayTouch(other) {
			continue
		}
		clear(lead)
		var near []int
		squarely := map[int]bool{}
		for f, region := range regions {
			p, normal := m.Centroid(mesh.Face(f)), m.AreaNormal(mesh.Face(f)).Scale(m.sign)
			if g, found := other.under(p, normal.Unit(), own.gapTo(other)); found {
				near, squarely[f], lead[region] = append(near, f), other.faces(g, p), lead[region]+normal.Len()
			} else {
				lead[region] -= normal.Len()
			}
		}
		for _, f := range near {
			if lead[regions[f]] > 0 && (squarely[f] || partners[f] < 0) {
				partners[f] = i
			}
		}
	}
	return partners
}

// zipper closes a soup whose open edges lie along those of other bodies, but have other vertices.
type zipper struct {
	soup
	bodyOf []*body // per point
}

type soupEdge = [2]mesh.Vertex

// open returns the edges that have no twin, with their triangles.
func (s *soup) open() map[soupEdge]int {
	open := map[soupEdge]int{}
	for f, t := range s.triangles {
		for k, v := range t {
			if back := (soupEdge{t[(k+1)%3], v}); has(open, back) {
				delete(open, back)
			} else {
				open[soupEdge{v, t[(k+1)%3]}] = f
			}
		}
	}
	return open
}

func has(open map[soupEdge]int, e soupEdge) bool {
	_, found := open[e]
	return found
}

func inOrder(open map[soupEdge]int) []soupEdge {
	return slices.SortedFunc(maps.Keys(open), func(a, b soupEdge) int { return slices.Compare(a[:], b[:]) })
}

func (z *zipper) zip() error {
	open := z.open()
	edges := inOrder(open)
	same := z.twins(edges)
	// Every other vertex of a rim goes into the nearest edge of another body.
	guests, alone := map[soupEdge][]mesh.Vertex{}, map[mesh.Vertex]int{}
	for _, e := range edges {
		alone[same.Find(e[0])]++
	}
	for _, e := range edges {
		if v := e[0]; alone[same.Find(v)] == 1 {
			host := slices.MinFunc(edges, func(a, b soupEdge) int { return cmp.Compare(z.distance(v, a), z.distance(v, b)) })
			if z.distance(v, host) > 2*z.bodyOf[v].gapTo(z.bodyOf[host[0]]) {
				return fmt.Errorf("the edge of what they share is unclear at %.6g", z.points[v])
			}
			guests[host] = append(guests[host], v)
		}
	}
	for _, e := range edges {
		slices.SortFunc(guests[e], func(a, b mesh.Vertex) int {
			return cmp.Compare(z.points[b].Dist(z.points[e[0]]), z.points[a].Dist(z.points[e[0]]))
		})
		end := e[1]
		for _, v := range guests[e] { // from the far end
			f := open[e]
			k := slices.Index(z.triangles[f][:], e[0])
			tip := z.triangles[f][(k+2)%3]
			if has(open, soupEdge{end, tip}) {
				open[soupEdge{end, tip}] = len(z.triangles)
			}
			z.addFan([]mesh.Vertex{v, end, tip}, z.names[f])
			z.triangles[f][(k+1)%3], end = v, v
		}
	}
	z.weld(same)
	if left := inOrder(z.open()); len(left) > 0 {
		return fmt.Errorf("the edge of what they share is unclear at %.6g", z.points[left[0][0]])
	}
	return nil
}

// distance returns that from a vertex to an edge, or +Inf if they are of one body.
func (z *zipper) distance(v mesh.Vertex, e soupEdge) float64 {
	if z.bodyOf[v] == z.bodyOf[e[0]] {
		return math.Inf(1)
	}
	p := nearest.Vec(z.points[v])
	return nearest.Distance(p, nearest.OnSegment(nearest.Vec(z.points[e[0]]), nearest.Vec(z.points[e[1]]), p))
}

// twins joins the vertices of two bodies' rims that are each other's nearest, and within their gap.
func (z *zipper) twins(edges []soupEdge) sets.Of[mesh.Vertex] {
	type toward struct {
		from mesh.Vertex
		to   *body
	}
	closest := map[toward]mesh.Vertex{}
	for _, e := range edges {
		for _, f := range edges {
			v, w := e[0], f[0]
			key, distance := toward{v, z.bodyOf[w]}, z.points[v].Dist(z.points[w])
			if z.bodyOf[v] == key.to || distance > 2*z.bodyOf[v].gapTo(key.to) {
				continue
			}
			if before, known := closest[key]; !known || distance < z.points[v].Dist(z.points[before]) {
				closest[key] = w
			}
		}
	}
	same := sets.NewOf[mesh.Vertex](len(z.points))
	for key, w := range closest {
		if closest[toward{w, z.bodyOf[key.from]}] == key.from {
			same.Join(key.from, w)
		}
	}
	return same
}

// weld makes one vertex of each set, and drops the points that no triangle has.
func (s *soup) weld(same sets.Of[mesh.Vertex]) {
	var points []mesh.Vec
	index := slices.Repeat([]mesh.Vertex{-1}, len(s.points))
	for f, t := range s.triangles {
		for k, v := range t {
			if v = same.Find(v); index[v] < 0 {
				index[v], points = mesh.Vertex(len(points)), append(points, s.points[v])
			}
			s.triangles[f][k] = index[v]
		}
	}
	s.points = points
}
