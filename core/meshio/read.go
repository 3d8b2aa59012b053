// Package meshio reads surface and volume meshes into one closed, outward-facing triangle mesh,
// and writes files atomically.
//
// It reads STL, OBJ, PLY, OFF and 3MF, and the boundary of Medit, Gmsh and legacy VTK meshes.
// What has only one meaning is mended and listed; the rest is a *Defect, which Options can answer.
package meshio

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/format"
)

// Largest is the Options.Body that picks the body of the greatest volume.
const Largest = -1

// Options answer the questions that a Defect asks. The zero value refuses whatever is ambiguous.
type Options struct {
	FillHoles bool // close every hole with a patch
	Body      int  // 0 refuses several bodies; n > 0 keeps the nth by volume; or Largest
}

// Extensions lists the usual extensions of the formats that Read knows, in lower case with the dot.
func Extensions() []string {
	return []string{".stl", ".obj", ".ply", ".off", ".3mf", ".mesh", ".meshb", ".msh", ".vtk"}
}

// Load reads the mesh file at path, which may be a pipe. See Read.
func Load(path string, o Options) (m *mesh.Mesh, repairs []string, err error) {
	data, err := readFile(path)
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err // it would name the path again
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return Read(data, path, o)
}

// Read parses the content of a mesh file, and says in plain words what it mended. The name starts
// every error, and its extension helps where the content does not tell the format.
//
// The mesh has outward normals and no triangle without area. Its points are the file's, at full
// precision. If there are no repairs, it has the file's triangles in the file's order.
func Read(data []byte, name string, o Options) (m *mesh.Mesh, repairs []string, err error) {
	soup, err := format.Parse(data, name)
	if err == nil {
		m, repairs, err = repair(soup, o)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	return m, repairs, nil
}

func readFile(path string) (_ []byte, err error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, f.Close()) }()
	info, err := f.Stat()
	tooLarge := fmt.Errorf("the file passes the limit of %d GiB; simplify the mesh, or save it as binary STL or PLY", format.MaxFile>>30)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder; name a mesh file")
	case info.Mode()&fs.ModeDevice != 0:
		return nil, errors.New("it is a device; name a mesh file")
	case info.Size() > format.MaxFile:
		return nil, tooLarge
	}
	head, err := io.ReadAll(io.LimitReader(f, 4096))
	if err = cmp.Or(err, format.CheckHead(head, info.Size())); err != nil {
		return nil, err
	}
	data := bytes.NewBuffer(append(make([]byte, 0, info.Size()+bytes.MinRead), head...))
	_, err = data.ReadFrom(io.LimitReader(f, format.MaxFile))
	if int64(data.Len()) > format.MaxFile {
		return nil, tooLarge
	}
	return data.Bytes(), err
}
