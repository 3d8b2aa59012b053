package hexmesh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"loopcube/core/hexmesh/internal/blocks"
	"loopcube/core/hexmesh/internal/format"
	"loopcube/core/internal/base/atomicfile"
	"loopcube/core/internal/base/stop"
	"loopcube/core/mesh"
)

// Format is a file format for hex meshes. In Medit, VTU and Gmsh, a boundary quad is tagged with its patch or face
// plus 1, because solvers read 0 as no tag. The others always go by the names of the faces.
type Format string

// The formats, by their file extensions. OpenFOAM is a case's folder.
const (
	Medit    Format = ".mesh"
	VTU      Format = ".vtu"
	Gmsh     Format = ".msh"
	Abaqus   Format = ".inp" // also for CalculiX
	Plot3D   Format = ".xyz"
	Exodus   Format = ".exo"
	OpenFOAM Format = "openfoam"
)

// Tags says what the boundary quads are grouped by.
type Tags string

// The groupings. The empty one is TagPatches in the formats that offer both.
const (
	TagPatches Tags = "patches"
	TagFaces   Tags = "faces"
)

// WriteOptions say how Save writes a mesh.
type WriteOptions struct {
	Format Format // if empty, that of the file's extension
	Tags   Tags
	Binary bool    // for VTU, Gmsh and OpenFOAM; Exodus always is
	Scale  float64 // multiplies the coordinates; 0 means 1
}

// mostScale bounds a scale and its inverse. It is that between nanometres and kilometres.
const mostScale = 1e12

// ability is what a format can hold.
type ability struct {
	name                       string
	patches, quadratic, binary bool
	names                      *format.Rule // nil if any will do
}

var abilities = map[Format]ability{
	Medit:    {name: "a .mesh file", patches: true},
	VTU:      {name: "a .vtu file", patches: true, quadratic: true, binary: true, names: &format.QuotedNames},
	Gmsh:     {name: "a .msh file", patches: true, quadratic: true, binary: true, names: &format.QuotedNames},
	Abaqus:   {name: "an .inp file", quadratic: true, names: &format.AbaqusNames},
	Plot3D:   {name: "an .xyz file"},
	Exodus:   {name: "an .exo file", quadratic: true, binary: true, names: &format.ExodusNames},
	OpenFOAM: {name: "an OpenFOAM case", binary: true, names: &format.FoamNames},
}

// FormatOf returns the format that a file's extension names.
func FormatOf(path string) (Format, error) {
	f := Format(strings.ToLower(filepath.Ext(path)))
	if _, ok := abilities[f]; !ok {
		return "", fmt.Errorf("cannot tell a hex format from the name %q: end it in .mesh (Medit), .vtu (VTK), .msh (Gmsh), "+
			".inp (Abaqus, CalculiX), .exo (Exodus II) or .xyz (Plot3D), or ask for the format openfoam", path)
	}
	return f, nil
}

// Names returns the names as the format spells them: legal there, and distinct.
func (f Format) Names(names []string) []string {
	if rule := abilities[f].names; rule != nil {
		return rule.Legal(names)
	}
	return slices.Clone(names)
}

// Resolve fills in the format and the tags for a path, and says if they cannot hold cells of that element.
func (o WriteOptions) Resolve(path string, e Element) (_ WriteOptions, err error) {
	if o.Format == "" {
		if o.Format, err = FormatOf(path); err != nil {
			return o, err
		}
	}
	can, known := abilities[o.Format]
	if can.patches {
		o.Tags = cmp.Or(o.Tags, TagPatches)
	}
	o.Tags = cmp.Or(o.Tags, TagFaces)
	switch {
	case !known:
		err = fmt.Errorf("unknown hex format %q", o.Format)
	case o.Tags != TagFaces && o.Tags != TagPatches:
		err = fmt.Errorf("cannot tag by %q: choose patches or faces", o.Tags)
	case o.Tags == TagPatches && !can.patches:
		err = fmt.Errorf("%s names faces, not patches: tag by faces, or write .mesh, .vtu or .msh", can.name)
	case e.Nodes() > 8 && !can.quadratic:
		err = fmt.Errorf("%s cannot hold %s cells: write .inp, .exo, .msh or .vtu, or ask for hex8", can.name, e)
	case o.Binary && !can.binary:
		err = fmt.Errorf("%s is always text: only .vtu, .msh and OpenFOAM can be binary", can.name)
	case o.Scale != 0 && !(o.Scale >= 1/mostScale && o.Scale <= mostScale):
		err = fmt.Errorf("the scale is %v: give a factor from %g to %g, such as 0.001 for millimetres to metres", o.Scale, 1/mostScale, mostScale)
	}
	return o, err
}

