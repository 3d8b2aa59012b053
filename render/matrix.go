package render

import "loopcube/core/mesh"

// matrix is 4 × 4 in OpenGL's column-major order. All matrix arithmetic is in this file.
type matrix [16]float32

// lookAt returns the view matrix of an eye with the given orthonormal axes.
func lookAt(eye mesh.Vec, axes mesh.Frame) matrix {
	m := matrix{15: 1}
	for row, axis := range axes {
		for column, x := range axis {
			m[4*column+row] = float32(x)
		}
		m[12+row] = float32(-axis.Dot(eye))
	}
	return m
}

// perspective takes half the view's width and height at distance 1.
func perspective(x, y, near, far float64) matrix {
	return matrix{
		0: float32(1 / x), 5: float32(1 / y), 11: -1,
		10: float32((far + near) / (near - far)), 14: float32(2 * far * near / (near - far)),
	}
}

// orthographic takes half the view's width and height.
func orthographic(x, y, near, far float64) matrix {
	return matrix{
		0: float32(1 / x), 5: float32(1 / y), 15: 1,
		10: float32(2 / (near - far)), 14: float32((far + near) / (near - far)),
	}
}
