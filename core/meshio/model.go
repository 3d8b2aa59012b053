package meshio

import (
	"context"
	"fmt"

	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/base/stop"
	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/cad"
	"loopcube/core/meshio/internal/format"
	"loopcube/core/part"
)

// Model is all that a file holds: its bodies, with their cavities and the names of their faces.
type Model struct {
	Bodies   []Body   // at least one, the largest first
	Repairs  []string // what was mended, in plain words
	Warnings []string // what was not, and may spoil a result
	Notes    []string // what else is worth knowing, such as the unit of a CAD file; no fault

	// Crossings are lines along which the surface passes through itself. There are at most 1000.
	Crossings [][]mesh.Vec
	// Moved is how far Options.Wrap moved the surface at most, in the model's unit.
	Moved float64
}

// Body is one solid.
type Body struct {
	Name string // from the file, or else body1, body2...; distinct within a model
	// Shells are its outer surface, then its cavities. The normals of each point out of what that
	// shell encloses, so a cavity's point into the solid. A name from the file may occur on several
	// shells of a model; the other names of faces are distinct.
	Shells []*part.Part
}

// Shells returns the shells of all bodies, in order. The first is the outside of the largest body.
func (m *Model) Shells() []*part.Part {
	var shells []*part.Part
	for _, b := range m.Bodies {
		shells = append(shells, b.Shells...)
	}
	return shells
}

// CADExtensions lists the extensions of the formats that Open knows besides those of Extensions.
func CADExtensions() []string { return []string{".step", ".stp", ".iges", ".igs"} }

// Open reads the file at path as Load does, and also what a single mesh cannot hold: the names of
// faces, the cavities of a solid, and with Options.Body set to All, every body. Options.Body set to a
// number or to Largest keeps one shell. STEP and IGES files need the program gmsh on the PATH.
func Open(ctx context.Context, path string, o Options) (*Model, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return Decode(ctx, data, path, o)
}

type progressKey struct{}

// WithProgress returns a context under which Open and Decode say what they are doing with a CAD file, in a
// few words. The calls come from another goroutine, one at a time.
func WithProgress(ctx context.Context, report func(doing string)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

func progressOf(ctx context.Context) func(string) {
	report, _ := ctx.Value(progressKey{}).(func(string))
	return func(doing string) {
		if report != nil && ctx.Err() == nil {
			report(doing)
		}
	}
}

// Decode is Open for the content of a file. The name serves as in Read.
func Decode(ctx context.Context, data []byte, name string, o Options) (*Model, error) {
	m, err := stop.Promptly(ctx, func() (*Model, error) { return decode(ctx, data, name, o) })
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return m, nil
}

func decode(ctx context.Context, data []byte, name string, o Options) (m *Model, err error) {
	var soup *format.Soup
	var areas cad.Areas
	if data, err = format.Unpack(data); err != nil {
		return nil, err
	}
	switch text, extension := format.CAD(data); {
	case extension != "":
		soup, areas, err = cad.Mesh(ctx, text, extension, progressOf(ctx))
	case o.Body == All && !o.Wrap:
		soup, err = format.ParseApart(data, name)
	default:
		soup, err = format.Parse(data, name)
	}
	if err != nil {
		return nil, err
	}
	r, err := newRepairer(ctx, soup, o)
	if err != nil {
		return nil, err
	}
	bodies, err := r.solids(ctx)
	if err != nil {
		return nil, err
	}
	m = &Model{Repairs: r.Repairs, Moved: r.moved}
	chunks.All(ctx, func() { m.Bodies = nameBodies(bodies, soup, areas) }, func() {
		if !r.searched {
			r.findCrossings(ctx, bodies[0])
		}
	})
	m.Warnings, m.Notes = r.Warnings, r.Notes
	for _, c := range r.crossings[:min(len(r.crossings), maxPlaces)] {
		m.Crossings = append(m.Crossings, c.Ends[:])
	}
	return m, nil
}
