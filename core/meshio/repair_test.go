package meshio_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
)

func (m model) shaken(by float64) model {
	r := rand.New(rand.NewPCG(1, 2))
	return m.mapped(func(p mesh.Vec) mesh.Vec {
		return p.Add(mesh.Vec{r.Float64() - 0.5, r.Float64() - 0.5, r.Float64() - 0.5}.Scale(2 * by))
	})
}

// damagedElls are faults with one meaning, by the words that their repair is listed under.
func damagedElls() map[string][]model {
	m, n := ell(), len(ell().points)
	quads := m.quads()
	a, b, c := m.faces[0][2], m.faces[0][0], m.faces[0][1]
	m.faces[0] = []int{a, b, c} // now it starts with the side that its neighbour starts with
	middle := m.points[a].Lerp(m.points[b], 0.5)
	const neighbour = 1
	quad := quads.faces[3]
	return map[string][]model{
		"welded": {m.unwelded(), m.unwelded().shaken(1e-7), m.unwelded().shaken(1e-4), quads.unwelded().reversed(3),
			m.unwelded().plus(m.unwelded())},
		"unused vertex": {m.withPoints(mesh.Vec{1e30, 0, 0})},
		"repeated": {m.with(m.faces[3]), m.with([]int{c, b, a}), m.with(m.faces...), m.with(m.reversed(1).faces...),
			quads.with([]int{quad[3], quad[2], quad[1], quad[0]}),
			m.withPoints(mesh.Vec{-1, -1, -1}).with([]int{a, b, n}, []int{b, a, n})},
		"zero-area": {m.with([]int{a, a, b}), m.with([]int{a, b}), m.withPoints(middle).with([]int{a, n, b}),
			m.junction(0, true, 0.5), m.junction(0, true, 0.1, 0.4, 0.7), m.junction(0, true, 0), m.junction(0, true, 0.5, 0.5),
			m.junction(0, true, 0.25, 0.5).junction(neighbour, true, 0.5, 0.6)},
		"T-junction": {m.junction(0, false, 0.5), m.junction(0, false, 0.2, 0.3, 0.9).unwelded(),
			m.junction(0, false, 0.3, 0.6).junction(neighbour, false, 0.2, 0.5),
			m.holed(0).with([]int{a, n, c}, []int{n, b, c}).withPoints(middle).reversed(2)},
		"inward":  {m.reversed(1)},
		"winding": {m.reversed(2), m.reversed(27)},
	}
}

func TestRepairsAtAnyScaleAndOffset(t *testing.T) {
	for words, models := range damagedElls() {
		for i, m := range models {
			for _, place := range [][2]float64{{1, 0}, {1e-9, 0}, {1e9, 0}, {1, 5e6}, {1e-3, 10}} {
				t.Run(fmt.Sprint(words, i, place), func(t *testing.T) {
					scale, offset := place[0], mesh.Vec{place[1], -place[1], place[1]}
					for _, m := range []model{m, m.tilted()} {
						got, repairs := read(t, m.moved(scale, offset).obj(), "a.obj", meshio.Options{})
						solid{0, 14 * scale * scale, 3 * scale * scale * scale}.check(t, got, 2e-4)
						checkRepairs(t, repairs, words)
					}
				})
			}
		}
	}
}

func TestCapsAndJunctionsInSinglePrecision(t *testing.T) {
	for _, caps := range []bool{false, true} {
		got, _ := read(t, ell().junction(4, caps, 0.3, 0.7).tilted().stl(), "a.stl", meshio.Options{})
		ellSolid().check(t, got, 1e-6)
		for f := range got.Triangles {
			if area := got.AreaNormal(mesh.Face(f)).Len(); area < 0.01 {
				t.Errorf("caps %v: triangle %d has area %g", caps, f, area)
			}
		}
	}
}

func TestJunctionsOnBothSidesOfSlivers(t *testing.T) {
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 0))
		m := modelOf(shapes.Box(1, 1, 6)).mapped(func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0], p[1], min(p[2], 1) + 2e-5*p[2]} })
		for f := range len(m.faces) {
			if r.IntN(2) == 0 {
				m = m.junction(f, false, 0.2+0.6*r.Float64())
			}
		}
		got, _ := read(t, m.tilted().obj(), "a.obj", meshio.Options{})
		cubeSolid().check(t, got, 1e-3)
	}
}

func TestFlippingACapRenumbersNoTriangle(t *testing.T) {
	m := ell().junction(4, true, 0.5)
	last := len(m.faces) - 1
	m.faces[0], m.faces[last] = m.faces[last], m.faces[0]
	got, _ := read(t, m.obj(), "a.obj", meshio.Options{})
	changed := 0
	for f, face := range modelOf(got).faces {
		if !slices.Equal(face, m.faces[f]) {
			changed++
		}
	}
	if changed != 2 {
		t.Errorf("%d triangles changed, want the cap and its neighbour", changed)
	}
}

