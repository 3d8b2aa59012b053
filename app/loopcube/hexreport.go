package main

import (
	"fmt"
	"slices"
	"strings"

	"loopcube/core"
	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// placesShown is how many places a warning names, and --json lists.
const placesShown = 3

// hexReport is what --json prints.
type hexReport struct {
	Cells    int `json:"cells"`
	Vertices int `json:"vertices"`
	hexmesh.Quality
	Sharp    *float64     `json:"sharp"` // in place of the Quality's, to be null where it does not count
	Seconds  float64      `json:"seconds"`
	Faces    []string     `json:"faces"` // in the order of their tags, from 1
	Bodies   []string     `json:"bodies,omitempty"`
	Warnings []hexWarning `json:"warnings"`
}

type hexWarning struct {
	What   string     `json:"what"`
	Places []mesh.Vec `json:"places,omitempty"`
}

func (w hexWarning) String() string {
	var places []string
	for _, p := range w.Places {
		places = append(places, fmt.Sprintf("(%.6g, %.6g, %.6g)", p[0], p[1], p[2]))
	}
	if places == nil {
		return w.What
	}
	return w.What + "; see " + strings.Join(places, ", ")
}

func warningsOf(m *hexmesh.Mesh, format hexmesh.Format) []hexWarning {
	warnings := []hexWarning{}
	for _, flaw := range m.Flaws {
		warnings = append(warnings, hexWarning{flaw.What, flaw.Places[:min(len(flaw.Places), placesShown)]})
	}
	if n := m.Quality.Twisted; n > 0 {
		what := count(n, "cell is", "cells are") + " so twisted that the Jacobian may not be positive inside; check the mesh in your solver"
		warnings = append(warnings, hexWarning{What: what})
	}
	if format == hexmesh.Abaqus && m.Element == hexmesh.Hex27 {
		warnings = append(warnings, hexWarning{What: "only Abaqus has the element C3D27; for CalculiX, use --element hex20"})
	}
	return warnings
}

// print reports on a mesh, and on its file if it is sound.
func (c *hexCmd) print(m *hexmesh.Mesh, file hexmesh.WriteOptions, seconds float64, sound bool) error {
	q, warnings := m.Quality, warningsOf(m, file.Format)
	for _, w := range warnings {
		note("Warning: %v.", w)
	}
	var sharp *float64
	kept := ""
	if q.HasSharp {
		sharp, kept = &q.Sharp, fmt.Sprintf(", %.1f%% of its sharp edges kept", 100*q.Sharp)
	}
	if c.JSON {
		return printJSON(hexReport{len(m.Cells), len(m.Points), q, sharp, seconds, file.Format.Names(m.Faces), m.Bodies, warnings})
	}
	fmt.Printf("%s: scaled Jacobian least %.3f, mean %.3f; %.2f%% irregular vertices; Hausdorff distance %.2f%% of the diagonal\n",
		count(len(m.Cells), "cell", "cells"), q.MinJacobian, q.MeanJacobian, 100*q.Irregular, q.Hausdorff)
	verdict := "Faithful"
	if !q.Faithful {
		verdict = "Not faithful"
	}
	fmt.Printf("%s: volume %.2f%% of the model's%s, least taper %.2f\n", verdict, 100*q.Volume, kept, q.Taper)
	if !sound {
		return nil
	}
	if file.Tags == hexmesh.TagFaces {
		fmt.Println("Faces:", faceList(m, file.Format))
	}
	if m.Bodies != nil {
		fmt.Println("Bodies:", strings.Join(m.Bodies, ", "))
	}
	written := c.Output
	if file.Format == hexmesh.Plot3D {
		written = strings.Join(file.Files(c.Output), " and ")
	}
	fmt.Printf("Wrote %s after %.1f s\n", written, seconds)
	return nil
}

// faceList names the faces as the file does.
func faceList(m *hexmesh.Mesh, format hexmesh.Format) string {
	names := format.Names(m.Faces)
	for i, name := range names {
		switch format {
		case hexmesh.Medit, hexmesh.VTU, hexmesh.Gmsh:
			names[i] = fmt.Sprintf("%d %s", i+1, name)
		case hexmesh.OpenFOAM:
			if m.Walls[i] {
				names[i] += " (wall)"
			}
		}
	}
	return strings.Join(names, ", ")
}

// noteNames says which names did not reach the file as they were.
func (c *hexCmd) noteNames(m *hexmesh.Mesh, file hexmesh.WriteOptions, bodies []core.Body, s core.HexSettings) {
	if file.Tags == hexmesh.TagPatches {
		named := slices.ContainsFunc(bodies, func(b core.Body) bool {
			return slices.ContainsFunc(part.List(b.Shells), func(f part.Face) bool { return !f.Anonymous() })
		})
		if c.Tags == "" && (named || s.Names != nil || s.Outside != nil) {
			note("The faces have names, but the file's tags are patches; --tags faces writes the names.")
		}
		return
	}
	for i, name := range file.Format.Names(m.Faces) {
		if name != m.Faces[i] {
			note("The face %q is written as %s, since the format cannot hold its name.", m.Faces[i], name)
		}
	}
}
