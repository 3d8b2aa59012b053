package project

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"loopcube/core"
	"loopcube/core/internal/testkit/audit"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// fixture was saved by format version 1 from shapes.Ell. Never write it anew: it stands for the
// files that users have.
const fixture = "testdata/version1.loopcube"

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func reopen(t *testing.T, p *Project) *Project {
	t.Helper()
	path := filepath.Join(t.TempDir(), "renamed.bin")
	if err := Save(path, p); err != nil {
		t.Fatal(err)
	}
	if !IsProject(path) {
		t.Error("a project without its extension is not recognised")
	}
	return must(Load(path))(t)
}

func TestOpensVersion1Whole(t *testing.T) {
	p := must(Load(fixture))(t)
	want := settings{
		Seed: 1<<63 + 1, Alpha: 7, Beta: 0.002, Tau: 0.25, Mu: 6, Lambda: 12, Chi: 4, AddMin: 1, AddMax: 3, RemoveMin: 2, RemoveMax: 5,
		Generations: 9, TimeLimitNS: int64(time.Minute), StartBudgetNS: int64(8 * time.Second), Paper: true, Orient: true,
	}
	if diff := cmp.Diff(want, settingsOf(p.Options)); diff != "" {
		t.Error(diff)
	}
	if p.Source != "ell.stl" || !slices.Equal(p.Repairs, []string{"welded 3 vertices"}) || p.Generations != 3 || p.Evaluations != 90 {
		t.Errorf("got %q, %q, %d generations, %d evaluations", p.Source, p.Repairs, p.Generations, p.Evaluations)
	}
	if len(p.Loops) != 5 || !p.Loops[0].Pinned || p.Loops[1].Pinned || p.Model.InputVertices != 16 || p.Model.Frame != mesh.Identity() {
		t.Errorf("got %d loops, %d input vertices, frame %v", len(p.Loops), p.Model.InputVertices, p.Model.Frame)
	}
	for _, s := range []*core.Result{{Segmentation: p.Segmentation}, must(p.Model.Primalize(t.Context(), p.Loops))(t)} {
		if err := audit.Check(s.Segmentation); err != nil {
			t.Fatal(err)
		}
		if err := audit.SameSurface(shapes.Ell(), s.Segmentation.Mesh); err != nil || s.Segmentation.CornerCount() != 12 {
			t.Errorf("%d corners: %v", s.Segmentation.CornerCount(), err)
		}
	}
	if got := p.Segmentation.Fidelity(); got < 1-1e-12 {
		t.Errorf("fidelity %v", got)
	}
}

// The first release saved this torus with corners outside their regions, and printed the checksum.
func TestRedrawsTheLoopsOfVersion1RoundItsSegmentation(t *testing.T) {
	const saved = 0x50f1d9d5
	p := must(Load("testdata/version1-stray.loopcube"))(t)
	s := p.Segmentation
	if sum := crc32.ChecksumIEEE(fmt.Append(nil, s.Mesh.Points, s.Mesh.Triangles, s.PatchOf, s.Corners, s.Paths, s.Patches)); sum != saved {
		t.Errorf("the segmentation has changed: its checksum is %#x", sum)
	}
	if err := audit.Agree(must(loops.Build(p.Model.Mesh, p.Loops))(t), s); err != nil {
		t.Error(err)
	}
}

