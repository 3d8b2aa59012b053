// Package mesh holds closed, oriented triangle meshes as half-edges in flat arrays.
package mesh

// Vertex indexes Mesh.Points.
type Vertex int32

// Face indexes Mesh.Triangles.
type Face int32

// HalfEdge 3f+k runs from corner k of face f to the next corner, with the face on its left.
type HalfEdge int32

// Face returns the triangle on the half-edge's left.
func (h HalfEdge) Face() Face { return Face(uint32(h) / 3) }

// Next returns the half-edge that follows h in its triangle.
func (h HalfEdge) Next() HalfEdge {
	if uint32(h)%3 == 2 {
		return h - 2
	}
	return h + 1
}

// Prev returns the half-edge that precedes h in its triangle.
func (h HalfEdge) Prev() HalfEdge {
	if uint32(h)%3 == 0 {
		return h + 2
	}
	return h - 1
}

// HalfEdge returns the side of the face that leaves its corner k.
func (f Face) HalfEdge(k int) HalfEdge { return HalfEdge(3*int(f) + k) }

// Mesh is one closed, connected, oriented manifold. Make one with New, and do not change it
// afterwards: meshes are shared between goroutines and between results.
type Mesh struct {
	Points    []Vec
	Triangles [][3]Vertex // counter-clockwise, seen from outside

	twin []HalfEdge // twin[twin[h]] == h, and From(twin[h]) == To(h)
	out  []HalfEdge // From(out[v]) == v
}

// From returns the vertex that h leaves.
func (m *Mesh) From(h HalfEdge) Vertex { return m.Triangles[uint32(h)/3][uint32(h)%3] }

// To returns the vertex that h reaches.
func (m *Mesh) To(h HalfEdge) Vertex { return m.From(m.twin[h]) }

// Twin returns the half-edge that runs the other way along the same edge.
func (m *Mesh) Twin(h HalfEdge) HalfEdge { return m.twin[h] }

// Out returns one half-edge that leaves v.
func (m *Mesh) Out(v Vertex) HalfEdge { return m.out[v] }

// Turn returns the next half-edge counter-clockwise around From(h).
func (m *Mesh) Turn(h HalfEdge) HalfEdge { return m.twin[h.Prev()] }

// Spokes returns an iterator over the half-edges that leave v, counter-clockwise.
func (m *Mesh) Spokes(v Vertex) func(yield func(HalfEdge) bool) {
	return func(yield func(HalfEdge) bool) {
		first := m.out[v]
		for h := first; yield(h); {
			if h = m.Turn(h); h == first {
				return
			}
		}
	}
}

// Between returns the half-edge from a to b, or -1 if they are not neighbours.
func (m *Mesh) Between(a, b Vertex) HalfEdge {
	for h := range m.Spokes(a) {
		if m.To(h) == b {
			return h
		}
	}
	return -1
}

// WithPoints returns a mesh with the same connectivity and other positions, one per vertex.
func (m *Mesh) WithPoints(points []Vec) *Mesh {
	return &Mesh{Points: points, Triangles: m.Triangles, twin: m.twin, out: m.out}
}

// Genus returns the number of handles.
func (m *Mesh) Genus() int { return (2 - len(m.Points) + len(m.Triangles)/2) / 2 }

// AreaNormal returns the outward normal of f, as long as f is large.
func (m *Mesh) AreaNormal(f Face) Vec {
	t := m.Triangles[f]
	// Spelled out, because Go keeps no array in registers and this runs over every face many times.
	a, b, c := &m.Points[t[0]], &m.Points[t[1]], &m.Points[t[2]]
	ux, uy, uz, vx, vy, vz := b[0]-a[0], b[1]-a[1], b[2]-a[2], c[0]-a[0], c[1]-a[1], c[2]-a[2]
	return Vec{(uy*vz - uz*vy) / 2, (uz*vx - ux*vz) / 2, (ux*vy - uy*vx) / 2}
}

// Normal returns the outward unit normal of f.
func (m *Mesh) Normal(f Face) Vec { return m.AreaNormal(f).Unit() }

// Centroid returns the mean of the corners of f.
func (m *Mesh) Centroid(f Face) Vec {
	t := m.Triangles[f]
	return m.Points[t[0]].Add(m.Points[t[1]]).Add(m.Points[t[2]]).Scale(1.0 / 3)
}

// Area returns the area of the surface.
func (m *Mesh) Area() float64 {
	sum := 0.0
	for f := range m.Triangles {
		sum += m.AreaNormal(Face(f)).Len()
	}
	return sum
}

// Volume returns the enclosed volume. It is negative if the normals point inward.
func (m *Mesh) Volume() float64 {
	sum := 0.0
	for f, t := range m.Triangles {
		sum += m.Points[t[0]].Sub(m.Points[0]).Dot(m.AreaNormal(Face(f)))
	}
	return sum / 3
}

// Ceiling returns the fidelity of giving each triangle its nearest axis of the frame.
// No labelling can pass it.
func (m *Mesh) Ceiling(frame Frame) float64 {
	sum := 0.0
	for f := range m.Triangles {
		n := frame.Apply(m.AreaNormal(Face(f)))
		sum += NearestLabel(n).Dot(n)
	}
	return sum / m.Area()
}
