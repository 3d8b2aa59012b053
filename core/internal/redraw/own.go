package redraw

import (
	"context"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// onOwnMesh draws all loops anew on the segmentation's mesh, with its edges halved down to a length. Every triangle
// there lies in one patch, so no path has to be traced and no loop straightened, and one pass is enough.
func onOwnMesh(ctx context.Context, ls []*loops.Loop, seg *primal.Segmentation, belts []belt, longest float64) (Drawing, error) {
	coarse := alongEdges(seg.Mesh, seg, func(i int) []mesh.Vertex { return seg.Paths[i].Vertices })
	if err := coarse.halveEdges(ctx, longest); err != nil {
		return Drawing{}, err
	}
	m := &coarse.Mesh
	a := attempt{Drawing: Drawing{Mesh: m, Loops: slices.Clone(ls)}}
	a.overlay = alongEdges(m, seg, func(i int) []mesh.Vertex { return coarse.Paths[i] })
	p, all := newPen(a.overlay, belts), make([]int, len(ls))
	for l := range all {
		all[l] = l
		p.setLevel(l, 0.5)
	}
	if _, err := p.redraw(ctx, a.Loops, all); err != nil {
		return Drawing{}, err
	}
	s, err := loops.Build(m, a.Loops)
	if err != nil {
		return Drawing{}, err
	}
	if err := a.number(ctx, s, belts); err != nil {
		return Drawing{}, err
	}
	if !a.exact() {
		return Drawing{}, ErrCrowded
	}
	return a.Drawing, nil
}

// alongEdges returns the overlay of paths that already run along the edges of a mesh.
func alongEdges(m *mesh.Mesh, seg *primal.Segmentation, vertices func(path int) []mesh.Vertex) *Overlay {
	o := newOverlay(m, seg)
	for i, p := range seg.Paths {
		path := vertices(i)
		o.Paths, o.Corners[p.From], o.Corners[p.To] = append(o.Paths, path), path[0], path[len(path)-1]
		for k, v := range path[1:] {
			h := o.Between(path[k], v)
			o.pathOf[h], o.pathOf[o.Twin(h)] = int32(i), int32(i)
		}
	}
	return o
}

// halveEdges splits the edges that are longer than a limit, so that later edits find vertices on flat faces.
func (o *Overlay) halveEdges(ctx context.Context, limit float64) error {
	for again := true; again && o.work >= 0; {
		if err := ctx.Err(); err != nil {
			return err
		}
		again = false
		for f := range mesh.Face(len(o.Triangles)) {
			if h, length := longestSide(&o.Mesh, f); length > limit {
				o.tidy(o.splitPath(h, 0.5))
				again = true
			}
		}
	}
	return o.collectPaths(slices.Repeat([]bool{true}, len(o.Paths)))
}

func longestEdge(m *mesh.Mesh) (longest float64) {
	for f := range mesh.Face(len(m.Triangles)) {
		_, length := longestSide(m, f)
		longest = max(longest, length)
	}
	return longest
}
