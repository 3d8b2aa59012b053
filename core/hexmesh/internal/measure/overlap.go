package measure

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// astray is the distance, in diagonals, at which a vertex of the boundary has left the model altogether.
const astray = 4 * LargestGap

// overlaps returns the quads that pass through others, or have a vertex far from the model, and apart from them
// those that only do as the model does. Where no cell is inverted and no quad crosses another, no two cells overlap.
func overlaps(ctx context.Context, h Mesh, outer *nearest.Tree, m *geometry.Model) (own, inherited []Spot) {
	wrong, excused := crossing(ctx, h, outer, m)
	for _, q := range excused {
		inherited = append(inherited, Spot{At: h.X.Centre(h.Quads[q][:])})
	}
	var hint mesh.Face
	far := func(v int32) bool { return !m.Tree.Within(h.X.At(v), astray*astray, &hint) }
	for q, quad := range h.Quads {
		if _, crosses := slices.BinarySearch(wrong, int32(q)); crosses || slices.ContainsFunc(quad[:], far) {
			own = append(own, Spot{At: h.X.Centre(quad[:])})
		}
	}
	return own, inherited
}

// Crossing returns, in rising order, the quads that pass through others where the model does not. If moved is not
// nil, each crossing must have a quad with a vertex that it marks; only round those is searched.
func Crossing(ctx context.Context, h Mesh, m *geometry.Model, moved []bool) []int32 {
	outer := h.Surface()
	var faces []mesh.Face
	// The model's own crossings excuse whole lines of quads, which have to be seen whole.
	if moved != nil && m.Crossings(ctx) == nil {
		faces = h.around(outer, moved)
	}
	own, _ := crossing(ctx, h, nearest.NewTree(outer, faces), m)
	return own
}

// around returns the triangles of the boundary whose quads may touch one with a marked vertex.
func (h Mesh) around(outer nearest.Surface, marked []bool) (faces []mesh.Face) {
	triangles := func(q int) []mesh.Face {
		f := mesh.Face(4 * q)
		return []mesh.Face{f, f + 1, f + 2, f + 3}
	}
	var seeds []mesh.Face
	for q, quad := range h.Quads {
		if marked[quad[0]] || marked[quad[1]] || marked[quad[2]] || marked[quad[3]] {
			seeds = append(seeds, triangles(q)...)
		}
	}
	tree := nearest.NewTree(outer, seeds)
	for q, quad := range h.Quads {
		var corners [4]mesh.Vec
		for k, v := range quad {
			corners[k] = nearest.Array(h.X.At(v))
		}
		lo, hi := mesh.Bounds(corners[:])
		near := false
		if tree.Visit(lo, hi, func(mesh.Face) { near = true }); near {
			faces = append(faces, triangles(q)...)
		}
	}
	return faces
}

func crossing(ctx context.Context, h Mesh, outer *nearest.Tree, m *geometry.Model) (own, inherited []int32) {
	for _, c := range outer.Crossings(ctx) {
		a, b := int32(c.Faces[0]/4), int32(c.Faces[1]/4)
		// The triangles of two neighbours at a knife edge can cross although the quads do not.
		if !slices.ContainsFunc(h.Quads[a][:], func(v int32) bool { return slices.Contains(h.Quads[b][:], v) }) {
			own = append(own, a, b)
		}
	}
	if slices.Sort(own); own == nil {
		return nil, nil
	}
	own = slices.Compact(own)
	// A line of crossing quads that comes near one of the model's own is the image of that.
	var lines [][2]r3.Vec
	for _, c := range m.Crossings(ctx) {
		lines = append(lines, [2]r3.Vec{nearest.Vec(c.Ends[0]), nearest.Vec(c.Ends[1])})
	}
	for i := 0; i < len(lines) && ctx.Err() == nil; i++ {
		own = slices.DeleteFunc(own, func(q int32) bool {
			centre := h.X.Centre(h.Quads[q][:])
			near := nearest.Distance(centre, nearest.OnSegment(lines[i][0], lines[i][1], centre)) < astray
			if near {
				inherited, lines = append(inherited, q), append(lines, [2]r3.Vec{centre, centre})
			}
			return near
		})
	}
	return own, inherited
}
