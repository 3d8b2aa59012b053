package hexmesh

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"loopcube/core/hexmesh/internal/volume/volumetest"
)

func cube() *Mesh {
	v := volumetest.Box(1, 1, 1)
	return &Mesh{Points: v.Points, Cells: v.Cells, Quads: v.Quads, FaceOf: v.FaceOf, Faces: volumetest.Names}
}

// inFolderWith makes a new folder with some empty files the working one.
func inFolderWith(t *testing.T, files ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for _, path := range files {
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, nil, 0o666)); err != nil {
			t.Fatal(err)
		}
	}
}

func filesHere(t *testing.T) (paths []string) {
	t.Helper()
	err := fs.WalkDir(os.DirFS("."), ".", func(path string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() {
			paths = append(paths, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

func TestRemeshingACaseLeavesNothingStale(t *testing.T) {
	const in = "constant/polyMesh/"
	inFolderWith(t, "0/U", in+"blockMeshDict", in+"faceZones", in+"pointZones.gz", in+"points.gz", in+"sets/a")
	before, o := filesHere(t), WriteOptions{Format: OpenFOAM}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if err := cube().Save(stopped, ".", o); err == nil || !slices.Equal(filesHere(t), before) {
		t.Fatalf("a failed write (%v) left %v", err, filesHere(t))
	}
	if stale := o.Stale("."); len(stale) != 4 {
		t.Errorf("stale: %v", stale)
	}
	if err := cube().Save(t.Context(), ".", o); err != nil {
		t.Fatal(err)
	}
	if got := strings.ReplaceAll(strings.Join(filesHere(t), " "), in, ""); got != "0/U blockMeshDict boundary cellZones faces neighbour owner points" {
		t.Errorf("the case has %s", got)
	}
}

func TestAMeshIsNeverNestedInACase(t *testing.T) {
	for path, want := range map[string]string{
		"case":                         "case/constant/polyMesh",
		"case/constant":                "case/constant/polyMesh",
		"case/constant/polyMesh/":      "case/constant/polyMesh",
		"case/constant/fluid":          "case/constant/fluid/polyMesh",
		"case/constant/fluid/polyMesh": "case/constant/fluid/polyMesh",
		"new/constant/polyMesh":        "new/constant/polyMesh",
		"case/finer":                   "case/finer/constant/polyMesh",
		"constant/run":                 "constant/run/constant/polyMesh",
		"case/constant/polyMesh/sets":  "",
		"case/system":                  "",
		"case/0":                       "",
	} {
		inFolderWith(t, "case/system/controlDict")
		o := WriteOptions{Format: OpenFOAM}
		refusal, err := o.CheckWritable(path), cube().Save(t.Context(), path, o)
		if want == "" && (refusal == nil || err == nil || len(filesHere(t)) != 1) || want != "" && !slices.Contains(filesHere(t), want+"/points") {
			t.Errorf("%s: error %v, files %v", path, err, filesHere(t))
		}
	}
}

func TestScaleChangesTheFileAlone(t *testing.T) {
	inFolderWith(t)
	m := cube()
	err := m.Save(t.Context(), "a.inp", WriteOptions{Scale: 0.001})
	file, _ := os.ReadFile("a.inp")
	if err != nil || !strings.Contains(string(file), ", 0.001, 0.001, 0.001\n") || !slices.Equal(m.Points, cube().Points) {
		t.Errorf("error %v, points %v, file %s", err, m.Points, file)
	}
	for _, scale := range []float64{-1, 1e-300, 1e300} {
		if err := m.Save(t.Context(), "b.inp", WriteOptions{Scale: scale}); err == nil {
			t.Errorf("a scale of %v passed", scale)
		}
	}
}
