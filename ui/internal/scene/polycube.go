package scene

import (
	"cmp"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/polycube"
	"loopcube/core/primal"
	"loopcube/render"
	"loopcube/ui/internal/pick"
)

// polycube shows the segmentation's polycube, with the same layers as the model.
func (s *Scene) polycube() *Pane {
	seg := s.State.Segmentation
	cube := polycube.Fit(seg)
	points := make([]mesh.Vec, len(cube.Points))
	for i, p := range cube.Points {
		points[i] = mesh.Vec{float64(p[0]), float64(p[1]), float64(p[2])}
	}
	points = spaceOf(points, mesh.Identity()).Points(points)

	p := &Pane{Title: "Polycube", Surface: &render.Surface{}, Paths: &render.Strokes{}}
	if s.State.Inspection.Overlaps {
		p.Title = "Polycube (overlaps as drawn)" // the mesher chooses proportions of its own
	}
	triangles := make([][3]mesh.Vertex, 0, 2*len(cube.Quads))
	for patch, q := range cube.Quads {
		a, b, c, d := mesh.Vertex(q[0]), mesh.Vertex(q[1]), mesh.Vertex(q[2]), mesh.Vertex(q[3])
		triangles = append(triangles, [3]mesh.Vertex{a, b, c}, [3]mesh.Vertex{c, d, a})
		p.Surface.Vertices = s.appendPatch(p.Surface.Vertices, patch, q, corners(points, q))
	}
	p.tree = pick.New(points, triangles)
	p.find = func(hit pick.Hit, found *Finding) {
		if c := s.Layers.Colouring; c.dual() {
			corner := slices.MinFunc(cube.Quads[hit.Face/2][:], func(a, b int32) int { return cmp.Compare(hit.At.Dist(points[a]), hit.At.Dist(points[b])) })
			found.Zone = c.key(s.State.Structure, loops.RegionID(corner))
		} else {
			found.Patch = int(hit.Face / 2)
		}
	}
	s.addPrimal(p, func(path primal.Path) []mesh.Vec { return []mesh.Vec{points[path.From], points[path.To]} },
		func(corner int) mesh.Vec { return points[corner] })

	// A loop runs from the middle of one patch to the middle of the next, across the path between.
	p.loops = make([][]render.Stroke, len(s.State.Structure.Loops))
	centre := func(patch int32) mesh.Vec {
		return points[cube.Quads[patch][0]].Lerp(points[cube.Quads[patch][2]], 0.5)
	}
	for i, path := range seg.Paths {
		loop, crossing := s.State.Structure.Segments[i].Loop, points[path.From].Lerp(points[path.To], 0.5)
		l := s.State.Structure.Loops[loop]
		p.loops[loop] = append(p.loops[loop],
			s.band(l, centre(path.Right), crossing, seg.Patches[path.Right].Label.Vec()),
			s.band(l, crossing, centre(path.Left), seg.Patches[path.Left].Label.Vec()))
	}
	s.addRibbons(p)
	s.addAdded(p)
	return p
}

// appendPatch paints a face of the polycube in quarters, since each lies in the region of its corner.
func (s *Scene) appendPatch(vertices []render.Vertex, patch int, regions [4]int32, q [4]mesh.Vec) []render.Vertex {
	label := s.State.Segmentation.Patches[patch].Label
	look := paint{s.faceColour(label, label.Vec().Scale(s.Patches[patch].Fidelity)), int32(patch) + 1}
	c := s.Layers.Colouring
	if !c.dual() {
		return appendQuad(vertices, q, look)
	}
	for k, corner := range q {
		look = s.zonePaint(c.key(s.State.Structure, loops.RegionID(regions[k])))
		vertices = appendQuad(vertices, [4]mesh.Vec{corner, corner.Lerp(q[(k+1)%4], 0.5), q[0].Lerp(q[2], 0.5), corner.Lerp(q[(k+3)%4], 0.5)}, look)
	}
	return vertices
}
