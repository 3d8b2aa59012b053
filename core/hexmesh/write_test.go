package hexmesh

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"loopcube/core/mesh"
)

// written returns the words of a file with one cell and one quad, of patch 6.
func written(t *testing.T, f Format) string {
	t.Helper()
	var file strings.Builder
	m := &Mesh{
		Points:  []mesh.Vec{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1.0000000000000002}},
		Cells:   [][8]int32{{0, 1, 2, 3, 4, 5, 6, 7}},
		Quads:   [][4]int32{{4, 5, 6, 7}},
		PatchOf: []int32{6},
	}
	if err := m.Write(&file, f); err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Fields(file.String()), " ")
}

func TestMeditAndGmshCountFromOne(t *testing.T) {
	for f, want := range map[Format]string{
		Medit: "0 1 1.0000000000000002 0 Quadrilaterals 1 5 6 7 8 7 Hexahedra 1 1 2 3 4 5 6 7 8 1 End",
		Gmsh:  "8 0 1 1.0000000000000002 $EndNodes $Elements 2 1 3 2 7 7 5 6 7 8 2 5 2 1 1 1 2 3 4 5 6 7 8 $EndElements",
	} {
		if got := written(t, f); !strings.HasSuffix(got, want) {
			t.Errorf("%s file %q, want it to end in %q", f, got, want)
		}
	}
}

func TestVTUArrays(t *testing.T) {
	var file struct {
		Cells []string `xml:"UnstructuredGrid>Piece>Cells>DataArray"`
		Data  []string `xml:"UnstructuredGrid>Piece>CellData>DataArray"`
	}
	if err := xml.Unmarshal([]byte(written(t, VTU)), &file); err != nil {
		t.Fatal(err)
	}
	want := []string{" 0 1 2 3 4 5 6 7 4 5 6 7 ", " 8 12 ", " 12 9 ", " 0 7 "}
	if diff := cmp.Diff(want, append(file.Cells, file.Data...)); diff != "" {
		t.Error(diff)
	}
}

func TestWriteReportsAFailure(t *testing.T) {
	r, w := io.Pipe()
	if err := r.Close(); err != nil {
		t.Fatal(err)
	}
	if err := new(Mesh).Write(w, Medit); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("error %v, want the writer's", err)
	}
}
