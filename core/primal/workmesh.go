package primal

import (
	"cmp"
	"math"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// workMesh is a copy of a surface that is split wherever paths need room. On it the loops are reduced to two facts:
// the region of each vertex, and the number of loops that cross each edge. A path may use an edge that crosses no
// loop, or just the segment that the path is the dual of.
type workMesh struct {
	*mesh.Editor
	surface *Surface
	splits  []split

	facets  []facet          // per face
	touches []uint8          // per vertex: the set of nearest labels of its faces
	region  []loops.RegionID // per vertex; -1 if paths must avoid it
	busy    []bool           // per vertex: a path runs through it
	passes  []uint8          // per half-edge
	used    []bool           // per half-edge: a path runs along it

	guide     []uint8 // per vertex: the labels whose borders ran through it before
	wideGuide bool    // that marks corridors from a coarser mesh, not lines

	costOf   []uint32 // per half-edge: its place in costs, or 0 if it has the surface's
	costs    []*[costPage]edgeCost
	lastCost uint32
}

// split records a new vertex, so that it can be repeated in the input's coordinates.
type split struct {
	a, b mesh.Vertex
	t    float64
}

// reset returns to the unsplit mesh, with the loops of a structure and no path.
func (wm *workMesh) reset(s *loops.Structure) {
	m := wm.surface.mesh
	if len(wm.splits) > 0 || len(wm.Points) == 0 {
		wm.Load(m)
		wm.facets = append(wm.facets[:0], wm.surface.facets...)
		wm.touches = append(wm.touches[:0], wm.surface.touches...)
		wm.costOf, wm.lastCost = sets.Cleared(wm.costOf, 3*len(m.Triangles)), 0
	}
	wm.splits, wm.wideGuide = wm.splits[:0], false
	wm.region = slices.Grow(wm.region[:0], len(m.Points))[:len(m.Points)]
	for v := range wm.region {
		wm.region[v] = s.RegionOf(mesh.Vertex(v))
	}
	wm.busy = sets.Cleared(wm.busy, len(m.Points))
	wm.guide = sets.Cleared(wm.guide, len(m.Points))
	wm.used = sets.Cleared(wm.used, 3*len(m.Triangles))
	wm.passes = sets.Cleared(wm.passes, 3*len(m.Triangles))
	for _, l := range s.Loops {
		for _, step := range l.Steps {
			wm.setPasses(step.Edge, int(wm.passes[step.Edge])+1)
		}
	}
}

func (wm *workMesh) setPasses(h mesh.HalfEdge, n int) {
	wm.passes[h], wm.passes[wm.Twin(h)] = uint8(min(n, 255)), uint8(min(n, 255))
}

// splitEdge adds a vertex on an unused edge. As far as loops are concerned it lies right next to
// From(h): it has that region, and each of its edges crosses what the edge from there crosses.
func (wm *workMesh) splitEdge(h mesh.HalfEdge, t float64) (mesh.Vertex, [2]mesh.HalfEdge) {
	from, twin := wm.From(h), wm.Twin(h)
	outer, left, right := wm.passes[h], wm.passes[h.Prev()], wm.passes[twin.Next()]
	wm.splits = append(wm.splits, split{from, wm.To(h), t})
	rest := wm.Split(h, t)
	wm.passes = append(wm.passes, 0, 0, 0, 0, 0, 0)
	wm.used = append(wm.used, false, false, false, false, false, false)
	wm.costOf = append(wm.costOf, 0, 0, 0, 0, 0, 0)
	wm.splitCosts(h, rest[0], t)
	wm.splitCosts(twin, rest[1], 1-t)
	touches := uint8(0)
	for i, g := range [2]mesh.HalfEdge{h, twin} {
		wm.facets = append(wm.facets, wm.facets[g.Face()])
		n := wm.facets[g.Face()].normal
		touches |= 1 << mesh.NearestLabel(mesh.Vec{float64(n[0]), float64(n[1]), float64(n[2])})
		wm.passes[rest[i].Next()], wm.used[rest[i].Next()], wm.used[g.Next()] = wm.passes[g.Next()], wm.used[g.Next()], false
	}
	wm.setPasses(h, 0)
	wm.setPasses(twin, int(outer))
	wm.setPasses(h.Next(), int(left))
	wm.setPasses(twin.Next(), int(right))
	wm.touches, wm.region, wm.busy = append(wm.touches, touches), append(wm.region, wm.region[from]), append(wm.busy, false)
	wm.guide = append(wm.guide, 0)
	if wm.wideGuide {
		wm.guide[len(wm.Points)-1] = wm.guide[from]
	}
	return mesh.Vertex(len(wm.Points) - 1), rest
}

// occupy marks the vertices and edges of a path as taken, or as free again.
func (wm *workMesh) occupy(path []mesh.Vertex, taken bool) {
	for i, v := range path {
		wm.busy[v] = taken || i == 0 || i == len(path)-1
		if i > 0 {
			h := wm.Between(path[i-1], v)
			wm.used[h], wm.used[wm.Twin(h)] = taken, taken
		}
	}
}

// turned returns the next edge round the vertex that h leaves.
func (wm *workMesh) turned(h mesh.HalfEdge, clockwise bool) mesh.HalfEdge {
	if clockwise {
		return wm.Twin(h).Next()
	}
	return wm.Turn(h)
}

// skirt extends a path, whose last vertex is a neighbour of v, around v until it is a neighbour of
// next. It splits each spoke that it crosses, at the parameter given for the spoke's far end.
func (wm *workMesh) skirt(path []mesh.Vertex, v, next mesh.Vertex, clockwise bool, at func(mesh.Vertex) float64) []mesh.Vertex {
	for {
		h := wm.turned(wm.Between(v, path[len(path)-1]), clockwise)
		if wm.To(h) == next {
			return path
		}
		w, _ := wm.splitEdge(h, at(wm.To(h)))
		path = append(path, w)
	}
}

// faceAt returns a face of the unsplit mesh at or next to a vertex.
func (wm *workMesh) faceAt(v mesh.Vertex) mesh.Face {
	m := wm.surface.mesh
	for int(v) >= len(m.Points) {
		v = wm.splits[int(v)-len(m.Points)].a
	}
	return m.Out(v).Face()
}

func distance(p, q *mesh.Vec) float64 {
	x, y, z := p[0]-q[0], p[1]-q[1], p[2]-q[2]
	return math.Sqrt(x*x + y*y + z*z)
}

func (wm *workMesh) nearest(vertices []mesh.Vertex, target mesh.Vec) mesh.Vertex {
	return slices.MinFunc(vertices, func(v, w mesh.Vertex) int {
		return cmp.Compare(wm.Points[v].Dist(target), wm.Points[w].Dist(target))
	})
}
