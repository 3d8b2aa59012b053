package mesh

// Flip replaces the edge of h by the other diagonal of its two faces, whose ends must not be neighbours.
// Both h and its twin keep their first vertex and become the side that followed the other. The sides
// that followed them become the new edge.
func (e *Editor) Flip(h HalfEdge) {
	g := e.twin[h]
	afterH, afterG := e.twin[h.Next()], e.twin[g.Next()]
	e.Triangles[h.Face()][h.Next()%3], e.Triangles[g.Face()][g.Next()%3] = e.From(g.Prev()), e.From(h.Prev())
	e.pair(h, afterG)
	e.pair(g, afterH)
	e.pair(h.Next(), g.Next())
	e.out[e.From(h)], e.out[e.From(g)] = h, g
}
