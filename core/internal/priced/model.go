// Package priced holds a model's mesh with its curves and its user's wishes, and derives from them the prices
// that the start, the search and the final paths share: on that mesh, or on a simplified copy.
package priced

import (
	"context"
	"slices"
	"sync"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/frame"
	"loopcube/core/internal/remesh"
	"loopcube/core/internal/wish"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// Features says which sharp edges count. Its values are those of core.Features.
type Features uint8

const (
	Auto Features = iota // those of a designed part, and the long, clean ones of a scan
	On                   // all
	Off                  // none, and nothing but fidelity has a price
)

// Model never changes once made, and derives each thing when it is first needed.
type Model struct {
	Mesh     *mesh.Mesh
	Frame    mesh.Frame
	Field    *frame.Field // if set, it straightens the mesh before Frame applies
	Features Features
	Group    []int32 // per triangle, or nil: the borders between groups count as curves
	Wishes   Wishes

	Aligned func() *mesh.Mesh      // Mesh in the frame, at unit size
	Curves  func() *feature.Graph  // on the aligned mesh, with the wished marks applied
	IsPart  func() bool            // a designed shape, whose every face matters
	Canvas  func() *wish.Canvas    // on Mesh, with every curve that can be marked
	Surface func() *primal.Surface // for the final paths
}

// New returns a model without groups or wishes.
func New(m *mesh.Mesh, f mesh.Frame) *Model { return Model{Frame: f}.On(m, nil) }

// Along returns the model along other axes.
func (m Model) Along(f mesh.Frame, field *frame.Field) *Model {
	m.Frame, m.Field = f, field
	return m.On(m.Mesh, m.Group)
}

// Straight returns the mesh in the shape that the Frame applies to.
func (m *Model) Straight() *mesh.Mesh { return m.Field.Straighten(m.Mesh) }

// On returns the model with another mesh of its surface, and the groups on that.
func (m Model) On(other *mesh.Mesh, group []int32) *Model {
	m.Mesh = other
	m.Aligned = sync.OnceValue(func() *mesh.Mesh { return remesh.Normalize(m.Straight(), m.Frame) })
	return m.WithFeatures(m.Features, group)
}

// Refined is On for a mesh with split edges, given where each of its triangles came from.
func (m *Model) Refined(finer *mesh.Mesh, origin []mesh.Face) *Model {
	var group []int32
	for f := 0; m.Group != nil && f < len(origin); f++ {
		group = append(group, m.Group[origin[f]])
	}
	return m.On(finer, group)
}

// WithFeatures returns the model with other curves.
func (m Model) WithFeatures(mode Features, group []int32) *Model {
	m.Features, m.Group = mode, group
	m.Canvas = sync.OnceValue(func() *wish.Canvas {
		return wish.NewCanvas(feature.Find(m.Mesh, feature.Options{Group: group, All: mode == On}))
	})
	return m.WithWishes(m.Wishes)
}

// WithWishes returns the model with other wishes.
func (m Model) WithWishes(w Wishes) *Model {
	m.Wishes = w
	m.Curves = sync.OnceValue(func() *feature.Graph {
		o := feature.Options{Group: m.Group, All: m.Features == On}
		if m.Features == Off {
			o = feature.Options{Smooth: true}
		}
		g := m.marked(feature.Find(m.Mesh, o))
		g.Mesh = m.Aligned()
		return g
	})
	m.IsPart = sync.OnceValue(func() bool { return m.Features == On || m.Features == Auto && m.Curves().Designed() })
	m.Surface = sync.OnceValue(func() *primal.Surface { return primal.NewPricedSurface(m.Prices()) })
	return &m
}

// SearchSize returns about how many triangles a mesh is searched on: each handle needs some of its own.
func SearchSize(m *mesh.Mesh) int {
	const plain, perHandle = 3000, 200
	return plain + perHandle*m.Genus()
}

// Simplified returns a copy of the aligned mesh with about so many triangles, which keeps the curves, the outlines
// of paint, and the loops of a structure if one is given.
func (m *Model) Simplified(ctx context.Context, triangles int, keep *loops.Structure) (*remesh.Coarse, error) {
	return remesh.SimplifyAlong(ctx, m.outlines(), triangles, keep)
}

// OnCurves returns some vertices, followed by all those on the model's curves.
func (m *Model) OnCurves(some []mesh.Vertex) []mesh.Vertex {
	all := slices.Clone(some)
	for _, c := range m.Curves().Curves {
		all = append(all, c.Vertices...)
	}
	return all
}
