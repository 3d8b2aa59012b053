package redraw

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// ErrMismatch says that a segmentation does not belong to a mesh, or to some loops.
var ErrMismatch = errors.New("the segmentation is not that of these loops on this surface")

const (
	// Points are the same within samePoint of the model's size, or rounding of its largest coordinate.
	// Taking vertices out of a segmentation's mesh moves its paths by up to 1e-9 of an edge.
	samePoint, rounding = 2e-9, 1e-14
	// inPlane is the sine of the largest angle between a path and a triangle that it runs through.
	inPlane = 1e-3
	// workPerTriangle is how many edges tracing may look at, per triangle of the two meshes. A tenth of it is usual.
	workPerTriangle = 200
	// mostStalls is how many steps toward one vertex may fail to get nearer. Paths that only rounding keeps apart
	// would otherwise split the edges between them without end.
	mostStalls = 16
)

// Overlay is a mesh, split until the paths of a segmentation of the same surface run along its edges.
type Overlay struct {
	*Refinement
	Corners []mesh.Vertex   // -1 where no path was traced
	Paths   [][]mesh.Vertex // nil where not traced

	seg     *primal.Segmentation
	pathOf  []int32  // per half-edge, the same for twins: the path along it, or -1
	normals []r3.Vec // per triangle of Base, once it was needed
	near    float64  // the distance within which points are the same
	work    int      // how many more edges tracing may look at
}

func newOverlay(base *mesh.Mesh, seg *primal.Segmentation) *Overlay {
	lo, hi := mesh.Bounds(base.Points)
	return &Overlay{
		Refinement: newRefinement(base), seg: seg, near: samePoint*lo.Dist(hi) + rounding*max(lo.Len(), hi.Len()),
		Corners: slices.Repeat([]mesh.Vertex{-1}, len(seg.Corners)), pathOf: slices.Repeat([]int32{-1}, 3*len(base.Triangles)),
		normals: make([]r3.Vec, len(base.Triangles)), work: workPerTriangle * (len(base.Triangles) + len(seg.Mesh.Triangles)),
	}
}

// NewOverlay traces a valid segmentation on a mesh. The two meshes must begin with the same vertices. Its work is at
// most in proportion to their triangles; where that is not enough, the error is ErrCrowded.
func NewOverlay(ctx context.Context, base *mesh.Mesh, seg *primal.Segmentation) (*Overlay, error) {
	return traceSome(ctx, base, seg, slices.Repeat([]bool{true}, len(seg.Paths)))
}

// traceSome is NewOverlay for the wanted paths alone. PatchOf then holds only for the patches that they enclose.
func traceSome(ctx context.Context, base *mesh.Mesh, seg *primal.Segmentation, wanted []bool) (_ *Overlay, err error) {
	o, left := newOverlay(base, seg), slices.Clone(wanted)
	for i, p := range seg.Paths {
		if !left[i] {
			continue
		}
		lead := o.leadTo(seg.Corners[p.From].Vertex)
		if lead == nil {
			return nil, ErrMismatch
		}
		if o.Corners[p.From], err = o.trace(lead[0], lead[1:], -1); err != nil {
			return nil, err
		}
		if err := o.spread(ctx, left); err != nil {
			return nil, err
		}
	}
	return o, o.collectPaths(wanted)
}

// spread traces those of the paths left that lead on from the corners found so far.
func (o *Overlay) spread(ctx context.Context, left []bool) (err error) {
	for more := true; more; {
		more = false
		for i, p := range o.seg.Paths {
			if !left[i] || max(o.Corners[p.From], o.Corners[p.To]) < 0 {
				continue
			}
			if o.Corners[p.From] < 0 {
				p.From, p.To, p.Vertices = p.To, p.From, slices.Clone(p.Vertices)
				slices.Reverse(p.Vertices)
			}
			o.Corners[p.To], err = o.trace(o.Corners[p.From], p.Vertices[1:], int32(i))
			if err = cmp.Or(ctx.Err(), err); err != nil {
				return err
			}
			left[i], more = false, true
		}
	}
	return nil
}

// leadTo returns a short walk on the segmentation's mesh to a vertex, from one that both meshes have.
func (o *Overlay) leadTo(goal mesh.Vertex) []mesh.Vertex {
	m, toward := o.seg.Mesh, map[mesh.Vertex]mesh.Vertex{goal: -1}
	for queue := []mesh.Vertex{goal}; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		if int(v) < len(o.Base.Points) && o.Base.Points[v] == m.Points[v] {
			var lead []mesh.Vertex
			for ; v >= 0; v = toward[v] {
				lead = append(lead, v)
			}
			return lead
		}
		for h := range m.Spokes(v) {
			if _, seen := toward[m.To(h)]; !seen {
				toward[m.To(h)], queue = v, append(queue, m.To(h))
			}
		}
	}
	return nil
}

