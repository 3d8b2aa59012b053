// Package cad turns STEP and IGES files into triangles. The program gmsh converts the file to exact geometry
// (brep), tessellate covers that, and the names come from the file's own text (part21, step).
package cad

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/cad/brep"
	"loopcube/core/meshio/internal/cad/part21"
	"loopcube/core/meshio/internal/cad/step"
	"loopcube/core/meshio/internal/cad/tessellate"
	"loopcube/core/meshio/internal/format"
)

// Unnamed starts the group of a CAD face that has no name. No name from a file can start with it.
const Unnamed = "\x00"

// Areas has the exact area of each unnamed face, by its group.
type Areas map[string]float64

const otherwise = "export it as STL or 3MF from your CAD program"

// Mesh returns the surface of a file whose extension is ".step" or ".iges". Each CAD face is a group.
func Mesh(ctx context.Context, text []byte, extension string, progress func(doing string)) (*format.Soup, Areas, error) {
	what := "a STEP file"
	if extension == ".iges" {
		what = "an IGES file"
	}
	gmsh, err := exec.LookPath("gmsh")
	if err != nil {
		return nil, nil, fmt.Errorf("it is %s, a CAD model and not a mesh; to open it, install Gmsh (Debian: `apt install gmsh`, "+
			"macOS: `brew install gmsh`, or https://gmsh.info) and put it on the PATH, or %s", what, otherwise)
	}
	o := opener{ctx: ctx, progress: progress, areas: Areas{}}
	bodies, err := o.read(gmsh, text, extension)
	if err == nil {
		err = o.tessellate(o.solids(bodies))
	}
	if _, ok := errors.AsType[startError](err); ok {
		return nil, nil, fmt.Errorf("it is %s, and %w; install Gmsh again, or %s", what, err, otherwise)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("it is %s that could not be read (%w); %s", what, err, otherwise)
	}
	return &o.Soup, o.areas, nil
}

type opener struct {
	format.Soup
	ctx      context.Context
	progress func(string)
	areas    Areas
}

func (o *opener) note(text string, args ...any) {
	o.Notes = append(o.Notes, fmt.Sprintf(text, args...))
}

func (o *opener) read(gmsh string, text []byte, extension string) ([]body, error) {
	o.progress("reading the CAD model")
	var source step.Model
	var syntax error // OpenCASCADE reads past some faults, so this only explains a failure
	if extension == ".step" {
		var f *part21.File
		f, syntax = part21.Parse(text)
		source = step.Read(o.ctx, f)
	}
	shapes, err := convert(o.ctx, gmsh, text, extension, 0)
	// The faces of an IGES file are always loose.
	if err == nil && len(shapes) > 1 && (extension == ".iges" || !slices.ContainsFunc(shapes, whole)) {
		shapes, err = o.sew(shapes, func(gap float64) ([]brep.Body, error) { return convert(o.ctx, gmsh, text, extension, gap) })
	}
	if err == nil && len(shapes) == 0 {
		err = errors.New("it has no faces")
	}
	if _, ok := errors.AsType[startError](err); err != nil && !ok && syntax != nil {
		err = fmt.Errorf("%w; the file is damaged or truncated: %w", err, syntax)
	}
	if err != nil {
		return nil, err
	}
	o.noteUnits(source.Units)
	bodies, lost := named(shapes, source.Bodies)
	if len(lost) > 0 {
		const maxListed = 5
		o.Warnings = append(o.Warnings, fmt.Sprintf("%s of its faces could not be placed, such as %s; give them with --name",
			format.Counted(len(lost), "name", "names"), strings.Join(lost[:min(len(lost), maxListed)], ", ")))
	}
	return bodies, nil
}

// sew joins loose faces, across the narrowest gap that leaves the fewest edges open.
func (o *opener) sew(loose []brep.Body, convert func(gap float64) ([]brep.Body, error)) ([]brep.Body, error) {
	const rounding = 1e-5 // of the size; a narrower gap comes from the digits of the file, and is no fault
	var all brep.Body
	for _, b := range loose {
		all.Faces = append(all.Faces, b.Faces...)
	}
	best, fewest, size, widest := loose, all.OpenEdges(), all.Diagonal(), 0.0
	for _, share := range []float64{1e-7, rounding, 1e-4, 1e-3} {
		if fewest == 0 {
			break
		}
		o.progress("sewing its faces")
		shapes, err := convert(share * size)
		if err != nil {
			return best, o.ctx.Err() // what is still open is reported as holes
		}
		open := 0
		for _, b := range shapes {
			open += b.OpenEdges()
		}
		if open < fewest {
			best, fewest, widest = shapes, open, share
		}
	}
	if widest > rounding {
		o.Note("sewed CAD faces, up to %.2g apart", widest*size)
	}
	return best, nil
}

func (o *opener) noteUnits(units []step.Unit) {
	if len(units) != 1 || units[0].Millimetres == 1 {
		o.note("the CAD model's lengths are in millimetres")
		return
	}
	o.note("the file was written in %s and arrives in millimetres; `hex --scale %.6g` writes a mesh in %[1]s", units[0].Name, 1/units[0].Millimetres)
}

func whole(b brep.Body) bool { return b.Solid || b.Closed() }

// solids leaves out the loose faces and open shells beside solids, such as construction surfaces.
func (o *opener) solids(bodies []body) []body {
	var solids []body
	loose := 0
	for _, b := range bodies {
		if whole(b.Body) {
			solids = append(solids, b)
		} else {
			loose += len(b.Faces)
		}
	}
	if solids == nil {
		return bodies
	}
	if loose > 0 {
		o.note("left out %s to no solid", format.Counted(loose, "loose face that belongs", "loose faces that belong"))
	}
	return solids
}

func (o *opener) tessellate(bodies []body) error {
	total, done := 0, 0
	for _, b := range bodies {
		total += len(b.Faces)
	}
	for _, b := range bodies {
		s, err := tessellate.Body(o.ctx, b.Body, func(share float64) {
			o.progress(fmt.Sprintf("triangulating face %.0f of %d", float64(done)+share*float64(len(b.Faces)), total))
		})
		if err != nil {
			return err
		}
		if len(o.Triangles)+len(s.Triangles) > format.MaxElements {
			return fmt.Errorf("it needs more than %d million triangles", format.MaxElements/1_000_000)
		}
		groups := make([]string, len(b.Faces))
		for i, name := range b.faceNames {
			groups[i] = cmp.Or(name, Unnamed+strconv.Itoa(done+i))
			o.areas[groups[i]] = s.Areas[i]
		}
		first := mesh.Vertex(len(o.Points))
		for f, t := range s.Triangles {
			o.Add([3]mesh.Vertex{first + t[0], first + t[1], first + t[2]}, format.Label{Group: groups[s.FaceOf[f]], Object: b.name})
		}
		o.Points, done = append(o.Points, s.Points...), done+len(b.Faces)
		o.Sag = max(o.Sag, s.Sag)
	}
	if o.DropUnused(); len(o.Triangles) == 0 {
		return errors.New("its faces have no area")
	}
	return nil
}
