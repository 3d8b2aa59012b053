package export_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"loopcube/core"
	"loopcube/core/export"
	"loopcube/core/internal/testkit/audit"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
	"loopcube/core/primal"
	"loopcube/core/project"
)

// squares returns a project on a box whose coordinates need all their digits.
func squares(t testing.TB, n int, frame mesh.Frame) *project.Project {
	t.Helper()
	s := audit.Squares(shapes.Box(n, n, n))
	s.Frame, s.Mesh = frame, shapes.Map(s.Mesh, func(p mesh.Vec) mesh.Vec {
		return frame.Inverse().Apply(p).Scale(1.0 / 3).Add(mesh.Vec{1e6, -math.Pi, 1e-7})
	})
	model, err := core.RestoreModel(s.Mesh, len(s.Mesh.Points), frame)
	check(t, err)
	return &project.Project{Model: model, Segmentation: s, Options: core.DefaultOptions()}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestFolderReadsBack(t *testing.T) {
	p, dir := squares(t, 20, mesh.Identity()), filepath.Join(t.TempDir(), "new", "result")
	s := p.Segmentation
	check(t, export.Folder(dir, p, 1))
	read := func(name string) string {
		data, err := os.ReadFile(filepath.Join(dir, name))
		check(t, err)
		return string(data)
	}
	m, repairs, err := meshio.Load(filepath.Join(dir, "surface.obj"), meshio.Options{})
	check(t, err)
	if len(repairs) > 0 || !slices.Equal(m.Points, s.Mesh.Points) || !slices.Equal(m.Triangles, s.Mesh.Triangles) {
		t.Errorf("the surface changed; repairs: %q", repairs)
	}
	var labels, patches strings.Builder
	for f := range mesh.Face(len(m.Triangles)) {
		fmt.Fprintf(&labels, "%d\n", mesh.NearestLabel(m.Normal(f)))
		fmt.Fprintf(&patches, "%d\n", f/2)
	}
	if read("labels.flag") != labels.String() || read("patches.txt") != patches.String() {
		t.Error("wrong labels or patches")
	}
	cube, _, err := meshio.Load(filepath.Join(dir, "polycube.obj"), meshio.Options{})
	check(t, err)
	if quads := strings.Count(read("polycube.obj"), "\nf "); quads != len(s.Patches) || cube.Ceiling(mesh.Identity()) != 1 {
		t.Errorf("the polycube has %d faces for %d patches, or follows no axes", quads, len(s.Patches))
	}
	report := read("report.json")
	for _, want := range strings.Fields(`"genus":0, "corners":8, "patches":2400, "seconds":1, "repairs":[] "loops": "generations": "evaluations": "seed":`) {
		if !strings.Contains(strings.ReplaceAll(report, " ", ""), want) || strings.Contains(report, "rotation") {
			t.Errorf("want %s and no rotation in %s", want, report)
		}
	}
}

func TestReportMeasuresAlongBothFrames(t *testing.T) {
	frame := mesh.Frame{{0.8, 0.6, 0}, {-0.6, 0.8, 0}, {0, 0, 1}}
	var text bytes.Buffer
	check(t, export.Report(&text, squares(t, 1, frame), 0))
	var r export.Summary
	check(t, json.Unmarshal(text.Bytes(), &r))
	fidelity, ceiling := r.Quality()
	if unturned := (4*0.8 + 2) / 6; math.Abs(r.Fidelity-unturned)+math.Abs(r.Ceiling-unturned)+math.Abs(fidelity-1)+math.Abs(ceiling-1) > 1e-7 || *r.Rotation != frame {
		t.Errorf("got %s", &text)
	}
}

func TestColouredPLY(t *testing.T) {
	s := squares(t, 2, mesh.Identity()).Segmentation
	var file bytes.Buffer
	check(t, export.ColouredPLY(&file, s))
	m, _, err := meshio.Read(file.Bytes(), "coloured.ply", meshio.Options{})
	check(t, err)
	if !slices.Equal(m.Points, s.Mesh.Points) || !slices.Equal(m.Triangles, s.Mesh.Triangles) {
		t.Error("the surface changed")
	}
	lines, colours := slices.Collect(strings.Lines(file.String())), map[string]bool{}
	for f, line := range lines[len(lines)-len(s.PatchOf):] {
		colours[strings.Join(strings.Fields(line)[4:7], " ")] = true
		if !strings.HasSuffix(line, fmt.Sprintf(" %d %d\n", s.Label(mesh.Face(f)), s.PatchOf[f])) {
			t.Fatalf("face %d is %q", f, line)
		}
	}
	if len(colours) != 6 {
		t.Errorf("%d colours for 6 labels", len(colours))
	}
}

func TestLoopsAreClosedPolylines(t *testing.T) {
	p, err := project.Load("../project/testdata/version1.loopcube")
	check(t, err)
	var text strings.Builder
	check(t, export.LoopsOBJ(&text, p.Model.Mesh, p.Loops))
	objects, vertices := strings.Split(text.String(), "o loop_")[1:], 0
	if len(objects) != len(p.Loops) {
		t.Fatalf("%d objects for %d loops", len(objects), len(p.Loops))
	}
	for i, object := range objects {
		first := vertices + 1
		vertices += strings.Count(object, "\nv ")
		if !strings.Contains(object, fmt.Sprintf("\nl %d %d ", first, first+1)) || !strings.HasSuffix(object, fmt.Sprintf(" %d %d\n", vertices, first)) {
			t.Errorf("loop %d does not run through its own vertices and close", i)
		}
	}
}

// flaky fails once, so an error that is not remembered goes unnoticed.
type flaky struct{ failed bool }

func (f *flaky) Write(data []byte) (int, error) {
	if !f.failed {
		f.failed = true
		return 0, io.ErrShortWrite
	}
	return len(data), nil
}

func TestWritersReportFailure(t *testing.T) {
	s := squares(t, 20, mesh.Identity()).Segmentation
	for i, write := range []func(io.Writer, *primal.Segmentation) error{
		export.Surface, export.Labels, export.Patches, export.Polycube, export.ColouredPLY,
	} {
		if err := write(&flaky{}, s); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("writer %d: got %v", i, err)
		}
	}
	if export.Folder(t.TempDir(), &project.Project{}, 0) == nil {
		t.Error("exported a project without a segmentation")
	}
}

func BenchmarkFolder(b *testing.B) {
	o := core.DefaultOptions()
	o.Generations = 0
	r, err := core.Segment(b.Context(), shapes.Sphere(65), o)
	check(b, err)
	p, dir := &project.Project{Model: r.Model, Loops: r.Loops, Segmentation: r.Segmentation, Options: o}, b.TempDir()
	for b.Loop() {
		check(b, export.Folder(dir, p, 0))
	}
}
