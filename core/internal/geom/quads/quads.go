// Package quads holds the connectivity of closed, oriented quad meshes.
package quads

// Side 4q+k runs from corner k of quad q to the next corner, with the quad on its left.
type Side int32

// Quad returns the quad on the side's left.
func (s Side) Quad() int32 { return int32(s >> 2) }

// Next returns the side that follows s in its quad.
func (s Side) Next() Side { return s&^3 | (s+1)&3 }

// Prev returns the side that precedes s in its quad.
func (s Side) Prev() Side { return s&^3 | (s+3)&3 }

// Mesh is one or more closed manifolds.
type Mesh struct {
	Quads [][4]int32
	twin  []Side // twin[twin[s]] == s, and From(twin[s]) == To(s)
	out   []Side // From(out[v]) == v; -1 for a vertex of no quad
}

// New links quads over the given number of vertices. It reports false if some side has no twin.
func New(quads [][4]int32, vertices int32) (*Mesh, bool) {
	m := Open(quads, vertices)
	for s, t := range m.twin {
		if t < 0 || m.twin[t] != Side(s) {
			return nil, false
		}
	}
	return m, true
}

// Open is New for quads that may have a rim. The Twin of a side on it is negative, and Spokes stop there.
func Open(quads [][4]int32, vertices int32) *Mesh {
	m := &Mesh{Quads: quads, twin: make([]Side, 4*len(quads)), out: make([]Side, vertices)}
	for v := range m.out {
		m.out[v] = -1
	}
	next := make([]Side, len(m.twin)) // among the sides that leave one vertex
	for s := range m.Sides() {
		next[s], m.out[m.From(s)] = m.out[m.From(s)], s
	}
	for s := range m.Sides() {
		t := m.out[m.To(s)]
		for t >= 0 && m.To(t) != m.From(s) {
			t = next[t]
		}
		m.twin[s] = t
	}
	return m
}

// Sides returns the number of sides.
func (m *Mesh) Sides() Side { return Side(len(m.twin)) }

// From returns the vertex that s leaves.
func (m *Mesh) From(s Side) int32 { return m.Quads[s>>2][s&3] }

// To returns the vertex that s reaches.
func (m *Mesh) To(s Side) int32 { return m.Quads[s>>2][(s+1)&3] }

// Twin returns the side that runs the other way along the same edge.
func (m *Mesh) Twin(s Side) Side { return m.twin[s] }

// Turn returns the next side counter-clockwise around From(s).
func (m *Mesh) Turn(s Side) Side { return m.twin[s.Prev()] }

// Spokes returns an iterator over the sides that leave v, counter-clockwise.
func (m *Mesh) Spokes(v int32) func(yield func(Side) bool) {
	return func(yield func(Side) bool) {
		first := m.out[v]
		for s := first; s >= 0 && yield(s); {
			if s = m.Turn(s); s == first {
				return
			}
		}
	}
}

// Valence returns the number of quads at v.
func (m *Mesh) Valence(v int32) (n int) {
	for range m.Spokes(v) {
		n++
	}
	return n
}
