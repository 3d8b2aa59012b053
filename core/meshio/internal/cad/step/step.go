// Package step finds in a STEP file what Gmsh does not pass on: the names of bodies and faces, with enough
// of their geometry to recognise them by, and the unit.
package step

import (
	"context"
	"slices"
	"strings"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/cad/part21"
	"loopcube/core/meshio/internal/format"
)

// Model is the bodies of a file, each copy in its place in the assembly, in millimetres.
type Model struct {
	Bodies []Body
	Units  []Unit // in which they are written, each once
}

// Body is a solid, or a shell of a surface model.
type Body struct {
	Name    string // its own
	Product string // of the part that it is, or is in
	Alone   bool   // it is that part's only body
	Solid   bool
	Faces   []Face
}

// Face is a face's name and landmarks.
type Face struct {
	Name     string
	Vertices []mesh.Vec
	// Spanned is the integral of the outward normal, roughly. It follows from the boundary, and tells apart
	// faces with the same vertices, such as the halves of a cylinder.
	Spanned mesh.Vec
}

// maxSteps bounds the entities that are visited. An assembly can have exponentially many copies.
const maxSteps = 30_000_000

type reader struct {
	*part21.File
	ctx   context.Context
	steps int
}

// spent counts some steps, and reports whether the work must end.
func (r *reader) spent(steps int) bool {
	r.steps += steps
	return r.steps > maxSteps || r.ctx.Err() != nil
}

// Read returns what it can find; entities that are missing or malformed are passed over.
func Read(ctx context.Context, f *part21.File) Model {
	r := &reader{File: f, ctx: ctx}
	var m Model
	a := r.assembly()
	for _, id := range a.shapes {
		representation := r.Entity(id)
		unit := r.unit(representation)
		bodies := r.bodies(representation)
		if len(bodies) > 0 && !slices.Contains(m.Units, unit) {
			m.Units = append(m.Units, unit)
		}
		for _, at := range r.places(a, id, 0) {
			for _, b := range bodies {
				if r.spent(len(b.Faces)) {
					return m
				}
				b.Product, b.Alone, b.Faces = a.product(id), len(bodies) == 1, placed(b.Faces, unit.Millimetres, at)
				m.Bodies = append(m.Bodies, b)
			}
		}
	}
	return m
}

func placed(faces []Face, scale float64, at motion) []Face {
	faces = slices.Clone(faces)
	for i, f := range faces {
		faces[i].Spanned, faces[i].Vertices = at.turn(f.Spanned.Scale(scale*scale)), nil
		for _, v := range f.Vertices {
			faces[i].Vertices = append(faces[i].Vertices, at.apply(v.Scale(scale)))
		}
	}
	return faces
}

// name returns a string as a name, or "" for what programs write where there is none.
func name(v part21.Value) string {
	text := format.CleanName([]byte(v.Text))
	if v.Kind != part21.String || strings.EqualFold(text, "none") || strings.HasPrefix(text, "Open CASCADE") {
		return ""
	}
	return text
}

func (r *reader) bodies(representation part21.Value) (bodies []Body) {
	for _, item := range representation.At(1).Items {
		e := r.Follow(item)
		if solid := e.As("MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP"); e.Kind == part21.Record && solid.Kind != part21.Unset {
			bodies = append(bodies, r.solid(solid, solid.At(2)))
		} else if solid := e.As("MANIFOLD_SOLID_BREP"); solid.Kind != part21.Unset { // of several types, each with its own values
			solid.Items = []part21.Value{e.As("REPRESENTATION_ITEM").At(0), solid.At(0)}
			bodies = append(bodies, r.solid(solid, e.As("BREP_WITH_VOIDS").At(0)))
		}
		model := e.As("SHELL_BASED_SURFACE_MODEL", "FACE_BASED_SURFACE_MODEL")
		for _, shell := range model.At(1).Items {
			bodies = append(bodies, Body{Name: name(model.At(0)), Faces: r.shell(shell)})
		}
		if r.spent(1) {
			break
		}
	}
	return bodies
}

func (r *reader) solid(solid, voids part21.Value) Body {
	b := Body{Name: name(solid.At(0)), Solid: true, Faces: r.shell(solid.At(1))}
	for _, void := range voids.Items {
		b.Faces = append(b.Faces, r.shell(void)...)
	}
	return b
}

// oriented follows a reference to a shell or face, through the entity that may reverse it.
func (r *reader) oriented(v part21.Value) (e part21.Value, sign float64) {
	e = r.Follow(v)
	if o := e.As("ORIENTED_CLOSED_SHELL", "ORIENTED_OPEN_SHELL", "ORIENTED_FACE"); o.Kind != part21.Unset {
		return r.Follow(o.At(2)), sense(o.At(3))
	}
	return e, 1
}

// sense is -1 for .F., and otherwise 1.
func sense(v part21.Value) float64 {
	if v.Text == "F" {
		return -1
	}
	return 1
}

func (r *reader) shell(v part21.Value) (faces []Face) {
	shell, shellSign := r.oriented(v)
	for _, item := range shell.At(1).Items {
		if r.spent(1) {
			break
		}
		e, sign := r.oriented(item)
		f := Face{Name: name(e.At(0))}
		for _, bound := range e.At(1).Items {
			bound := r.Follow(bound)
			vertices, spanned := r.loop(r.Follow(bound.At(1)))
			f.Vertices, f.Spanned = append(f.Vertices, vertices...), f.Spanned.Add(spanned.Scale(shellSign*sign*sense(bound.At(2))))
		}
		faces = append(faces, f)
	}
	return faces
}
