package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"loopcube/core"
	"loopcube/core/hexmesh"
	"loopcube/core/meshio"
	"loopcube/core/primal"
	"loopcube/core/project"
)

type hexCmd struct {
	Output string `short:"o" required:"" placeholder:"FILE" help:"The hex mesh: .inp (Abaqus, CalculiX), .exo (Exodus II), .msh (Gmsh), .vtu (VTK), .mesh (Medit), .xyz (Plot3D blocks), or a case's folder with --format openfoam."`
	Strict bool   `help:"Exit with status 1 unless the mesh is faithful to the model, and within --tolerance."`
	JSON   bool   `help:"Print the measures as JSON."`

	Format       hexFormat `group:"Output" placeholder:"NAME" help:"openfoam, or an extension such as inp (default: that of the file)."`
	Tags         string    `group:"Output" placeholder:"patches|faces" help:"What the boundary is tagged by in .mesh, .vtu and .msh (default patches)."`
	Binary       bool      `group:"Output" help:"Write .vtu, .msh or OpenFOAM files in binary."`
	KeepInverted bool      `group:"Output" help:"Write the mesh even if cells are inverted or its shape is lost. The exit status is still 1."`
	hexFlags
	search
}

func (*hexCmd) Help() string {
	return `A FACE is a name from "loopcube faces", or all. Lengths are in the model's unit.

A mesh is segmented first. A project is meshed with its saved segmentation, unless --generations is given, and with its saved hex settings, which flags override. Warnings say what is off, and where. If a cell is inverted, or the shape is lost, nothing is written.

Examples:

    loopcube hex part.stl -o part.mesh
    loopcube hex plate.step -o plate.inp --element hex20 --size 12 --size hole=0.6
    loopcube hex pipe.stl -o case --format openfoam --layers wall=5 --first-layer 0.1
    loopcube hex wing.obj -o wing.xyz --outside auto
    loopcube hex result/project.loopcube -o part.msh --tags faces --cells 100000`
}

func (c *hexCmd) Run(ctx context.Context) error {
	began := time.Now()
	if err := c.checkFlags(); err != nil {
		return err
	}
	p, bodies, err := c.read(ctx)
	if err != nil {
		return err
	}
	settings, file, err := c.wishes(p.Hex)
	if err != nil {
		return err
	}
	if err := c.needsLayers(settings); err != nil {
		return usageError{err}
	}
	if bodies, err = c.prepare(ctx, p, bodies, settings); err != nil {
		return err
	}
	m, flaw := c.mesh(ctx, core.HexInput{Bodies: bodies, Options: p.Options}, settings)
	if m == nil {
		return c.explain(flaw, p)
	}
	r, err := newHexReport(ctx, m, file, flaw == nil)
	if err != nil {
		return err
	}
	stale := file.Stale(c.Output)
	if err = c.save(ctx, m, file, flaw); err != nil && !errors.Is(err, flaw) {
		return err
	}
	if flaw == nil || c.KeepInverted {
		r.Removed = stale
	}
	c.noteNames(m, file, bodies, settings)
	suggestSymmetry(m, file, bodies, settings)
	r.Seconds = time.Since(began).Seconds()
	if err = errors.Join(c.print(r, m, file, flaw == nil), err); err != nil {
		return err
	}
	return c.checkStrictly(m.Quality, settings)
}

// checkFlags refuses what is wrong for any model, before a large one is read.
func (c *hexCmd) checkFlags() error {
	settings, file, err := c.wishes(core.HexSettings{})
	if err != nil {
		return err
	}
	if err := c.needsLayers(settings); err != nil && !project.IsProject(c.Input) { // a project may have saved some
		return usageError{err}
	}
	return cmp.Or(c.spareInput(file.Files(c.Output)...), file.CheckWritable(c.Output))
}

// checkStrictly fails a written mesh that is not what --strict demands.
func (c *hexCmd) checkStrictly(q hexmesh.Quality, s core.HexSettings) error {
	switch {
	case !c.Strict:
	case !q.Faithful:
		return fmt.Errorf("%s was written, but is not faithful to the model, which --strict demands; see the warnings above", c.Output)
	case !q.WithinTolerance:
		return fmt.Errorf("%s was written, but is not within the tolerance of %g%%, which --strict demands; ask for more cells, or leave out --cells and --size",
			c.Output, cmp.Or(s.Tolerance, hexmesh.DefaultTolerance))
	}
	return nil
}

// wishes applies the flags to saved settings, and makes sure that the output can hold such a mesh.
func (c *hexCmd) wishes(saved core.HexSettings) (core.HexSettings, hexmesh.WriteOptions, error) {
	file := hexmesh.WriteOptions{Format: hexmesh.Format(c.Format), Tags: hexmesh.Tags(c.Tags), Binary: c.Binary}
	settings, err := c.settings(saved)
	if file.Scale = settings.Scale; err == nil {
		file, err = file.Resolve(c.Output, settings.Element)
	}
	if named, unnamed := hexmesh.FormatOf(c.Output); err == nil && unnamed == nil && named != file.Format {
		err = fmt.Errorf("--format %s does not fit the name %s; change one of them", c.Format, c.Output)
	}
	if err != nil {
		return settings, file, usageError{err}
	}
	return settings, file, nil
}

