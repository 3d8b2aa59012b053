package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"loopcube/core/meshio"
	"loopcube/core/surfacemap"
)

type mapCmd struct {
	Atlas       string `placeholder:"FILE.obj" help:"Write the model with a UV atlas."`
	Polycube    string `placeholder:"FILE.obj" help:"Write the surface in the shape of its polycube."`
	QuadMesh    string `placeholder:"FILE.obj" help:"Write an all-quad mesh."`
	Quads       *int   `placeholder:"N" help:"About how many unit squares the polycube gets (default 5000)."`
	KeepPatches bool   `help:"Map each patch onto its own rectangle, not each chart as a whole."`
	JSON        bool   `help:"Print the measures as JSON."`
	search
}

func (*mapCmd) Help() string {
	return `A mesh is segmented first. A project's segmentation is used as it was saved, unless --generations is given.
Prints the map's angle and area distortion; 1 means none.

Examples:

    loopcube map part.stl --atlas textured.obj
    loopcube map result/project.loopcube --quad-mesh quads.obj --quads 20000 --polycube shape.obj`
}

// mapReport is what --json prints.
type mapReport struct {
	Quads int `json:"quads"`
	surfacemap.Distortion
	Overlaps bool    `json:"overlaps"`
	Sharp    float64 `json:"sharp"`
}

// outputs returns the files that were asked for.
func (c *mapCmd) outputs() ([]string, error) {
	var paths []string
	for _, path := range []string{c.Atlas, c.Polycube, c.QuadMesh} {
		switch {
		case path == "":
		case !strings.EqualFold(filepath.Ext(path), ".obj"):
			return nil, fmt.Errorf("the map is written as OBJ: end %q in .obj", path)
		case slices.Contains(paths, filepath.Clean(path)):
			return nil, fmt.Errorf("%s is named twice; give each output its own file", path)
		default:
			paths = append(paths, filepath.Clean(path))
		}
	}
	if paths == nil {
		return nil, errors.New("name at least one output: --atlas, --polycube or --quad-mesh")
	}
	return paths, nil
}

func (c *mapCmd) Run(ctx context.Context) error {
	paths, err := c.outputs()
	if err != nil {
		return usageError{err}
	}
	o := surfacemap.Options{KeepPatches: c.KeepPatches}
	if o.Quads, err = resolution("--quads", c.Quads, surfacemap.MaxQuads); err != nil {
		return err
	}
	s, err := c.segmentationFor(ctx, paths...)
	if err != nil {
		return err
	}
	m, err := surfacemap.Build(ctx, s, o)
	if err != nil {
		return fmt.Errorf("%s: %w", c.Input, err)
	}
	if m.Overlaps {
		note("The polycube runs into itself, and its parts could not be kept apart. The atlas and the quads are not affected.")
	}
	quads, err := m.QuadsContext(ctx)
	if err != nil {
		return err
	}
	if c.QuadMesh != "" && quads.Lost != nil {
		what := fmt.Sprintf("the quads miss %.2g%% of the sharp edges, for lack of room; raise --quads", 100*(1-quads.Sharp))
		note("Warning: %v.", hexWarning{what, quads.Lost[:min(len(quads.Lost), placesShown)]})
	}
	// The quads come first: they take longest, so an interrupted run is least likely to leave a part of its files.
	err = writeIfNamed(ctx, c.QuadMesh, quads.WriteOBJ)
	if err = errors.Join(err, writeIfNamed(ctx, c.Atlas, m.WriteAtlas), writeIfNamed(ctx, c.Polycube, m.WritePolycube)); err != nil {
		return err
	}
	r := mapReport{len(quads.Quads), m.Distortion(), m.Overlaps, quads.Sharp}
	if c.JSON {
		return printJSON(r)
	}
	fmt.Printf("%d quads; distortion of angles %.3f, of areas %.3f; %d flipped triangles\nWrote %s\n",
		r.Quads, r.Angle, r.Area, r.Flipped, strings.Join(paths, ", "))
	return nil
}

func writeIfNamed(ctx context.Context, path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	return meshio.WriteFile(path, func(w io.Writer) error { return write(stoppable{ctx, w}) })
}

// stoppable is a writer that fails once its context has ended.
type stoppable struct {
	ctx context.Context
	io.Writer
}

func (s stoppable) Write(data []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.Writer.Write(data)
}
