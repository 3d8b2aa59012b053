// Package turn rotates the polycube's axes. A frame's rows are those axes, in the model's coordinates.
package turn

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/mesh"
)

// About returns the frame turned about a direction, counter-clockwise by an angle in radians.
func About(f mesh.Frame, direction mesh.Vec, angle float64) mesh.Frame {
	if angle == 0 {
		return f
	}
	rotation := r3.NewRotation(angle, r3.Vec{X: direction[0], Y: direction[1], Z: direction[2]})
	for a, axis := range f {
		v := rotation.Rotate(r3.Vec{X: axis[0], Y: axis[1], Z: axis[2]})
		f[a] = mesh.Vec{v.X, v.Y, v.Z}
	}
	return f
}

// ToFace makes the smallest turn after which an axis is square to a face, and returns that axis too.
func ToFace(f mesh.Frame, normal mesh.Vec) (mesh.Frame, mesh.Axis) {
	label := mesh.NearestLabel(f.Apply(normal))
	return onto(f, label, normal), label.Axis()
}

// ToEdge turns the frame about one axis, as little as makes another run along an edge. It reports false
// for an edge that runs nearly along the first axis, and so says nothing about the others.
func ToEdge(f mesh.Frame, fixed mesh.Axis, edge mesh.Vec) (mesh.Frame, bool) {
	const leastSine = 0.2
	across := edge.Sub(f[fixed].Scale(f[fixed].Dot(edge)))
	if across.Len() <= leastSine*edge.Len() {
		return f, false
	}
	return onto(f, mesh.NearestLabel(f.Apply(across)), across), true
}

func onto(f mesh.Frame, l mesh.Label, direction mesh.Vec) mesh.Frame {
	from := f.Inverse().Apply(l.Vec())
	hinge := from.Cross(direction)
	return About(f, hinge, math.Atan2(hinge.Len(), from.Dot(direction)))
}