// read returns the input's bodies, and its project with the flags applied. For a mesh, that has no model yet.
func (c *hexCmd) read(ctx context.Context) (p *project.Project, bodies []core.Body, err error) {
	if project.IsProject(c.Input) {
		if p, err = c.openProject(); err != nil {
			return nil, nil, err
		}
		return p, p.Bodies(), nil
	}
	p = &project.Project{Source: filepath.Base(c.Input)}
	if p.Options, err = c.options(core.DefaultOptions()); err != nil {
		return nil, nil, err
	}
	model, err := c.openModel(ctx, c.Input, c.Quiet)
	if err != nil {
		return nil, nil, err
	}
	for _, b := range model.Bodies {
		bodies = append(bodies, core.Body{Name: b.Name, Shells: b.Shells})
	}
	p.Repairs = model.Repairs
	return p, bodies, nil
}

// prepare makes sure that every --name counts, and continues a project's search if that is asked for or needed.
func (c *hexCmd) prepare(ctx context.Context, p *project.Project, bodies []core.Body, s core.HexSettings) ([]core.Body, error) {
	continues := p.Model != nil && (p.Segmentation == nil && len(p.Loops) > 0 || c.Generations != nil)
	if continues || len(c.Name) > 1 {
		faces, err := core.HexFaces(ctx, bodies, s)
		if err != nil {
			return nil, c.explain(err, p)
		}
		if i := slices.IndexFunc(c.Name, func(n faceName) bool { return !slices.Contains(faces, n.Name) }); i >= 0 {
			return nil, usageError{fmt.Errorf("--name %s is lost: a later --name is nearest to the same face, or the box cuts it off", c.Name[i].Name)}
		}
	}
	if !continues {
		return bodies, nil
	}
	c.Generations = cmp.Or(c.Generations, new(0))
	improved, err := c.improve(ctx, filepath.Dir(c.Output))
	if err != nil {
		return nil, err
	}
	return improved.Bodies(), nil
}

// mesh is core.Hex with a line of progress.
func (c *hexCmd) mesh(ctx context.Context, in core.HexInput, s core.HexSettings) (*hexmesh.Mesh, error) {
	if !c.Quiet {
		line := newProgressLine()
		defer line.close()
		in.Progress = func(stage string, done float64) { line.update(fmt.Sprintf("%3.0f%% %s", 100*done, stage)) }
	}
	return core.Hex(ctx, in, s)
}

// explain words why there is no mesh, and saves the closest attempt of a mesh that found no start.
func (c *hexCmd) explain(err error, p *project.Project) error {
	if failure := new(core.StartError); p.Model == nil && errors.As(err, &failure) {
		p.Model, p.Loops = failure.Model, failure.Closest
		return fmt.Errorf("%s: %w\n%s", c.Input, err, saveClosest(filepath.Dir(c.Output), p))
	}
	if errors.As(err, new(*core.SettingsError)) {
		return usageError{fmt.Errorf("%s: %w", c.Input, err)}
	}
	return fmt.Errorf("%s: %w", c.Input, err)
}

// save writes a sound mesh, and a flawed one only on request. It returns the flaw either way, unless writing fails.
func (c *hexCmd) save(ctx context.Context, m *hexmesh.Mesh, file hexmesh.WriteOptions, flaw error) error {
	if flaw != nil && !c.KeepInverted {
		return fmt.Errorf("%w\nNothing was written; --keep-inverted writes the mesh as it is", flaw)
	}
	if err := m.Save(ctx, c.Output, file); err != nil || flaw == nil {
		return err
	}
	return fmt.Errorf("%w\n%s was written as asked, but is unfit for a solver", flaw, c.Output)
}

// spareInput makes sure that no output is the input.
func (s *search) spareInput(outputs ...string) error {
	in, inErr := os.Stat(s.Input)
	for _, path := range outputs {
		if out, err := os.Stat(path); err == nil && inErr == nil && os.SameFile(in, out) {
			return fmt.Errorf("%s would overwrite the input; choose another name", path)
		}
	}
	return nil
}

// resolution checks an optional count. It returns 0, the library's default, if none was given.
func resolution(flag string, n *int, most int) (int, error) {
	if n == nil {
		return 0, nil
	}
	if *n < 1 || *n > most {
		return 0, usageError{fmt.Errorf("%s must be from 1 to %d, not %d", flag, most, *n)}
	}
	return *n, nil
}

// segmentationFor segments a mesh, or returns a project's segmentation as saved. It first makes sure that
// the outputs can be written, and that none is the input.
func (s *search) segmentationFor(ctx context.Context, outputs ...string) (*primal.Segmentation, error) {
	for _, path := range outputs {
		if err := cmp.Or(s.spareInput(path), meshio.CheckWritable(path)); err != nil {
			return nil, err
		}
	}
	if s.Generations == nil && project.IsProject(s.Input) {
		s.Generations = new(0)
	}
	p, err := s.improve(ctx, filepath.Dir(outputs[0]))
	if err != nil {
		return nil, err
	}
	return p.Segmentation, nil
}
