package redraw

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/base/heap"
	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// Each patch gets two coordinates that run from 0 to 1 between its opposite sides, and its two loops
// are level lines of those. Where every inner vertex is a mean of its neighbours, the coordinates map
// the patch onto a square one to one (Tutte, 1963), so the lines cross exactly once. A first guess from
// distances nearly always does that too, so averaging stops as soon as they do.

const (
	// firstSweeps of averaging take the mesh's grain out of the first guess. They double up to mostSweeps.
	firstSweeps, mostSweeps = 40, 5120
	// margin is the share of an edge at each end that a loop keeps clear of.
	margin = 0.01
)

// atlas is an overlay's triangles and vertices by their patches.
type atlas struct {
	*Overlay
	patchOf []int32
	inner   [][]mesh.Vertex // per patch: its vertices that lie on no path
}

// charter finds the coordinates of one patch after another. Each goroutine needs its own.
type charter struct {
	*atlas
	value [2][]float64 // per vertex: coordinate k runs along the patch's paths k and k+2
	far   [2][]float32 // per vertex: the distances to two opposite sides
	queue heap.Min

	links []link // of the inner vertices in turn
	ends  []int32
}

// link is a neighbour's share in the mean at a vertex.
type link struct {
	to    mesh.Vertex
	share float32
}

func newAtlas(o *Overlay) *atlas {
	a, onPath := &atlas{Overlay: o, patchOf: o.PatchOf(), inner: make([][]mesh.Vertex, len(o.seg.Patches))}, make([]bool, len(o.Points))
	for _, v := range slices.Concat(o.Paths...) {
		onPath[v] = true
	}
	for v := range mesh.Vertex(len(o.Points)) {
		if patch := a.patchOf[o.Out(v).Face()]; !onPath[v] {
			a.inner[patch] = append(a.inner[patch], v)
		}
	}
	return a
}

func (c *charter) open(a *atlas) {
	c.atlas = a
	for k := range 2 {
		c.value[k], c.far[k] = sets.Sized(c.value[k], len(a.Points)), sets.Sized(c.far[k], len(a.Points))
	}
}

// cross draws both loops through a patch, given for each path the share of it at which its loop crosses.
// It sets the strands of the two paths by which they enter.
func (c *charter) cross(ctx context.Context, patch int32, level []float64, strands [][]loops.Step) {
	sides := c.seg.Patches[patch].Paths
	var entry [2]int32
	for k := range entry {
		if entry[k] = sides[k]; c.seg.Paths[sides[k]].Left != patch {
			entry[k] = sides[k+2]
		}
		c.guess(patch, k)
	}
	c.weigh(patch)
	for sweeps := firstSweeps; ctx.Err() == nil; sweeps *= 2 {
		c.average(patch, sweeps)
		var crossings int
		strands[entry[1]], _ = c.strand(entry[1], 1, level[entry[1]], level[entry[0]])
		strands[entry[0]], crossings = c.strand(entry[0], 0, level[entry[0]], level[entry[1]])
		if crossings == 1 || sweeps >= mostSweeps {
			break
		}
	}
}

// guess sets coordinate k on the rim of a patch, and inside from the distances to its two ends.
func (c *charter) guess(patch int32, k int) {
	sides, value := c.seg.Patches[patch].Paths, c.value[k]
	low, high := sides[k+1], sides[(k+3)%4]
	if from, p := c.seg.Paths[sides[k]].From, c.seg.Paths[low]; p.From != from && p.To != from {
		low, high = high, low
	}
	for end, path := range [2]int32{low, high} {
		c.measure(patch, c.Paths[path], c.far[end])
		for _, v := range c.Paths[path] {
			value[v] = float64(end)
		}
	}
	for _, path := range [2][]mesh.Vertex{c.Paths[sides[k]], c.Paths[sides[k+2]]} {
		for i, share := range c.shares(path) {
			value[path[i]] = share
		}
	}
	for _, v := range c.inner[patch] {
		if value[v] = float64(c.far[0][v] / (c.far[0][v] + c.far[1][v])); math.IsNaN(value[v]) {
			value[v] = 0.5
		}
	}
}

