package surfacemap

import (
	"context"

	"loopcube/core/internal/base/stop"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/layout"
	"loopcube/core/mesh"
)

// QuadMesh is the polycube's grid of unit squares, carried back onto the model. It is a closed manifold. Its edges
// follow the model's sharp curves, and its points hold their corners.
type QuadMesh struct {
	Points  []mesh.Vec   // on the model's surface
	Lattice [][3]int32   // per point, its place on the polycube
	Quads   [][4]int32   // counter-clockwise, seen from outside
	PatchOf []int32      // per quad, the patch under its centre
	Labels  []mesh.Label // per quad
	// Sharp is the share of the sharp curves' length that edges follow; 1 if there are none. Lost has a point on
	// each curve for which the grid was too coarse, the longest first.
	Sharp float64
	Lost  []mesh.Vec
}

// Quads returns the all-quad mesh of the map.
func (m *Map) Quads() *QuadMesh { return m.quads(context.Background()) }

// QuadsContext is Quads that returns soon after ctx ends.
func (m *Map) QuadsContext(ctx context.Context) (*QuadMesh, error) {
	return stop.Promptly(ctx, func() (*QuadMesh, error) { return m.quads(ctx), nil })
}

// quads leaves the mesh incomplete if ctx ends.
func (m *Map) quads(ctx context.Context) *QuadMesh {
	g := &grid{Map: m, q: &QuadMesh{Sharp: 1}, image: nearest.Flatten(m.Points), shared: map[site]int32{}}
	for f, triangles := range m.islands() {
		g.fill(ctx, int32(f), triangles)
	}
	if len(m.lines) > 0 && ctx.Err() == nil {
		g.followCurves(ctx)
	}
	return g.q
}

// islands returns the triangles of each face of the polycube.
func (m *Map) islands() [][]mesh.Face {
	islands := make([][]mesh.Face, len(m.layout.Faces))
	for f, patch := range m.PatchOf {
		face := m.layout.FaceOf[patch]
		islands[face] = append(islands[face], mesh.Face(f))
	}
	return islands
}

type grid struct {
	*Map
	q      *QuadMesh
	image  nearest.Coordinates
	shared map[site]int32 // the points that several faces use
	under  []mesh.Face    // per quad, the triangle under its centre
}

// site names a point of the outline without its position, which is ambiguous if the polycube overlaps:
// a step along an edge, or with step 0, a corner.
type site struct{ of, step int32 }

func (g *grid) fill(ctx context.Context, f int32, triangles []mesh.Face) {
	face := g.layout.Faces[f]
	tree := nearest.NewTree(nearest.Surface{Points: g.image, Triangles: g.Mesh.Triangles}, triangles)
	index := g.outline(face, tree)
	u, v := layout.Across(face.Label)
	squares, _ := g.layout.Squares(g.level, f) // Build keeps only simple faces.
	for i, low := range squares {
		if i%1024 == 0 && ctx.Err() != nil {
			return
		}
		var quad [4]int32
		for k, step := range [4][2]int32{{0, 0}, {1, 0}, {1, 1}, {0, 1}} {
			p := low
			p[u] += step[0]
			p[v] += step[1]
			if _, known := index[p]; !known {
				index[p] = g.add(p, tree)
			}
			quad[k] = index[p]
		}
		centre := position(low).Lerp(position(g.q.Lattice[quad[2]]), 0.5)
		g.q.Quads, g.q.Labels = append(g.q.Quads, quad), append(g.q.Labels, face.Label)
		under := tree.Closest(nearest.Vec(centre)).Face
		g.q.PatchOf, g.under = append(g.q.PatchOf, g.PatchOf[under]), append(g.under, under)
	}
}

// outline returns the points on the edges of a face, by their place on the polycube.
func (g *grid) outline(face layout.Face, tree *nearest.Tree) map[[3]int32]int32 {
	index := map[[3]int32]int32{}
	for _, i := range face.Edges {
		e := g.layout.Edges[i]
		from, to := g.layout.Point(g.level, e.From), g.layout.Point(g.level, e.To)
		for p := from; p[e.Axis] <= to[e.Axis]; p[e.Axis]++ {
			at := site{i, p[e.Axis] - from[e.Axis]}
			switch p {
			case from:
				at = site{of: e.From}
			case to:
				at = site{of: e.To}
			}
			if _, known := g.shared[at]; !known {
				g.shared[at] = g.add(p, tree)
			}
			index[p] = g.shared[at]
		}
	}
	return index
}

func (g *grid) add(p [3]int32, tree *nearest.Tree) int32 {
	hit := tree.Closest(nearest.Vec(position(p)))
	t, points := g.Mesh.Triangles[hit.Face], g.Mesh.Points
	a := points[t[0]]
	on := a.Add(points[t[1]].Sub(a).Scale(hit.Weights.Y)).Add(points[t[2]].Sub(a).Scale(hit.Weights.Z))
	g.q.Points, g.q.Lattice = append(g.q.Points, on), append(g.q.Lattice, p)
	return int32(len(g.q.Points) - 1)
}

func position(p [3]int32) mesh.Vec { return mesh.Vec{float64(p[0]), float64(p[1]), float64(p[2])} }