// trace draws a path from v through some vertices of the segmentation's mesh. It returns where it ends.
func (o *Overlay) trace(v mesh.Vertex, through []mesh.Vertex, path int32) (mesh.Vertex, error) {
	for _, w := range through {
		goal, stalls := o.seg.Mesh.Points[w], 0
		for o.Points[v].Dist(goal) > o.near {
			if o.work < 0 || stalls > mostStalls {
				return -1, ErrCrowded
			}
			h := o.spokeToward(v, goal)
			if h < 0 {
				return -1, ErrMismatch // the line leaves the surface
			}
			from, to := o.Points[v], o.Points[o.To(h)]
			if to.Dist(goal) > o.near && from.Dist(to) > from.Dist(goal) {
				o.Points[o.splitPath(h, from.Dist(goal)/from.Dist(to))] = goal
			}
			if path >= 0 {
				o.pathOf[h], o.pathOf[o.Twin(h)] = path, path
			}
			last := v
			v = o.To(h)
			if o.Points[v].Dist(goal) > from.Dist(goal)-o.near {
				stalls++
			}
			o.tidy(last)
			o.tidy(v)
		}
	}
	return v, nil
}

// spokeToward returns an edge that leaves v straight toward a point, and makes one if there is none.
func (o *Overlay) spokeToward(v mesh.Vertex, goal mesh.Vec) mesh.HalfEdge {
	p := o.at(v)
	d := r3.Sub(nearest.Vec(goal), p)
	best, least, far := mesh.HalfEdge(-1), o.near, nearest.Length(d)
	for h := range o.Spokes(v) {
		o.work--
		if e := r3.Sub(o.at(o.To(h)), p); r3.Dot(e, d) > 0 {
			if off := nearest.Length(r3.Cross(e, d)) / max(nearest.Length(e), far); off < least {
				best, least = h, off
			}
		}
	}
	if best >= 0 {
		return best
	}
	least, t := inPlane*far, 0.0
	for h := range o.Spokes(v) {
		n := o.normal(h)
		right, left := r3.Dot(r3.Cross(r3.Sub(o.at(o.To(h)), p), d), n), r3.Dot(r3.Cross(d, r3.Sub(o.at(o.From(h.Prev())), p)), n)
		if off := math.Abs(r3.Dot(d, n)); right > 0 && left > 0 && off < least {
			best, least, t = h, off, right/(right+left)
		}
	}
	if best < 0 {
		return -1
	}
	if o.work > 0 && o.flip(best.Next(), o.near) {
		return o.spokeToward(v, goal)
	}
	return o.Between(v, o.splitPath(best.Next(), t))
}

func (o *Overlay) at(v mesh.Vertex) r3.Vec {
	p := &o.Points[v]
	return r3.Vec{X: p[0], Y: p[1], Z: p[2]}
}

// normal returns that of the base mesh's triangle on the left of h.
func (o *Overlay) normal(h mesh.HalfEdge) r3.Vec {
	f := o.Origin[h.Face()]
	if o.normals[f] == (r3.Vec{}) {
		o.normals[f] = nearest.Vec(o.Base.Normal(f))
	}
	return o.normals[f]
}

// The edges inside a triangle of the base mesh are free to flip, unless a path runs along them. Flipping
// them out of a path's way, and to Delaunay's rule, keeps bundles of paths from leaving slivers.

// flip turns a free edge, if that leaves both new triangles higher than a floor.
func (o *Overlay) flip(h mesh.HalfEdge, floor float64) bool {
	if o.side[h] >= 0 || o.pathOf[h] >= 0 {
		return false
	}
	g, n := o.Twin(h), o.normal(h)
	c, d := o.at(o.From(h.Prev())), o.at(o.From(g.Prev()))
	first, second := r3.Dot(r3.Cross(r3.Sub(c, d), r3.Sub(o.at(o.From(h)), d)), n), r3.Dot(r3.Cross(r3.Sub(d, c), r3.Sub(o.at(o.From(g)), c)), n)
	if min(first, second) <= floor*nearest.Distance(c, d) || o.Between(o.From(h.Prev()), o.From(g.Prev())) >= 0 {
		return false
	}
	o.Flip(h)
	o.spot[h.Next()], o.spot[g.Next()] = o.spot[g.Prev()], o.spot[h.Prev()]
	o.side[h], o.side[g], o.side[h.Next()], o.side[g.Next()] = o.side[g.Next()], o.side[h.Next()], -1, -1
	o.pathOf[h], o.pathOf[g], o.pathOf[h.Next()], o.pathOf[g.Next()] = o.pathOf[g.Next()], o.pathOf[h.Next()], -1, -1
	return true
}

