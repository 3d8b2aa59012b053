// Package meshio reads surface and volume meshes into closed, outward-facing triangle meshes, and
// writes files atomically. Open gives all that a file holds; Load gives one plain mesh.
//
// It reads STL, OBJ, PLY, OFF and 3MF, and the boundary of Medit, Gmsh and VTK meshes.
// What has only one meaning is mended and listed; the rest is a *Defect, which Options can answer.
package meshio

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/format"
)

// Values of Options.Body besides a body's number.
const (
	Largest = -1 // the first body: of the greatest volume, or if it is open, area
	All     = -2 // every body with its cavities; for Open and Decode only
)

// Options answer the questions that a Defect asks. The zero value refuses whatever is ambiguous.
type Options struct {
	FillHoles bool // close every hole with a patch
	Body      int  // 0 refuses several bodies; n > 0 keeps the nth by volume; or Largest or All
	// Wrap replaces the surface by a closed one round the outside of all that the file holds, however
	// broken. Bodies that touch or overlap become one; Body chooses among those that stay apart.
	Wrap bool
}

// Extensions lists the usual extensions of the formats that Read knows, in lower case with the dot.
func Extensions() []string {
	return []string{".stl", ".obj", ".ply", ".off", ".3mf", ".mesh", ".meshb", ".msh", ".vtk", ".vtu", ".vtp", ".vts"}
}

// Load reads the mesh file at path, which may be a pipe. See Read.
func Load(path string, o Options) (m *mesh.Mesh, repairs []string, err error) {
	data, err := readFile(path)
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
	s, err := mended(data, name, o)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	return s.Mesh, s.Repairs, nil
}

// Mended is a file's one surface, with the way back to the file's own triangles.
type Mended struct {
	Mesh    *mesh.Mesh
	Repairs []string
	// Origin has, for each triangle of Mesh, the number of the file's triangle that it is or was cut
	// from, or a negative number if it fills a hole.
	Origin []int32
	// FileTriangles counts the file's triangles before any repair, with polygons cut into triangles.
	FileTriangles int
}

// LoadMended is Load for a caller with data per triangle of the file, such as labels.
func LoadMended(path string, o Options) (*Mended, error) {
	data, err := readFile(path)
	var s *Mended
	if err == nil {
		s, err = mended(data, path, o)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

func mended(data []byte, name string, o Options) (*Mended, error) {
	if o.Body == All {
		return nil, fmt.Errorf("there is no body %d; one mesh cannot hold all bodies, so use Open", o.Body)
	}
	soup, err := format.Parse(data, name)
	if err != nil {
		return nil, err
	}
	r, err := newRepairer(context.Background(), soup, o)
	if err != nil {
		return nil, err
	}
	m, err := r.single()
	return &Mended{m, append(r.Repairs, r.Warnings...), r.Origin, len(soup.Triangles)}, err
}

func readFile(path string) (_ []byte, err error) {
	defer func() {
		if pathError, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathError.Err // it would name the path again
		}
	}()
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
