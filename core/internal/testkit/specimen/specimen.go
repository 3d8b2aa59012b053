// Package specimen makes segmentations without loops, for the tests of the stages that consume them.
package specimen

import (
	"math"

	"loopcube/core/internal/testkit/audit"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// Warp returns the segmentation of a voxel shape into its squares, with every point moved by f.
func Warp(voxels *mesh.Mesh, f func(mesh.Vec) mesh.Vec) *primal.Segmentation {
	s := audit.Squares(voxels)
	s.Mesh = shapes.Map(voxels, f)
	return s
}

// Ball returns a cube blown up into a unit sphere.
func Ball() *primal.Segmentation {
	return Warp(shapes.Box(8, 8, 8), func(p mesh.Vec) mesh.Vec { return p.Sub(mesh.Vec{4, 4, 4}).Unit() })
}

// round takes squares around the Z axis to circles.
func round(x, y, z float64) mesh.Vec {
	return mesh.Vec{x, y, 0}.Unit().Scale(max(math.Abs(x), math.Abs(y))).Add(mesh.Vec{0, 0, z})
}

// Cylinder returns a box rounded into a cylinder of radius 4 around Z, from z = 0 to 6.
func Cylinder() *primal.Segmentation {
	return Warp(shapes.Box(8, 8, 2), func(p mesh.Vec) mesh.Vec { return round(p[0]-4, p[1]-4, 3*p[2]) })
}

// Pipe returns a square frame rounded into a tube.
func Pipe() *primal.Segmentation {
	frame := shapes.Voxels(10, 10, 2, func(x, y, _ int) bool { return min(x, y) < 2 || max(x, y) > 7 })
	return Warp(frame, func(p mesh.Vec) mesh.Vec { return round(p[0]-5, p[1]-5, 2*p[2]) })
}

// Twist returns an L that is twisted and bent.
func Twist() *primal.Segmentation {
	ell := shapes.Voxels(8, 6, 3, func(x, y, _ int) bool { return x < 3 || y < 3 })
	return Warp(ell, func(p mesh.Vec) mesh.Vec {
		sin, cos := math.Sincos(p[0] / 6)
		return mesh.Vec{p[0] + 0.05*p[1]*p[1], cos*p[1] - sin*p[2], sin*p[1] + cos*p[2]}
	})
}

// Saddles returns a shape with corners where five and six patches meet, of both kinds.
func Saddles() *primal.Segmentation {
	solid := map[[3]int]bool{
		{0, 0, 0}: true, {1, 0, 0}: true, {0, 1, 0}: true, {0, 0, 1}: true,
		{2, 0, 0}: true, {3, 0, 0}: true, {3, 1, 0}: true, {3, 1, 1}: true,
	}
	return audit.Squares(shapes.Voxels(4, 2, 2, func(x, y, z int) bool { return solid[[3]int{x, y, z}] }))
}

// Clamp returns a C whose jaws are far closer than its other features are large.
func Clamp() *primal.Segmentation {
	c := shapes.Voxels(3, 5, 1, func(x, y, _ int) bool { return x == 0 || y == 0 || y == 4 || x == 2 && y != 2 })
	return Warp(c, func(p mesh.Vec) mesh.Vec {
		p[1] = [...]float64{0, 1, 2, 2.01, 3, 4}[int(p[1])]
		return p
	})
}

// All returns every specimen by name.
func All() map[string]*primal.Segmentation {
	return map[string]*primal.Segmentation{
		"box": audit.Squares(shapes.Box(1, 1, 1)), "plate": audit.Squares(shapes.Plate(2, 1)),
		"ball": Ball(), "cylinder": Cylinder(), "pipe": Pipe(), "twist": Twist(), "saddles": Saddles(), "clamp": Clamp(),
	}
}
