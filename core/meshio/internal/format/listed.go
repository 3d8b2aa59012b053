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
	for i := range exposed.ends {
		if _, ok := listed[fingerprint(exposed.at(i))]; !ok {
			unlisted[len(exposed.at(i))]++
		}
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
	p.faces = rings{}
	for i, sides := range p.volumes(exposed) {
		p.addSurface(&sides, listed, i > 0)
	}
	return nil
}

// volumes returns the exposed sides as they are or, if the caller wants touching volumes apart, those of each named volume.
func (p *parser) volumes(exposed rings) []rings {
	var names []string
	index := map[string]int{}
	for _, label := range p.cells.labels {
		name := p.labels[label].Object
		if _, ok := index[name]; !ok {
			index[name], names = len(names), append(names, name)
		}
	}
	if len(names) < 2 {
		return []rings{exposed}
	}
	p.cells.preferSmallGroups(len(p.labels))
	volumes, sides := make([]rings, len(names)), 0
	for i, label := range p.cells.labels {
		volumes[index[p.labels[label].Object]].add(p.cells.at(i), label)
	}
	for i := range volumes {
		volumes[i] = boundary(p.Points, &volumes[i])
		sides += len(volumes[i].ends)
	}
	if touch := sides > len(exposed.ends); touch && p.apart {
		return volumes
	} else if touch {
		p.Notes = append(p.Notes, "its named volumes touch, and were taken as one body; `--body all` keeps them apart")
	}
	return []rings{exposed}
}

// addSurface adds sides of cells as faces, with the names of the listed faces. With copies, they share no point with earlier ones.
func (p *parser) addSurface(sides *rings, listed map[uint64]int32, copies bool) {
	copyOf := map[mesh.Vertex]mesh.Vertex{}
	for i, ofCell := range sides.labels {
		ring := sides.at(i)
		label := p.labelled(Label{Group: p.labels[listed[fingerprint(ring)]].Group, Object: p.labels[ofCell].Object})
		for k := 0; copies && k < len(ring); k++ {
			if _, ok := copyOf[ring[k]]; !ok {
				copyOf[ring[k]], p.Points = mesh.Vertex(len(p.Points)), push(p.Points, p.Points[ring[k]])
			}
			ring[k] = copyOf[ring[k]]
		}
		p.faces.add(ring, label)
	}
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
