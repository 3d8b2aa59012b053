package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"loopcube/core"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
	"loopcube/core/project"
)

func (f *inputFlags) load(path string) (*mesh.Mesh, []string, error) {
	return meshio.Load(path, meshio.Options{FillHoles: f.FillHoles, Body: int(f.Body)})
}

// search is the work behind every command that takes MESH|PROJECT and needs its segmentation.
type search struct {
	Input string `arg:"" name:"mesh|project" help:"A mesh (STL, OBJ, PLY, OFF, 3MF, Medit, Gmsh, VTK) or a project file."`
	Quiet bool   `short:"q" help:"Print no progress."`
	inputFlags
	searchFlags
}

// improve segments a mesh, or continues from a project's loops. If it is interrupted after the
// start, it returns the best project so far together with ctx.Err(). If there is no start, the
// closest attempt is saved in the folder rescue.
func (s *search) improve(ctx context.Context, rescue string) (*project.Project, error) {
	p, input, err := s.open()
	if err != nil {
		return nil, err
	}
	if p.Segmentation != nil && p.Options.Generations == 0 {
		p.Generations, p.Evaluations = 0, 0
		return p, nil
	}
	r, err := s.evolve(ctx, p, input)
	if failure := new(core.StartError); errors.As(err, &failure) {
		p.Model, p.Loops, p.Segmentation = failure.Model, failure.Closest, nil
		return nil, fmt.Errorf("%s: %w\n%s", s.Input, err, saveClosest(rescue, p))
	}
	if r == nil {
		return nil, fmt.Errorf("%s: %w", s.Input, err)
	}
	p.Model, p.Loops, p.Segmentation = r.Model, r.Loops, r.Segmentation
	p.Generations, p.Evaluations = r.Generations, r.Evaluations
	return p, err
}

// open returns the input as a project with the flags applied. For a mesh file, the project has no
// model yet, and the mesh is returned beside it.
func (s *search) open() (p *project.Project, input *mesh.Mesh, err error) {
	if project.IsProject(s.Input) {
		p, err = s.openProject()
		return p, nil, err
	}
	p = &project.Project{Source: filepath.Base(s.Input)}
	if p.Options, err = s.options(core.DefaultOptions()); err != nil {
		return nil, nil, err
	}
	input, p.Repairs, err = s.load(s.Input)
	if !s.Quiet {
		noteRepairs(p.Repairs)
	}
	return p, input, err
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
		p.Segmentation = nil
		p.Model, err = core.RestoreModel(p.Model.Mesh, p.Model.InputVertices, frame)
	}
	return p, err
}

func (s *search) evolve(ctx context.Context, p *project.Project, input *mesh.Mesh) (*core.Result, error) {
	o := p.Options
	if !s.Quiet {
		line := newProgressLine()
		defer line.close()
		note("Segmenting %s", s.Input)
		o.Progress = func(at core.Progress) {
			line.update(fmt.Sprintf("generation %d: fidelity %.4f, %d loops, %d corners", at.Generation, at.Fidelity, at.Loops, at.Corners))
		}
	}
	if input != nil {
		return core.Segment(ctx, input, o)
	}
	return p.Model.Segment(ctx, p.Loops, o)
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
