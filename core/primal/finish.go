package primal

import (
	"slices"

	"loopcube/core/mesh"
)

// finish floods the patches, undoes the splits that no path needs, and returns to the input's
// coordinates.
func (net *network) finish(paths [][]mesh.Vertex, o Options) *Segmentation {
	s := net.s
	patchOf := net.floodPatches(paths)
	net.Points = append(net.Points[:0], s.Mesh.Points...)
	for _, p := range net.splits {
		net.Points = append(net.Points, net.Points[p.a].Lerp(net.Points[p.b], p.t))
	}
	u := unsplitter{Editor: net.Editor, facets: net.facets, patchOf: patchOf}
	for i := 0; i < len(s.Crossings) && !o.Within && !o.Paper; i++ {
		u.labels = append(u.labels, s.Crossings[i].Label)
	}
	u.unsplit(mesh.Vertex(o.InputVertices))
	m, vertexOf, faceOf := net.Finish()
	out := &Segmentation{Mesh: m, Frame: o.Frame, Field: o.Field, PatchOf: make([]int32, 0, len(m.Triangles))}
	for f, patch := range patchOf {
		if faceOf[f] >= 0 {
			out.PatchOf = append(out.PatchOf, patch)
		}
	}
	for r, v := range net.corner {
		out.Corners = append(out.Corners, Corner{vertexOf[v], s.Regions[r].Zone})
	}
	for i, g := range s.Segments {
		p := Path{Axis: g.Axis, From: int32(g.Regions[0]), To: int32(g.Regions[1]), Left: g.To, Right: g.From}
		for _, v := range paths[i] {
			if vertexOf[v] >= 0 {
				p.Vertices = append(p.Vertices, vertexOf[v])
			}
		}
		out.Paths = append(out.Paths, p)
	}
	for _, x := range s.Crossings {
		in, on := s.Segments[x.In[0]].Regions, s.Segments[x.Out[0]].Regions
		out.Patches = append(out.Patches, Patch{
			Label:   x.Label,
			Corners: [4]int32{int32(on[0]), int32(in[0]), int32(in[1]), int32(on[1])},
			Paths:   [4]int32{int32(x.Out[1]), int32(x.In[0]), int32(x.In[1]), int32(x.Out[0])},
		})
	}
	return out
}

// floodPatches returns the patch of every face.
func (net *network) floodPatches(paths [][]mesh.Vertex) []int32 {
	patchOf := slices.Repeat([]int32{-1}, len(net.Triangles))
	var stack []mesh.Face
	paint := func(f mesh.Face, patch int32) {
		if patchOf[f] < 0 {
			patchOf[f], stack = patch, append(stack, f)
		}
	}
	for g, path := range paths {
		h := net.Between(path[0], path[1])
		paint(h.Face(), net.s.Segments[g].To)
		paint(net.Twin(h).Face(), net.s.Segments[g].From)
	}
	for len(stack) > 0 {
		f := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for h := f.HalfEdge(0); h < f.HalfEdge(3); h++ {
			if !net.used[h] {
				paint(net.Twin(h).Face(), patchOf[f])
			}
		}
	}
	return patchOf
}
