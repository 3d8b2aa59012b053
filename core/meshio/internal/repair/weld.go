package repair

import (
	"math"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/format"
)

// Welding distances, as shares of the model's size.
const (
	weldFirst  = 1e-12
	weldAlways = 1e-6 // up to here, whatever the triangles' size
	weldNoise  = 1e-4 // up to here, if other copies of a vertex were about as far apart
	weldLast   = 1e-3 // up to here, if the gap is under weldLocal of the open edges that end there
	weldLocal  = 0.2
)

// weld merges vertices of open edges only, the nearest first, and stops as soon as the surface is
// closed. So it never touches a closed part, and thin walls survive.
func (s *Surface) weld(wide bool) bool {
	sides := s.openSides()
	if len(sides) == 0 {
		return false
	}
	open := make([]edge, len(sides))
	for i, h := range sides {
		open[i] = s.edge(h)
	}
	before := s.Tally.Welded
	w := welder{s, sets.NewOf[mesh.Vertex](len(s.Points)), make([]float64, len(s.Points)),
		grid{origin: s.Points[open[0][0]], last: make([]mesh.Vertex, 4*len(open)), before: make([]mesh.Vertex, len(s.Points))}}
	for _, share := range [...]float64{weldFirst, 1e-8, 1e-7, weldAlways, 1e-5, weldNoise, weldLast} {
		if len(open) > 0 && (wide || share <= weldAlways) && w.weldWithin(share*s.Size, open) {
			open = stillOpen(open, w.same)
		}
	}
	s.merge(w.same)
	return s.Tally.Welded > before
}

type welder struct {
	*Surface
	same     sets.Of[mesh.Vertex]
	shortest []float64 // of the open edges at a vertex; 0 if it has none
	grid     grid
}

func (s *welder) weldWithin(radius float64, open []edge) bool {
	shortest, g := s.shortest, &s.grid
	clear(shortest)
	g.reset(radius)
	for _, e := range open {
		length := max(s.Points[e[0]].Dist(s.Points[e[1]]), math.SmallestNonzeroFloat64)
		for _, v := range e {
			if shortest[v] == 0 || length < shortest[v] {
				shortest[v] = length
			}
		}
	}
	always := max(weldAlways*s.Size, min(3*s.Tally.Gap, weldNoise*s.Size))
	allowed := func(v mesh.Vertex) float64 { return min(radius, max(always, weldLocal*shortest[v])) }
	before := s.Tally.Welded
	for v := range mesh.Vertex(len(s.Points)) {
		if shortest[v] == 0 {
			continue
		}
		best, gap := v, math.Inf(1)
		for w := range g.near(s.Points[v], allowed(v)) {
			if d := s.Points[v].Dist(s.Points[w]); d < gap && d <= allowed(v) && d <= allowed(w) {
				best, gap = w, d
			}
		}
		if best == v {
			g.add(v, s.Points[v])
			continue
		}
		s.same.Join(v, best)
		s.Tally.Welded, s.Tally.Gap = s.Tally.Welded+1, max(s.Tally.Gap, gap)
	}
	return s.Tally.Welded > before
}

// stillOpen returns the edges that have found no partner by the merging.
func stillOpen(open []edge, same sets.Of[mesh.Vertex]) []edge {
	for i, e := range open {
		open[i] = edgeOf(same.Find(e[0]), same.Find(e[1]))
	}
	slices.SortFunc(open, compareEdges)
	left := open[:0]
	for _, e := range open {
		if n := len(left); n > 0 && left[n-1] == e {
			left = left[:n-1]
		} else if e[0] != e[1] {
			left = append(left, e)
		}
	}
	return left
}

// grid finds vertices near a point. Its cells are much wider than the search radius, so that most
// searches look into one. Cells that share a hash share a list.
type grid struct {
	origin mesh.Vec
	width  float64
	last   []mesh.Vertex // per hash, 1 + the vertex added last
	before []mesh.Vertex // per vertex, 1 + the one added before it
}

func (g *grid) reset(radius float64) {
	g.width = 8 * radius
	clear(g.last)
}

func (g *grid) cell(p mesh.Vec, shift float64) (c [3]int64) {
	for k := range c {
		c[k] = int64(math.Floor((p[k]-g.origin[k]+shift)/g.width + 0.5))
	}
	return c
}

func (g *grid) list(c [3]int64) *mesh.Vertex {
	hash := format.Mix(format.Mix(format.Mix(uint64(c[0]))+uint64(c[1])) + uint64(c[2]))
	return &g.last[hash>>32*uint64(len(g.last))>>32]
}

func (g *grid) add(v mesh.Vertex, p mesh.Vec) {
	last := g.list(g.cell(p, 0))
	g.before[v], *last = *last, v+1
}

// near yields the vertices within the radius of p, and some more. It gives up on a cell so crowded
// that welding there would mean nothing, which keeps the time linear.
func (g *grid) near(p mesh.Vec, radius float64) func(func(mesh.Vertex) bool) {
	const crowded = 512
	return func(yield func(mesh.Vertex) bool) {
		lo, hi := g.cell(p, -radius), g.cell(p, radius)
		for corner := range 8 {
			c, fresh := lo, true
			for k := range c {
				if corner>>k&1 == 1 {
					c[k], fresh = hi[k], fresh && hi[k] != lo[k]
				}
			}
			if !fresh {
				continue
			}
			for v, n := *g.list(c), 0; v != 0 && n < crowded; v, n = g.before[v-1], n+1 {
				if !yield(v - 1) {
					return
				}
			}
		}
	}
}
