package snap

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"loopcube/core/mesh"
)

// A piece of a face is taken for the facets of a quadric if its creases are slight and many, and its vertices lie
// much nearer to that than the middles of its triangles do.
const (
	flatDegrees   = 0.05 // a smaller angle between two normals is rounding
	creaseDegrees = 23   // a polygon of 16 sides is a circle, and one of 12 is a polygon
	leastCreases  = 4    // how many of its largest creases the piece must turn by
	vertexGap     = 0.35 // the root mean square distance of the vertices, over that of the triangles
	largestGap    = 6    // the largest distance of either, in the same unit
	// middleWeight is that of the middle of a crease, against its ends. It only settles what they leave open: the
	// two rims of a cylinder lie on a sphere too.
	middleWeight = 1e-4
)

// quadric is where a quadratic function is 0. It has its own origin and unit, which keep its terms near 1.
type quadric struct {
	origin mesh.Vec
	unit   float64
	c      [10]float64
}

// terms returns the monomials at a point, and their gradients.
func (q *quadric) terms(p mesh.Vec) (values [10]float64, gradients [10]mesh.Vec) {
	p = p.Sub(q.origin).Scale(1 / q.unit)
	x, y, z := p[0], p[1], p[2]
	return [10]float64{1, x, y, z, x * x, y * y, z * z, x * y, y * z, z * x},
		[10]mesh.Vec{{}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {2 * x, 0, 0}, {0, 2 * y, 0}, {0, 0, 2 * z}, {y, x, 0}, {0, z, y}, {z, 0, x}}
}

// toward returns Newton's step from a point to the quadric. It is 0 at the tip of a cone.
func (q *quadric) toward(p mesh.Vec) mesh.Vec {
	values, gradients := q.terms(p)
	var value float64
	var gradient mesh.Vec
	for i, c := range q.c {
		value, gradient = value+c*values[i], gradient.Add(gradients[i].Scale(c))
	}
	return gradient.Scale(-q.unit * value / (gradient.Dot(gradient) + 1e-300))
}

func degreesBetween(a, b mesh.Vec) float64 {
	return math.Atan2(a.Cross(b).Len(), a.Dot(b)) * 180 / math.Pi
}

// creases returns the bent edges inside a piece, or none if they are not those of a round shape. Only their ends
// are sure to be on that shape: other vertices may come from splitting a facet.
func creases(m *mesh.Mesh, piece []mesh.Face, pieceOf []int32) (edges [][2]mesh.Vec) {
	largest := 0.0
	for _, f := range piece {
		for k := range 3 {
			h := f.HalfEdge(k)
			if g := m.Twin(h).Face(); f < g && pieceOf[f] == pieceOf[g] {
				if angle := degreesBetween(m.AreaNormal(f), m.AreaNormal(g)); angle > flatDegrees {
					edges, largest = append(edges, [2]mesh.Vec{m.Points[m.From(h)], m.Points[m.To(h)]}), max(largest, angle)
				}
			}
		}
	}
	turn, far := 0.0, piece[0]
	for range 2 {
		from := m.AreaNormal(far)
		for _, f := range piece {
			if angle := degreesBetween(from, m.AreaNormal(f)); angle > turn {
				turn, far = angle, f
			}
		}
	}
	if largest > creaseDegrees || turn < leastCreases*largest {
		return nil
	}
	return edges
}

// fitQuadric returns the cylinder, cone, sphere or other quadric that is nearest to the creases of a piece, or nil.
func fitQuadric(m *mesh.Mesh, piece []mesh.Face, edges [][2]mesh.Vec) *quadric {
	var ends []mesh.Vec
	for _, e := range edges {
		ends = append(ends, e[:]...)
	}
	lo, hi := mesh.Bounds(ends)
	q := &quadric{origin: lo.Lerp(hi, 0.5), unit: lo.Dist(hi) / 2}
	// The least squares of the function, at a fixed sum of its slopes along the normals.
	squares, slopes := mat.NewSymDense(10, nil), make([]float64, 10)
	add := func(p mesh.Vec, weight float64) {
		values, _ := q.terms(p)
		squares.SymRankOne(squares, weight/float64(len(edges)), mat.NewVecDense(10, values[:]))
	}
	for _, e := range edges {
		add(e[0], 1)
		add(e[1], 1)
		add(e[0].Lerp(e[1], 0.5), middleWeight)
	}
	for _, f := range piece {
		_, gradients := q.terms(m.Centroid(f))
		for i, g := range gradients {
			slopes[i] += g.Dot(m.Normal(f))
		}
	}
	for i := range slopes {
		squares.SetSym(i, i, squares.At(i, i)+1e-13) // an exact fit is singular
	}
	var factor mat.Cholesky
	if !factor.Factorize(squares) || factor.SolveVecTo(mat.NewVecDense(10, q.c[:]), mat.NewVecDense(10, slopes)) != nil {
		return nil
	}
	return q
}

// shape is a smooth surface.
type shape interface {
	// toward returns the step from a point nearby onto it.
	toward(p mesh.Vec) mesh.Vec
}

// round is the true shape of a face.
type round struct {
	shape
	gap float64 // the farthest that its facets are from it
}

// facetsOf returns a shape as that of a piece with some creases, or nil if the piece is not its facets.
func facetsOf(s shape, m *mesh.Mesh, piece []mesh.Face, edges [][2]mesh.Vec) *round {
	r := &round{shape: s}
	var atVertices, atTriangles float64
	for _, e := range edges {
		for _, p := range e {
			d := s.toward(p).Len()
			atVertices, r.gap = atVertices+d*d/float64(2*len(edges)), max(r.gap, d)
		}
	}
	for _, f := range piece {
		d := s.toward(m.Centroid(f)).Len()
		atTriangles, r.gap = atTriangles+d*d/float64(len(piece)), max(r.gap, d)
	}
	if mean := math.Sqrt(atTriangles); math.Sqrt(atVertices) < vertexGap*mean && r.gap < largestGap*mean {
		return r
	}
	return nil
}
