package step

import (
	"cmp"
	"math"
	"slices"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/cad/part21"
)

// motion is a rigid map: the images of the unit vectors, and of the origin.
type motion struct {
	axes   mesh.Frame
	origin mesh.Vec
}

func still() motion { return motion{axes: mesh.Identity()} }

func (m motion) turn(v mesh.Vec) mesh.Vec  { return m.axes.Inverse().Apply(v) }
func (m motion) apply(v mesh.Vec) mesh.Vec { return m.turn(v).Add(m.origin) }

func (m motion) inverse() motion { return motion{m.axes.Inverse(), m.axes.Apply(m.origin).Scale(-1)} }

// after returns the motion that applies first, then m.
func (m motion) after(first motion) motion {
	return motion{mesh.Frame{m.turn(first.axes[0]), m.turn(first.axes[1]), m.turn(first.axes[2])}, m.apply(first.origin)}
}

// motion reads an AXIS2_PLACEMENT_3D, whose directions may be left out.
func (r *reader) motion(v part21.Value, scale float64) motion {
	e := r.Follow(v)
	z, x := cmp.Or(r.vec(e.At(2)), mesh.Vec{0, 0, 1}).Unit(), r.vec(e.At(3))
	if x == (mesh.Vec{}) {
		if x = (mesh.Vec{1, 0, 0}); math.Abs(z[0]) == 1 {
			x = mesh.Vec{0, 1, 0}
		}
	}
	y := z.Cross(x).Unit()
	return motion{mesh.Frame{y.Cross(z), y, z}, r.vec(e.At(1)).Scale(scale)}
}

// assembly says how a file's representations, which hold the geometry, lie in one another.
type assembly struct {
	shapes     []int // the representations
	definition map[int]int
	products   map[int]string // by definition
	parents    map[int][]link
}

type link struct {
	parent int
	at     motion
}

func (a *assembly) product(shape int) string { return a.products[a.definition[shape]] }

func (r *reader) assembly() *assembly {
	a := &assembly{definition: map[int]int{}, products: map[int]string{}, parents: map[int][]link{}}
	for _, id := range r.All("SHAPE_DEFINITION_REPRESENTATION") {
		e := r.Entity(id)
		definition := r.Follow(e.At(0)).At(2)
		if product := r.Follow(r.Follow(r.Follow(definition).At(2)).At(2)); product.Text == "PRODUCT" {
			a.shapes, a.definition[e.At(1).ID] = append(a.shapes, e.At(1).ID), definition.ID
			a.products[definition.ID] = cmp.Or(name(product.At(1)), name(product.At(0)))
		}
	}
	// A part's geometry may be in representations of its own, beside the one that the assembly places.
	for _, id := range r.All("SHAPE_REPRESENTATION_RELATIONSHIP") {
		e := r.Entity(id)
		own, other := e.At(2).ID, e.At(3).ID
		if a.definition[own] == 0 {
			own, other = other, own
		}
		if e.Kind == part21.Record && a.definition[own] != 0 && a.definition[other] == 0 {
			a.shapes, a.definition[other], a.parents[other] = append(a.shapes, other), a.definition[own], []link{{own, still()}}
		}
	}
	for _, id := range r.All("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION") {
		r.linkComponent(a, r.Entity(id))
	}
	r.linkMappedItems(a)
	slices.Sort(a.shapes)
	a.shapes = slices.Compact(a.shapes)
	return a
}

func (r *reader) linkComponent(a *assembly, e part21.Value) {
	relation := r.Follow(e.At(0))
	pair := relation.As("REPRESENTATION_RELATIONSHIP")
	transformation := r.Follow(relation.As("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION").At(0))
	child, parent := pair.At(2), pair.At(3)
	at := r.motion(transformation.At(3), r.unit(r.Follow(parent)).Millimetres).after(r.motion(transformation.At(2), r.unit(r.Follow(child)).Millimetres).inverse())
	// Some programs write the two the wrong way round, which the products show.
	if usage := r.Follow(r.Follow(e.At(1)).At(2)); a.definition[child.ID] == usage.At(3).ID && a.definition[parent.ID] == usage.At(4).ID {
		child, parent, at = parent, child, at.inverse()
	}
	a.parents[child.ID] = append(a.parents[child.ID], link{parent.ID, at})
}

func (r *reader) linkMappedItems(a *assembly) {
	seen := map[int]bool{}
	for i := 0; i < len(a.shapes) && len(r.All("MAPPED_ITEM")) > 0; i++ {
		parent := a.shapes[i]
		if seen[parent] {
			continue
		}
		seen[parent] = true
		representation := r.Entity(parent)
		scale := r.unit(representation).Millimetres
		for _, item := range representation.At(1).Items {
			if mapped := r.Follow(item).As("MAPPED_ITEM"); mapped.Kind != part21.Unset && !r.spent(1) {
				source := r.Follow(mapped.At(1))
				child := source.At(1).ID
				at := r.motion(mapped.At(2), scale).after(r.motion(source.At(0), r.unit(r.Entity(child)).Millimetres).inverse())
				a.shapes, a.parents[child] = append(a.shapes, child), append(a.parents[child], link{parent, at})
				a.definition[child] = cmp.Or(a.definition[child], a.definition[parent])
			}
		}
	}
}

// places returns where the copies of a representation lie.
func (r *reader) places(a *assembly, shape, depth int) (places []motion) {
	const maxDepth, cost = 64, 30 // ends a cycle; steps that a copy counts for, by its memory
	if len(a.parents[shape]) == 0 {
		return []motion{still()}
	}
	for _, l := range a.parents[shape] {
		if depth == maxDepth || r.spent(cost) {
			break
		}
		for _, outer := range r.places(a, l.parent, depth+1) {
			places = append(places, outer.after(l.at))
		}
	}
	return places
}
