package cubemap

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

const (
	roughAcross  = 22   // edgesAcross, for Rough
	shortEdge    = 0.6  // of the longest edge that Refine leaves; shorter ones are collapsed
	greatestTilt = 0.9  // the cosine by which a triangle or a line may turn from where it began
	fairShape    = 0.25 // a triangle's height over its longest side, below which it must not get worse
	drift        = 4e-3 // of the root of the area: how far the surface may move
)

// Rough is Refine for a map that gives only first positions: it has fewer triangles, often far fewer than s.
func (s Surface) Rough(ctx context.Context) (Surface, error) {
	return s.coarsen(ctx).refine(ctx, roughAcross)
}

// coarsen returns s with its short edges collapsed, which also ends the slivers of CAD exports. The
// vertices that remain have not moved, and paths and lines keep their ends and their crossings.
func (s Surface) coarsen(ctx context.Context) Surface {
	size := math.Sqrt(s.Mesh.Area())
	c := newCoarsener(s)
	c.longest, c.tolerance = size/roughAcross, drift*size
	for _, share := range []float64{1.0 / 64, 1.0 / 16, 0.25, 0.5, 0.75, 1, 1} {
		for v := range mesh.Vertex(len(c.Points)) {
			if v%1024 == 0 && ctx.Err() != nil {
				return s
			}
			if !c.pinned[v] && c.Out(v) >= 0 {
				c.remove(v, share*shortEdge*c.longest)
			}
		}
	}
	m, vertexOf, faceOf := c.Finish()
	coarse := s.withChains(func(chain []mesh.Vertex) (kept []mesh.Vertex) {
		for _, v := range chain {
			if vertexOf[v] >= 0 {
				kept = append(kept, vertexOf[v])
			}
		}
		return kept
	})
	coarse.Mesh, coarse.PatchOf, coarse.Source, coarse.Corners = m, nil, nil, slices.Clone(s.Corners)
	for i, corner := range s.Corners {
		coarse.Corners[i].Vertex = vertexOf[corner.Vertex]
	}
	for f, kept := range faceOf {
		if kept >= 0 {
			coarse.PatchOf, coarse.Source = append(coarse.PatchOf, s.PatchOf[f]), append(coarse.Source, s.Source[f])
		}
	}
	return coarse
}

// chains names the path and the line that an edge is on, from 1.
type chains struct{ path, line int32 }

type coarsener struct {
	mesh.Editor
	on                 []chains  // per half-edge
	pinned             []bool    // per vertex
	moved              []float64 // per vertex, a bound on how far the surface round it has moved
	normals            []r3.Vec  // per triangle, at first
	longest, tolerance float64
}

func newCoarsener(s Surface) *coarsener {
	m := s.Mesh
	c := &coarsener{on: make([]chains, 3*len(m.Triangles)), pinned: make([]bool, len(m.Points)), moved: make([]float64, len(m.Points))}
	c.Load(m)
	c.normals = make([]r3.Vec, len(m.Triangles))
	for f := range m.Triangles {
		c.normals[f] = nearest.Vec(m.Normal(mesh.Face(f)))
	}
	mark := func(chain []mesh.Vertex, id chains) {
		c.pinned[chain[0]], c.pinned[chain[len(chain)-1]] = true, true
		for k, v := range chain[1:] {
			h := m.Between(chain[k], v)
			c.on[h] = chains{max(c.on[h].path, id.path), max(c.on[h].line, id.line)}
			c.on[m.Twin(h)] = c.on[h]
		}
	}
	for i, p := range s.Paths {
		mark(p.Vertices, chains{path: int32(i) + 1})
	}
	for i, line := range s.Lines {
		mark(line, chains{line: int32(i) + 1})
	}
	return c
}

// remove collapses v along an edge shorter than limit, if one is fit for that.
func (c *coarsener) remove(v mesh.Vertex, limit float64) {
	var along [2]mesh.HalfEdge
	held := 0
	for h := range c.Spokes(v) {
		if c.on[h] != (chains{}) {
			along[held%2] = h
			held++
		}
	}
	if held > 2 || held == 2 && c.on[along[0]] != c.on[along[1]] {
		c.pinned[v] = true
		return
	}
	for h := range c.Spokes(v) {
		if held > 0 && c.on[h] == (chains{}) || r3.Norm2(c.span(h)) > limit*limit {
			continue
		}
		if held > 0 && c.on[h].line > 0 && r3.Dot(nearest.Unit(c.span(along[0])), nearest.Unit(c.span(along[1]))) > -greatestTilt {
			return
		}
		if moved, fit := c.fit(h); fit && c.collapse(h, moved) {
			return
		}
	}
}

func (c *coarsener) span(h mesh.HalfEdge) r3.Vec {
	from, to := &c.Points[c.From(h)], &c.Points[c.To(h)]
	return r3.Vec{X: to[0] - from[0], Y: to[1] - from[1], Z: to[2] - from[2]}
}

// shapeOf returns the normal of the triangle between two sides, its height over its longest side, and the square of that.
func shapeOf(a, b r3.Vec) (normal r3.Vec, shape, longest float64) {
	normal, longest = r3.Cross(a, b), max(r3.Norm2(a), r3.Norm2(b), r3.Norm2(r3.Sub(a, b)))
	return normal, nearest.Length(normal) / longest, longest
}

// fit reports whether collapsing h keeps the shape and fair triangles, and how far the surface has then moved.
func (c *coarsener) fit(h mesh.HalfEdge) (moved float64, fit bool) {
	v, w := c.From(h), c.To(h)
	before, after, step := fairShape, fairShape, c.span(h)
	for g := range c.Spokes(v) {
		a, b := c.span(g), c.span(c.Turn(g))
		_, was, longest := shapeOf(a, b)
		before = min(before, was)
		if c.To(g) == w || c.To(c.Turn(g)) == w {
			continue
		}
		normal, is, reach := shapeOf(r3.Sub(a, step), r3.Sub(b, step))
		if normal = nearest.Unit(normal); r3.Dot(normal, c.normals[g.Face()]) < greatestTilt || reach > max(c.longest*c.longest, 1.1*longest) {
			return 0, false
		}
		after, moved = min(after, is), max(moved, math.Abs(r3.Dot(normal, step)))
	}
	moved += c.moved[v]
	return moved, after >= 0.9*before && moved <= c.tolerance
}

// collapse collapses h, unless that would join two chains or break the manifold.
func (c *coarsener) collapse(h mesh.HalfEdge, moved float64) bool {
	sides := [2]mesh.HalfEdge{h, c.Twin(h)}
	for _, g := range sides {
		if c.on[g.Next()] != (chains{}) && c.on[g.Prev()] != (chains{}) {
			return false
		}
	}
	if !c.CanCollapse(h) {
		return false
	}
	for _, g := range sides {
		kept := c.on[g.Next()]
		if kept == (chains{}) {
			kept = c.on[g.Prev()]
		}
		c.on[c.Twin(g.Next())], c.on[c.Twin(g.Prev())] = kept, kept
	}
	c.moved[c.To(h)] = max(c.moved[c.To(h)], moved)
	c.Collapse(h)
	return true
}
