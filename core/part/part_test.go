package part_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"loopcube/core/internal/remesh"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

var nearly = cmpopts.EquateApprox(0, 1e-9)

// lathe turns a profile of (radius, height), which starts and ends on the axis, about Z.
func lathe(t *testing.T, profile ...[2]float64) *mesh.Mesh {
	const n = 48
	last := len(profile) - 1
	points := []mesh.Vec{{0, 0, profile[0][1]}, {0, 0, profile[last][1]}}
	for _, p := range profile[1:last] {
		for j := range n {
			s, c := math.Sincos(2 * math.Pi * float64(j) / n)
			points = append(points, mesh.Vec{p[0] * c, p[0] * s, p[1]})
		}
	}
	at := func(i, j int) mesh.Vertex {
		if i%last == 0 {
			return mesh.Vertex(i / last)
		}
		return mesh.Vertex(2 + (i-1)*n + j%n)
	}
	var triangles [][3]mesh.Vertex
	for i := 1; i < last; i++ {
		for j := range n {
			triangles = append(triangles, [3]mesh.Vertex{at(i, j), at(i-1, j+1), at(i, j+1)}, [3]mesh.Vertex{at(i, j), at(i, j+1), at(i+1, j)})
		}
	}
	m, err := mesh.New(points, triangles)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestKinds(t *testing.T) {
	for name, c := range map[string]struct {
		m    *mesh.Mesh
		want []part.Kind
	}{
		"pencil": {lathe(t, [2]float64{0, 0}, [2]float64{2, 0}, [2]float64{2, 9}, [2]float64{0.5, 10.5}, [2]float64{0, 10.5}),
			[]part.Kind{part.Cylinder, part.Cone, part.Plane, part.Plane}},
		"ball":  {shapes.Sphere(8), []part.Kind{part.Sphere}},
		"torus": {shapes.Torus(32, 16, 0.3), []part.Kind{part.Curved}},
		"oval": {shapes.Map(lathe(t, [2]float64{0, 0}, [2]float64{1, 0}, [2]float64{1, 30}, [2]float64{0, 30}),
			func(p mesh.Vec) mesh.Vec { return mesh.Vec{1.5 * p[0], p[1], p[2]} }), []part.Kind{part.Curved, part.Plane, part.Plane}},
	} {
		var got []part.Kind
		for _, f := range part.New(c.m, nil).Faces {
			got = append(got, f.Kind)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestNumbersDependOnTheShapeAlone(t *testing.T) {
	m := shapes.Box(3, 2, 1)
	p := part.New(m, nil)
	want := part.Face{Name: "face2", Area: 6, Centre: mesh.Vec{1.5, 1, 1}, Kind: part.Plane}
	if len(p.Faces) != 6 || !cmp.Equal(p.Faces[1], want, nearly) || len(p.Curves()) != 12 || p.Names() != nil {
		t.Fatalf("faces %v, %d curves", p.Faces, len(p.Curves()))
	}
	triangles := slices.Clone(m.Triangles)
	slices.Reverse(triangles)
	reversed, _ := mesh.New(m.Points, triangles)
	for _, other := range []*mesh.Mesh{reversed, remesh.Refine(m, 2000)} {
		q := part.New(other, nil)
		if diff := cmp.Diff(p.Faces, q.Faces, nearly); diff != "" {
			t.Error(diff)
		}
		if !slices.Equal(p.On(other).FaceOf, q.FaceOf) {
			t.Error("carried faces differ from those found anew")
		}
	}
}

func TestGivenNames(t *testing.T) {
	m := shapes.Box(2, 1, 1)
	names := make([]string, len(m.Triangles))
	for f := range names {
		if c := m.Centroid(mesh.Face(f)); c[0] == 0 || c[0] == 2 {
			names[f] = "ends"
		} else if c[2] == 1 && c[0] < 1 {
			names[f] = part.All
		}
	}
	p := part.New(m, names)
	ends, err := p.Find("ends")
	if err != nil || len(p.Faces) != 6 || p.Faces[ends[0]].Area != 2 || len(p.Curves()) != 15 {
		t.Fatalf("%v: faces %v, %d curves", err, p.Faces, len(p.Curves()))
	}
	if all, _ := p.Find(part.All); len(all) != 6 {
		t.Errorf("all is %v", all)
	}
	if _, err := p.Find("inlet"); err == nil || !strings.Contains(err.Error(), "ends, all_, face1") {
		t.Errorf("an unknown name gave %v", err)
	}
}

func TestRenameKeepsOtherNamesAndMerges(t *testing.T) {
	p := part.New(shapes.Box(3, 2, 1), nil)
	for _, at := range []mesh.Vec{{1, 1, -5}, {1, 1, 1.1}} {
		var err error
		if p, err = p.RenameNearest(at, "wall"); err != nil {
			t.Fatal(err)
		}
	}
	if f := p.Faces[0]; len(p.Faces) != 5 || f.Name != "wall" || f.Area != 12 || p.Faces[1].Name != "face3" {
		t.Fatal(p.Faces)
	}
	if again := part.New(p.Mesh, p.Names()); !cmp.Equal(again.Faces, p.Faces, nearly) || !slices.Equal(again.FaceOf, p.FaceOf) {
		t.Errorf("made again, it has the faces %v", again.Faces)
	}
	for _, name := range []string{"", " ", part.All, "a=b", "a\nb"} {
		if _, err := p.Rename(0, name); err == nil {
			t.Errorf("the name %q was accepted", name)
		}
	}
}

func TestShellsShareNamesButNoNumbers(t *testing.T) {
	far := shapes.Map(shapes.Box(1, 1, 1), func(p mesh.Vec) mesh.Vec { return p.Add(mesh.Vec{9, 0, 0}) })
	shells := part.NewAll([]*mesh.Mesh{shapes.Box(2, 2, 2), far}, make([][]string, 2))
	for _, at := range []mesh.Vec{{-1, 1, 1}, {11, 0.5, 0.5}} {
		var err error
		if shells, err = part.RenameNearest(shells, at, "ends"); err != nil {
			t.Fatal(err)
		}
	}
	if faces := part.List(shells); len(faces) != 11 || faces[0].Area != 5 || faces[0].Centre[0] != 2 || faces[10].Name != "face11" {
		t.Error(faces)
	}
}

func TestNumberedNamesAreInOrder(t *testing.T) {
	m := shapes.Box(1, 1, 1)
	names := make([]string, len(m.Triangles))
	for f := range names {
		names[f] = [6]string{"face10", "face2", "top", "face1", "base", "face3"}[f/2]
	}
	p := part.New(m, names)
	var listed []string
	for _, f := range p.Faces {
		listed = append(listed, f.Name)
	}
	if !slices.Equal(listed, []string{"top", "base", "face1", "face2", "face3", "face10"}) || !slices.Equal(p.Names(), names) ||
		p.Faces[1].Anonymous() || !p.Faces[2].Anonymous() {
		t.Errorf("the faces are %v, and the triangles' names %v", listed, p.Names())
	}
}