func TestCapWhoseFlipWouldRepeatAnEdge(t *testing.T) {
	// Vertex 4 lies on edge 0-1, and is joined to vertex 2 already, over the top.
	m := model{[]mesh.Vec{{0, 0, 0}, {2, 0, 0}, {1, 2, 0}, {0.5, 0.5, 1}, {1, 0, 0}, {1.5, 0.5, 1}},
		[][]int{{1, 0, 2}, {0, 1, 4}, {0, 4, 3}, {4, 2, 3}, {2, 0, 3}, {4, 1, 5}, {1, 2, 5}, {2, 4, 5}}}
	got, repairs := read(t, m.obj(), "a.obj", meshio.Options{})
	checkSound(t, got)
	if checkRepairs(t, repairs, "zero-area"); !near(got.Volume(), 2.0/3, 1e-12) {
		t.Errorf("volume %g", got.Volume())
	}
}

func TestThinWallsAreKept(t *testing.T) {
	thin := modelOf(shapes.Box(3, 3, 1)).mapped(func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0], p[1], p[2] * 1e-6} })
	for _, m := range []model{thin, thin.unwelded(), thin.unwelded().shaken(1e-10), thin.tilted()} {
		got, _ := read(t, m.obj(), "a.obj", meshio.Options{})
		if (solid{0, 18, 9e-6}).check(t, got, 1e-3); len(got.Triangles) != len(thin.faces) {
			t.Errorf("%d triangles became %d", len(thin.faces), len(got.Triangles))
		}
	}
}

// horseshoe has two ends that meet in a face, or with a shift along Z in an edge or a point.
func horseshoe(shift mesh.Vec) model {
	m := modelOf(shapes.Voxels(3, 3, 1, func(x, y, _ int) bool { return x != 1 || y == 0 }))
	return m.mapped(func(p mesh.Vec) mesh.Vec {
		if p[0] == 1 && p[1] == 3 {
			return p.Add(mesh.Vec{1, 0, 0}).Add(shift)
		}
		return p
	})
}

func TestClosedMeshIsNotWelded(t *testing.T) {
	m := horseshoe(mesh.Vec{})
	got, repairs := read(t, m.obj(), "a.obj", meshio.Options{})
	if checkRepairs(t, repairs, ""); len(got.Points) != len(m.points) {
		t.Errorf("%d vertices became %d", len(m.points), len(got.Points))
	}
	if got, _ = read(t, m.reversed(5).with(m.faces[0]).obj(), "a.obj", meshio.Options{}); len(got.Points) != len(m.points) {
		t.Errorf("with other faults, %d vertices became %d", len(m.points), len(got.Points))
	}
}

func TestPinchedVertexIsSplit(t *testing.T) {
	m := horseshoe(mesh.Vec{0, 0, 1})
	want, _ := read(t, m.obj(), "a.obj", meshio.Options{})
	got, repairs := read(t, m.stl(), "a.stl", meshio.Options{})
	solid{0, want.Area(), want.Volume()}.check(t, got, 1e-12)
	checkRepairs(t, repairs, "1 vertex pinched")
}

func checkDefect(t *testing.T, r refusal, kind meshio.Kind, count int) {
	t.Helper()
	if d := r.defect; d == nil || d.Kind != kind || d.Count != count || len(d.Places) != count || len(d.Triangles) == 0 {
		t.Fatalf("got %+v, want kind %d with %d places", d, kind, count)
	}
}

func TestHoles(t *testing.T) {
	box, plate := modelOf(shapes.Box(4, 4, 4)), modelOf(shapes.Plate(3, 2))
	top := func(m model, z float64, pick func(mesh.Vec) bool) model {
		return m.without(func(_ int, c mesh.Vec) bool { return c[2] == z && pick(c) })
	}
	checkered := func(c mesh.Vec) bool { return (int(c[0])+int(c[1]))%2 == 0 && max(c[0], c[1]) < 3 }
	for name, c := range map[string]struct {
		m     model
		holes int
		want  solid
	}{
		"triangle":    {ell().holed(5), 1, ellSolid()},
		"two":         {ell().holed(0, 21).reversed(4), 2, ellSolid()},
		"concave":     {top(ell(), 1, func(mesh.Vec) bool { return true }), 1, ellSolid()},
		"touching":    {top(box, 4, func(c mesh.Vec) bool { return checkered(c) && int(c[0]) == int(c[1]) }), 3, solid{0, 96, 64}},
		"islands":     {top(box, 4, func(c mesh.Vec) bool { return !checkered(c) && max(c[0], c[1]) < 3 }), 4, solid{0, 96, 64}},
		"with bores":  {top(plate, 1, func(mesh.Vec) bool { return true }), 7, solid{6, 106, 29}},
		"long rim":    {top(modelOf(shapes.Box(70, 2, 1)), 1, func(mesh.Vec) bool { return true }), 1, solid{0, 424, 140}},
		"thin sliver": {ell().junction(0, false, 0.001).junction(0, false, 0.002).holed(29), 1, ellSolid()},
	} {
		t.Run(name, func(t *testing.T) {
			for _, data := range [][]byte{c.m.stl(), c.m.tilted().obj()} {
				checkDefect(t, refused(t, data, "a", meshio.Options{}, fmt.Sprint(c.holes, " hole"), "--fill-holes"), meshio.Holes, c.holes)
				got, repairs := read(t, data, "a", meshio.Options{FillHoles: true})
				c.want.check(t, got, 1e-6)
				checkRepairs(t, repairs, fmt.Sprint("filled ", c.holes))
			}
		})
	}
}

