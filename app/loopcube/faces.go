package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"text/tabwriter"

	"loopcube/core/mesh"
	"loopcube/core/part"
	"loopcube/core/project"
)

type facesCmd struct {
	Input string `arg:"" name:"mesh|project" help:"The model whose faces to list."`
	JSON  bool   `help:"Print JSON."`
	inputFlags
}

func (*facesCmd) Help() string {
	return `Names come from the file: STL solids, OBJ groups or materials, Gmsh physical groups, Medit
references, VTK face ids, STEP faces.
Elsewhere a face is what sharp curves enclose: face1 is the largest.
"loopcube hex" takes these names in --size and --layers, and changes one with --name.

Examples:

    loopcube faces part.step
    loopcube faces vessel.stl --fill-holes --json`
}

func (c *facesCmd) Run(ctx context.Context) error {
	shells, err := c.shells(ctx)
	if err != nil {
		return err
	}
	faces := part.List(shells)
	for i, f := range faces {
		faces[i].Named = !f.Anonymous()
	}
	if c.JSON {
		return printJSON(faces)
	}
	lo, hi := mesh.Bounds(shells[0].Mesh.Points)
	const digits = 4 // of the model's size; beyond them, a centre shows only how its face is cut into triangles
	step := math.Pow(10, math.Floor(math.Log10(hi.Dist(lo)))-digits)
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	text := "face\tkind\tarea\tcentre\n"
	for _, f := range faces {
		for k, x := range f.Centre {
			f.Centre[k] = step*math.Round(x/step) + 0 // without a negative zero
		}
		text += fmt.Sprintf("%s\t%s\t%.6g\t%.12g,%.12g,%.12g\n", f.Name, f.Kind, f.Area, f.Centre[0], f.Centre[1], f.Centre[2])
	}
	if _, err := table.Write([]byte(text)); err != nil {
		return err
	}
	return table.Flush()
}

func (c *facesCmd) shells(ctx context.Context) ([]*part.Part, error) {
	if project.IsProject(c.Input) {
		p, err := project.Load(c.Input)
		if err != nil {
			return nil, err
		}
		var shells []*part.Part
		for _, b := range p.Bodies() {
			shells = append(shells, b.Shells...)
		}
		for _, n := range p.Hex.Names {
			if shells, err = part.RenameNearest(shells, n.At, n.Name); err != nil {
				return nil, err
			}
		}
		return shells, nil
	}
	m, err := c.openModel(ctx, c.Input, false)
	if err != nil {
		return nil, err
	}
	return m.Shells(), nil
}