// measure sets the distances from a path to the vertices of a patch beside it, along edges.
func (c *charter) measure(patch int32, from []mesh.Vertex, far []float32) {
	for _, v := range c.inner[patch] {
		far[v] = math.MaxFloat32
	}
	for _, path := range c.seg.Patches[patch].Paths {
		for _, v := range c.Paths[path] {
			far[v] = math.MaxFloat32
		}
	}
	c.queue.Reset()
	for _, v := range from {
		far[v] = 0
		c.queue.Push(0, int32(v))
	}
	for c.queue.Len() > 0 {
		d, id := c.queue.Pop()
		v := mesh.Vertex(id)
		if d > far[v] {
			continue
		}
		for h := range c.Spokes(v) {
			if c.patchOf[h.Face()] != patch && c.patchOf[c.Twin(h).Face()] != patch {
				continue
			}
			w := c.To(h)
			if far[w] <= d {
				continue
			}
			if next := d + float32(nearest.Length(r3.Sub(c.at(v), c.at(w)))/c.near); next < far[w] {
				far[w] = next
				c.queue.Push(next, int32(w))
			}
		}
	}
}

// weigh lists the mean value weights (Floater, 2003) of a patch. They give straight lines on a flat one.
func (c *charter) weigh(patch int32) {
	const least, most = 1e-6, 1e6 // bound the tangent of half an angle in a triangle without area
	c.links, c.ends = c.links[:0], c.ends[:0]
	for _, v := range c.inner[patch] {
		p, first, sum := c.at(v), len(c.links), float32(0)
		for h := range c.Spokes(v) {
			e, weight := r3.Sub(c.at(c.To(h)), p), 0.0
			reach := nearest.Length(e)
			for _, w := range [2]mesh.Vertex{c.From(h.Prev()), c.From(c.Twin(h).Prev())} {
				d := r3.Sub(c.at(w), p)
				weight += min(max(nearest.Length(r3.Cross(e, d))/max(reach*nearest.Length(d)+r3.Dot(e, d), math.SmallestNonzeroFloat64), least), most)
			}
			share := float32(weight * c.near / max(reach, c.near))
			c.links, sum = append(c.links, link{c.To(h), share}), sum+share
		}
		for i := first; i < len(c.links); i++ {
			c.links[i].share /= sum
		}
		c.ends = append(c.ends, int32(len(c.links)))
	}
}

func (c *charter) average(patch int32, sweeps int) {
	first, second := c.value[0], c.value[1]
	for range sweeps {
		begin := int32(0)
		for i, v := range c.inner[patch] {
			var x, y float64
			for _, l := range c.links[begin:c.ends[i]] {
				x, y = x+float64(l.share)*first[l.to], y+float64(l.share)*second[l.to]
			}
			first[v], second[v], begin = x, y, c.ends[i]
		}
	}
}

// strand follows a level of coordinate k from a path through the patch on its left. The rim passes that
// level twice, so it arrives at the opposite path. It also counts how often it crosses the other level.
func (c *charter) strand(entry int32, k int, level, otherLevel float64) (steps []loops.Step, crossings int) {
	value, other, path := c.value[k], c.value[1-k], c.Paths[entry]
	i := slices.IndexFunc(path, func(v mesh.Vertex) bool { return value[v] >= level })
	h, beyond := c.Between(path[i-1], path[i]), other[path[i]] > otherLevel
	for {
		a, b := c.From(h), c.To(h)
		t := (level - value[a]) / (value[b] - value[a])
		if now := other[a]+t*(other[b]-other[a]) > otherLevel; now != beyond {
			beyond, crossings = now, crossings+1
		}
		if len(steps) > 0 && c.pathOf[h] >= 0 {
			return steps, crossings
		}
		steps = append(steps, loops.Step{Edge: h, At: position((margin + t*(1-2*margin)) * loops.Span)})
		if value[c.From(h.Prev())] < level {
			h = c.Twin(h.Next())
		} else {
			h = c.Twin(h.Prev())
		}
	}
}
