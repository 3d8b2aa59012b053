package hexmesh

import (
	"context"
	"slices"

	"loopcube/core/hexmesh/internal/format"
	"loopcube/core/internal/base/atomicfile"
	"loopcube/core/internal/base/stop"
)

// PatchType is what a face is to OpenFOAM.
type PatchType string

// The patch types, as OpenFOAM spells them.
const (
	PatchWall     PatchType = "wall"
	PatchPlain    PatchType = "patch" // such as an inlet or an outlet
	PatchSymmetry PatchType = "symmetry"
	PatchEmpty    PatchType = "empty"  // the front or the back of a flat case, which is one cell thick
	PatchCyclic   PatchType = "cyclic" // one of two Periodic faces
)

// PatchTypes lists the types that a face can be given.
func PatchTypes() []PatchType { return []PatchType{PatchWall, PatchPlain, PatchSymmetry, PatchEmpty} }

// Periodic is two faces, by their index in Mesh.Faces. One rotation or translation takes the nodes of the first onto
// those of the second. OpenFOAM gets cyclic patches for them, and Abaqus and Exodus node sets in matching order.
type Periodic struct{ From, To int32 }

// TypeOf returns the type that a face has in an OpenFOAM case.
func (m *Mesh) TypeOf(face int) PatchType {
	switch {
	case slices.ContainsFunc(m.Periodic, func(p Periodic) bool { return int(p.From) == face || int(p.To) == face }):
		return PatchCyclic
	case face < len(m.Types) && m.Types[face] != "":
		return m.Types[face]
	case face < len(m.Walls) && m.Walls[face]:
		return PatchWall
	}
	return PatchPlain
}

// Stale returns the files and folders that Save would remove for a path, after Resolve. They are those of an
// OpenFOAM case that refer to its earlier mesh, such as faceZones and sets.
func (o WriteOptions) Stale(path string) []string {
	if folder, err := format.FoamFolder(path); o.Format == OpenFOAM && err == nil {
		return format.FoamStale(folder)
	}
	return nil
}

func saveFoam(ctx context.Context, path string, m *format.Mesh, binary bool) error {
	folder, err := format.FoamFolder(path)
	if err != nil {
		return err
	}
	files, err := stop.Promptly(ctx, func() ([]atomicfile.File, error) { return format.Foam(ctx, m, binary) })
	if err != nil {
		return err
	}
	if err := atomicfile.WriteAll(folder, files); err != nil {
		return err
	}
	return format.RemoveFoamStale(folder)
}
