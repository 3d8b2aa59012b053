// Package cad meshes STEP and IGES files with the program gmsh.
package cad

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"loopcube/core/meshio/internal/format"
)

// Unnamed starts the group of a CAD face that has no name. No name from a file can start with it.
const Unnamed = "\x00"

// script is all that gmsh runs. It sees the model only as a copy under a name of ours, so neither
// the name nor the place of the user's file can become script text.
//
// With -clcurv, 64 edges to a circle keep the area of a hole within 0.2%; the least size keeps a tiny fillet from
// costing millions of triangles. Each entity gets a physical group "tag:name".
const script = `
Geometry.OCCImportLabels = 1;
Geometry.OCCSewFaces = SEW;
Merge "MODEL";
Mesh.CharacteristicLengthMin = General.BoundingBoxSize / 1000;
Mesh.CharacteristicLengthMax = General.BoundingBoxSize / 30;
Mesh.MinimumCirclePoints = 32;
Mesh.ElementOrder = 1;
Mesh.RecombineAll = 0;
Mesh.SaveAll = 0;
faces() = Surface{:};
For i In {0 : #faces() - 1}
  Physical Surface(StrCat(Sprintf("%g:", faces(i)), Surface{faces(i)}), faces(i)) = {faces(i)};
EndFor
solids() = Volume{:};
For i In {0 : #solids() - 1}
  Physical Volume(StrCat(Sprintf("%g:", solids(i)), Volume{solids(i)}), solids(i)) = {solids(i)};
EndFor
`

const otherwise = "export it as STL or 3MF from your CAD program"

// Mesh returns the surface of a file whose extension is ".step" or ".iges". Each CAD face is a group.
func Mesh(ctx context.Context, data []byte, extension string) (*format.Soup, error) {
	what := "a STEP file"
	if extension == ".iges" {
		what = "an IGES file"
	}
	gmsh, err := exec.LookPath("gmsh")
	if err != nil {
		return nil, fmt.Errorf("it is %s, a CAD model and not a mesh; to open it, install Gmsh (Debian: `apt install gmsh`, "+
			"macOS: `brew install gmsh`, or https://gmsh.info) and put it on the PATH, or %s", what, otherwise)
	}
	msh, err := run(ctx, gmsh, data, extension)
	var soup *format.Soup
	if err == nil {
		soup, err = format.Parse(msh, "model.msh")
	}
	if err != nil {
		return nil, fmt.Errorf("it is %s that Gmsh could not mesh (%w); %s", what, err, otherwise)
	}
	soup.DropUnused()
	soup.Note("meshed the CAD model with Gmsh, in millimetres")
	relabel(soup, stepFaces(data))
	return soup, nil
}

func run(ctx context.Context, gmsh string, data []byte, extension string) (_ []byte, err error) {
	dir, err := os.MkdirTemp("", "loopcube-")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	sew := "0"
	if extension == ".iges" { // its faces are loose, and would not share the nodes of their edges
		sew = "1"
	}
	geo := strings.NewReplacer("MODEL", "model"+extension, "SEW", sew).Replace(script)
	if err := errors.Join(os.WriteFile(filepath.Join(dir, "model"+extension), data, 0o600),
		os.WriteFile(filepath.Join(dir, "mesh.geo"), []byte(geo), 0o600)); err != nil {
		return nil, err
	}
	cmd := exec.CommandContext(ctx, gmsh, "mesh.geo", "-2", "-clcurv", "64", "-nt", "1", "-v", "2", "-format", "msh4", "-bin", "-o", "model.msh")
	cmd.Dir, cmd.WaitDelay = dir, time.Second/10
	// Gmsh may go on after a face has failed, and so an error in its log counts whatever its status.
	log, err := cmd.CombinedOutput()
	if _, complaint, found := bytes.Cut(log, []byte("Error   : ")); found {
		line, _, _ := bytes.Cut(complaint, []byte("\n"))
		err = errors.New(format.CleanName(bytes.ReplaceAll(line, []byte("\x1b[0m"), nil)))
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(dir, "model.msh"))
}
