// Package sizing holds the lengths that the user asks of edges on some faces and in some boxes, as one field whose
// growth is bounded.
package sizing

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// Growth is by how much the length rises with the distance from a face or a box: each cell is about 1.5 times the last.
const Growth = 0.4

// Box is a place along the model's axes, and the length of the edges in it.
type Box struct {
	Min, Max r3.Vec
	Size     float64
}

// Field is in the model's scale. A nil one asks for nothing.
type Field struct {
	model      *geometry.Model
	onTriangle []float64
	faces      []faces
	boxes      []Box
	scale      float64
}

// faces is all triangles of one size.
type faces struct {
	size float64
	tree *nearest.Tree
}

// New returns the field of some boxes and of a length per triangle, which is 0 where none is asked for. Either
// may be nil.
func New(m *geometry.Model, onTriangle []float64, boxes []Box) *Field {
	f, index := &Field{model: m, onTriangle: onTriangle, boxes: boxes, scale: 1}, map[float64]int{}
	var members [][]mesh.Face
	for t, size := range onTriangle {
		if size == 0 {
			continue
		}
		if _, known := index[size]; !known {
			index[size], f.faces, members = len(members), append(f.faces, faces{size: size}), append(members, nil)
		}
		members[index[size]] = append(members[index[size]], mesh.Face(t))
	}
	for i, triangles := range members {
		f.faces[i].tree = nearest.NewTree(m.Surface, triangles)
	}
	if f.faces == nil && len(boxes) == 0 {
		return nil
	}
	return f
}

// Without returns the field less some of its triangles.
func (f *Field) Without(dropped func(t int32, size float64) bool) *Field {
	if f == nil {
		return nil
	}
	onTriangle := slices.Clone(f.onTriangle)
	for t, size := range onTriangle {
		if size > 0 && dropped(int32(t), f.scale*size) {
			onTriangle[t] = 0
		}
	}
	return New(f.model, onTriangle, f.boxes).Scaled(f.scale)
}

// Scaled returns the field with all its lengths times a factor.
func (f *Field) Scaled(factor float64) *Field {
	if f == nil {
		return nil
	}
	scaled := *f
	scaled.scale *= factor
	return &scaled
}

// OnTriangle returns the length that is asked of a triangle's face, or 0.
func (f *Field) OnTriangle(t int32) float64 {
	if f == nil || f.onTriangle == nil {
		return 0
	}
	return f.scale * f.onTriangle[t]
}

// Near returns the least length within some distance of a point, or +Inf.
func (f *Field) Near(p r3.Vec, reach float64) float64 {
	size := math.Inf(1)
	if f == nil {
		return size
	}
	for _, b := range f.boxes {
		away := r3.Vec{X: max(b.Min.X-p.X, p.X-b.Max.X, 0), Y: max(b.Min.Y-p.Y, p.Y-b.Max.Y, 0), Z: max(b.Min.Z-p.Z, p.Z-b.Max.Z, 0)}
		size = min(size, f.scale*b.Size+Growth*max(r3.Norm(away)-reach, 0))
	}
	for _, s := range f.faces {
		size = min(size, f.scale*s.size+Growth*max(math.Sqrt(s.tree.Closest(p).Square)-reach, 0))
	}
	return size
}
