package part

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"loopcube/core/mesh"
)

// Kind is the shape of a face.
type Kind string

// The kinds of face. A face in several pieces has the kind that they share, or is Mixed.
const (
	Plane    Kind = "plane"
	Cylinder Kind = "cylinder"
	Cone     Kind = "cone"
	Sphere   Kind = "sphere"
	Curved   Kind = "curved" // any other smooth shape
	Mixed    Kind = "mixed"
)

// Root mean square errors up to which a piece has a kind.
const (
	flatSlack  = 0.005 // radians between the normals and their mean: above the rounding of a file
	axisSlack  = 0.06  // radians by which the normals miss their cone: coarse triangles tilt that much
	roundSlack = 0.002 // distance of the vertices from the fitted shape, over the piece's own radius
)

func kindOf(m *mesh.Mesh, p piece) Kind {
	var mean mesh.Vec
	for _, f := range p.triangles {
		mean = mean.Add(m.AreaNormal(f).Scale(1 / p.area))
	}
	if !(1-mean.Dot(mean) > flatSlack*flatSlack) {
		return Plane
	}
	points := unitPoints(m, p)
	// The normals of a cylinder lie on a great circle, and those of a cone on a small one.
	switch axis, miss := leastSpread(m, p, mesh.Vec{}); {
	case miss < axisSlack && revolves(points, axis, false):
		return Cylinder
	case miss < flatSlack: // an extrusion, whose two rims alone could pass for a sphere's
		return Curved
	}
	if axis, miss := leastSpread(m, p, mean); miss < axisSlack && revolves(points, axis, true) {
		return Cone
	}
	if fits(points, func(q mesh.Vec) ([]float64, float64) { return []float64{1, q[0], q[1], q[2]}, q.Dot(q) }) {
		return Sphere
	}
	return Curved
}

// maxSamples bounds the triangles whose corners a fit looks at.
const maxSamples = 2000

// unitPoints returns corners of the piece about its centre, scaled to a largest distance of 1.
func unitPoints(m *mesh.Mesh, p piece) []mesh.Vec {
	var points []mesh.Vec
	radius := 0.0
	for i := 0; i < len(p.triangles); i += 1 + len(p.triangles)/maxSamples {
		for _, v := range m.Triangles[p.triangles[i]] {
			points = append(points, m.Points[v].Sub(p.centre))
			radius = max(radius, m.Points[v].Dist(p.centre))
		}
	}
	for i, q := range points {
		points[i] = q.Scale(1 / radius)
	}
	return points
}

// leastSpread returns the direction in which the normals differ least from a given one, and by how much.
func leastSpread(m *mesh.Mesh, p piece, about mesh.Vec) (axis mesh.Vec, spread float64) {
	var sum [9]float64
	for _, f := range p.triangles {
		d, weight := m.Normal(f).Sub(about), m.AreaNormal(f).Len()/p.area
		for k := range sum {
			sum[k] += weight * d[k/3] * d[k%3]
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(3, sum[:]), true) {
		return axis, math.Inf(1)
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	return mesh.Vec(mat.Col(nil, 0, &vectors)), math.Sqrt(max(eigen.Values(nil)[0], 0))
}

// revolves reports whether the points lie on circles about a line along the axis, whose squared
// radius is constant or, if it tapers, quadratic in the height.
func revolves(points []mesh.Vec, axis mesh.Vec, tapers bool) bool {
	u := axis.Cross(mesh.LabelOf((mesh.NearestLabel(axis).Axis()+1)%3, false).Vec()).Unit()
	v := axis.Cross(u)
	return fits(points, func(q mesh.Vec) ([]float64, float64) {
		x, y, z := q.Dot(u), q.Dot(v), q.Dot(axis)
		if tapers {
			return []float64{1, x, y, z, z * z}, x*x + y*y
		}
		return []float64{1, x, y}, x*x + y*y
	})
}

// fits reports whether a squared distance is a linear function of some terms, at all the points.
func fits(points []mesh.Vec, equation func(mesh.Vec) (terms []float64, square float64)) bool {
	var terms, squares []float64
	for _, q := range points {
		row, square := equation(q)
		terms, squares = append(terms, row...), append(squares, square)
	}
	a, b := mat.NewDense(len(points), len(terms)/len(points), terms), mat.NewVecDense(len(points), squares)
	var svd mat.SVD
	if !svd.Factorize(a, mat.SVDThin) {
		return false
	}
	var x, residual mat.VecDense
	svd.SolveVecTo(&x, b, svd.Rank(1e-9))
	residual.MulVec(a, &x)
	residual.SubVec(&residual, b)
	// The error of a squared radius is twice the radius times that of the radius.
	n := float64(len(points))
	return residual.Norm(2)/math.Sqrt(n) < 2*roundSlack*math.Sqrt(mat.Sum(b)/n)
}
