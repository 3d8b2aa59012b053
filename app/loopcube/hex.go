package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"loopcube/core/hexmesh"
	"loopcube/core/meshio"
	"loopcube/core/primal"
	"loopcube/core/project"
)

type hexCmd struct {
	Output       string `short:"o" required:"" placeholder:"FILE" help:"The hex mesh: .mesh (Medit), .vtu (VTK) or .msh (Gmsh)."`
	Cells        *int   `placeholder:"N" help:"About how many cells to make (default 20000)."`
	KeepInverted bool   `help:"Write the mesh even if cells are inverted. The exit status is still 1."`
	JSON         bool   `help:"Print the measures as JSON."`
	search
}

func (*hexCmd) Help() string {
	return `A mesh is segmented first. A project's segmentation is used as it was saved, unless --generations is given.
Boundary quads are tagged with their patch, counted from 1. If a cell is inverted, nothing is written.

Examples:

    loopcube hex part.stl -o part.mesh
    loopcube hex result/project.loopcube -o part.msh --cells 100000`
}

// hexReport is what --json prints.
type hexReport struct {
	Cells    int `json:"cells"`
	Vertices int `json:"vertices"`
	hexmesh.Quality
	Seconds float64 `json:"seconds"`
}

func (c *hexCmd) Run(ctx context.Context) error {
	began := time.Now()
	format, err := hexmesh.FormatOf(c.Output)
	if err != nil {
		return usageError{err}
	}
	var o hexmesh.Options
	if o.Cells, err = resolution("--cells", c.Cells, hexmesh.MaxCells); err != nil {
		return err
	}
	s, err := c.segmentationFor(ctx, c.Output)
	if err != nil {
		return err
	}
	line := newProgressLine()
	if !c.Quiet {
		o.Progress = func(stage string, done float64) { line.update(fmt.Sprintf("%3.0f%% %s", 100*done, stage)) }
	}
	m, flaw := hexmesh.Build(ctx, s, o)
	line.close()
	if m == nil {
		return fmt.Errorf("%s: %w", c.Input, flaw)
	}
	if err = c.save(m, format, flaw); err != nil && flaw == nil {
		return err
	}
	return errors.Join(c.print(m, time.Since(began).Seconds()), err)
}

func (c *hexCmd) print(m *hexmesh.Mesh, seconds float64) error {
	q := m.Quality
	if q.Twisted > 0 {
		note("Warning: %s so twisted that the Jacobian may not be positive inside; check the mesh in your solver.", count(q.Twisted, "cell is", "cells are"))
	}
	if c.JSON {
		return printJSON(hexReport{len(m.Cells), len(m.Points), q, seconds})
	}
	fmt.Printf("%s: scaled Jacobian least %.3f, mean %.3f; %.2f%% irregular vertices; Hausdorff distance %.2f%% of the diagonal\n",
		count(len(m.Cells), "cell", "cells"), q.MinJacobian, q.MeanJacobian, 100*q.Irregular, q.Hausdorff)
	if q.Inverted == 0 {
		fmt.Printf("Wrote %s after %.1f s\n", c.Output, seconds)
	}
	return nil
}

// save writes a sound mesh, and a flawed one only on request. It returns the flaw either way.
func (c *hexCmd) save(m *hexmesh.Mesh, format hexmesh.Format, flaw error) error {
	if flaw != nil && !c.KeepInverted {
		return fmt.Errorf("%w\nNothing was written; --keep-inverted writes the mesh as it is", flaw)
	}
	err := meshio.WriteFile(c.Output, func(w io.Writer) error { return m.Write(w, format) })
	if err != nil || flaw == nil {
		return errors.Join(flaw, err)
	}
	return fmt.Errorf("%w\n%s was written as asked, but is unfit for a solver", flaw, c.Output)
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
		in, inErr := os.Stat(s.Input)
		if out, err := os.Stat(path); err == nil && inErr == nil && os.SameFile(in, out) {
			return nil, fmt.Errorf("%s would overwrite the input; choose another name", path)
		}
		if err := meshio.CheckWritable(path); err != nil {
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
