// Package wing meshes the space round a wing with a sharp trailing edge, as one would block it by hand.
//
// Such a body has no good polycube, and wall layers that wrapped its edge would be too skew for a finite-volume solver.
// So each section gets a C-grid: its layers run round the nose, and leave the trailing edge along a wake. Straight
// blocks join the C to the box, and that plane is swept along the span.
//
//	+-----+-------------------------+
//	|     |                         |
//	+-----+-------------------------+
//	|     | \ ____                  |
//	|     |  (____>-------wake------+
//	|     | /                       |
//	+-----+-------------------------+
//	|     |                         |
//	+-----+-------------------------+
package wing

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/mesh"
)

// Domain is the space in a box, round a body that the box may cut.
type Domain struct {
	Points   []mesh.Vec
	Wall     [][3]mesh.Vertex // the body's triangles, all wound alike
	Min, Max mesh.Vec
}

// Options say how fine the cells are.
type Options struct {
	Size      float64 // the longest edge on the wall, or +Inf
	Cells     int     // if there is no Size: about how many, without the layers; 0 leaves it to the shape
	Across    int     // the fewest cells from the nose to the trailing edge
	Limit     int     // on all cells
	Tolerance float64 // the gap that an edge may leave to the wall
	Boxes     []Box
	Layers    Layers
	Flat      bool // one cell spans the wing, which runs from side to side of the box
}

// Box is a place with a size of its own. The lines that cross it keep to that size all through the mesh.
type Box struct {
	Min, Max mesh.Vec
	Size     float64
}

// Layers are the numbers of wall layers, and their heights.
type Layers struct {
	Skin          int
	Tips          [2]int    // low, then high
	Box           [3][2]int // by axis
	First, Growth float64
}

// height returns that of n layers together.
func (l Layers) height(n int) (sum float64) {
	for range n {
		sum = sum*l.Growth + l.First
	}
	return sum
}

// Wing is a body that has the shape for the pattern.
type Wing struct{ shape *shape }

// Recognise returns nil unless every section of the body, across one axis, is a smooth loop with one sharp corner,
// and both its ends are flat or cut by the box.
func Recognise(d Domain) *Wing {
	if s := recognise(d); s != nil {
		return &Wing{s}
	}
	return nil
}

// Tip reports whether a triangle with the given box lies in an end of the wing, and in which.
func (w *Wing) Tip(lo, hi mesh.Vec) (end int, on bool) {
	s := w.shape
	if lo[s.span] > s.ends[1]-s.play {
		return 1, true
	}
	return 0, hi[s.span] < s.ends[0]+s.play
}

// usualMost is the number of cells to which a mesh is coarsened if nothing is asked of its size.
const usualMost = 300_000

// Mesh returns cells and their boundary, without tags. It returns nil if the box leaves no room for the pattern, and
// the count alone if that is above the limit. A strongly bent wing may get inverted cells.
func (w *Wing) Mesh(ctx context.Context, o Options) (m *volume.Mesh, count int) {
	p := w.fit(ctx, o)
	if p == nil || ctx.Err() != nil {
		return nil, 0
	}
	if count, _ = p.count(); count > o.Limit {
		return nil, count
	}
	return newPlane(p).sweep(ctx), count
}

// fit finds the coarseness that the options ask for.
func (w *Wing) fit(ctx context.Context, o Options) *spacing {
	const tries, coarsest, near = 6, 5, 0.04
	const flatCoarseness = 0.5                // a single plane can afford more
	s, coarseness, power := w.shape, 1.0, 2.5 // the count falls with about that power of the coarseness
	for axis, layers := range o.Layers.Box {
		if mesh.Axis(axis) != s.span && layers != [2]int{} {
			return nil
		}
	}
	if o.Flat {
		coarseness, power = flatCoarseness, 1.7
	}
	if size := o.Size / (plainStep * s.widest.chord); !math.IsInf(size, 1) {
		return newSpacing(s, o, min(size, coarsest))
	}
	var p *spacing
	for try := 0; try < tries && ctx.Err() == nil; try++ {
		if p = newSpacing(s, o, coarseness); p == nil {
			return nil
		}
		all, inLayers := p.count()
		excess := max(float64(all)/usualMost, 1)
		if o.Cells > 0 {
			excess = float64(all-inLayers) / float64(o.Cells)
		}
		if math.Abs(excess-1) < near || o.Cells == 0 && o.Boxes != nil {
			break
		}
		coarseness = min(coarseness*math.Pow(excess, 1/power), coarsest)
	}
	return p
}

// sweep carries the plane along the span.
func (g *plane) sweep(ctx context.Context) *volume.Mesh {
	placed := make([][]r2.Vec, len(g.keys))
	for key := range placed {
		if placed[key] = g.place(key); ctx.Err() != nil {
			return nil
		}
	}
	m := &volume.Mesh{}
	var below []int32
	for k, at := range g.stations {
		key, _ := slices.BinarySearchFunc(g.keys, at, func(s station, at float64) int { return int(math.Copysign(1, s.at-at)) })
		key = min(max(key, 1), len(g.keys)-1)
		t := min(max((at-g.keys[key-1].at)/(g.keys[key].at-g.keys[key-1].at), 0), 1)
		nodes := g.tip.middle[0] // those of the tip come last
		if k <= g.first && g.first > 0 || k >= g.last && g.last < len(g.stations)-1 {
			nodes = g.nodes
		}
		var above []int32
		for v := range nodes {
			above, m.Points = append(above, int32(len(m.Points))), append(m.Points, g.inSpace(lerp(placed[key-1][v], placed[key][v], t), at))
		}
		if k > g.first && k <= g.last {
			g.addCells(m, g.quads[:g.open], below, above)
		} else if k > 0 {
			g.addCells(m, g.quads, below, above)
		}
		below = above
	}
	for side, other := range m.Across() {
		if other == volume.None {
			m.Quads = append(m.Quads, m.Quad(volume.Side(side)))
		}
	}
	return m
}

func (g *plane) addCells(m *volume.Mesh, quads [][4]int32, below, above []int32) {
	if mirrored := (g.up == (g.along+1)%3) != (g.downstream > 0); mirrored {
		below, above = above, below
	}
	for _, q := range quads {
		m.Cells = append(m.Cells, [8]int32{below[q[0]], below[q[1]], below[q[2]], below[q[3]], above[q[0]], above[q[1]], above[q[2]], above[q[3]]})
	}
}
