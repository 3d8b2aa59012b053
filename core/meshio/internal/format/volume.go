package format

import (
	"cmp"
	"slices"

	"loopcube/core/internal/geom/polygon"
	"loopcube/core/mesh"
)

// shape is the kind of an element. Medit, Gmsh and VTK list its corners first and in one order
// (up to a mirror image), then the further nodes of a curved element.
type shape int

const (
	noArea shape = iota // points and lines
	triangle
	quadrilateral
	tetrahedron
	pyramid
	prism
	hexahedron
)

func (s shape) corners() int { return [...]int{0, 3, 4, 4, 5, 6, 8}[s] }

// addElement adds a face or a cell, given the numbers of its nodes.
func (p *parser) addElement(s shape, nodes []int) {
	if s == noArea || p.err != nil {
		return
	}
	if len(nodes) < s.corners() {
		p.failf("an element has %d nodes where its type needs %d; export the mesh again", len(nodes), s.corners())
		return
	}
	to := &p.faces
	if s >= tetrahedron {
		to = &p.cells
	}
	for _, number := range nodes[:s.corners()] {
		p.addCorner(to, number)
	}
	p.endRing(to)
}

// cellSides lists, by a cell's number of corners, its sides with one consistent winding.
func cellSides() [9][][]int {
	return [9][][]int{
		4: {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}},
		5: {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}},
		6: {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}},
		8: {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}},
	}
}

// sideOf appends the corners of one side, without the repeats of a collapsed cell.
func sideOf(ring, cell []mesh.Vertex, side []int) []mesh.Vertex {
	for _, k := range side {
		if !slices.Contains(ring, cell[k]) {
			ring = append(ring, cell[k])
		}
	}
	return ring
}

// exposed returns the sides of cells and polyhedra that lie on no other. A polyhedron's keep the file's winding,
// which need not be outward.
func (p *parser) exposed() rings {
	all := boundary(p.Points, &p.cells)
	if len(p.sides.ends) == 0 {
		return all
	}
	for i, label := range p.sides.labels {
		ring := slices.Compact(slices.Clone(p.sides.at(i)))
		if ring[0] == ring[len(ring)-1] {
			ring = ring[1:]
		}
		if len(ring) >= 3 {
			all.add(ring, label)
		}
	}
	uses := make(map[uint64]int8, len(all.ends)/2)
	for i := range all.ends {
		key := fingerprint(all.at(i))
		uses[key] = min(uses[key]+1, 2)
	}
	var single rings
	for i, label := range all.labels {
		if uses[fingerprint(all.at(i))] == 1 {
			single.add(all.at(i), label)
		}
	}
	return single
}

// boundary returns the sides that belong to one cell only, facing outward, in the cells' order.
func boundary(points []mesh.Vec, cells *rings) rings {
	sides := cellSides()
	var faces rings
	var ring []mesh.Vertex
	for c, exposed := range exposedSides(len(points), cells) {
		if exposed == 0 {
			continue
		}
		cell := cells.at(c)
		volume := 0.0
		for _, side := range sides[len(cell)] {
			ring = sideOf(ring[:0], cell, side)
			var middle mesh.Vec // a side need not be flat, so no corner can stand for it
			for _, v := range ring {
				middle = middle.Add(points[v].Sub(points[cell[0]]))
			}
			volume += polygon.Normal(points, ring).Dot(middle) / float64(len(ring))
		}
		for k, side := range sides[len(cell)] {
			if exposed&(1<<k) != 0 {
				if ring = sideOf(ring[:0], cell, side); volume < 0 {
					slices.Reverse(ring[1:])
				}
				faces.add(ring, cells.labels[c])
			}
		}
	}
	return faces
}

// cellSide is side number side of a cell; key is the same for the neighbour's view of it.
type cellSide struct {
	key        uint64
	cell, side int32
}

// exposedSides returns for each cell a bit per side that no other cell has. A repeated cell counts
// once: Gmsh 2 lists a cell again for each physical group that it is in.
func exposedSides(points int, cells *rings) []uint8 {
	sides := cellSides()
	each := func(visit func(lowest mesh.Vertex, s cellSide)) {
		var ring []mesh.Vertex
		for c := range cells.ends {
			cell := cells.at(c)
			for k, side := range sides[len(cell)] {
				if ring = sideOf(ring[:0], cell, side); len(ring) >= 3 {
					visit(slices.Min(ring), cellSide{fingerprint(ring), int32(c), int32(k)})
				}
			}
		}
	}
	next := make([]int32, points+1)
	each(func(v mesh.Vertex, _ cellSide) { next[v+1]++ })
	for v := range points {
		next[v+1] += next[v]
	}
	all := make([]cellSide, next[points])
	each(func(v mesh.Vertex, s cellSide) { all[next[v]], next[v] = s, next[v]+1 })

	exposed := make([]uint8, len(cells.ends))
	start := int32(0)
	for _, end := range next[:points] {
		markExposed(exposed, all[start:end], cells)
		start = end
	}
	return exposed
}

func markExposed(exposed []uint8, sides []cellSide, cells *rings) {
	slices.SortFunc(sides, func(a, b cellSide) int { return cmp.Or(cmp.Compare(a.key, b.key), int(a.cell-b.cell)) })
	for len(sides) > 0 {
		first, shared := sides[0], false
		for sides = sides[1:]; len(sides) > 0 && sides[0].key == first.key; sides = sides[1:] {
			shared = shared || fingerprint(cells.at(int(sides[0].cell))) != fingerprint(cells.at(int(first.cell)))
		}
		if !shared {
			exposed[first.cell] |= 1 << first.side
		}
	}
}
