package meshio_test

import (
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
)

// model is what a test writes to a file: faces of any size, or the cells of a volume mesh.
type model struct {
	points []mesh.Vec
	faces  [][]int
}

func modelOf(m *mesh.Mesh) model {
	out := model{points: slices.Clone(m.Points)}
	for _, t := range m.Triangles {
		out.faces = append(out.faces, []int{int(t[0]), int(t[1]), int(t[2])})
	}
	return out
}

// ell has volume 3, area 14 and 28 triangles.
func ell() model  { return modelOf(shapes.Ell()) }
func cube() model { return modelOf(shapes.Box(1, 1, 1)) }

// quads joins the pairs of triangles of a voxel shape.
func (m model) quads() model {
	out := model{points: m.points}
	for pair := range slices.Chunk(m.faces, 2) {
		out.faces = append(out.faces, append(slices.Clone(pair[0]), pair[1][2]))
	}
	return out
}

// extrude returns the prism of height 1 over a counter-clockwise outline, with polygons for ends.
func extrude(outline ...[2]float64) model {
	var m model
	var bottom, top []int
	for k, p := range outline {
		next := (k + 1) % len(outline)
		m.points = append(m.points, mesh.Vec{p[0], p[1], 0}, mesh.Vec{p[0], p[1], 1})
		m.faces = append(m.faces, []int{2 * k, 2 * next, 2*next + 1, 2*k + 1})
		bottom, top = append(bottom, 2*k), append(top, 2*k+1)
	}
	slices.Reverse(bottom)
	return m.with(bottom, top)
}

func (m model) mapped(f func(mesh.Vec) mesh.Vec) model {
	out := model{faces: m.faces}
	for _, p := range m.points {
		out.points = append(out.points, f(p))
	}
	return out
}

func (m model) moved(scale float64, by mesh.Vec) model {
	return m.mapped(func(p mesh.Vec) mesh.Vec { return p.Scale(scale).Add(by) })
}

// tilted turns the model so that no coordinate is exact.
func (m model) tilted() model {
	x := mesh.Vec{3, 1, 2}.Unit()
	y := x.Cross(mesh.Vec{1, 5, -1}).Unit()
	return m.mapped(mesh.Frame{x, y, x.Cross(y)}.Apply)
}

func (m model) with(faces ...[]int) model { return model{m.points, slices.Concat(m.faces, faces)} }

func (m model) withPoints(points ...mesh.Vec) model {
	return model{slices.Concat(m.points, points), m.faces}
}

func (m model) without(pick func(f int, centre mesh.Vec) bool) model {
	out := model{points: m.points}
	for f, face := range m.faces {
		var sum mesh.Vec
		for _, v := range face {
			sum = sum.Add(m.points[v])
		}
		if !pick(f, sum.Scale(1/float64(len(face)))) {
			out.faces = append(out.faces, face)
		}
	}
	return out
}

func (m model) holed(faces ...int) model {
	return m.without(func(f int, _ mesh.Vec) bool { return slices.Contains(faces, f) })
}

// plus adds another model with vertices of its own.
func (m model) plus(other model) model {
	out := m.withPoints(other.points...).with()
	for _, face := range other.faces {
		face = slices.Clone(face)
		for k := range face {
			face[k] += len(m.points)
		}
		out.faces = append(out.faces, face)
	}
	return out
}

// reversed turns every nth face.
func (m model) reversed(n int) model {
	out := m.with()
	for f := 0; f < len(out.faces); f += n {
		out.faces[f] = slices.Clone(out.faces[f])
		slices.Reverse(out.faces[f])
	}
	return out
}

// unwelded gives every face its own vertices.
func (m model) unwelded() model {
	var out model
	for _, face := range m.faces {
		var own []int
		for _, v := range face {
			own, out.points = append(own, len(out.points)), append(out.points, m.points[v])
		}
		out.faces = append(out.faces, own)
	}
	return out
}

// junction splits the first side of triangle f at the given shares, and not its neighbour.
// With caps, triangles without area close the crack.
func (m model) junction(f int, caps bool, shares ...float64) model {
	a, b, c := m.faces[f][0], m.faces[f][1], m.faces[f][2]
	out, last := m.with(), a
	for _, share := range shares {
		v := len(out.points)
		out = out.withPoints(m.points[a].Lerp(m.points[b], share)).with([]int{last, v, c})
		if caps {
			out = out.with([]int{last, b, v})
		}
		last = v
	}
	out.faces[f] = []int{last, b, c}
	return out
}

// checkSound fails unless m keeps all of Read's promises.
func checkSound(t testing.TB, m *mesh.Mesh) {
	t.Helper()
	if _, err := mesh.New(m.Points, m.Triangles); err != nil {
		t.Fatal(err)
	}
	if !(m.Volume() > 0) {
		t.Fatalf("volume %g", m.Volume())
	}
	for f := range m.Triangles {
		if !(m.AreaNormal(mesh.Face(f)).Len() > 0) {
			t.Fatalf("triangle %d has no area", f)
		}
	}
}

// solid is what a file must load as.
type solid struct {
	genus        int
	area, volume float64
}

func ellSolid() solid  { return solid{0, 14, 3} }
func cubeSolid() solid { return solid{0, 6, 1} }

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }

func (want solid) check(t *testing.T, m *mesh.Mesh, tolerance float64) {
	t.Helper()
	checkSound(t, m)
	if m.Genus() != want.genus || !near(m.Area(), want.area, tolerance) || !near(m.Volume(), want.volume, tolerance) {
		t.Errorf("got genus %d, area %g, volume %g; want %+v", m.Genus(), m.Area(), m.Volume(), want)
	}
}

func read(t *testing.T, data []byte, name string, o meshio.Options) (*mesh.Mesh, string) {
	t.Helper()
	m, repairs, err := meshio.Read(data, name, o)
	if err != nil {
		t.Fatal(err)
	}
	return m, strings.Join(repairs, "; ")
}

// checkRepairs wants the words among the repairs, or no repairs if there are no words.
func checkRepairs(t *testing.T, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) || want == "" && got != "" {
		t.Errorf("repairs are %q, want %q", got, want)
	}
}

// refusal holds the Defect, if the error was one.
type refusal struct{ defect *meshio.Defect }

// refused wants an error with all the words.
func refused(t *testing.T, data []byte, name string, o meshio.Options, words ...string) refusal {
	t.Helper()
	_, _, err := meshio.Read(data, name, o)
	if err == nil {
		t.Fatal("the file was accepted")
	}
	for _, word := range append(words, name+": ") {
		if !strings.Contains(err.Error(), word) {
			t.Errorf("%q lacks %q", err, word)
		}
	}
	d, _ := errors.AsType[*meshio.Defect](err)
	return refusal{d}
}

// checkLean fails if run allocates more than a few buffers.
func checkLean(t *testing.T, name string, run func()) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 4<<20 {
		t.Errorf("%s took %d bytes", name, after.TotalAlloc-before.TotalAlloc)
	}
}
