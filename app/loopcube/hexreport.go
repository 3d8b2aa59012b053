package main

import (
	"context"
	"fmt"
	"path/filepath"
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
	Sharp            *float64     `json:"sharp"` // in place of the Quality's, to be null where it does not count
	NonOrthogonality float64      `json:"non_orthogonality"`
	Seconds          float64      `json:"seconds"`
	Faces            []string     `json:"faces"` // in the order of their tags, from 1
	Approximated     []string     `json:"approximated"`
	Frame            string       `json:"frame"`
	Hurried          bool         `json:"hurried,omitempty"` // --time-limit ended the search for a better mesh
	Notes            []string     `json:"notes,omitempty"`
	Bodies           []string     `json:"bodies,omitempty"`
	Removed          []string     `json:"removed,omitempty"` // what belonged to the earlier mesh of an OpenFOAM case
	Warnings         []hexWarning `json:"warnings"`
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

// newHexReport measures what the mesher does not. What a solver would object to counts only in a sound mesh.
func newHexReport(ctx context.Context, m *hexmesh.Mesh, file hexmesh.WriteOptions, sound bool) (r hexReport, err error) {
	r = hexReport{
		Cells: len(m.Cells), Vertices: len(m.Points), Quality: m.Quality, Faces: file.Format.Names(m.Faces), Bodies: m.Bodies,
		Frame: m.Frame, Hurried: m.Hurried, Notes: m.Notes, Approximated: []string{}, Warnings: []hexWarning{},
	}
	if m.Quality.HasSharp {
		r.Sharp = &m.Quality.Sharp
	}
	for i, name := range m.Faces {
		if slices.Contains(m.Approximated, name) {
			r.Approximated = append(r.Approximated, r.Faces[i])
		}
	}
	var objections []hexmesh.Flaw
	if file.Format == hexmesh.OpenFOAM && sound {
		if objections, err = m.FoamFlaws(ctx); err != nil {
			return r, err
		}
	}
	for _, flaw := range slices.Concat(m.Flaws, objections) {
		r.Warnings = append(r.Warnings, hexWarning{flaw.What, flaw.Places[:min(len(flaw.Places), placesShown)]})
	}
	if file.Format == hexmesh.Abaqus && m.Element == hexmesh.Hex27 {
		r.Warnings = append(r.Warnings, hexWarning{What: "only Abaqus has the element C3D27; for CalculiX, use --element hex20"})
	}
	r.NonOrthogonality, err = m.NonOrthogonality(ctx)
	return r, err
}

// print reports on a mesh, and on its file if it is sound.
func (c *hexCmd) print(r hexReport, m *hexmesh.Mesh, file hexmesh.WriteOptions, sound bool) error {
	for _, w := range r.Warnings {
		note("Warning: %v.", w)
	}
	for _, text := range r.Notes {
		note("Note: %s.", text)
	}
	if r.Hurried {
		note("The time limit ended the search; this is the best mesh so far.")
	}
	if r.Removed != nil {
		var names []string
		for _, path := range r.Removed {
			names = append(names, filepath.Base(path))
		}
		note("Removed from %s, since they belonged to the earlier mesh: %s.", filepath.Dir(r.Removed[0]), strings.Join(names, ", "))
	}
	if c.JSON {
		return printJSON(r)
	}
	r.printMeasures()
	if !sound {
		return nil
	}
	if r.Frame != "" {
		fmt.Println("Frame:", r.Frame)
	}
	if file.Tags == hexmesh.TagFaces {
		fmt.Println("Faces:", faceList(m, file.Format))
	}
	if len(r.Approximated) > 0 {
		fmt.Printf("Faces with approximate borders: %s; --borders all follows them exactly\n", strings.Join(r.Approximated, ", "))
	}
	if m.Bodies != nil {
		fmt.Println("Bodies:", strings.Join(m.Bodies, ", "))
	}
	files := file.Files(c.Output)
	written := strings.Join(files, " and ")
	if file.Format == hexmesh.OpenFOAM {
		written = filepath.Dir(files[0])
	}
	if file.Scale != 0 && file.Scale != 1 {
		written += fmt.Sprintf(", scaled by %g,", file.Scale)
	}
	fmt.Printf("Wrote %s after %.1f s\n", written, r.Seconds)
	return nil
}

func (r hexReport) printMeasures() {
	fmt.Printf("%s: scaled Jacobian least %.3f, mean %.3f; %.2f%% irregular vertices; Hausdorff distance %.2f%% of the diagonal\n",
		count(r.Cells, "cell", "cells"), r.MinJacobian, r.MeanJacobian, 100*r.Irregular, r.Hausdorff)
	kept := ""
	if r.Sharp != nil {
		kept = fmt.Sprintf(", %.1f%% of its sharp edges kept", 100**r.Sharp)
	}
	verdict := func(yes bool, word string) string {
		if yes {
			return word
		}
		return "Not " + strings.ToLower(word)
	}
	fmt.Printf("%s: volume %.2f%% of the model's%s, least taper %.2f\n", verdict(r.Faithful, "Faithful"), 100*r.Volume, kept, r.Taper)
	fmt.Printf("%s: %.2f%% poor cells; largest aspect %.1f, jump in volume %.1f, non-orthogonality %.1f°; %s\n",
		verdict(r.Good, "Good"), 100*r.Poor, r.Aspect, r.Jump, r.NonOrthogonality, count(r.Singular, "singular boundary vertex", "singular boundary vertices"))
}

// suggestSymmetry points to the type that a side of the box likely needs, unless it has been given one.
func suggestSymmetry(m *hexmesh.Mesh, file hexmesh.WriteOptions, bodies []core.Body, s core.HexSettings) {
	if file.Format != hexmesh.OpenFOAM {
		return
	}
	for _, side := range core.HalvingSides(bodies, s.Outside) {
		if face := slices.Index(m.Faces, side); face >= 0 && m.TypeOf(face) == hexmesh.PatchPlain {
			note("The side %s halves a symmetric body: if the flow is symmetric too, add --type %[1]s=symmetry.", side)
		}
	}
}

// faceList names the faces as the file does.
func faceList(m *hexmesh.Mesh, format hexmesh.Format) string {
	names := format.Names(m.Faces)
	for i, name := range names {
		switch format {
		case hexmesh.Medit, hexmesh.VTU, hexmesh.Gmsh, hexmesh.Exodus:
			names[i] = fmt.Sprintf("%d %s", i+1, name)
		case hexmesh.OpenFOAM:
			if kind := m.TypeOf(i); kind != hexmesh.PatchPlain {
				names[i] += " (" + string(kind) + ")"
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
