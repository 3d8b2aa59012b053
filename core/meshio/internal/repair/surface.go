// Package repair holds the steps that turn a soup of triangles into a closed, oriented surface.
// Every tolerance is relative to the model, and no step invents a position for an existing vertex.
package repair

import (
	"cmp"
	"math"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/format"
)

// Surface is a soup under repair. Its triangles keep their order.
type Surface struct {
	format.Soup
	Tally Tally

	// Origin has, for each triangle, the one of the file that it is or was cut from; or -n for
	// one that fills the nth hole.
	Origin []int32

	// Contacts are the edges along which bodies were taken apart.
	Contacts [][2]mesh.Vec

	Size  float64 // the diagonal of the bounding box
	reach float64 // the largest coordinate, which sets the rounding error
}

// NewSurface takes over a soup.
func NewSurface(soup *format.Soup) Surface {
	s := Surface{Soup: *soup, Origin: make([]int32, len(soup.Triangles))}
	for f := range s.Origin {
		s.Origin[f] = int32(f)
	}
	return s
}

// Tally counts the repairs so far.
type Tally struct {
	Welded, Flat, Repeated, Junctions, Turned, Pinched int
	Holes, Patches, Filling                            int     // rims that were closed, the patches on them, and their triangles
	Gap                                                float64 // the widest that was welded
}

// Measure sets Size, from all points.
func (s *Surface) Measure() {
	lo, hi := mesh.Bounds(s.Points)
	s.Size = math.Hypot(math.Hypot(hi[0]-lo[0], hi[1]-lo[1]), hi[2]-lo[2])
	s.reach = max(-lo[0], -lo[1], -lo[2], hi[0], hi[1], hi[2])
}

func (s *Surface) from(h mesh.HalfEdge) mesh.Vertex { return s.Triangles[h.Face()][uint32(h)%3] }
func (s *Surface) to(h mesh.HalfEdge) mesh.Vertex   { return s.from(h.Next()) }

func (s *Surface) segment(h mesh.HalfEdge) [2]mesh.Vec {
	return [2]mesh.Vec{s.Points[s.from(h)], s.Points[s.to(h)]}
}

// normal is as long as twice the triangle's area.
func (s *Surface) normal(t [3]mesh.Vertex) mesh.Vec {
	a := s.Points[t[0]]
	return s.Points[t[1]].Sub(a).Cross(s.Points[t[2]].Sub(a))
}

func (s *Surface) addPoint(p mesh.Vec) mesh.Vertex {
	s.Points = append(s.Points, p)
	return mesh.Vertex(len(s.Points) - 1)
}

// edge is two vertices, the lower first.
type edge [2]mesh.Vertex

func edgeOf(a, b mesh.Vertex) edge { return edge{min(a, b), max(a, b)} }

func (s *Surface) edge(h mesh.HalfEdge) edge { return edgeOf(s.from(h), s.to(h)) }

func compareEdges(a, b edge) int { return cmp.Or(int(a[0]-b[0]), int(a[1]-b[1])) }

// eachEdge calls visit with the half-edges of every edge, in the order of their triangles.
func (s *Surface) eachEdge(visit func(sides []mesh.HalfEdge)) {
	count := mesh.HalfEdge(3 * len(s.Triangles))
	next := make([]int32, len(s.Points)+1)
	for h := range count {
		next[s.edge(h)[0]+1]++
	}
	for v := range s.Points {
		next[v+1] += next[v]
	}
	keys := make([]uint64, count) // the higher vertex, then the half-edge
	for h := range count {
		e := s.edge(h)
		keys[next[e[0]]] = uint64(e[1])<<32 | uint64(h)
		next[e[0]]++
	}
	var sides []mesh.HalfEdge
	start := int32(0)
	for _, end := range next[:len(s.Points)] {
		bucket := keys[start:end]
		slices.Sort(bucket)
		for i, key := range bucket {
			if sides = append(sides, mesh.HalfEdge(uint32(key))); i+1 == len(bucket) || bucket[i+1]>>32 != key>>32 {
				visit(sides)
				sides = sides[:0]
			}
		}
		start = end
	}
}

// openSides returns the half-edges that are alone on their edge.
func (s *Surface) openSides() []mesh.HalfEdge {
	var open []mesh.HalfEdge
	s.eachEdge(func(sides []mesh.HalfEdge) {
		if len(sides) == 1 {
			open = append(open, sides[0])
		}
	})
	return open
}

// drop removes the triangles that are picked, and returns their number.
func (s *Surface) drop(pick func(f mesh.Face) bool) int {
	kept := 0
	for f, t := range s.Triangles {
		if !pick(mesh.Face(f)) {
			s.Triangles[kept], s.Origin[kept] = t, s.Origin[f]
			kept++
		}
	}
	dropped := len(s.Triangles) - kept
	s.Triangles, s.Origin = s.Triangles[:kept], s.Origin[:kept]
	return dropped
}

// merge replaces every vertex by the one that stands for its set.
func (s *Surface) merge(same sets.Of[mesh.Vertex]) {
	for f, t := range s.Triangles {
		s.Triangles[f] = [3]mesh.Vertex{same.Find(t[0]), same.Find(t[1]), same.Find(t[2])}
	}
}

// Stitch mends all that has one meaning and concerns which triangles share which edges.
func (s *Surface) Stitch() {
	s.dropCollapsed()
	s.DropUnused()
	s.Measure()
	// Exact fits come first: a wide weld would pull the vertex of a T-junction off its edge.
	s.stitch(false, true)
	// One step can make work for an earlier one. The later rounds take only triangles without any
	// area for flat, or splitting a thin neighbour could go on for ever.
	for round := 0; round < 5 && s.stitch(true, round == 0); {
		round++
	}
}

// stitch does one round, with the narrow or the wide tolerances, and reports whether it changed anything.
func (s *Surface) stitch(wide, nearlyFlat bool) bool {
	before := s.Tally
	s.dropRepeated()
	if s.weld(wide) {
		s.dropCollapsed()
		s.dropRepeated()
	}
	vacant := s.dropFlat(nearlyFlat)
	kept := len(s.Triangles)
	s.zip(wide)
	s.refill(vacant, kept)
	return s.Tally != before
}