func TestHoleIsPlacedOnTheModel(t *testing.T) {
	m := cube().quads().without(func(_ int, c mesh.Vec) bool { return c[2] == 1 }).moved(1, mesh.Vec{5e6, 0, 0})
	d := refused(t, m.obj(), "a.obj", meshio.Options{}, "4 edges around (5000000.5, 0.5, 1)").defect
	if rim := d.Places[0]; len(rim) != 5 || rim[0] != rim[4] || slices.ContainsFunc(rim, func(p mesh.Vec) bool { return p[2] != 1 }) {
		t.Errorf("the rim is %v", rim)
	}
}

func TestBentHoles(t *testing.T) {
	for _, n := range []int{6, 40} {
		ball := shapes.Sphere(n)
		m := modelOf(ball).without(func(_ int, c mesh.Vec) bool { return c[2] > 0.8+0.1*math.Sin(9*c[0]) })
		got, _ := read(t, m.obj(), "a.obj", meshio.Options{FillHoles: true})
		solid{0, ball.Area(), ball.Volume()}.check(t, got, 0.05)
	}
}

func TestBodies(t *testing.T) {
	big := cube().moved(2, mesh.Vec{})
	beside := func(x, y, z float64) model { return cube().moved(1, mesh.Vec{x, y, z}) }
	shuffled := beside(2, 2, 0).plus(cube().mapped(func(p mesh.Vec) mesh.Vec { return mesh.Vec{2 * p[0], 2 * p[1], p[2]} }))
	shuffled.faces[0], shuffled.faces[20] = shuffled.faces[20], shuffled.faces[0]
	for name, c := range map[string]struct {
		m       model
		kind    meshio.Kind
		word    string
		largest float64
	}{
		"apart":         {beside(5, 0, 0).plus(big), meshio.Bodies, "separate", 8},
		"in a notch":    {beside(2.5, 2.5, 0.5).plus(ell().moved(2, mesh.Vec{})), meshio.Bodies, "separate", 24},
		"cavity":        {beside(0.5, 0.5, 0.5).reversed(1).plus(big), meshio.Cavity, "cavity", 8},
		"shared vertex": {beside(2, 2, 2).plus(big), meshio.Bodies, "non-manifold vertex at (2, 2, 2)", 8},
		"shared edge":   {shuffled, meshio.Bodies, "non-manifold edge at (2, 2, 0.5)", 4},
		"shared face":   {beside(2, 0, 0).plus(ell()), meshio.Bodies, "non-manifold", 3},
	} {
		t.Run(name, func(t *testing.T) {
			data := c.m.stl()
			checkDefect(t, refused(t, data, "a.stl", meshio.Options{}, "bodies", "--body", c.word), c.kind, 2)
			for body, volume := range map[int]float64{meshio.Largest: c.largest, 1: c.largest, 2: 1} {
				got, repairs := read(t, data, "a.stl", meshio.Options{Body: body})
				if checkRepairs(t, repairs, "kept body"); !near(got.Volume(), volume, 1e-12) {
					t.Errorf("body %d has volume %g, want %g", body, got.Volume(), volume)
				}
			}
			refused(t, data, "a.stl", meshio.Options{Body: 3}, "no body 3")
		})
	}
	refused(t, cube().stl(), "a.stl", meshio.Options{Body: 2}, "no body 2")
}

func TestBodyIsChosenBeforeItsHolesAreAskedAbout(t *testing.T) {
	data := cube().holed(0, 5).moved(1, mesh.Vec{5, 0, 0}).plus(ell().holed(0)).stl()
	checkDefect(t, refused(t, data, "a.stl", meshio.Options{FillHoles: true}, "with holes"), meshio.Bodies, 2)
	checkDefect(t, refused(t, data, "a.stl", meshio.Options{Body: 1}), meshio.Holes, 1)
	got, _ := read(t, data, "a.stl", meshio.Options{Body: 2, FillHoles: true})
	cubeSolid().check(t, got, 1e-12)
}

