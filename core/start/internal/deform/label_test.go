package deform

import (
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

func TestAKnifeEdgeGetsAStripOfItsOwn(t *testing.T) {
	// A lens that is flat along X, with a sharp rim.
	m := shapes.Map(shapes.Sphere(8), func(p mesh.Vec) mesh.Vec { return mesh.Vec{0.2 * p[0] * max(p[0], -p[0]), p[1], p[2]} })
	normals := make([]mesh.Vec, len(m.Triangles))
	for f := range normals {
		normals[f] = m.AreaNormal(mesh.Face(f))
	}
	labels := Labels(normals)
	opposed := func() (edges int) {
		for h := range mesh.HalfEdge(3 * len(labels)) {
			if labels[h.Face()] == labels[m.Twin(h).Face()]^1 {
				edges++
			}
		}
		return edges
	}
	before := opposed()
	if partOpposites(m, normals, labels); before == 0 || opposed() > 0 {
		t.Errorf("%d edges lay between opposite labels, and %d still do", before, opposed())
	}
}
