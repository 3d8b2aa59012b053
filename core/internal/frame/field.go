// Package frame makes the straightened copy of a surface, in which bends, twists and rings run along fixed axes.
//
// The copy has the same triangles, so loops, patches and cells that are found on it hold on the surface itself.
// Follow makes one from a smooth field of rotations, and Polar by unrolling about an axis.
package frame

import (
	"errors"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// The kinds of frame that a user can ask for.
const (
	Fixed     = "fixed"
	Following = "follow"
	Auto      = "auto"
)

// Field is a surface and its straightened copy. The nil Field stands for fixed axes. It never changes once made,
// and is safe to use from several goroutines.
type Field struct {
	surface, straight *mesh.Mesh
	tree              func() *nearest.Tree
	last              atomic.Pointer[[2]*mesh.Mesh] // what Straighten was given, and returned
}

// New returns the field that takes the vertices of a surface to the given places.
func New(surface *mesh.Mesh, straight []mesh.Vec) (*Field, error) {
	if len(straight) != len(surface.Points) || slices.ContainsFunc(straight, func(p mesh.Vec) bool { return math.IsNaN(p.Sub(p).Len()) }) {
		return nil, errors.New("the straightened copy needs one finite point for each vertex")
	}
	return newField(surface, straight), nil
}

func newField(surface *mesh.Mesh, straight []mesh.Vec) *Field {
	return &Field{surface: surface, straight: surface.WithPoints(straight), tree: sync.OnceValue(func() *nearest.Tree { return treeOf(surface) })}
}

func treeOf(m *mesh.Mesh) *nearest.Tree {
	return nearest.NewTree(nearest.Surface{Points: nearest.Flatten(m.Points), Triangles: m.Triangles}, nil)
}

// Straighten returns any mesh of the surface in its straightened shape, with the same connectivity and unit.
func (f *Field) Straighten(m *mesh.Mesh) *mesh.Mesh {
	if f == nil {
		return m
	}
	if m == f.surface {
		return f.straight
	}
	if last := f.last.Load(); last != nil && last[0] == m {
		return last[1]
	}
	points := make([]mesh.Vec, len(m.Points))
	for v, p := range m.Points {
		if v < len(f.surface.Points) && p == f.surface.Points[v] { // a refined copy keeps its first vertices
			points[v] = f.straight.Points[v]
		} else {
			points[v] = f.At(p)
		}
	}
	straight := m.WithPoints(points)
	f.last.Store(&[2]*mesh.Mesh{m, straight})
	return straight
}

// At returns where a point of the surface lies on the straightened copy.
func (f *Field) At(p mesh.Vec) mesh.Vec {
	if f == nil {
		return p
	}
	hit := f.tree().Closest(nearest.Vec(p))
	t, x := f.straight.Triangles[hit.Face], f.straight.Points
	return x[t[0]].Add(x[t[1]].Sub(x[t[0]]).Scale(hit.Weights.Y)).Add(x[t[2]].Sub(x[t[0]]).Scale(hit.Weights.Z))
}

// Axes returns the field's X, Y and Z at a point of the surface, in the model's coordinates.
func (f *Field) Axes(p mesh.Vec) mesh.Frame {
	if f == nil {
		return mesh.Identity()
	}
	face := f.tree().Closest(nearest.Vec(p)).Face
	t := f.surface.Triangles[face]
	// The gradient of each straight coordinate in the triangle, and the normal taken to the normal.
	normal := f.surface.AreaNormal(face)
	pull := outer(f.straight.Normal(face), normal.Unit(), 1)
	for k, v := range t {
		opposite := f.surface.Points[t[(k+2)%3]].Sub(f.surface.Points[t[(k+1)%3]])
		pull = sum(pull, outer(f.straight.Points[v].Sub(f.straight.Points[t[0]]), normal.Cross(opposite), 0.5/normal.Dot(normal)), 1)
	}
	along := func(m *mesh.Mesh) mesh.Frame {
		x, z := m.Points[t[1]].Sub(m.Points[t[0]]).Unit(), m.Normal(face)
		return mesh.Frame{x, z.Cross(x), z}
	}
	return nearestRotation(pull, product(along(f.straight).Inverse(), along(f.surface)))
}
