package divide

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/feature"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// Surface is where bodies meet.
type Surface struct {
	triangles *nearest.Tree
	normals   []r3.Vec
	curves    *nearest.Tree // its sharp edges; nil if there are none
	corners   []r3.Vec      // where three of those meet
}

// NewSurface indexes some triangles.
func NewSurface(points nearest.Coordinates, triangles [][3]mesh.Vertex) *Surface {
	s := &Surface{triangles: nearest.NewTree(nearest.Surface{Points: points, Triangles: triangles}, nil)}
	normals, degree := map[[2]mesh.Vertex]r3.Vec{}, map[mesh.Vertex]int{}
	var lines [][3]mesh.Vertex
	for _, t := range triangles {
		normal := r3.Unit(points.Across([4]int32{int32(t[0]), int32(t[1]), int32(t[2]), int32(t[2])}))
		s.normals = append(s.normals, normal)
		for k, a := range t {
			b := t[(k+1)%3]
			normals[[2]mesh.Vertex{a, b}] = normal
			if other, found := normals[[2]mesh.Vertex{b, a}]; !found || !(r3.Dot(normal, other) < math.Cos(feature.SharpDegrees*math.Pi/180)) {
				continue
			}
			lines = append(lines, [3]mesh.Vertex{a, b, b})
			for _, v := range [2]mesh.Vertex{a, b} {
				if degree[v]++; degree[v] == 3 {
					s.corners = append(s.corners, points.At(int32(v)))
				}
			}
		}
	}
	if lines != nil {
		s.curves = nearest.NewTree(nearest.Surface{Points: points, Triangles: lines}, nil)
	}
	return s
}

// border is the inner vertices of a mesh that lie between bodies.
type border struct {
	*Surface
	vertices   []int32
	neighbours map[int32][]int32 // in the border, with those on the boundary
	onCurve    map[int32]bool
	onCorner   map[int32]r3.Vec
	stepped    bool // its faces fold where the surface does not
}

// findCreases ties the vertices at which the faces fold to the sharp edges and corners that are within a cell.
func (b *border) findCreases(m *topology.Mesh, normals map[int32][]r3.Vec) {
	const folded = 0.7 // the cosine of 45°
	var creased []int32
	for _, v := range b.vertices {
		if !slices.ContainsFunc(normals[v], func(n r3.Vec) bool { return r3.Dot(n, normals[v][0]) < folded }) {
			continue
		}
		p, reach := m.X.At(v), 0.0
		for _, w := range b.neighbours[v] {
			reach = max(reach, nearest.Distance(p, m.X.At(w)))
		}
		if b.curves != nil && b.curves.Closest(p).Square < reach*reach {
			b.onCurve[v], creased = true, append(creased, v)
		} else {
			b.stepped = true
		}
	}
	b.onCorner = map[int32]r3.Vec{}
	for _, corner := range b.corners {
		best, least := int32(-1), math.Inf(1)
		for _, v := range creased {
			// A corner of the cells has three faces round it.
			if distance := nearest.Distance(corner, m.X.At(v)); len(normals[v])%2 == 1 && distance < least {
				best, least = v, distance
			}
		}
		if best >= 0 {
			b.onCorner[best] = corner
		}
	}
}

// project puts the vertices on the surface.
func (b *border) project(m *topology.Mesh) {
	for _, v := range b.vertices {
		switch corner, held := b.onCorner[v]; {
		case held:
			m.X.Set(v, corner)
		case b.onCurve[v]:
			m.X.Set(v, b.curves.Closest(m.X.At(v)).Point)
		default:
			m.X.Set(v, b.triangles.Closest(m.X.At(v)).Point)
		}
	}
}

// fit puts the vertices on the surface, and spreads them over it where a step would fold up.
func (b *border) fit(m *topology.Mesh) {
	const sweeps = 20
	for sweep := 0; b.stepped && sweep < sweeps; sweep++ {
		for _, v := range b.vertices {
			m.X.Set(v, m.X.Centre(b.neighbours[v]))
		}
		b.project(m)
	}
	b.project(m)
}
