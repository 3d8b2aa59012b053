package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"loopcube/core/mesh"
	"loopcube/core/meshio"
)

// bearingScript is a pillow block in millimetres: a foot with two bolt holes, and a filleted upright with a bore.
const bearingScript = `SetFactory("OpenCASCADE");
Box(1) = {-55, -16, 0, 110, 32, 12};
Box(2) = {-24, -16, 0, 48, 32, 36};
Cylinder(3) = {0, -16, 36, 0, 32, 0, 24};
BooleanUnion(4) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};
Fillet{4}{Curve In BoundingBox{-24.1, -17, 11.9, -23.9, 17, 12.1}, Curve In BoundingBox{23.9, -17, 11.9, 24.1, 17, 12.1}}{6}
body() = Volume{:};
Cylinder(10) = {0, -17, 36, 0, 34, 0, 13};
Cylinder(11) = {-42, 0, -1, 0, 0, 14, 5.5};
Cylinder(12) = {42, 0, -1, 0, 0, 14, 5.5};
BooleanDifference{Volume{body()}; Delete;}{Volume{10:12}; Delete;}
Save "bearing.step";
`

// bearing has Gmsh build the script, and opens the result as any STEP file is opened.
func bearing() (_ *mesh.Mesh, err error) {
	dir, err := os.MkdirTemp("", "sculpt-")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	if err := os.WriteFile(filepath.Join(dir, "bearing.geo"), []byte(bearingScript), 0o600); err != nil {
		return nil, err
	}
	cmd := exec.CommandContext(context.Background(), "gmsh", "bearing.geo", "-")
	cmd.Dir = dir
	if log, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%w: %s", err, log)
	}
	m, err := meshio.Open(context.Background(), filepath.Join(dir, "bearing.step"), meshio.Options{})
	if err != nil {
		return nil, err
	}
	return m.Shells()[0].Mesh, nil
}
