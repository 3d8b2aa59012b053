package main

import (
	"bytes"
	"fmt"
	"os"

	"loopcube/core"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
)

type scoreCmd struct {
	Mesh   string `arg:"" help:"The labelled mesh."`
	Labels string `arg:"" help:"One number per triangle of the file: 0 to 5 for +X -X +Y -Y +Z -Z."`
	JSON   bool   `help:"Print JSON."`
}

func (*scoreCmd) Help() string {
	return `Fidelity is the area-weighted mean of normal · label. Corners are the vertices that touch more
than two labels. The labelling need not be a valid polycube segmentation.

Example:

    loopcube score result/surface.obj result/labels.flag`
}

func (c *scoreCmd) Run() error {
	file, err := meshio.LoadMended(c.Mesh, meshio.Options{})
	if err != nil {
		return err
	}
	noteRepairs(file.Repairs)
	text, err := os.ReadFile(c.Labels)
	if err != nil {
		return err
	}
	m := file.Mesh
	labels, err := labelsOf(file, text)
	if err != nil {
		return fmt.Errorf("%s: %w", c.Labels, err)
	}
	fidelity, corners := core.Score(m, labels)
	ceiling := m.Ceiling(mesh.Identity())
	if c.JSON {
		return printJSON(struct {
			Fidelity float64 `json:"fidelity"`
			Corners  int     `json:"corners"`
			Ceiling  float64 `json:"ceiling"`
		}{fidelity, corners, ceiling})
	}
	_, err = fmt.Printf("fidelity  %.6f\ncorners   %d\nceiling   %.6f\n", fidelity, corners, ceiling)
	return err
}

// labelsOf carries the labels of a file's triangles over to the mended mesh.
func labelsOf(file *meshio.Mended, text []byte) ([]mesh.Label, error) {
	given, err := core.ReadLabels(bytes.NewReader(text), file.FileTriangles)
	if err != nil {
		labels, otherErr := core.ReadLabels(bytes.NewReader(text), len(file.Origin))
		if otherErr != nil {
			return nil, err
		}
		note("Warning: there are as many labels as triangles after the repairs, not as in the file; they are applied to those")
		return labels, nil
	}
	labels := make([]mesh.Label, len(file.Origin))
	for f, origin := range file.Origin {
		labels[f] = given[origin]
	}
	return labels, nil
}
