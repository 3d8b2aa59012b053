// Package brep reads a boundary representation in OpenCASCADE's text format, versions 1 to 3: exact
// surfaces, and the edges that bound faces on them.
package brep

import (
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
)

// Body is a solid, or connected faces outside any solid. Bodies share no edges.
type Body struct {
	Solid bool
	Faces []*Face
}

// Face is the part of a surface that lies to the left of its sides, in the surface's parameters.
type Face struct {
	Surface  Surface
	Geometry int  // numbers the surfaces; the pieces of a face that OpenCASCADE has cut share theirs
	Reversed bool // the outward normal is against the surface's
	Flat     bool // it is on a plane
	Conical  bool // it is on a cylinder or cone, and u is the angle about the axis
	Sides    []Side
}

// Side is an edge as one face has it. A face that closes on itself has its seam twice.
type Side struct {
	Edge     *Edge
	Trace    Curve // the edge in the surface's parameters, from 0 to 1 like Edge.Curve
	Reversed bool  // the face's boundary runs from 1 to 0
}

// Edge is a piece of a curve, from parameter 0 at its first end to 1 at its second.
type Edge struct {
	Curve     Curve // nil where a side shrinks to a point, as at the pole of a sphere
	Ends      [2]*Vertex
	Tolerance float64 // how far the curve may be from the surfaces of its faces
}

// Vertex is where edges end.
type Vertex struct {
	At mesh.Vec
}

// Closed reports whether every edge has faces on both sides.
func (b Body) Closed() bool { return len(b.Faces) > 0 && b.OpenEdges() == 0 }

// OpenEdges counts the edges with a face on one side only.
func (b Body) OpenEdges() int {
	odd := map[*Edge]bool{}
	for _, f := range b.Faces {
		for _, s := range f.Sides {
			if odd[s.Edge] {
				delete(odd, s.Edge)
			} else if s.Edge.Curve != nil {
				odd[s.Edge] = true
			}
		}
	}
	return len(odd)
}

// Diagonal measures the box of the edges. That of a sphere or torus is a little small.
func (b Body) Diagonal() float64 {
	const samples = 8
	var points []mesh.Vec
	for _, f := range b.Faces {
		for _, s := range f.Sides {
			for i := 0; i <= samples && s.Edge.Curve != nil; i++ {
				points = append(points, s.Edge.Curve(float64(i)/samples))
			}
		}
	}
	if len(points) == 0 {
		return 0
	}
	lo, hi := mesh.Bounds(points)
	return lo.Dist(hi)
}

// Read returns the bodies of a file, in the file's order, each copy in its place in the assembly.
func Read(data []byte) ([]Body, error) {
	f, root := parse(data)
	if f.err != nil {
		return nil, f.err
	}
	a := assembler{file: f, taken: map[instance]bool{}}
	var bodies []Body
	a.each(root, "So", func(solid use) {
		if !a.taken[solid.instance()] {
			a.taken[solid.instance()] = true
			bodies = append(bodies, Body{Solid: true, Faces: a.faces(solid, func(use) bool { return true })})
		}
	})
	// Gmsh writes a shell as its faces, so shells are found again by their edges.
	bodies = append(bodies, connected(a.faces(root, func(face use) bool { return !a.taken[face.instance()] }))...)
	return slices.DeleteFunc(bodies, func(b Body) bool { return len(b.Faces) == 0 }), a.err
}

// connected groups faces that share edges.
func connected(faces []*Face) []Body {
	same, firstAt := sets.New(len(faces)), map[*Edge]int32{}
	for i, f := range faces {
		for _, s := range f.Sides {
			if other, ok := firstAt[s.Edge]; ok {
				same.Join(other, int32(i))
			} else {
				firstAt[s.Edge] = int32(i)
			}
		}
	}
	bodies := make([]Body, len(faces))
	for i, f := range faces {
		b := &bodies[same.Find(int32(i))]
		b.Faces = append(b.Faces, f)
	}
	return bodies
}

// maxUses bounds the placed shapes, whose number can grow exponentially with the depth of an assembly.
const maxUses = 20_000_000

