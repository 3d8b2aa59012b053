package format

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"loopcube/core/hexmesh/internal/order"
	"loopcube/core/hexmesh/internal/volume"
	vt "loopcube/core/hexmesh/internal/volume/volumetest"
	"loopcube/core/mesh"
)

func named(t *testing.T, v *volume.Mesh, nodes int) *Mesh {
	t.Helper()
	if nodes > 8 {
		var err error
		model := vt.Model(t, v)
		if v, _, err = order.Raise(t.Context(), v, model.Skin(v), model.Rounds(v), nodes, nil); err != nil {
			t.Fatal(err)
		}
	}
	return &Mesh{Mesh: *v, GroupOf: v.FaceOf, Groups: vt.Names, Named: true}
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var file strings.Builder
	if err := write(&file); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func between(file, from, to string) string {
	_, file, _ = strings.Cut(file, from)
	file, _, _ = strings.Cut(file, to)
	return file
}

func integers(text string) (all []int) {
	for _, word := range regexp.MustCompile(`\d+`).FindAllString(text, -1) {
		n, _ := strconv.Atoi(word)
		all = append(all, n)
	}
	return all
}

func TestLegalNames(t *testing.T) {
	names := []string{"in let", "in_let", "Wall", "wall", "2nd", "côté", "solid", `a"<b`, "流入", "流出"}
	for rule, want := range map[*Rule][]string{
		&AbaqusNames: {"in_let_2", "in_let", "Wall", "wall_2", "face_2nd", "cote", "solid_2", "a__b", "face___", "face____2"},
		&FoamNames:   {"in_let_2", "in_let", "Wall", "wall", "face_2nd", "cote", "solid", "a__b", "face___", "face____2"},
		&QuotedNames: {"in let", "in_let", "Wall", "wall", "2nd", "côté", "solid_2", "a__b", "流入", "流出"},
	} {
		if diff := cmp.Diff(want, rule.Legal(names)); diff != "" {
			t.Error(diff)
		}
	}
	long := strings.Repeat("x", 200)
	if got := AbaqusNames.Legal([]string{long + "a", long + "b"}); got[0] == got[1] || len(got[1]) > 78 {
		t.Errorf("long names became %q", got)
	}
	if got := ExodusNames.Legal([]string{long + "a", long + "b"}); got[0] != long[:32] || got[1] != long[:30]+"_2" {
		t.Errorf("for Exodus, long names became %q", got)
	}
}

// The positions, in halves of the cell, are those in the manuals of Gmsh and of Abaqus.
func TestNodeOrders(t *testing.T) {
	const corners = "000 200 220 020 002 202 222 022 "
	m := named(t, vt.Box(1, 1, 1), 27)
	positions := func(nodes []int) (text string) {
		for _, v := range nodes[len(nodes)-27:] {
			p := m.Points[v-1].Scale(2)
			text += fmt.Sprintf("%.0f%.0f%.0f ", p[0], p[1], p[2])
		}
		return text
	}
	gmsh := between(written(t, func(w io.Writer) error { return Gmsh(t.Context(), w, m, false) }), "$Elements", "$End")
	if got := positions(integers(gmsh)); got != corners+"100 010 001 210 201 120 221 021 102 012 212 122 110 101 011 211 121 112 111 " {
		t.Error("Gmsh:", got)
	}
	abaqus := between(written(t, func(w io.Writer) error { return Abaqus(t.Context(), w, m) }), "C3D27, ELSET=solid", "*")
	if got := positions(integers(abaqus)); got != corners+"100 210 120 010 102 212 122 012 001 201 221 021 111 110 112 101 211 121 011 " {
		t.Error("Abaqus:", got)
	}
}

func TestAbaqusKeepsToWhatCalculiXReads(t *testing.T) {
	m := named(t, vt.Box(3, 2, 1), 20)
	m.Points[0] = mesh.Vec{-1.2345678901234567e-117, -0.00012345678901234567, 1}
	m.Bodies, m.BodyOf = []string{"a", "top"}, []int32{0, 0, 0, 0, 1, 1}
	file := written(t, func(w io.Writer) error { return Abaqus(t.Context(), w, m) })
	for line := range strings.Lines(file) {
		words := strings.Fields(line)
		if line[0] != '*' && (len(words) > 16 || slices.ContainsFunc(words, func(w string) bool { return len(strings.Trim(w, ",")) > 20 })) {
			t.Errorf("too long: %s", line)
		}
	}
	for _, want := range []string{"1, -1.234567890123e-117, -0.00012345678901235, 1\n", "*ELSET, ELSET=top_2\n5, 6\n", "NAME=high, TYPE=ELEMENT\n3, S4\n6, S4\n*"} {
		if !strings.Contains(file, want) {
			t.Errorf("the file lacks %q", want)
		}
	}
	if nodes := integers(between(file, "NSET=high\n", "*")); len(nodes) != 13 {
		t.Errorf("the node set of two quads is %v", nodes)
	}
}

func TestFoamOrdersFacesAndTypesWalls(t *testing.T) {
	m := named(t, vt.Turn(vt.Ring(2, 5, 2)), 8)
	m.Types = []string{"wall", "patch", "patch", "patch", "empty", "symmetry"}
	content := map[bool]map[string]string{false: {}, true: {}}
	for isBinary, texts := range content {
		files, err := Foam(t.Context(), m, isBinary)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range files {
			_, texts[f.Name], _ = strings.Cut(written(t, f.Write), "}\n\n")
		}
	}
	text := content[false]
	owner, neighbour := integers(text["owner"])[1:], integers(text["neighbour"])[1:]
	for i, n := range neighbour {
		if owner[i] >= n || i > 0 && slices.Compare([]int{owner[i-1], neighbour[i-1]}, []int{owner[i], n}) >= 0 {
			t.Fatalf("face %d is out of order", i)
		}
	}
	want := "4 ( low { type wall; nFaces 10; startFace 40; } high { type patch; nFaces 10; startFace 50; } " +
		"bottom { type empty; nFaces 10; startFace 60; } top { type symmetry;"
	if got := strings.Join(strings.Fields(text["boundary"]), " "); len(owner) != 80 || !strings.HasPrefix(got, want) {
		t.Errorf("%d faces, and the boundary %s", len(owner), got)
	}
	raw := make([]int32, len(owner))
	if _, err := binary.Decode([]byte(strings.TrimPrefix(content[true]["owner"], "80\n(")), binary.LittleEndian, raw); err != nil || fmt.Sprint(raw) != fmt.Sprint(owner) {
		t.Errorf("the binary owners are %v: %v", raw, err)
	}
}

func TestBinaryVTUHasTheArraysOfTheText(t *testing.T) {
	m := named(t, vt.Box(2, 1, 1), 20)
	text := written(t, func(w io.Writer) error { return VTU(t.Context(), w, m, false) })
	file := written(t, func(w io.Writer) error { return VTU(t.Context(), w, m, true) })
	_, data, _ := bytes.Cut([]byte(file), []byte("raw\">\n_"))
	for _, name := range []string{"connectivity", "offsets", "tag"} {
		at := data[integers(between(file, `"`+name+`" format`, "/>"))[0]:]
		raw := make([]int32, binary.LittleEndian.Uint64(at)/4)
		if _, err := binary.Decode(at[8:], binary.LittleEndian, raw); err != nil {
			t.Fatal(err)
		}
		if want := integers(between(text, `"`+name+`" format`, "</")); fmt.Sprint(raw) != fmt.Sprint(want) {
			t.Errorf("%s is %v, want %v", name, raw, want)
		}
	}
	if !strings.Contains(text, `Name="top" NumberOfTuples="1" format="ascii">6<`) {
		t.Error("the field data lacks a name")
	}
}

// cancelling ends a context at its first write.
type cancelling struct {
	cancel func()
	bytes  int
}

func (c *cancelling) Write(p []byte) (int, error) {
	c.cancel()
	c.bytes += len(p)
	return len(p), nil
}

func TestWritingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	w := &cancelling{cancel: cancel}
	if err := Medit(ctx, w, named(t, vt.Box(20, 20, 20), 8)); !errors.Is(err, context.Canceled) || w.bytes > 2*chunk {
		t.Errorf("error %v after %d bytes", err, w.bytes)
	}
}

func BenchmarkWriteAMillionCells(b *testing.B) {
	v := vt.Box(100, 100, 100)
	for i, p := range v.Points {
		v.Points[i] = p.Scale(0.1234567891234567)
	}
	m, ctx := &Mesh{Mesh: *v, GroupOf: v.FaceOf, Groups: vt.Names}, b.Context()
	foam := func(binary bool) error {
		files, err := Foam(ctx, m, binary)
		for _, f := range files {
			err = errors.Join(err, f.Write(io.Discard))
		}
		return err
	}
	for name, write := range map[string]func() error{
		"mesh":            func() error { return Medit(ctx, io.Discard, m) },
		"inp":             func() error { return Abaqus(ctx, io.Discard, m) },
		"exo":             func() error { return Exodus(ctx, io.Discard, m) },
		"vtu":             func() error { return VTU(ctx, io.Discard, m, false) },
		"vtu binary":      func() error { return VTU(ctx, io.Discard, m, true) },
		"msh":             func() error { return Gmsh(ctx, io.Discard, m, false) },
		"msh binary":      func() error { return Gmsh(ctx, io.Discard, m, true) },
		"openfoam":        func() error { return foam(false) },
		"openfoam binary": func() error { return foam(true) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := write(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
