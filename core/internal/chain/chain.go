// Package chain gives each corner of a model a vertex of the polycube's grid, and each sharp curve a chain
// of its edges. Chains meet only at their ends.
package chain

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/base/heap"
	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/geom/quads"
	"loopcube/core/mesh"
)

// Grid is the surface of a polycube that does not touch itself, in unit squares.
type Grid struct {
	*quads.Mesh
	At   [][3]int32 // per vertex
	Face []int32    // per quad, the face of the model under its centre
}

// Cubes returns how many unit cubes share the edge of a side: 1 if it is convex, 2 if flat, 3 if concave.
func (g *Grid) Cubes(s quads.Side) int {
	way := func(s quads.Side) r3.Vec { return r3.Sub(position(g.At[g.To(s)]), position(g.At[g.From(s)])) }
	return 2 + int(r3.Dot(r3.Cross(way(s), way(s.Next())), way(g.Twin(s).Next())))
}

// Chain is a curve on the grid. It has no sides if the curve found no room.
type Chain struct {
	Sides []quads.Side
	// Along is where on the curve each vertex belongs, as a share of its length. It never falls, and on a
	// closed curve it may pass 1.
	Along []float64
	// Joins says of each end whether it stops short of its corner, on another chain: a vertex has few edges.
	Joins [2]bool
}

// Crowd is a place where a curve had no room, and the axes along which more lines would make some.
type Crowd struct {
	At   mesh.Vec
	Axes [3]bool
}

// Result is a model's features on a grid.
type Result struct {
	Chains  []Chain
	Corners []int32 // per corner, its vertex; None if no chain reaches it
	// A region is one face, or several where the curves between them found no room.
	RegionOfFace, RegionOfQuad []int32
	Crowds                     []Crowd
}

// route is a chain, with what it cost and whom it ran into.
type route struct {
	Chain
	cost      float64
	staircase bool
	hits      []quads.Side // where it ran into something; then it is not on the grid
	hosts     [2]int32     // the chains that its ends join
}

type embedder struct {
	*Grid
	tracks   []Track
	vertexAt map[[3]int32]int32
	corners  []corner
	routes   []route
	chainAt  []int32 // per vertex, the chain that passes through it
	cornerAt []int32 // per vertex
	taken    []bool  // per side
	cubes    []int8  // per side

	steps []step // per state
	seen  sets.Marks
	queue heap.Min
}

// Embed lays the tracks, which name the given numbers of corners and faces, on the grid. If ctx ends, the
// result is incomplete.
func Embed(ctx context.Context, g *Grid, tracks []Track, corners, faces int) *Result {
	e := &embedder{
		Grid: g, tracks: slices.Clone(tracks), vertexAt: make(map[[3]int32]int32, len(g.At)), routes: make([]route, len(tracks)),
		chainAt: slices.Repeat([]int32{None}, len(g.At)), cornerAt: slices.Repeat([]int32{None}, len(g.At)),
		taken: make([]bool, g.Sides()), cubes: make([]int8, g.Sides()), steps: make([]step, legs*g.Sides()),
	}
	if len(tracks) > 0 {
		for v, p := range g.At {
			e.vertexAt[p] = int32(v)
		}
	}
	e.placeCorners(corners)
	order, off := make([]int32, len(tracks)), make([]float64, len(tracks))
	for c := range order {
		order[c], off[c] = int32(c), e.tracks[c].offGrid()
	}
	// Curves on the polycube's edges have no choice, so they come first.
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(off[a], off[b]) })
	for _, c := range order {
		if ctx.Err() == nil {
			e.lay(c, e.search(c))
		}
	}
	e.improve(ctx, order)
	r := &Result{}
	for c := range e.routes {
		for _, s := range e.routes[c].hits {
			r.Crowds = append(r.Crowds, e.crowd(s, len(e.routes[c].Sides) < 4))
		}
	}
	e.divide(r, faces)
	for c := range e.routes {
		r.Chains = append(r.Chains, Chain{})
		if e.laid(int32(c)) {
			r.Chains[c] = e.routes[c].Chain
		}
	}
	for _, c := range e.corners[:corners] {
		if !slices.ContainsFunc(c.tracks, e.laid) {
			c.vertex = None
		}
		r.Corners = append(r.Corners, c.vertex)
	}
	return r
}

// crowd asks for lines beside a side, and for a short chain across it too.
func (e *embedder) crowd(s quads.Side, short bool) Crowd {
	from, to := e.At[e.From(s)], e.At[e.To(s)]
	c := Crowd{At: nearest.Array(nearest.Lerp(position(from), position(to), 0.5))}
	for _, side := range [3]quads.Side{s, s.Next(), e.Twin(s).Next()} {
		for a := range c.Axes {
			c.Axes[a] = c.Axes[a] || e.At[e.From(side)][a] != e.At[e.To(side)][a] && (side != s || short)
		}
	}
	return c
}

func (e *embedder) laid(c int32) bool {
	return len(e.routes[c].Sides) > 0 && len(e.routes[c].hits) == 0
}

// lay makes r the route of curve c.
func (e *embedder) lay(c int32, r route) {
	e.routes[c] = r
	e.claim(c, c)
}

// lift takes curve c off the grid, and returns its route.
func (e *embedder) lift(c int32) route {
	r := e.routes[c]
	e.claim(c, None)
	e.routes[c] = route{}
	return r
}

func (e *embedder) claim(c, owner int32) {
	if !e.laid(c) {
		return
	}
	for i, s := range e.routes[c].Sides {
		if e.taken[s], e.taken[e.Twin(s)] = owner != None, owner != None; i > 0 {
			e.chainAt[e.From(s)] = owner
		}
	}
}
