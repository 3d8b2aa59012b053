package main

import (
	"bytes"
	"fmt"
	"os"

	"loopcube/core"
	"loopcube/core/mesh"
)

type scoreCmd struct {
	Mesh   string `arg:"" help:"The labelled mesh."`
	Labels string `arg:"" help:"One number per triangle: 0 to 5 for +X -X +Y -Y +Z -Z."`
	JSON   bool   `help:"Print JSON."`
}

func (*scoreCmd) Help() string {
	return `Fidelity is the area-weighted mean of normal · label. Corners are the vertices that touch more
than two labels. The labelling need not be a valid polycube segmentation.

Example:

    loopcube score result/surface.obj result/labels.flag`
}

func (c *scoreCmd) Run() error {
	m, repairs, err := new(inputFlags).load(c.Mesh)
	if err != nil {
		return err
	}
	noteRepairs(repairs)
	text, err := os.ReadFile(c.Labels)
	if err != nil {
		return err
	}
	labels, err := core.ReadLabels(bytes.NewReader(text), len(m.Triangles))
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
