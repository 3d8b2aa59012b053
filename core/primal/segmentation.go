// Package primal turns a valid loop structure into a polycube segmentation: a corner in every
// region, a path across every segment, and a patch around every crossing.
package primal

import (
	"math/bits"

	"loopcube/core/internal/frame"
	"loopcube/core/mesh"
)

// Corner is a vertex of the polycube, placed on the surface. Most are flat or lie on a straight
// polycube edge; CornerCount counts only those where three labels meet.
type Corner struct {
	Vertex mesh.Vertex
	// Zone numbers the corner's X-, Y- and Z-zone, from 0 on each axis. Corners in one zone share
	// that coordinate on the polycube.
	Zone [3]int32
}

// Path is an edge of the polycube. On the polycube, the coordinate along Axis rises from the corner
// From to the corner To.
type Path struct {
	Axis        mesh.Axis
	From, To    int32         // corners
	Left, Right int32         // patches, seen from outside when walking from From to To
	Vertices    []mesh.Vertex // along mesh edges, both corners included
}

// Patch is a face of the polycube.
type Patch struct {
	Label   mesh.Label
	Corners [4]int32 // counter-clockwise, seen from outside
	Paths   [4]int32 // Paths[k] joins Corners[k] and Corners[(k+1)%4], in either direction
}

// Segmentation divides a surface into the faces of a polycube. Corners, paths and patches are
// numbered like the regions, segments and crossings of the loop structure that they came from.
// It is not changed once made.
type Segmentation struct {
	Mesh    *mesh.Mesh   // the input surface in its own coordinates, split where paths need it
	Frame   mesh.Frame   // the axes that labels refer to
	Field   *frame.Field // a core.Field; if set, those axes apply to the straightened mesh
	PatchOf []int32      // per triangle
	Corners []Corner
	Paths   []Path
	Patches []Patch
}

// Straightened returns the segmentation on the shape that its labels refer to: s itself, unless it has a Field.
func (s *Segmentation) Straightened() *Segmentation {
	if s.Field == nil {
		return s
	}
	straight := *s
	straight.Mesh, straight.Field = s.Field.Straighten(s.Mesh), nil
	return &straight
}

// Label returns the label of a triangle.
func (s *Segmentation) Label(f mesh.Face) mesh.Label { return s.Patches[s.PatchOf[f]].Label }

// Flat reports whether a path has the same label on both sides.
func (s *Segmentation) Flat(p Path) bool { return s.Patches[p.Left].Label == s.Patches[p.Right].Label }

// Fidelity returns the area-weighted mean of normal · label, with normals taken in s.Field and s.Frame.
func (s *Segmentation) Fidelity() float64 {
	s = s.Straightened()
	sum := 0.0
	for f := range mesh.Face(len(s.PatchOf)) {
		sum += s.Label(f).Dot(s.Frame.Apply(s.Mesh.AreaNormal(f)))
	}
	return sum / s.Mesh.Area()
}

// CornerCount returns the number of vertices that touch more than two distinct labels.
func (s *Segmentation) CornerCount() int {
	labels := make([]uint8, len(s.Corners))
	for _, p := range s.Patches {
		for _, c := range p.Corners {
			labels[c] |= 1 << p.Label
		}
	}
	count := 0
	for _, set := range labels {
		if bits.OnesCount8(set) > 2 {
			count++
		}
	}
	return count
}
