package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"loopcube/core/export"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
	"loopcube/core/project"
)

type infoCmd struct {
	Input string `arg:"" name:"mesh|project" help:"The file to describe."`
	JSON  bool   `help:"Print JSON."`
	inputFlags
}

func (*infoCmd) Help() string {
	return `The ceiling is the fidelity of giving each triangle its nearest axis; no labelling can pass it.
Exits with status 1 if a defect would stop "loopcube segment".

Examples:

    loopcube info part.stl
    loopcube info scan.ply --fill-holes --json`
}

// facts describe a file. A surface with a defect has no solid.
type facts struct {
	Vertices  int      `json:"vertices"`
	Triangles int      `json:"triangles"`
	Min       mesh.Vec `json:"min"`
	Max       mesh.Vec `json:"max"`
	*solid
	Repairs  []string        `json:"repairs"`
	Warnings []string        `json:"warnings,omitempty"`
	Notes    []string        `json:"notes,omitempty"`
	Defect   string          `json:"defect,omitempty"`
	Loops    *int            `json:"loops,omitempty"`  // of a project
	Result   *export.Summary `json:"result,omitempty"` // of a project with a segmentation
}

type solid struct {
	Genus    int     `json:"genus"`
	Area     float64 `json:"area"`
	Volume   float64 `json:"volume"`
	Ceiling  float64 `json:"ceiling"`
	Bodies   int     `json:"bodies"`
	Cavities int     `json:"cavities"`
}

func (c *infoCmd) Run(ctx context.Context) error {
	f, err := c.gather(ctx)
	if f == nil {
		return err
	}
	if c.JSON {
		return errors.Join(err, printJSON(f))
	}
	f.print()
	return err
}

// gather returns both facts and an error for a mesh with a defect.
func (c *infoCmd) gather(ctx context.Context) (*facts, error) {
	if project.IsProject(c.Input) {
		p, err := project.Load(c.Input)
		if err != nil {
			return nil, err
		}
		f := meshFacts(p.Model.Mesh, p.Repairs)
		f.Ceiling, f.Loops = p.Model.Mesh.Ceiling(p.Model.Frame), new(len(p.Loops))
		if p.Segmentation != nil {
			f.Result = new(export.Summarize(p, 0))
		}
		return f, nil
	}
	m, err := c.read(ctx, c.Input, c.JSON)
	if defect := new(meshio.Defect); errors.As(err, &defect) {
		f := surfaceFacts(defect.Points, len(defect.Triangles), nil)
		f.Defect = defect.Error()
		return f, fmt.Errorf("%s cannot be segmented as it is", c.Input)
	}
	if err != nil {
		return nil, err
	}
	return modelFacts(m), nil
}

// modelFacts sums over the shells. A cavity takes away from the volume.
func modelFacts(m *meshio.Model) *facts {
	var points []mesh.Vec
	sum, triangles := solid{Bodies: len(m.Bodies)}, 0
	for _, b := range m.Bodies {
		sum.Cavities += len(b.Shells) - 1
		for i, shell := range b.Shells {
			s, area, volume := shell.Mesh, shell.Mesh.Area(), shell.Mesh.Volume()
			if i > 0 {
				volume = -volume
			}
			points, triangles = append(points, s.Points...), triangles+len(s.Triangles)
			sum.Genus, sum.Area, sum.Volume = sum.Genus+s.Genus(), sum.Area+area, sum.Volume+volume
			sum.Ceiling += (s.Ceiling(mesh.Identity()) - sum.Ceiling) * (area / sum.Area)
		}
	}
	f := surfaceFacts(points, triangles, m.Repairs)
	f.solid, f.Warnings, f.Notes = &sum, m.Warnings, m.Notes
	return f
}

func surfaceFacts(points []mesh.Vec, triangles int, repairs []string) *facts {
	f := &facts{Vertices: len(points), Triangles: triangles, Repairs: append([]string{}, repairs...)}
	f.Min, f.Max = mesh.Bounds(points)
	return f
}

func meshFacts(m *mesh.Mesh, repairs []string) *facts {
	f := surfaceFacts(m.Points, len(m.Triangles), repairs)
	f.solid = &solid{Bodies: 1, Genus: m.Genus(), Area: m.Area(), Volume: m.Volume(), Ceiling: m.Ceiling(mesh.Identity())}
	return f
}

func (f *facts) print() {
	size := f.Max.Sub(f.Min)
	fmt.Printf("vertices   %d\ntriangles  %d\n", f.Vertices, f.Triangles)
	fmt.Printf("size       %.6g x %.6g x %.6g\n", size[0], size[1], size[2])
	if f.solid != nil {
		fmt.Printf("area       %.6g\nvolume     %.6g\ngenus      %d\nceiling    %.4f\n", f.Area, f.Volume, f.Genus, f.Ceiling)
	}
	if f.solid != nil && f.Bodies+f.Cavities > 1 {
		fmt.Printf("bodies     %d\ncavities   %d\n", f.Bodies, f.Cavities)
	}
	for _, warning := range f.Warnings {
		fmt.Printf("warning    %s\n", warning)
	}
	for _, repair := range f.Repairs {
		fmt.Printf("repaired   %s\n", repair)
	}
	for _, text := range f.Notes {
		fmt.Printf("note       %s\n", text)
	}
	fmt.Printf("defects    %s\n", cmp.Or(f.Defect, "none"))
	if f.Loops != nil {
		fmt.Printf("loops      %d\n", *f.Loops)
	}
	if r := f.Result; r != nil {
		fidelity, _ := r.Quality()
		fmt.Printf("fidelity   %.4f\ncorners    %d\npatches    %d\n", fidelity, r.Corners, r.Patches)
	}
}

func printJSON[T any](value T) error {
	e := json.NewEncoder(os.Stdout)
	e.SetIndent("", "  ")
	return e.Encode(value)
}
