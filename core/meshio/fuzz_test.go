package meshio_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"maps"
	"path/filepath"
	"slices"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/meshio"
)

// fuzzRead takes the extension from the low bits of choice, and the options from the high ones.
func fuzzRead(f *testing.F, files map[string][]byte, samples map[string]sample) {
	extensions := meshio.Extensions()
	add := func(name string, data []byte) {
		f.Add(data, 0xc0|uint8(max(slices.Index(extensions, filepath.Ext(name)), 0)))
	}
	for name, data := range files {
		add(name, data)
	}
	for name, s := range samples {
		add(name, s.data)
	}
	f.Fuzz(func(t *testing.T, data []byte, choice uint8) {
		o := meshio.Options{FillHoles: choice&0x80 != 0, Body: -int(choice >> 6 & 1)}
		checkAnyOutcome(t, data, "a"+extensions[int(choice&0x3f)%len(extensions)], o)
	})
}

func FuzzSurface(f *testing.F) { fuzzRead(f, surfaces(modelOf(shapes.Tetrahedron())), dialects()) }

func FuzzVolume(f *testing.F) {
	files := volumes(tets())
	maps.Copy(files, xmlFiles())
	files["polygons.vtk"] = cube().vtk(binary.BigEndian, "5.1", false)
	fuzzRead(f, files, volumeDialects())
}

// Fuzz3MF changes the XML inside a sound archive, since a checksum would stop it at the door,
// and whole archives too.
func Fuzz3MF(f *testing.F) {
	for _, parts := range packages3MF() {
		f.Add([]byte(parts["3D/3dmodel.model"]), []byte(parts["3D/Objects/a.model"]))
		f.Add(zipped(zip.Deflate, parts), []byte(nil))
	}
	f.Fuzz(func(t *testing.T, root, other []byte) {
		if !bytes.HasPrefix(root, []byte("PK")) {
			root = zipped(zip.Store, map[string]string{"3D/3dmodel.model": string(root), "3D/Objects/a.model": string(other)})
		}
		checkAnyOutcome(t, root, "a.3mf", meshio.Options{FillHoles: true, Body: meshio.Largest})
	})
}
