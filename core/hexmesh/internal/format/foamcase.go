package format

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// foamLeftovers are the files and folders of a polyMesh that Foam does not write, and that refer to its points,
// faces or cells by number: what OpenFOAM's polyMesh::removeFiles removes, then the levels of a refined mesh.
var foamLeftovers = []string{
	"cells", "pointZones", "faceZones", "meshModifiers", "parallelData", "sets",
	"cellLevel", "pointLevel", "level0Edge", "refinementHistory", "surfaceIndex",
}

// FoamFolder returns the polyMesh folder that a path means. That may name a case, its constant folder, a region in
// there, or the polyMesh itself. Any other folder of a case is an error, since OpenFOAM would not look there.
func FoamFolder(path string) (string, error) {
	inCase := filepath.Join(path, "constant", "polyMesh")
	whole, err := filepath.Abs(path)
	if err != nil || isCase(whole) {
		return inCase, err
	}
	spellings := []string{whole}
	if target, err := filepath.EvalSymlinks(whole); err == nil {
		spellings = append(spellings, target)
	}
	for _, p := range spellings {
		name, parent := filepath.Base(p), filepath.Dir(p)
		_, notTime := strconv.ParseFloat(name, 64)
		switch {
		case name == "polyMesh":
			return filepath.Clean(path), nil
		case name == "constant", filepath.Base(parent) == "constant" && isCase(filepath.Dir(parent)):
			return filepath.Join(path, "polyMesh"), nil
		case filepath.Base(parent) == "polyMesh", isCase(parent) && (name == "system" || notTime == nil):
			return inCase, fmt.Errorf("%s is a part of an OpenFOAM case, where no solver would find a mesh: name the case's own folder", path)
		}
	}
	return inCase, nil
}

func isCase(folder string) bool {
	return exists(filepath.Join(folder, "system", "controlDict")) || exists(filepath.Join(folder, "constant", "polyMesh"))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// FoamStale returns the paths in a polyMesh folder that belong to an earlier mesh, and that Foam's files do not
// replace. Compressed copies count.
func FoamStale(folder string) (paths []string) {
	names := slices.Clone(foamLeftovers)
	for _, name := range slices.Concat(FoamFiles, foamLeftovers) {
		names = append(names, name+".gz")
	}
	for _, name := range names {
		if path := filepath.Join(folder, name); exists(path) {
			paths = append(paths, path)
		}
	}
	return paths
}

// RemoveFoamStale removes what FoamStale lists. It follows no links.
func RemoveFoamStale(folder string) (err error) {
	for _, path := range FoamStale(folder) {
		if failure := os.RemoveAll(path); failure != nil {
			err = errors.Join(err, fmt.Errorf("the mesh is written, but %s belongs to the earlier one; delete it by hand: %w", path, failure))
		}
	}
	return err
}