func TestRoundTrip(t *testing.T) {
	o := core.DefaultOptions()
	o.Generations, o.Orient = 1, true
	turned := shapes.Map(shapes.Ell(), mesh.Frame{{0.8, 0.6, 0}, {-0.6, 0.8, 0}, {0, 0, 1}}.Apply)
	r := must(core.Segment(t.Context(), turned, o))(t)
	p := &Project{Model: r.Model, Loops: r.Loops, Options: o, Segmentation: r.Segmentation, Source: "größe.obj", Evaluations: 7}
	got := reopen(t, p)
	if !reflect.DeepEqual(got.Model.Mesh.Points, p.Model.Mesh.Points) || !reflect.DeepEqual(got.Model.Mesh.Triangles, p.Model.Mesh.Triangles) ||
		got.Model.Frame != p.Model.Frame || got.Model.Frame == mesh.Identity() {
		t.Error("the model changed")
	}
	got.Model = p.Model
	sameMesh := cmp.Comparer(func(a, b *mesh.Mesh) bool {
		return slices.Equal(a.Points, b.Points) && slices.Equal(a.Triangles, b.Triangles)
	})
	if diff := cmp.Diff(p, got, sameMesh, cmp.Comparer(func(a, b *core.Model) bool { return a == b })); diff != "" {
		t.Error(diff)
	}
}

func TestKeepsUnfinishedWork(t *testing.T) {
	p := must(Load(fixture))(t)
	for _, ls := range [][]*loops.Loop{nil, p.Loops[:1], p.Loops[:2]} {
		p.Loops = ls
		got := reopen(t, p)
		if !reflect.DeepEqual(got.Loops, ls) || got.Segmentation != nil {
			t.Errorf("%d loops came back as %d, or with the segmentation of other loops", len(ls), len(got.Loops))
		}
	}
}

func TestRefusesDamage(t *testing.T) {
	whole := must(os.ReadFile(fixture))(t)
	for i := 0; i < len(whole); i += 1 + i/40 {
		flipped := slices.Clone(whole)
		flipped[i] ^= 0x10
		for _, data := range [][]byte{whole[:i], flipped} {
			if _, err := unseal(data); err == nil || !strings.Contains(err.Error(), "damaged") {
				t.Fatalf("damage at byte %d: got %v", i, err)
			}
		}
	}
}

func TestRefusesWhatIsIntactButUnusable(t *testing.T) {
	claim := func(offset int, value ...byte) []byte {
		data := must(os.ReadFile(fixture))(t)
		data = data[:len(data)-4]
		copy(data[len(magic)+offset:], value)
		return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
	}
	saved := func(change func(*Project)) []byte {
		p := must(Load(fixture))(t)
		change(p)
		var file bytes.Buffer
		if err := Write(&file, p); err != nil {
			t.Fatal(err)
		}
		return file.Bytes()
	}
	for want, data := range map[string][]byte{
		"newer Loopcube":       claim(0, version+1),
		"limit of 2 GiB":       claim(4, 0, 0, 0, 0, 1),
		"cannot hold":          claim(4, 0, 0, 0, 0x7f),
		"does not unpack":      claim(4, 9, 0, 0, 0),
		"no Loopcube project":  []byte("solid cube\n"),
		"invalid segmentation": saved(func(p *Project) { p.Segmentation.Patches[0].Label ^= 1 }),
		"damaged":              saved(func(p *Project) { p.Loops[0].Steps[0].Edge = 1 << 30 }),
	} {
		path := filepath.Join(t.TempDir(), "p.loopcube")
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := Load(path); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestFailedSaveKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "p.loopcube")
	if err := Save(path, must(Load(fixture))(t)); err != nil {
		t.Fatal(err)
	}
	if Save(path, &Project{}) == nil {
		t.Error("saved a project without a mesh")
	}
	must(Load(path))(t)
}

// FuzzLoad gives its input to both layers: behind the checksum, a fuzzer would reach nothing.
func FuzzLoad(f *testing.F) {
	file := must(os.ReadFile(fixture))(f)
	f.Add(file[:len(file)-4])
	f.Add(must(unseal(file))(f))
	f.Fuzz(func(t *testing.T, data []byte) {
		if payload, err := unseal(binary.LittleEndian.AppendUint32(slices.Clip(data), crc32.ChecksumIEEE(data))); err == nil {
			data = payload
		}
		p, err := decode(data)
		if err != nil {
			return
		}
		first := must(encode(p))(t)
		if again := must(encode(must(decode(first))(t)))(t); !bytes.Equal(first, again) {
			t.Error("the project changes each time it is saved")
		}
	})
}
