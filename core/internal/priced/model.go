// Package priced holds a model's mesh with its curves and its user's wishes, and derives from them the prices
// that the start, the search and the final paths share: on that mesh, or on a simplified copy.
package priced

import (
	"context"
	"math"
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

// The choices.
const (
	Auto Features = iota // those of a designed part, and the long, clean ones of a scan
	On                   // all
	Off                  // none, and nothing but fidelity has a price
)

// Groups divides a mesh into faces, whose borders count as curves.
type Groups struct {
	Of []int32 // per triangle, or nil
	// Anonymous says per group that it is only a CAD face which nobody has named; it may be nil. A smooth border between
	// two such has no price: it is no feature of the shape, and every one would take a row of patches.
	Anonymous []bool
}

// Model never changes once made, and derives each thing when it is first needed.
type Model struct {
	Mesh     *mesh.Mesh
	Frame    mesh.Frame
	Field    *frame.Field // if set, it straightens the mesh before Frame applies
	Features Features
	Groups   Groups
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
	return m.On(m.Mesh, m.Groups.Of)
}

// Straight returns the mesh in the shape that the Frame applies to.
func (m *Model) Straight() *mesh.Mesh { return m.Field.Straighten(m.Mesh) }

// On returns the model with another mesh of its surface, and the groups on that.
func (m Model) On(other *mesh.Mesh, group []int32) *Model {
	m.Mesh = other
	m.Aligned = sync.OnceValue(func() *mesh.Mesh { return remesh.Normalize(m.Straight(), m.Frame) })
	return m.WithFeatures(m.Features, Groups{group, m.Groups.Anonymous})
}

// Refined is On for a mesh with split edges, given where each of its triangles came from.
func (m *Model) Refined(finer *mesh.Mesh, origin []mesh.Face) *Model {
	var group []int32
	for f := 0; m.Groups.Of != nil && f < len(origin); f++ {
		group = append(group, m.Groups.Of[origin[f]])
	}
	return m.On(finer, group)
}

// WithFeatures returns the model with other curves.
func (m Model) WithFeatures(mode Features, groups Groups) *Model {
	m.Features, m.Groups = mode, groups
	m.Canvas = sync.OnceValue(func() *wish.Canvas {
		return wish.NewCanvas(feature.Find(m.Mesh, feature.Options{Group: groups.Of, All: mode == On}))
	})
	return m.WithWishes(m.Wishes)
}

// WithWishes returns the model with other wishes.
func (m Model) WithWishes(w Wishes) *Model {
	m.Wishes = w
	m.Curves = sync.OnceValue(func() *feature.Graph {
		o := feature.Options{Group: m.Groups.Of, All: m.Features == On}
		if m.Features == Off {
			o = feature.Options{Smooth: true}
		}
		g := m.marked(m.withoutSeams(feature.Find(m.Mesh, o)))
		g.Mesh = m.Aligned()
		return g
	})
	m.IsPart = sync.OnceValue(func() bool { return m.Features == On || m.Features == Auto && m.Curves().Designed() })
	m.Surface = sync.OnceValue(func() *primal.Surface { return primal.NewPricedSurface(m.Prices()) })
	return &m
}

// seamDegrees is the mean angle between normals up to which a border is smooth. The facets of a fillet meet the faces
// beside it at less.
const seamDegrees = 15

// withoutSeams returns g less the smooth borders between anonymous groups.
func (m *Model) withoutSeams(g *feature.Graph) *feature.Graph {
	if m.Groups.Anonymous == nil {
		return g
	}
	bend := make([]float64, len(g.Curves)) // beyond seamDegrees, times length
	for i, c := range g.CurveOf {
		if c == feature.None {
			continue
		}
		h := mesh.HalfEdge(i)
		left, right := h.Face(), m.Mesh.Twin(h).Face()
		degrees := math.Acos(min(max(m.Mesh.Normal(left).Dot(m.Mesh.Normal(right)), -1), 1)) * 180 / math.Pi
		if bend[c] += (degrees - seamDegrees) * m.Mesh.Points[m.Mesh.From(h)].Dist(m.Mesh.Points[m.Mesh.To(h)]); !m.Groups.Anonymous[m.Groups.Of[left]] {
			bend[c] = math.Inf(1)
		}
	}
	seams := make([]bool, len(g.CurveOf))
	for h, c := range g.CurveOf {
		seams[h] = c != feature.None && bend[c] < 0
	}
	return wish.Change(g, nil, seams)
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