// instance is a shape in one place.
type instance struct {
	*shape
	at placementKey
}

func (u use) instance() instance { return instance{u.shape, u.at.key()} }

// assembler places shapes.
type assembler struct {
	*file
	taken map[instance]bool // the solids and faces that are placed
	uses  int

	edges    map[instance]*Edge // of the body at hand
	vertices map[instance]*Vertex
}

// each visits the shapes of one kind in u, with their senses and placements relative to those of u's owner.
func (a *assembler) each(u use, kind string, visit func(use)) {
	if a.uses++; a.uses > maxUses {
		a.fail("more than %d million parts", maxUses/1_000_000)
	}
	switch {
	case a.err != nil || u.sense != '+' && u.sense != '-':
	case u.kind == kind:
		visit(u)
	case u.kind != "Fa" || kind == "Ed":
		for _, part := range u.parts {
			if u.sense == '-' {
				part.sense = opposite(part.sense)
			}
			part.at = u.at.after(part.at)
			a.each(part, kind, visit)
		}
	}
}

func opposite(sense byte) byte {
	switch sense {
	case '+':
		return '-'
	case '-':
		return '+'
	}
	return sense
}

// faces places the wanted faces of a shape. They share edges and vertices with no earlier face.
func (a *assembler) faces(u use, wanted func(use) bool) (faces []*Face) {
	a.edges, a.vertices = map[instance]*Edge{}, map[instance]*Vertex{}
	a.each(u, "Fa", func(face use) {
		if wanted(face) {
			a.taken[face.instance()], faces = true, append(faces, a.face(face))
		}
	})
	return faces
}

func (a *assembler) face(u use) *Face {
	s, at := a.surfaces[u.geometry], u.at.after(u.placement)
	if s.at == nil {
		a.fail("a face without a surface")
	}
	f := &Face{
		Surface:  func(u, v float64) mesh.Vec { return at.apply(s.at(u, v)) },
		Geometry: u.geometry, Reversed: u.sense == '-', Flat: s.kind == plane, Conical: s.kind == cylinder || s.kind == cone,
	}
	u.sense = '+'
	a.each(u, "Ed", func(e use) {
		side := Side{Edge: a.edge(e), Reversed: e.sense == '-'}
		i := slices.IndexFunc(e.traces, func(t trace) bool { return t.surface == u.geometry && e.at.after(t.placement).key() == at.key() })
		switch {
		case f.Flat && side.Edge.Curve != nil: // a file need not have traces on planes
			onPlane := at.after(placement(s.axes)).inverse()
			side.Trace = func(t float64) mesh.Vec {
				p := onPlane.apply(side.Edge.Curve(t))
				return mesh.Vec{p[0], p[1]}
			}
		case i >= 0 && e.traces[i].curves[0] != nil && e.traces[i].curves[1] != nil:
			t := e.traces[i]
			if side.Reversed {
				t.curves[0] = t.curves[1]
			}
			side.Trace = func(share float64) mesh.Vec { return t.curves[0](t.first + share*(t.last-t.first)) }
		default:
			a.fail("an edge that is not on its face")
		}
		f.Sides = append(f.Sides, side)
	})
	return f
}

func (a *assembler) edge(u use) *Edge {
	if e := a.edges[u.instance()]; e != nil {
		return e
	}
	e := &Edge{Tolerance: u.tolerance}
	if c, at := a.curves[u.geometry], u.at.after(u.placement); c != nil {
		e.Curve = func(t float64) mesh.Vec { return at.apply(c(u.first + t*(u.last-u.first))) }
	}
	for _, v := range u.parts {
		v.at = u.at.after(v.at)
		if a.vertices[v.instance()] == nil {
			a.vertices[v.instance()] = &Vertex{At: v.at.apply(v.point)}
		}
		if end := slices.Index([]byte("+-"), v.sense); end >= 0 {
			e.Ends[end] = a.vertices[v.instance()]
		}
	}
	if e.Ends[0] == nil || e.Ends[1] == nil {
		a.fail("an edge without ends")
	}
	a.edges[u.instance()] = e
	return e
}
