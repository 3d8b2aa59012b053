// Package topology holds the hex mesh that the mesher's stages work on, and the operations that change its cells:
// splitting and collapsing sheets, pillowing, and replacing a patch.
package topology

import (
	"maps"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/geom/nearest"
)

// Mesh is a conforming mesh of hexahedra whose boundary is tied to a model. Every operation keeps what Validate
// checks:
//   - two cells share a whole face or none, and Quads are the faces that only one cell has;
//   - exactly the vertices of Quads have an anchor on the model;
//   - each edge in Curve is on the boundary, and both its ends are anchored on a curve or a corner.
type Mesh struct {
	Model   *geometry.Regions
	X       nearest.Coordinates
	Anchors []geometry.Anchor // per vertex
	States  []State           // per vertex
	Cells   [][8]int32        // corners in the order 000 100 110 010 001 101 111 011
	Sizes   [][3]float32      // per cell, the lengths that its three directions should have
	Quads   [][4]int32        // the boundary, counter-clockwise from outside
	Region  []int32           // per quad
	Curve   map[Edge]int32    // the edges of the boundary that follow a curve
	// WallDepth has, per region, how thick the cells under it must be to hold wall layers, or 0. It may be nil.
	WallDepth []float64
}

// State says how a vertex may move.
type State uint8

// The states.
const (
	Held     State = iota // it stays on its anchor's face, curve or corner, if it has one
	Released              // it may leave that, at a cost
	Frozen                // it does not move: it is on the rim of a Patch
)

// Edge is two vertices, the lower first.
type Edge [2]int32

// EdgeOf returns the edge between two vertices.
func EdgeOf(a, b int32) Edge { return Edge{min(a, b), max(a, b)} }

// Face returns the vertices of one face of a cell, in the order of volume.Sides.
func Face(cell *[8]int32, f int) [4]int32 {
	k := &volume.Sides[f]
	return [4]int32{cell[k[0]], cell[k[1]], cell[k[2]], cell[k[3]]}
}

// Clone returns a copy that shares only the model.
func (m *Mesh) Clone() *Mesh {
	return &Mesh{
		Model: m.Model, X: slices.Clone(m.X), Anchors: slices.Clone(m.Anchors), States: slices.Clone(m.States),
		Cells: slices.Clone(m.Cells), Sizes: slices.Clone(m.Sizes), Quads: slices.Clone(m.Quads), Region: slices.Clone(m.Region),
		Curve: maps.Clone(m.Curve), WallDepth: m.WallDepth,
	}
}

// Add appends a vertex without an anchor.
func (m *Mesh) Add(p r3.Vec) int32 {
	m.Anchors, m.States = append(m.Anchors, geometry.Anchor{}), append(m.States, Held)
	return m.X.Append(p)
}

// Wall returns the WallDepth under a quad.
func (m *Mesh) Wall(q int32) float64 {
	if m.WallDepth == nil {
		return 0
	}
	return m.WallDepth[m.Region[q]]
}

// Project anchors a vertex, and puts it on what holds it.
func (m *Mesh) Project(v int32, a geometry.Anchor) {
	var foot r3.Vec
	a.At, foot = m.Model.Foot(a, m.X.At(v))
	m.Anchors[v] = a
	m.X.Set(v, foot)
}

// AnchorNear returns the anchor of a point on the region of a quad, and near that quad.
func (m *Mesh) AnchorNear(region int32, quad [4]int32, p r3.Vec) geometry.Anchor {
	hint := int32(-1)
	for _, v := range quad {
		if m.Anchors[v].Kind == geometry.OnFace {
			hint = m.Anchors[v].At
		}
	}
	return m.Model.AnchorOn(region, hint, p)
}