// Files returns the paths of all files that Save writes for a path, after Resolve.
func (o WriteOptions) Files(path string) []string {
	switch o.Format {
	case OpenFOAM:
		var paths []string
		folder, _ := format.FoamFolder(path) // CheckWritable and Save report the error
		for _, name := range format.FoamFiles {
			paths = append(paths, filepath.Join(folder, name))
		}
		return paths
	case Plot3D:
		return []string{path, strings.TrimSuffix(path, filepath.Ext(path)) + ".blocks.json"}
	default:
		return []string{path}
	}
}

// CheckWritable reports why Save could not write at path, after Resolve. It leaves nothing behind.
func (o WriteOptions) CheckWritable(path string) error {
	if o.Format == OpenFOAM {
		folder, err := format.FoamFolder(path)
		if err != nil {
			return err
		}
		return atomicfile.CheckFolder(folder, format.FoamFiles...)
	}
	for _, file := range o.Files(path) {
		if err := atomicfile.Check(file); err != nil {
			return err
		}
	}
	return nil
}

// Save writes the mesh at full precision: a file, a Plot3D file with its side file, or the constant/polyMesh of an
// OpenFOAM case, from which it then removes what is Stale. If writing fails, or ctx is cancelled, earlier files are
// as they were.
func (m *Mesh) Save(ctx context.Context, path string, o WriteOptions) error {
	o, err := o.Resolve(path, m.Element)
	if err != nil {
		return err
	}
	grouped, err := m.grouped(o)
	if err != nil {
		return err
	}
	switch o.Format {
	case OpenFOAM:
		return saveFoam(ctx, path, grouped, o.Binary)
	case Plot3D:
		return savePlot3D(ctx, o.Files(path), grouped)
	default:
		return atomicfile.Write(path, func(w io.Writer) error { return write(ctx, w, grouped, o) })
	}
}

func savePlot3D(ctx context.Context, paths []string, m *format.Mesh) error {
	found, err := stop.Promptly(ctx, func() ([]blocks.Block, error) { return blocks.Find(ctx, &m.Mesh) })
	if err != nil {
		return err
	}
	return atomicfile.WriteAll(filepath.Dir(paths[0]), []atomicfile.File{
		{Name: filepath.Base(paths[0]), Write: func(w io.Writer) error { return format.Plot3D(ctx, w, m, found) }},
		{Name: filepath.Base(paths[1]), Write: func(w io.Writer) error { return format.Plot3DSides(w, m, found) }},
	})
}

// Write writes the cells and the boundary quads at full precision, as text unless the format is Exodus. Save has
// more options, and is needed for OpenFOAM and for Plot3D's side file.
func (m *Mesh) Write(w io.Writer, f Format) error {
	o, err := WriteOptions{Format: f}.Resolve("", m.Element)
	if err != nil {
		return err
	}
	grouped, err := m.grouped(o)
	if err != nil {
		return err
	}
	return write(context.Background(), w, grouped, o)
}

func write(ctx context.Context, w io.Writer, m *format.Mesh, o WriteOptions) error {
	switch o.Format {
	case Medit:
		return format.Medit(ctx, w, m)
	case VTU:
		return format.VTU(ctx, w, m, o.Binary)
	case Gmsh:
		return format.Gmsh(ctx, w, m, o.Binary)
	case Abaqus:
		return format.Abaqus(ctx, w, m)
	case Exodus:
		return format.Exodus(ctx, w, m)
	case Plot3D:
		found, err := blocks.Find(ctx, &m.Mesh)
		if err != nil {
			return err
		}
		return format.Plot3D(ctx, w, m, found)
	default:
		return errors.New("an OpenFOAM mesh is a folder of files: use Save")
	}
}

// grouped returns the mesh as a file should have it.
func (m *Mesh) grouped(o WriteOptions) (*format.Mesh, error) {
	g := &format.Mesh{Mesh: *m.volume(), BodyOf: m.BodyOf, Bodies: m.Bodies}
	if cmp.Or(o.Scale, 1) != 1 {
		g.Points = make([]mesh.Vec, len(m.Points))
		for v, p := range m.Points {
			g.Points[v] = p.Scale(o.Scale)
		}
	}
	if o.Tags == TagFaces {
		g.GroupOf, g.Groups, g.Named = m.FaceOf, m.Faces, true
		for face := range m.Faces {
			g.Types = append(g.Types, string(m.TypeOf(face)))
		}
		for _, p := range m.Periodic {
			g.Periodic = append(g.Periodic, [2]int32{p.From, p.To})
		}
	} else {
		g.GroupOf = m.PatchOf
		for _, p := range m.PatchOf {
			for len(g.Groups) <= int(p) {
				g.Groups = append(g.Groups, fmt.Sprint("patch", len(g.Groups)))
			}
		}
	}
	if len(g.GroupOf) != len(m.Quads) {
		return nil, fmt.Errorf("the mesh does not say which %s its quads lie on", o.Tags)
	}
	return g, nil
}
