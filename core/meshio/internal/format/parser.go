package format

import (
	"errors"
	"fmt"
	"math"

	"loopcube/core/mesh"
)

// parser collects what a format's reader finds with the scanner.
type parser struct {
	scanner
	Soup
	faces rings
	cells rings // the corners of volume cells, whose number tells their shape
	sides rings // the faces of polyhedra, one polyhedron after another

	apart    bool // see ParseApart
	inPieces bool // the format gives each piece of a mesh its own copies of the nodes between them

	label      int32 // of the elements that follow
	labelIndex map[Label]int32

	base      int // the number that the format gives its first vertex
	low, high reference
}

// reference is a vertex index, from 0, and where the file has it. Only the extremes are checked,
// at the end, since faces may come before their vertices.
type reference struct{ index, at int }

func newParser(data []byte) *parser {
	p := &parser{scanner: scanner{data: data}, low: reference{index: math.MaxInt}, high: reference{index: math.MinInt}}
	p.labels, p.labelIndex = []Label{{}}, map[Label]int32{{}: 0}
	return p
}

func (p *parser) addPoint(v mesh.Vec) {
	switch {
	case !finite(v[0]) || !finite(v[1]) || !finite(v[2]):
		p.failf("vertex %d has a coordinate that is not a finite number; export the mesh again", len(p.Points)+p.base)
	case len(p.Points) == MaxVertices:
		p.stop(errTooManyVertices)
	default:
		p.Points = push(p.Points, v)
	}
}

// pointOf reads a point from the start of a row.
func (p *parser) pointOf(row [][]byte) mesh.Vec {
	if len(row) < 3 {
		p.incomplete("a vertex needs three coordinates, separated by spaces")
		return mesh.Vec{}
	}
	return mesh.Vec{p.coordinate(row[0]), p.coordinate(row[1]), p.coordinate(row[2])}
}

// point reads three numbers.
func (p *parser) point(t scalar) mesh.Vec { return mesh.Vec{p.real(t), p.real(t), p.real(t)} }

// addCorner adds the vertex of that number in the file to the open ring.
func (p *parser) addCorner(to *rings, number int) {
	index := number - p.base
	if index < p.low.index {
		p.low = reference{index, p.mark}
	}
	if index > p.high.index {
		p.high = reference{index, p.mark}
	}
	if len(to.corners) == 8*MaxElements {
		p.stop(errTooManyElements)
		return
	}
	to.corners = push(to.corners, mesh.Vertex(index))
}

func (p *parser) endRing(r *rings) {
	if r.end(p.label); len(r.ends) > MaxElements {
		p.stop(errTooManyElements)
	}
}

// addStrip adds the triangles of a strip, without those that only stitch two strips together.
func (p *parser) addStrip(strip []int) {
	for k := 2; k < len(strip); k++ {
		if a, b, c := strip[k-2+k%2], strip[k-1-k%2], strip[k]; a != b && b != c && c != a {
			p.addElement(triangle, []int{a, b, c})
		}
	}
}

// checkCount refuses a count that no file of this size could hold, and returns any other.
func (p *parser) checkCount(n int, what string) int {
	switch {
	case n < 0:
		p.failf("the number of %s is negative; export the mesh again", what)
	case n > len(p.data):
		p.stop(truncated("it announces %d %s, a count that its %d bytes cannot hold", n, what, len(p.data)))
	default:
		return n
	}
	return 0
}

// compareCount lists a count that turned out wrong.
func (p *parser) compareCount(announced, found int, what string) {
	if announced == found {
		return
	}
	if len(p.Repairs) < 10 {
		p.Note("read %d %s, although the file announces %d", found, what, announced)
	}
	if found < announced && p.Short == nil {
		p.Short = truncated("it announces %d %s and holds %d", announced, what, found)
	}
}

func (p *parser) finish() (*Soup, error) {
	if p.checkCommas(); p.err != nil {
		return nil, p.err
	}
	if len(p.faces.corners)+len(p.cells.corners)+len(p.sides.corners)+len(p.Triangles) == 0 {
		return nil, p.nothing()
	}
	if p.checkReferences(); p.err != nil {
		return nil, p.err
	}
	if p.commas.first > 0 {
		p.Note("read commas as decimal points")
	}
	if p.FromCells = len(p.cells.ends)+len(p.sides.ends) > 0; p.FromCells {
		if err := p.surfaceOfCells(); err != nil {
			return nil, err
		}
	}
	if err := p.triangulate(&p.faces); err != nil {
		return nil, err
	}
	if p.FromCells {
		p.DropUnused()
	}
	soup := p.Soup // a copy, so that the file's bytes can be freed
	return &soup, nil
}

func (p *parser) nothing() error {
	switch {
	case p.Short != nil:
		return p.Short
	case len(p.Points) > 0:
		return fmt.Errorf("it has %d points but no faces; export it with its faces, or, if it is a point cloud, "+
			"reconstruct a surface first (MeshLab: Screened Poisson)", len(p.Points))
	}
	return errors.New("it has no triangles; check that the export included the model")
}

func (p *parser) checkReferences() {
	n := len(p.Points)
	var shift int
	switch {
	case p.low.index >= 0 && p.high.index < n:
		return
	case p.low.index == 1 && p.high.index == n && p.base == 0 && p.Short == nil:
		shift = -1
	case p.low.index == -1 && p.high.index == n-2 && p.base == 1 && p.Short == nil:
		shift = 1
	default:
		bad := p.high
		if p.low.index < 0 {
			bad = p.low
		}
		p.mark = bad.at
		p.failf("a face names vertex %d, but the file has %d vertices, numbered from %d; export the mesh again",
			bad.index+p.base, n, p.base)
		return
	}
	p.Note("counted vertices from %d, as the faces do", p.base-shift)
	p.renumber(func(v mesh.Vertex) mesh.Vertex { return v + mesh.Vertex(shift) })
}

// renumber changes the corners of all elements.
func (p *parser) renumber(to func(mesh.Vertex) mesh.Vertex) {
	for _, corners := range [][]mesh.Vertex{p.faces.corners, p.cells.corners, p.sides.corners} {
		for i, v := range corners {
			corners[i] = to(v)
		}
	}
}

// more reports whether a list goes on after n entries. Text shows that by itself, whatever it announced.
func (p *parser) more(n, announced int) bool {
	if p.order == nil {
		return p.numberNext()
	}
	return n < announced && p.err == nil
}

// rowsOrStream reads a body with one element per line, which shows up wrong counts. Failing that,
// it accepts the body as a stream of numbers if that fits the counts exactly.
func (p *parser) rowsOrStream(rows, stream func(*parser)) {
	other := *p
	if rows(p); p.err == nil && p.Short == nil && p.high.index < len(p.Points) {
		return
	}
	if stream(&other); other.err != nil || other.Short != nil || other.peek() != nil || other.high.index >= len(other.Points) {
		return
	}
	for i := range other.faces.ends {
		if len(other.faces.at(i)) < 3 { // the numbers fell into step by chance
			return
		}
	}
	*p = other
}
