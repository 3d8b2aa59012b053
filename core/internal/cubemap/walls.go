package cubemap

import (
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/geom/solve"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// A map of the surface alone lets the two sides of a thin wall drift apart, and the cells between them would shear
// until they invert. Braces through the wall keep the sides opposite each other.
const (
	thickestWall = 0.04 // of the root of the area
	thinnestWall = 1e-3 // the same; a brace is never stiffer than in such a wall
	opposite     = -0.7 // the cosine between the normals of two sides of one wall
	braceWeight  = 1    // of a wall's shear, against the distortion of its sides
)

// brace joins a vertex to the point across the wall from it.
type brace struct {
	slots           [3][4]int32 // per axis, the vertex and the corners of the triangle across
	weights         [3]float64  // of those corners
	rest            [3]float64  // the vertex less that point, on a polycube without distortion
	area, thickness float64
	stiffness       float64 // in the preconditioner
}

// findBraces returns a brace for each vertex that has a thin wall under it.
func (y *system) findBraces(ctx context.Context, s *primal.Segmentation) (braces []brace) {
	m, unit := s.Mesh, math.Sqrt(s.Mesh.Area())
	tree := nearest.NewTree(nearest.Surface{Points: nearest.Flatten(m.Points), Triangles: m.Triangles}, nil)
	normals, labels, areas := make([]mesh.Vec, len(m.Points)), make([]mesh.Vec, len(m.Points)), make([]float64, len(m.Points))
	for f, t := range m.Triangles {
		across := m.AreaNormal(mesh.Face(f))
		for _, v := range t {
			normals[v], areas[v] = normals[v].Add(across), areas[v]+y.elements[f].area/3
			labels[v] = labels[v].Add(s.Label(mesh.Face(f)).Vec().Scale(across.Len()))
		}
	}
	for v, p := range m.Points {
		if v%256 == 0 && ctx.Err() != nil {
			return nil
		}
		// Coarsening may have pushed the two sides through each other, so the ray starts outside.
		n := normals[v].Unit()
		hit, found := tree.First(nearest.Vec(p.Add(n.Scale(drift*unit))), nearest.Vec(p.Sub(n.Scale(thickestWall*unit))), func(f mesh.Face) bool {
			return m.Normal(f).Dot(n) < opposite
		})
		if !found {
			continue
		}
		b := brace{weights: nearest.Array(hit.Weights), area: areas[v]}
		b.thickness = max(r3.Dot(r3.Sub(nearest.Vec(p), hit.Point), nearest.Vec(n))/unit, thinnestWall)
		b.rest = labels[v].Unit().Sub(s.Label(hit.Face).Vec()).Scale(b.thickness / 2)
		for a, t := 0, m.Triangles[hit.Face]; a < 3; a++ {
			b.slots[a] = [4]int32{y.slot[v][a], y.slot[t[0]][a], y.slot[t[1]][a], y.slot[t[2]][a]}
		}
		braces = append(braces, b)
	}
	return braces
}

// span returns the vertex less the point across.
func (b *brace) span(x []float64) (span mesh.Vec) {
	for a, i := range b.slots {
		span[a] = x[i[0]] - b.weights[0]*x[i[1]] - b.weights[1]*x[i[2]] - b.weights[2]*x[i[3]]
	}
	return span
}

// strain returns how far a brace is from rest, its energy, and the force per length. The energy grows only
// linearly, so that a brace between ill-matched labels cannot crush the map.
func (b *brace) strain(x []float64) (off mesh.Vec, energy, stiffness float64) {
	off = b.span(x).Sub(b.rest)
	square, weight := b.thickness*b.thickness, braceWeight*b.area
	root := math.Sqrt(1 + off.Dot(off)/square)
	return off, weight * (root - 1), weight / (square * root)
}

// scatter adds a force on the vertex to a gradient, and the opposite one on the triangle.
func (b *brace) scatter(gradient []float64, force mesh.Vec) {
	for a, i := range b.slots {
		gradient[i[0]] += force[a]
		for k, w := range b.weights {
			gradient[i[k+1]] -= w * force[a]
		}
	}
}

// links returns the springs that a brace is along one axis: from the vertex to each corner, and between those.
func (b *brace) links(a mesh.Axis, first int32) (links [6]solve.Link) {
	for k, i := 0, b.slots[a]; k < 3; k++ {
		links[k], links[3+k] = solve.Link{A: i[0] - first, B: i[1+k] - first}, solve.Link{A: i[1+k] - first, B: i[1+(k+1)%3] - first}
	}
	return links
}

// linkWeights returns the weights of those springs.
func (b *brace) linkWeights() (weights [6]float64) {
	for k, w := range b.weights {
		weights[k], weights[3+k] = b.stiffness*w, -b.stiffness*w*b.weights[(k+1)%3]
	}
	return weights
}