// tidy restores Delaunay's rule, from the triangles at a vertex outward.
func (o *Overlay) tidy(v mesh.Vertex) {
	const clearly = 1e-9                         // four points on a circle must not flip back and forth
	cotangent := func(h mesh.HalfEdge) float64 { // of the opposite angle
		apex := o.at(o.From(h.Prev()))
		a, b := r3.Sub(o.at(o.From(h)), apex), r3.Sub(o.at(o.From(h.Next())), apex)
		return r3.Dot(a, b) / nearest.Length(r3.Cross(a, b))
	}
	stack := make([]mesh.HalfEdge, 0, 32)
	for h := range o.Spokes(v) {
		stack = append(stack, h, h.Next())
	}
	for ; len(stack) > 0 && o.work >= 0; o.work-- {
		h := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if g := o.Twin(h); o.side[h] < 0 && o.pathOf[h] < 0 && cotangent(h)+cotangent(g) < -clearly && o.flip(h, 0) {
			stack = append(stack, h, h.Prev(), g, g.Prev())
		}
	}
}

// splitPath splits an edge, which may lie on a path.
func (o *Overlay) splitPath(h mesh.HalfEdge, t float64) mesh.Vertex {
	halves := [2]mesh.HalfEdge{h, o.Twin(h)}
	v, rest := o.split(h, t)
	for i, g := range halves {
		first := g.Face().HalfEdge(0)
		o.pathOf = append(o.pathOf, o.pathOf[first:first+3]...)
		o.pathOf[rest[i].Prev()], o.pathOf[g.Next()] = -1, -1
	}
	return v
}

// collectPaths lists the vertices of the paths, and checks that they meet in their corners alone.
func (o *Overlay) collectPaths(traced []bool) error {
	taken := make([]bool, len(o.Points))
	for _, v := range o.Corners {
		if v < 0 {
			continue
		}
		if taken[v] {
			return ErrMismatch
		}
		taken[v] = true
	}
	o.Paths = make([][]mesh.Vertex, len(traced))
	for i, p := range o.seg.Paths {
		if !traced[i] {
			continue
		}
		path, end := []mesh.Vertex{o.Corners[p.From]}, o.Corners[p.To]
		for v := path[0]; v != end; path = append(path, v) {
			next := mesh.Vertex(-1)
			for h := range o.Spokes(v) {
				if w := o.To(h); o.pathOf[h] == int32(i) && (w == end || !taken[w]) {
					next = w
				}
			}
			if v = next; v < 0 {
				return ErrMismatch
			}
			taken[v] = true
		}
		o.Paths[i] = path
	}
	return nil
}

// PatchOf returns the patch of each triangle.
func (o *Overlay) PatchOf() []int32 {
	patchOf := slices.Repeat([]int32{-1}, len(o.Triangles))
	var stack []mesh.Face
	paint := func(h mesh.HalfEdge, patch int32) {
		if f := h.Face(); patchOf[f] < 0 {
			patchOf[f], stack = patch, append(stack, f)
		}
	}
	for i, path := range o.Paths {
		if path == nil {
			continue
		}
		h := o.Between(path[0], path[1])
		paint(h, o.seg.Paths[i].Left)
		paint(o.Twin(h), o.seg.Paths[i].Right)
	}
	for len(stack) > 0 {
		f := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for h := f.HalfEdge(0); h < f.HalfEdge(3); h++ {
			if o.pathOf[h] < 0 {
				paint(o.Twin(h), patchOf[f])
			}
		}
	}
	return patchOf
}

// shares returns for each vertex of a path the share of its length that lies before.
func (o *Overlay) shares(path []mesh.Vertex) []float64 {
	before := make([]float64, len(path))
	for i, v := range path[1:] {
		before[i+1] = before[i] + o.Points[v].Dist(o.Points[path[i]])
	}
	for i := range before {
		before[i] /= before[len(before)-1]
	}
	return before
}
