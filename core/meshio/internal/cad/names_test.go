package cad

import (
	"slices"
	"testing"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/cad/brep"
	"loopcube/core/meshio/internal/cad/step"
)

func polygonFace(geometry int, corners ...mesh.Vec) *brep.Face {
	f := &brep.Face{Geometry: geometry}
	for k, p := range corners {
		q := corners[(k+1)%len(corners)]
		f.Sides = append(f.Sides, brep.Side{Edge: &brep.Edge{
			Curve: func(t float64) mesh.Vec { return p.Lerp(q, t) }, Ends: [2]*brep.Vertex{{At: p}, {At: q}},
		}})
	}
	return f
}

func TestBothPiecesOfACutFaceKeepItsName(t *testing.T) {
	a, b, c, d, top, far := mesh.Vec{}, mesh.Vec{1, 0, 0}, mesh.Vec{1, 1, 0}, mesh.Vec{0, 1, 0}, mesh.Vec{0, 0, 1}, mesh.Vec{5, 5, 5}
	shape := brep.Body{Faces: []*brep.Face{polygonFace(2, a, top, b), polygonFace(1, a, b, c), polygonFace(1, a, c, d)}}
	source := step.Body{Faces: []step.Face{
		{Name: "floor", Vertices: []mesh.Vec{a, b, c, d}}, {Name: "wall", Vertices: []mesh.Vec{a, top, b}}, {Name: "gone", Vertices: []mesh.Vec{far}},
	}}
	bodies, lost := named([]brep.Body{shape}, []step.Body{source})
	if !slices.Equal(bodies[0].faceNames, []string{"wall", "floor", "floor"}) || !slices.Equal(lost, []string{"gone"}) {
		t.Errorf("names %q, lost %q", bodies[0].faceNames, lost)
	}
}
