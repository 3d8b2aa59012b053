package format

import (
	"errors"
	"fmt"
	"slices"

	"loopcube/core/mesh"
)

// surfaceOfCells replaces the faces that a volume mesh lists by the boundary of its cells. The
// listed faces give their names, and show whether cells were lost.
func (p *parser) surfaceOfCells() error {
	exposed := p.exposed()
	if p.closeSeams(&exposed) {
		exposed = p.exposed()
	}
	listed := make(map[uint64]int32, len(p.faces.ends))
	var distinct rings
	for i, label := range p.faces.labels {
		key := fingerprint(p.faces.at(i))
		if _, ok := listed[key]; !ok {
			listed[key] = label
			distinct.add(p.faces.at(i), label)
		}
	}
	unlisted := map[int]int{} // by number of corners
	for i, ofCell := range exposed.labels {
		label, ok := listed[fingerprint(exposed.at(i))]
		if !ok {
			unlisted[len(exposed.at(i))]++
		}
		exposed.labels[i] = p.labelled(Label{Group: p.labels[label].Group, Object: p.labels[ofCell].Object})
	}
	loose := looseFaces(&distinct, len(p.Points), &p.cells, &p.sides)
	// Lost pyramids between hexahedra and tetrahedra leave a void of quadrilaterals and triangles.
	void := unlisted[3] > 0 && unlisted[4] > 0 && p.cells.lacks(pyramid) && !p.cells.lacks(tetrahedron)
	open, branched := distinct.edgeFaults()
	switch lost := len(distinct.ends) > 0 && !open && (loose > 0 || void); {
	case lost && !branched && spans(p.Points, &distinct, &exposed):
		p.Note("took the faces that the file lists, since its cells do not fill them")
		p.faces = distinct
		return nil
	case lost:
		return errors.New("its cells do not fill the faces that it lists, so some are missing; " +
			"save the mesh in another format, or only its surface (Gmsh leaves pyramids out of Medit files)")
	case loose > 0:
		p.Warnings = append(p.Warnings, fmt.Sprintf("left out %s on no cell: shell elements, or a sign of missing cells",
			Counted(loose, "face that lies", "faces that lie")))
	}
	p.faces = exposed
	return nil
}

// lacks reports whether no cell has the shape.
func (r *rings) lacks(s shape) bool {
	for i := range r.ends {
		if len(r.at(i)) == s.corners() {
			return false
		}
	}
	return true
}

// looseFaces counts the faces whose corners no one cell has.
func looseFaces(faces *rings, points int, cells ...*rings) int {
	if len(faces.ends) == 0 {
		return 0
	}
	startingAt := make([][]int32, points)
	loose := 0
	for i := range faces.ends {
		if ring := faces.at(i); len(ring) >= 3 {
			startingAt[ring[0]] = append(startingAt[ring[0]], int32(i))
			loose++
		}
	}
	for _, list := range cells {
		for c := range list.ends {
			cell := list.at(c)
			for _, v := range cell {
				before := len(startingAt[v])
				startingAt[v] = slices.DeleteFunc(startingAt[v], func(i int32) bool {
					return !slices.ContainsFunc(faces.at(int(i)), func(w mesh.Vertex) bool { return !slices.Contains(cell, w) })
				})
				loose -= before - len(startingAt[v])
			}
		}
	}
	return loose
}

// edgeFaults reports whether some edge has only one face, and whether some has more than two.
func (r *rings) edgeFaults() (open, branched bool) {
	uses := map[[2]mesh.Vertex]int{}
	for i := range r.ends {
		ring := r.at(i)
		for k, a := range ring {
			b := ring[(k+1)%len(ring)]
			uses[[2]mesh.Vertex{min(a, b), max(a, b)}]++
		}
	}
	for _, n := range uses {
		open, branched = open || n == 1, branched || n > 2
	}
	return open, branched
}

// spans reports whether the box around the outer faces holds the inner ones.
func spans(points []mesh.Vec, outer, inner *rings) bool {
	lo, hi := points[outer.corners[0]], points[outer.corners[0]]
	grow := func(v mesh.Vertex) bool {
		l, h := mesh.Bounds([]mesh.Vec{lo, hi, points[v]})
		grown := l != lo || h != hi
		lo, hi = l, h
		return grown
	}
	for _, v := range outer.corners {
		grow(v)
	}
	return !slices.ContainsFunc(inner.corners, grow)
}
