package document

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"loopcube/assets"
	"loopcube/core"
	"loopcube/core/export"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
	"loopcube/core/project"
)

// Trouble is a failure that has a place on a model, and remedies. Defect or Start is set.
type Trouble struct {
	Defect *meshio.Defect
	Open   Open // that met the defect: repeat it with a remedy

	Start *core.StartError // remedy: AdoptClosest, or a longer budget
	Retry Action           // that failed to start
}

// Trouble returns the failure that waits for an answer, or nil.
func (d *Document) Trouble() *Trouble { return d.trouble }

// AdoptClosest takes over the loops of a failed start, to be finished by hand.
type AdoptClosest struct{}

func (AdoptClosest) apply(d *Document) {
	if d.trouble == nil || d.trouble.Start == nil {
		return
	}
	failed := d.trouble.Start
	d.change("Take the closest attempt", func(ctx context.Context, s *State) (*State, error) {
		next := *s
		next.Model = failed.Model
		return next.withLoops(ctx, failed.Closest)
	})
}

// load replaces the document by what read returns. If that fails, the document stays as it was.
func (d *Document) load(name string, read func(ctx context.Context, t *task) error) {
	d.edits.discard()
	d.enqueue(&d.edits, job{name: "Opening " + name, exclusive: true, run: read})
}

func (d *Document) replace(s *State, source Source) {
	d.meshing.discard()
	d.source, d.history, d.saved = source, history{entries: []entry{{state: s}}}, s
	d.products, d.comparison, d.opened = nil, nil, d.opened+1
	d.changed()
	if len(source.Repairs) > 0 {
		d.notice = "Repaired: " + strings.Join(source.Repairs, "; ")
	}
}

// Open reads a mesh or a project. It does not ask about unsaved work.
type Open struct {
	Path   string
	Remedy meshio.Options
}

func (a Open) apply(d *Document) {
	d.load(filepath.Base(a.Path), func(ctx context.Context, t *task) error {
		s, source, err := a.read(meshio.WithProgress(ctx, func(doing string) { d.send(func() { t.doing = ": " + doing }) }))
		var defect *meshio.Defect
		switch {
		case errors.As(err, &defect):
			t.post(func(d *Document) { d.trouble = &Trouble{Defect: defect, Open: a} })
			return nil
		case err == nil:
			advice := turnAdvice(source.input)
			t.post(func(d *Document) {
				d.replace(s, source)
				d.notice = strings.TrimSpace(advice + " " + d.notice)
				if d.notice == "" && len(source.notes) > 0 {
					d.notice = "Note: " + strings.Join(source.notes, "; ")
				}
			})
		}
		return err
	})
}

// turnAdvice points to the option that a clearly turned mesh needs. A project has no input, and
// its axes are settled.
func turnAdvice(input *mesh.Mesh) string {
	const worthwhile = 0.03
	if input == nil || input.Ceiling(core.BestFrame(input)) < input.Ceiling(mesh.Identity())+worthwhile {
		return ""
	}
	return "This model is not aligned with X, Y and Z: take the Axes tool, which can find the best axes."
}

func (a Open) read(ctx context.Context) (*State, Source, error) {
	path, err := filepath.Abs(a.Path)
	if err != nil {
		return nil, Source{}, err
	}
	if project.IsProject(path) {
		s, source, err := readProject(ctx, path)
		source.Path, source.Project = path, path
		if name := filepath.Base(path); name != export.ProjectFile || source.origin == "" { // else the mesh's name says more
			source.Name = name
		}
		return s, source, err
	}
	model, err := meshio.Open(ctx, path, a.Remedy)
	if err != nil {
		return nil, Source{}, err
	}
	s, source, err := begin(ctx, model, filepath.Base(path))
	source.Path = path
	return s, source, err
}

// begin returns the first state of a model that has just been read.
func begin(ctx context.Context, model *meshio.Model, name string) (*State, Source, error) {
	p, err := project.New(model, name, core.DefaultOptions())
	if err != nil {
		return nil, Source{}, err
	}
	source := Source{Name: name, Repairs: model.Repairs, notes: model.Notes, origin: name, input: p.Part.Mesh}
	if len(model.Warnings) > 0 {
		source.Warning = &Finding{strings.Join(model.Warnings, "; "), model.Crossings}
	}
	s, err := stateOf(ctx, p)
	return s, source, err
}

func readProject(ctx context.Context, path string) (*State, Source, error) {
	p, err := project.Load(path)
	if err != nil {
		return nil, Source{}, err
	}
	// The limits of one run of the command line would make Run stop early for no visible reason.
	defaults := core.DefaultOptions()
	p.Options.Generations, p.Options.TimeLimit = defaults.Generations, defaults.TimeLimit
	s, err := stateOf(ctx, p)
	if err != nil {
		return nil, Source{}, fmt.Errorf("%s: %w", path, err)
	}
	return s, Source{Name: filepath.Base(p.Source), Repairs: p.Repairs, origin: p.Source}, nil
}

// OpenSample opens one of assets.Names.
type OpenSample struct{ Name string }

func (a OpenSample) apply(d *Document) {
	d.load(a.Name, func(ctx context.Context, t *task) error {
		data, err := assets.Sample(a.Name)
		if err != nil {
			return err
		}
		model, err := meshio.Decode(ctx, data, a.Name+".ply", meshio.Options{})
		if err != nil {
			return err
		}
		s, source, err := begin(ctx, model, a.Name)
		if err == nil {
			t.post(func(d *Document) { d.replace(s, source) })
		}
		return err
	})
}