func TestFinIsABodyOfItsOwn(t *testing.T) {
	m := ell().withPoints(mesh.Vec{-1, -1, -1}).with([]int{ell().faces[0][0], ell().faces[0][1], 16})
	checkDefect(t, refused(t, m.obj(), "a.obj", meshio.Options{}, "non-manifold"), meshio.Bodies, 2)
	got, _ := read(t, m.obj(), "a.obj", meshio.Options{Body: meshio.Largest})
	ellSolid().check(t, got, 1e-12)
}

func TestFaultsThatNoOptionMends(t *testing.T) {
	all := meshio.Options{FillHoles: true, Body: meshio.Largest}
	checkDefect(t, refused(t, horseshoe(mesh.Vec{}).stl(), "a.stl", all, "non-manifold edge at (2, 3, 0.5)"), meshio.NonManifold, 1)
	wall := cube().without(func(_ int, c mesh.Vec) bool { return c[0] != 1 })
	checkDefect(t, refused(t, ell().plus(wall).stl(), "a.stl", all, "non-manifold", "inner walls"), meshio.NonManifold, 4)
	checkDefect(t, refused(t, wall.tilted().stl(), "a.stl", all, "no volume"), meshio.OneSided, 1)
	moebius := model{shapes.Torus(5, 3, 0.5).Points[:15], nil}
	for k := range 5 {
		moebius = moebius.with([]int{3 * k, 3 * ((k + 1) % 5), 3 * ((k + 2) % 5)})
	}
	if d := refused(t, moebius.obj(), "a.obj", all, "not orientable").defect; d == nil || d.Kind != meshio.OneSided {
		t.Errorf("got %+v", d)
	}
}

// damage applies one fault that has one meaning.
func (m model) damage(r *rand.Rand) model {
	f := r.IntN(len(m.faces))
	switch face := m.faces[f]; r.IntN(4) {
	case 0:
		return m.junction(f, r.IntN(2) == 0, 0.2+0.6*r.Float64())
	case 1:
		m.faces[f] = []int{face[1], face[2], face[0]}
	case 2:
		m.faces[f] = []int{face[1], face[0], face[2]}
	default:
		g := r.IntN(len(m.faces))
		m.faces[f], m.faces[g] = m.faces[g], m.faces[f]
	}
	return m
}

func TestRandomDamageIsMended(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 0))
		m := modelOf(shapes.Plate(1, 1))
		for range 1 + r.IntN(60) {
			m = m.damage(r)
		}
		m = m.with(m.faces[r.IntN(len(m.faces))])
		if seed%2 == 0 {
			m = m.unwelded().tilted()
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			got, _ := read(t, m.obj(), "a.obj", meshio.Options{})
			solid{1, 32, 8}.check(t, got, 1e-9)
		})
	}
}

func TestRandomHolesAreFilled(t *testing.T) {
	ring := shapes.Torus(24, 12, 0.4)
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 0))
		m := modelOf(ring).without(func(int, mesh.Vec) bool { return r.IntN(7) == 0 })
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			got, _ := read(t, m.obj(), "a.obj", meshio.Options{FillHoles: true})
			solid{1, ring.Area(), ring.Volume()}.check(t, got, 0.02)
		})
	}
}

// checkAnyOutcome wants a sound mesh or a worded refusal, never a fault that only mesh.New noticed.
func checkAnyOutcome(t *testing.T, data []byte, name string, o meshio.Options) {
	t.Helper()
	m, _, err := meshio.Read(data, name, o)
	if errors.Is(err, mesh.ErrNotManifold) {
		t.Fatal(err)
	}
	if err == nil {
		checkSound(t, m)
	}
}

func TestRandomSoups(t *testing.T) {
	for seed := range uint64(3000) {
		r := rand.New(rand.NewPCG(seed, 0))
		var m model
		for range 4 + r.IntN(8) {
			m.points = append(m.points, mesh.Vec{float64(r.IntN(4)), float64(r.IntN(3)), float64(r.IntN(2))})
		}
		if seed%2 == 0 {
			m.points = slices.Concat(m.points, ell().points)[:16]
			m.faces = ell().faces
		}
		for range r.IntN(10) {
			m = m.with(r.Perm(len(m.points))[:3+r.IntN(2)])
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			checkAnyOutcome(t, m.obj(), "a.obj", meshio.Options{FillHoles: true, Body: meshio.Largest})
		})
	}
}
