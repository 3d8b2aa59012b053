package meshio_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"

	"loopcube/core/meshio"
)

func ExampleRead() {
	// A tetrahedron that lacks one side.
	data := []byte("v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\n")

	m, repairs, err := meshio.Read(data, "corner.obj", meshio.Options{})
	if defect, ok := errors.AsType[*meshio.Defect](err); ok && defect.Kind == meshio.Holes {
		fmt.Println(defect.Summary)
		m, repairs, err = meshio.Read(data, "corner.obj", meshio.Options{FillHoles: true})
	}
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(len(m.Triangles), repairs)
	// Output:
	// the surface has 1 hole: 3 edges around (0.5, 0.5, 0.5)
	// 4 [filled 1 hole with 1 triangle]
}

func TestWriteFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ell.obj")
	err := errors.Join(meshio.CheckWritable(path), meshio.WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(ell().obj())
		return err
	}))
	if err != nil {
		t.Fatal(err)
	}
	if err := meshio.WriteFile(path, func(io.Writer) error { return os.ErrClosed }); !errors.Is(err, os.ErrClosed) {
		t.Errorf("a failed write gave %v", err)
	}
	m, _, err := meshio.Load(path, meshio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if ellSolid().check(t, m, 0); meshio.CheckWritable(filepath.Join(path, "below")) == nil {
		t.Error("a path below a file passed the check")
	}
}
