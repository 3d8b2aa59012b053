package document

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"image/png"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"loopcube/core/export"
	"loopcube/core/hexmesh"
	"loopcube/core/meshio"
	"loopcube/core/project"
)

const noSegmentation = "There is no segmentation yet: press Run, or finish the loops."

// write queues a job that writes path, and says so when it has.
func (d *Document) write(verb, path string, run func(ctx context.Context, t *task) error) {
	d.enqueue(&d.writes, job{name: "Writing " + filepath.Base(path), run: func(ctx context.Context, t *task) error {
		err := run(ctx, t)
		if err == nil {
			t.say(verb + " " + path + t.caveat)
		}
		return err
	}})
}

// Save writes the project. Like Export, it does not ask before overwriting.
type Save struct{ Path string }

func (a Save) apply(d *Document) {
	s, opened := d.State(), d.opened
	if s == nil {
		return
	}
	p := s.project(d.source)
	d.write("Saved", a.Path, func(_ context.Context, t *task) error {
		if err := project.Save(a.Path, p); err != nil {
			return err
		}
		t.post(func(d *Document) {
			if d.opened == opened {
				d.saved, d.source.Name, d.source.Path, d.source.Project = s, filepath.Base(a.Path), a.Path, a.Path
				d.scheduleBackup()
			}
		})
		return nil
	})
}

// SavePicture writes an image as PNG.
type SavePicture struct {
	Path  string
	Image image.Image
}

func (a SavePicture) apply(d *Document) {
	d.write("Exported", a.Path, func(context.Context, *task) error {
		return meshio.WriteFile(a.Path, func(w io.Writer) error { return png.Encode(w, a.Image) })
	})
}

// Output is a kind of exported file.
type Output int

// The outputs. All but Loops need a segmentation.
const (
	Folder Output = iota // all that the command line writes
	Surface
	Labels
	Patches
	Polycube
	Summary
	ColouredPLY
	Loops
	Atlas
	Deformed // the surface in the polycube's shape
	Quads
	Hexes // as Export.Hex says, or else the path's extension
)

// CanExport reports whether the state has what an output needs.
func (s *State) CanExport(o Output) bool {
	return s != nil && (s.Segmentation != nil || o == Loops && len(s.Structure.Loops) > 0)
}

// Export writes an output of the current state. It first builds a product that is missing, or
// that has another resolution.
type Export struct {
	Output Output
	Path   string
	Resolution
	Inverted bool // write a hex mesh even if it is Unfit
	Hex      hexmesh.WriteOptions
}

func (a Export) apply(d *Document) {
	s, products := d.State(), d.Products()
	if !s.CanExport(a.Output) {
		d.notice = noSegmentation
		return
	}
	p := s.project(d.source)
	d.write("Exported", a.Path, func(ctx context.Context, t *task) error {
		if a.Output == Folder {
			return export.Folder(a.Path, p, s.Search.seconds)
		}
		if a.Output == Hexes {
			return a.writeVolume(ctx, t, s, products.Volume)
		}
		if err := meshio.CheckWritable(a.Path); err != nil {
			return err
		}
		var write func(io.Writer) error
		var err error
		switch a.Output {
		case Atlas, Deformed, Quads:
			write, err = a.mappingWriter(ctx, t, s, products.Mapping)
		default:
			write = func(w io.Writer) error { return a.writeResult(w, p, s.Search.seconds) }
		}
		if err != nil {
			return err
		}
		return meshio.WriteFile(a.Path, func(w io.Writer) error { return write(stoppable{ctx, w}) })
	})
}

// stoppable fails once its context has ended, which leaves no file behind.
type stoppable struct {
	ctx context.Context
	io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.Writer.Write(p)
}

func (a Export) writeResult(w io.Writer, p *project.Project, seconds float64) error {
	switch a.Output {
	case Surface:
		return export.Surface(w, p.Segmentation)
	case Labels:
		return export.Labels(w, p.Segmentation)
	case Patches:
		return export.Patches(w, p.Segmentation)
	case Polycube:
		return export.Polycube(w, p.Segmentation)
	case Summary:
		return export.Report(w, p, seconds)
	case ColouredPLY:
		return export.ColouredPLY(w, p.Segmentation)
	case Loops:
		return export.LoopsOBJ(w, p.Model.Mesh, p.Loops)
	}
	return fmt.Errorf("there is no output %d", a.Output)
}

func (a Export) mappingWriter(ctx context.Context, t *task, s *State, m *Mapping) (_ func(io.Writer) error, err error) {
	if m == nil || m.Asked != a.Quads {
		if m, err = t.buildMapping(ctx, s.Segmentation, a.Quads); err != nil {
			return nil, err
		}
	}
	return map[Output]func(io.Writer) error{Atlas: m.Map.WriteAtlas, Deformed: m.Map.WritePolycube, Quads: m.Quads.WriteOBJ}[a.Output], nil
}

func (a Export) writeVolume(ctx context.Context, t *task, s *State, v *Volume) error {
	a.Hex.Scale = cmp.Or(a.Hex.Scale, s.Hex.Scale)
	o, err := a.Hex.Resolve(a.Path, s.Hex.Element)
	if err != nil {
		return err
	}
	if err := o.CheckWritable(a.Path); err != nil {
		return err
	}
	if !v.Fits(s) || v.Asked != a.Cells {
		if v, err = t.buildVolume(ctx, s, a.Cells, v); err != nil {
			return err
		}
	}
	if v.Unfit != nil && !a.Inverted {
		return fmt.Errorf("nothing was written, because %w. The Meshes tab shows where. Export again to write it anyway", v.Unfit)
	}
	if t.caveat, err = v.caveat(ctx, o, a.Path); err != nil {
		return err
	}
	return v.Mesh.Save(ctx, a.Path, o)
}

// caveat returns what the user should know of the file that is about to be written.
func (v *Volume) caveat(ctx context.Context, o hexmesh.WriteOptions, path string) (text string, err error) {
	if cmp.Or(o.Scale, 1) != 1 {
		text = fmt.Sprintf(", scaled by %g", o.Scale)
	}
	flaws := v.Mesh.Flaws
	if !v.Mesh.Quality.Faithful && len(flaws) > 0 {
		text, flaws = text+". It is not faithful: "+flaws[0].What, flaws[1:]
	}
	if o.Format == hexmesh.OpenFOAM && v.Unfit == nil {
		objections, err := v.Mesh.FoamFlaws(ctx)
		if err != nil {
			return "", err
		}
		flaws = slices.Concat(flaws, objections)
	}
	for _, flaw := range flaws {
		text += ". Warning: " + flaw.What
	}
	var removed []string
	for _, stale := range o.Stale(path) {
		removed = append(removed, filepath.Base(stale))
	}
	if removed != nil {
		text += ". Removed, since they belonged to the earlier mesh: " + strings.Join(removed, ", ")
	}
	return text, nil
}
