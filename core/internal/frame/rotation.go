package frame

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"loopcube/core/mesh"
)

// matrix has rows, like a mesh.Frame, but need not be a rotation.
type matrix = mesh.Frame

// outer returns weight·a·bᵀ.
func outer(a, b mesh.Vec, weight float64) matrix {
	return matrix{b.Scale(weight * a[0]), b.Scale(weight * a[1]), b.Scale(weight * a[2])}
}

// sum returns a + weight·b.
func sum(a, b matrix, weight float64) matrix {
	for i := range a {
		for j := range a[i] {
			a[i][j] += weight * b[i][j]
		}
	}
	return a
}

// product returns the matrix that applies b, then a.
func product(a, b matrix) matrix {
	columns := b.Inverse()
	return matrix{columns.Apply(a[0]), columns.Apply(a[1]), columns.Apply(a[2])}
}

// apart returns 2(1 - cos) of the angle between two rotations, which is about its square.
func apart(a, b mesh.Frame) float64 {
	return max(3-a[0].Dot(b[0])-a[1].Dot(b[1])-a[2].Dot(b[2]), 0)
}

// nearestRotation turns r, from nearby, until it is nearest to a matrix.
func nearestRotation(to matrix, r mesh.Frame) mesh.Frame {
	const turns = 9 // three about each axis; the best turn about one has a closed form
	for turn := range turns {
		i, j := turn%3, (turn+1)%3
		sin, cos := r[j].Dot(to[i])-r[i].Dot(to[j]), r[i].Dot(to[i])+r[j].Dot(to[j])
		if length := math.Sqrt(sin*sin + cos*cos); length > 0 {
			sin, cos = sin/length, cos/length
			r[i], r[j] = r[i].Scale(cos).Add(r[j].Scale(sin)), r[j].Scale(cos).Sub(r[i].Scale(sin))
		}
	}
	return r
}

// principal returns the eigenvalues of a symmetric matrix in rising order, and their vectors as rows.
func principal(m matrix) (values mesh.Vec, vectors mesh.Frame) {
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(3, append(append(m[0][:], m[1][:]...), m[2][:]...)), true) {
		return values, mesh.Identity()
	}
	var columns mat.Dense
	eigen.VectorsTo(&columns)
	eigen.Values(values[:])
	for i := range vectors {
		mat.Col(vectors[i][:], i, &columns)
	}
	return values, vectors
}
