package nearest

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
)

// Crossing is a line along which two triangles pass through each other.
type Crossing struct {
	Faces [2]mesh.Face
	Ends  [2]mesh.Vec
}

const (
	// crossingDepth is how far each triangle must reach through the other, as a share of the
	// model's size: above the rounding of single precision, so that faces in contact do not count.
	crossingDepth = 1e-6
	// pairsPerTriangle and sparePairs bound the search, since all triangles of a fan are near each other.
	pairsPerTriangle, sparePairs = 100, 20_000_000
	// The search is shared out in pairs of nodes: about so many pieces of the tree, of at least so many triangles.
	pieces, leastPiece = 16, 2000
	maxCrossings       = 100_000
)

type crossingSearch struct {
	*Tree
	ctx   context.Context
	depth float64
	left  int
	found []Crossing

	piece  int // if not 0, pairs of nodes with at most so many triangles each are put off
	putOff [][2]int
}

// Crossings returns where the indexed triangles pass through each other. Its work is linear in their
// number, so among huge fans of slivers, or if ctx ends, it may miss some.
func (t *Tree) Crossings(ctx context.Context) []Crossing {
	whole := crossingSearch{Tree: t, ctx: ctx, depth: crossingDepth * t.surface.Points.diagonal(), piece: max(len(t.items)/pieces, leastPiece)}
	whole.between(0, 0)
	// The spare tests go evenly to all pairs, and then again to those that ran out.
	found, open := make([][]Crossing, len(whole.putOff)), []int32(sets.New(len(whole.putOff)))
	for range 2 {
		open = chunks.Collect(ctx, len(open), 1, func(i, _ int) (unfinished []int32) {
			a, b := whole.putOff[open[i]][0], whole.putOff[open[i]][1]
			s := crossingSearch{Tree: t, ctx: ctx, depth: whole.depth, left: sparePairs/len(open) + pairsPerTriangle*max(t.nodes[a].size(), t.nodes[b].size())}
			s.between(a, b)
			if found[open[i]] = s.found; s.left < 0 {
				return open[i : i+1]
			}
			return nil
		})
	}
	all := slices.Concat(found...)
	return all[:min(len(all), maxCrossings)]
}

func (n *node) size() int { return n.last - n.first }

func apart(lo, hi, otherLo, otherHi *mesh.Vec) bool {
	return lo[0] > otherHi[0] || lo[1] > otherHi[1] || lo[2] > otherHi[2] || otherLo[0] > hi[0] || otherLo[1] > hi[1] || otherLo[2] > hi[2]
}

func (s *crossingSearch) between(i, j int) {
	const poll = 4096 // triangles in a node that is worth a look at the context
	a, b := &s.nodes[i], &s.nodes[j]
	switch {
	case s.left < 0 || len(s.found) >= maxCrossings || apart(&a.lo, &a.hi, &b.lo, &b.hi):
	case a.size() > poll && s.ctx.Err() != nil:
	case max(a.size(), b.size()) <= s.piece:
		s.putOff = append(s.putOff, [2]int{i, j})
	case a.right == 0 && b.right == 0:
		for k := a.first; k < a.last; k++ {
			for l := b.first; l < b.last; l++ {
				if x, y := &s.items[k], &s.items[l]; (i != j || k < l) && !apart(&x.lo, &x.hi, &y.lo, &y.hi) {
					s.test(x.face, y.face)
				}
			}
		}
	case i == j:
		s.between(i+1, i+1)
		s.between(a.right, a.right)
		s.between(i+1, a.right)
	case b.right == 0 || a.right != 0 && a.size() > b.size():
		s.between(i+1, j)
		s.between(a.right, j)
	default:
		s.between(i, j+1)
		s.between(i, b.right)
	}
}

// test follows Möller, "A fast triangle-triangle intersection test" (1997): each triangle meets the
// other's plane in a stretch of one line, and they cross where the stretches overlap.
func (s *crossingSearch) test(f, g mesh.Face) {
	s.left--
	shared := 0
	for _, v := range s.surface.Triangles[f] {
		if u := &s.surface.Triangles[g]; v == u[0] || v == u[1] || v == u[2] {
			shared++
		}
	}
	if shared > 1 {
		return // they meet in their common side alone
	}
	a, b, ok := s.stretch(f, g)
	if !ok {
		return
	}
	c, d, ok := s.stretch(g, f)
	if !ok {
		return
	}
	along := r3.Unit(r3.Sub(b, a))
	u, v := r3.Dot(r3.Sub(c, a), along), r3.Dot(r3.Sub(d, a), along)
	from, to := max(0, min(u, v)), min(r3.Norm(r3.Sub(b, a)), max(u, v))
	if to-from > s.depth {
		start, step := mesh.Vec{a.X, a.Y, a.Z}, mesh.Vec{along.X, along.Y, along.Z}
		s.found = append(s.found, Crossing{[2]mesh.Face{f, g}, [2]mesh.Vec{start.Add(step.Scale(from)), start.Add(step.Scale(to))}})
	}
}

// stretch returns the line in which f passes through the plane of g, if it does.
func (s *crossingSearch) stretch(f, g mesh.Face) (from, to r3.Vec, ok bool) {
	points, t, u := s.surface.Points, &s.surface.Triangles[f], &s.surface.Triangles[g]
	origin := points.At(int32(u[0]))
	normal := r3.Cross(r3.Sub(points.At(int32(u[1])), origin), r3.Sub(points.At(int32(u[2])), origin))
	var height [3]float64
	for k, v := range t {
		height[k] = r3.Dot(r3.Sub(points.At(int32(v)), origin), normal)
	}
	if reach := min(max(height[0], height[1], height[2]), -min(height[0], height[1], height[2])); reach <= 0 ||
		reach <= s.depth*math.Sqrt(r3.Norm2(normal)) {
		return from, to, false
	}
	for k, v := range t {
		if next := (k + 1) % 3; (height[k] > 0) != (height[next] > 0) {
			p := points.At(int32(v))
			from, to = to, r3.Add(p, r3.Scale(height[k]/(height[k]-height[next]), r3.Sub(points.At(int32(t[next])), p)))
		}
	}
	return from, to, true
}
