package hexmesh

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/divide"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// Division says how bonded bodies fill the solid of a mesh. Most programs leave it to core.Hex.
type Division struct {
	Bodies []string
	// At returns the body that holds a point, and OfFace the one that a face of the mesh belongs to. At is called from
	// several goroutines.
	At     func(mesh.Vec) int32
	OfFace func(name string) int32
	// Points and Triangles are the surfaces that the bodies share.
	Points    []mesh.Vec
	Triangles [][3]mesh.Vertex
}

// Divide returns a mesh from Build with each cell in one body, and with faces on the surfaces between those. It has
// the errors of Build.
func (m *Mesh) Divide(ctx context.Context, d Division) (*Mesh, error) {
	if m.Origin == nil || len(d.Triangles) == 0 {
		return nil, errors.New("only a mesh from Build can be divided, and only along some triangles")
	}
	divided := Origin{start: m.Origin.start, result: m.Origin.result}
	g := divided.result.Mesh
	var points nearest.Coordinates
	for _, p := range d.Points {
		points.Append(g.Model.Inward(p))
	}
	bodies := divide.Bodies{
		Count: int32(len(d.Bodies)), Shared: divide.NewSurface(points, d.Triangles),
		At: func(p r3.Vec) int32 { return d.At(g.Model.Outward(p)) },
	}
	for _, face := range m.FaceOf {
		bodies.OfQuad = append(bodies.OfQuad, d.OfFace(m.Faces[face]))
	}
	r := divide.Divide(ctx, g, divided.result.Options, bodies)
	divided.result.Mesh = r.Mesh
	m, err := divided.mesh(ctx)
	if m != nil {
		m.Bodies, m.BodyOf = slices.Clone(d.Bodies), r.BodyOf
	}
	return m, err
}
