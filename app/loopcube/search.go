package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"loopcube/core"
	"loopcube/core/mesh"
	"loopcube/core/project"
)

// search is the work behind every command that takes MESH|PROJECT and needs its segmentation.
type search struct {
	Input string `arg:"" name:"mesh|project" help:"A mesh (STL, OBJ, PLY, OFF, 3MF, Medit, Gmsh, VTK) or a project file."`
	Quiet bool   `short:"q" help:"Print no progress."`
	inputFlags
	searchFlags

	everyShell bool // cavities and further bodies are segmented too
}

// AfterApply, which the parser calls, holds the whole program to --workers: reading, writing and the garbage
// collector have no option of their own.
func (s *search) AfterApply() error {
	if s.Workers > 0 {
		runtime.GOMAXPROCS(min(s.Workers, runtime.GOMAXPROCS(0)))
	}
	return nil
}

// improve segments a mesh, or continues from a project's loops. If it is interrupted after the
// start, it returns the best project so far together with ctx.Err(). If there is no start, the
// closest attempt is saved in the folder rescue.
func (s *search) improve(ctx context.Context, rescue string) (*project.Project, error) {
	p, err := s.open(ctx)
	if err != nil {
		return nil, err
	}
	if len(p.Others) > 0 && !s.everyShell {
		note("The model has %d surfaces; this is %s.", len(p.Others)+1, describeShell(p))
	}
	found, err := s.improveShell(ctx, p, rescue)
	if !found {
		return nil, err
	}
	for _, other := range p.Others {
		if err != nil || !s.everyShell {
			break
		}
		other.Options, other.Source = p.Options, p.Source
		_, err = s.improveShell(ctx, other, rescue)
	}
	return p, err
}

func describeShell(p *project.Project) string {
	if p.Cavity {
		return "a cavity in " + p.Body
	}
	return "the outside of " + p.Body
}

// improveShell searches on one surface of a model, and reports whether that has a segmentation now.
func (s *search) improveShell(ctx context.Context, p *project.Project, rescue string) (found bool, err error) {
	if p.Segmentation != nil && p.Options.Generations == 0 {
		p.Generations, p.Evaluations = 0, 0
		return true, nil
	}
	r, err := s.evolve(ctx, p)
	if failure := new(core.StartError); errors.As(err, &failure) {
		p.Model, p.Loops, p.Segmentation = failure.Model, failure.Closest, nil
		return false, fmt.Errorf("%s: %w\n%s", s.Input, err, saveClosest(rescue, p))
	}
	if r == nil {
		return false, fmt.Errorf("%s: %w", s.Input, err)
	}
	if r.Fault != nil {
		note("Warning: %v", r.Fault)
	}
	for _, wish := range r.Model.Unmet(r.Segmentation) {
		note("Warning: no polycube was found that honours %v.", wish)
	}
	p.Model, p.Loops, p.Segmentation = r.Model, r.Loops, r.Segmentation
	p.Generations, p.Evaluations = r.Generations, r.Evaluations
	return true, err
}

// open returns the input as a project with the flags applied.
func (s *search) open(ctx context.Context) (*project.Project, error) {
	if project.IsProject(s.Input) {
		p, err := s.openProject()
		if err != nil {
			return nil, err
		}
		return p, s.prepareShells(ctx, p)
	}
	o, err := s.options(core.DefaultOptions())
	if err != nil {
		return nil, err
	}
	model, err := s.openModel(ctx, s.Input, s.Quiet)
	if err != nil {
		return nil, err
	}
	p, err := project.New(model, filepath.Base(s.Input), o)
	if err != nil {
		return nil, err
	}
	return p, s.prepareShells(ctx, p)
}

// prepareShells gives the shells that will be segmented their models, in the frame that is asked for.
func (s *search) prepareShells(ctx context.Context, p *project.Project) error {
	for _, other := range p.Others {
		if s.everyShell && other.Model == nil {
			if err := other.Prepare(p.Model.Frame, p.Options); err != nil {
				return err
			}
		}
	}
	if s.Frame == nil || p.Model.Field != nil && p.Options.Frame != core.FrameFixed {
		return nil
	}
	before := p.Model.Field
	if err := p.Follow(ctx, p.Options.Frame); err != nil {
		return err
	}
	switch {
	case p.Model.Field != before && len(p.Loops) > 0:
		note("The frame changes, but the saved loops stay. To start afresh in the new frame, segment the mesh itself.")
	case p.Model.Field == nil && p.Options.Frame == core.FrameFollow:
		note("The axes stay fixed: the model has no bend that they can follow, or it has cavities.")
	}
	return nil
}

func (s *search) openProject() (*project.Project, error) {
	p, err := project.Load(s.Input)
	if err != nil {
		return nil, err
	}
	if p.Options, err = s.options(p.Options); err != nil || s.Orient == nil {
		return p, err
	}
	frame := mesh.Identity()
	if p.Options.Orient {
		frame = core.BestFrame(p.Model.Mesh)
	}
	if (frame == mesh.Identity()) != (p.Model.Frame == mesh.Identity()) {
		note("The axes change, but the saved loops stay. To start afresh on the new axes, segment the mesh itself.")
		err = p.Turn(frame)
	}
	return p, err
}

func (s *search) evolve(ctx context.Context, p *project.Project) (*core.Result, error) {
	o := p.Options
	if !s.Quiet {
		line := newProgressLine()
		defer line.close()
		note("Segmenting %s", s.Input)
		o.Progress = func(at core.Progress) {
			line.update(fmt.Sprintf("generation %d: fidelity %.4f, %d loops, %d corners", at.Generation, at.Fidelity, at.Loops, at.Corners))
		}
	}
	r, err := p.Model.Segment(ctx, p.Loops, o)
	if err != nil {
		return r, err
	}
	if exact, err := r.Redraw(ctx); err == nil {
		r = exact
	}
	return r, ctx.Err()
}

func noteRepairs(repairs []string) {
	for _, repair := range repairs {
		note("Repaired: %s", repair)
	}
}

// saveClosest saves a failed start under a name that is not taken, and says what to do next.
func saveClosest(dir string, p *project.Project) string {
	path := filepath.Join(dir, "closest"+project.Extension)
	for n := 2; exists(path); n++ {
		path = filepath.Join(dir, fmt.Sprintf("closest-%d%s", n, project.Extension))
	}
	advice := []string{"Try a longer --start-budget or another --seed."}
	if err := errors.Join(os.MkdirAll(dir, 0o777), project.Save(path, p)); err != nil {
		advice = append(advice, fmt.Sprintf("The closest attempt could not be saved: %v", err))
	} else {
		advice = append(advice, "Or mend the closest attempt by hand: loopcube-editor "+path)
	}
	return strings.Join(advice, "\n")
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
