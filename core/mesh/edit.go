package mesh

// Editor is a private copy of a mesh whose edges can be split and collapsed. Indices stay as they
// are, except where a method says otherwise, until Finish closes the gaps.
type Editor struct{ Mesh }

// Load makes e a copy of m, reusing its memory.
func (e *Editor) Load(m *Mesh) {
	e.Points, e.Triangles = copied(e.Points, m.Points), copied(e.Triangles, m.Triangles)
	e.twin, e.out = copied(e.twin, m.twin), copied(e.out, m.out)
}

// copied returns a copy of from in the memory of into, or else in new memory with room for splits.
func copied[T any](into, from []T) []T {
	if cap(into) < len(from) {
		into = make([]T, 0, len(from)+len(from)/2)
	}
	return append(into[:0], from...)
}

func (e *Editor) pair(a, b HalfEdge) { e.twin[a], e.twin[b] = b, a }

// Split puts a new last vertex at parameter t on h. Both h and its twin keep their first vertex
// and end at the new one. The rest of each is the returned half-edge, in a new face with the same
// corner numbering, which also takes over the side that followed: that side's old index becomes the
// new edge to the opposite corner.
func (e *Editor) Split(h HalfEdge, t float64) (rest [2]HalfEdge) {
	v, halves := Vertex(len(e.Points)), [2]HalfEdge{h, e.twin[h]}
	e.Points = append(e.Points, e.Points[e.From(h)].Lerp(e.Points[e.To(h)], t))
	for i, g := range halves {
		n := HalfEdge(len(e.twin)) + g%3
		e.Triangles = append(e.Triangles, e.Triangles[g.Face()])
		e.twin = append(e.twin, 0, 0, 0)
		e.Triangles[n.Face()][n%3], e.Triangles[g.Face()][g.Next()%3] = v, v
		e.pair(n.Next(), e.twin[g.Next()])
		e.pair(n.Prev(), g.Next())
		e.out[e.From(n.Next())] = n.Next()
		rest[i] = n
	}
	e.pair(halves[0], rest[1])
	e.pair(halves[1], rest[0])
	e.out = append(e.out, rest[0])
	return rest
}

// CanCollapse reports whether the mesh stays a manifold of the same genus when h is collapsed.
func (e *Editor) CanCollapse(h HalfEdge) bool {
	left, right := e.From(h.Prev()), e.From(e.twin[h].Prev())
	for g := range e.Spokes(e.From(h)) {
		if w := e.To(g); g != h && w != left && w != right && e.Between(w, e.To(h)) >= 0 {
			return false
		}
	}
	// An opposite corner with three neighbours would be left with two.
	crowded := func(g HalfEdge) bool { return e.Turn(e.Turn(e.Turn(g))) == g }
	return !crowded(h.Prev()) && !crowded(e.twin[h].Prev())
}

// Collapse merges From(h) into To(h) and removes the edge's two faces. CanCollapse must hold.
func (e *Editor) Collapse(h HalfEdge) {
	gone, kept := e.From(h), e.To(h)
	for g := range e.Spokes(gone) {
		e.Triangles[g.Face()][g%3] = kept
	}
	for _, g := range [2]HalfEdge{h, e.twin[h]} {
		a, b := e.twin[g.Next()], e.twin[g.Prev()]
		e.pair(a, b)
		e.out[e.From(a)], e.out[kept] = a, b
		e.Triangles[g.Face()][0] = -1
	}
	e.out[gone] = -1
}

// Finish returns the edited mesh. vertexOf gives the new index of each of the editor's vertices,
// and faceOf of each face, or -1 where a collapse removed it. Order and corner numbering are kept.
func (e *Editor) Finish() (m *Mesh, vertexOf []Vertex, faceOf []Face) {
	vertexOf, faceOf = make([]Vertex, len(e.Points)), make([]Face, len(e.Triangles))
	faces := 0
	for f, t := range e.Triangles {
		if faceOf[f] = -1; t[0] >= 0 {
			faceOf[f] = Face(faces)
			faces++
		}
	}
	moved := func(h HalfEdge) HalfEdge { return faceOf[h.Face()].HalfEdge(int(h % 3)) }
	m = &Mesh{Triangles: make([][3]Vertex, 0, faces), twin: make([]HalfEdge, 0, 3*faces)}
	for v, h := range e.out {
		if vertexOf[v] = -1; h >= 0 {
			vertexOf[v] = Vertex(len(m.Points))
			m.Points, m.out = append(m.Points, e.Points[v]), append(m.out, moved(h))
		}
	}
	for f, t := range e.Triangles {
		if t[0] >= 0 {
			m.Triangles = append(m.Triangles, [3]Vertex{vertexOf[t[0]], vertexOf[t[1]], vertexOf[t[2]]})
			m.twin = append(m.twin, moved(e.twin[3*f]), moved(e.twin[3*f+1]), moved(e.twin[3*f+2]))
		}
	}
	return m, vertexOf, faceOf
}
