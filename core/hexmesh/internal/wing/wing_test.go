package wing

import (
	"math"
	"testing"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/finitevolume"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

// inBox returns the domain round a wing from shapes.Wing, whose chord is 1 and whose span is along y.
func inBox(m *mesh.Mesh, lo, hi mesh.Vec) Domain {
	return Domain{Points: m.Points, Wall: m.Triangles, Min: lo, Max: hi}
}

func layered(first float64) Options {
	return Options{Size: math.Inf(1), Cells: 25_000, Limit: 1e6, Tolerance: 0.005, Layers: Layers{Skin: 6, Tips: [2]int{6, 6}, First: first, Growth: 1.3}}
}

// checkForSolver fails unless the cells fill the box but for the wing, and pass checkMesh.
func checkForSolver(t *testing.T, m *volume.Mesh, d Domain, wing *mesh.Mesh) {
	t.Helper()
	for _, c := range m.Cells {
		if e := cell.Of(func(n int) mesh.Vec { return m.Points[c[n]] }); !(e.ScaledJacobian() > 0.1) {
			t.Fatalf("a scaled Jacobian of %.2f at %.3f", e.ScaledJacobian(), m.Centre(c[:]))
		}
	}
	size := d.Max.Sub(d.Min)
	missing := size[0] * size[1] * size[2]
	for _, q := range m.Quads {
		missing -= m.Centre(q[:]).Dot(m.Points[q[2]].Sub(m.Points[q[0]]).Cross(m.Points[q[3]].Sub(m.Points[q[1]]))) / 6
	}
	if share := missing / math.Abs(wing.Volume()); math.Abs(share-1) > 0.015 {
		t.Errorf("the cells leave out %.3f of the wing's volume", share)
	}
	o, _ := finitevolume.Orient(t.Context(), m)
	faulty, _ := finitevolume.Check(t.Context(), m)
	if o.Oblique != nil {
		t.Errorf("a non-orthogonality of %.0f° at %.4f", o.NonOrthogonality, m.Centre(new(m.Quad(o.Oblique[0]))[:]))
	}
	if len(o.Reversed)+len(faulty[finitevolume.Skew]) > 0 {
		t.Errorf("%d reversed sides, %d skew cells", len(o.Reversed), len(faulty[finitevolume.Skew]))
	}
}

func TestWingsPassASolversChecks(t *testing.T) {
	root, lo, hi := shapes.Section{Chord: 1, Thickness: 0.12}, mesh.Vec{-5, 0, -5}, mesh.Vec{10, 6, 5}
	tip := func(change func(*shapes.Section)) shapes.Section {
		s := root
		s.At = mesh.Vec{0, 2, 0}
		change(&s)
		return s
	}
	straight := tip(func(*shapes.Section) {})
	bent := shapes.Section{Chord: 1, Thickness: 0.15, Camber: 0.06, Pitch: 15}
	for name, c := range map[string]struct {
		sections []shapes.Section
		lo, hi   mesh.Vec
		first    float64
	}{
		"both tips free":     {[]shapes.Section{root, straight}, mesh.Vec{-5, -4, -5}, hi, 1e-3},
		"very thin layers":   {[]shapes.Section{root, straight}, lo, mesh.Vec{10, 2, 5}, 1e-6},
		"swept and tapered":  {[]shapes.Section{root, tip(func(s *shapes.Section) { s.At[0], s.Chord = 2, 0.3 })}, lo, hi, 1e-4},
		"twisted, dihedral":  {[]shapes.Section{root, tip(func(s *shapes.Section) { s.At[2], s.Pitch, s.Thickness = 0.3, -5, 0.08 })}, lo, hi, 1e-4},
		"cranked":            {[]shapes.Section{root, tip(func(s *shapes.Section) { s.At, s.Chord = mesh.Vec{0.4, 0.7, 0}, 0.6 }), tip(func(s *shapes.Section) { s.At[0], s.Chord = 1, 0.4 })}, lo, hi, 1e-4},
		"cambered, pitched":  {[]shapes.Section{bent, tip(func(s *shapes.Section) { *s = bent; s.At[1] = 2 })}, lo, hi, 1e-4},
		"close to the floor": {[]shapes.Section{root, straight}, mesh.Vec{-2, 0, -0.3}, mesh.Vec{4, 2, 3}, 1e-4},
	} {
		t.Run(name, func(t *testing.T) {
			body := shapes.Wing(60, c.sections...)
			d := inBox(body, c.lo, c.hi)
			m, _ := Recognise(d).Mesh(t.Context(), layered(c.first))
			checkForSolver(t, m, d, body)
		})
	}
}

func TestACoarseNoseClosesItsTip(t *testing.T) {
	body := shapes.Wing(13, shapes.Section{Chord: 1, Thickness: 0.12}, shapes.Section{At: mesh.Vec{0, 1, 0}, Chord: 1, Thickness: 0.12})
	d := inBox(body, mesh.Vec{-3, 0, -3}, mesh.Vec{6, 3, 3})
	m, _ := Recognise(d).Mesh(t.Context(), layered(1e-3))
	checkForSolver(t, m, d, body)
}

func plank() *mesh.Mesh {
	return shapes.Wing(60, shapes.Section{Chord: 1, Thickness: 0.12}, shapes.Section{At: mesh.Vec{0, 1, 0}, Chord: 1, Thickness: 0.12})
}

func TestAnyAxesAndDirection(t *testing.T) {
	for _, turn := range []func(mesh.Vec) mesh.Vec{
		func(p mesh.Vec) mesh.Vec { return mesh.Vec{-p[0], -p[1], p[2]} },
		func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0], -p[2], p[1]} },
		func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[1], p[2], p[0]} },
	} {
		body := plank()
		for i, p := range body.Points {
			body.Points[i] = turn(p)
		}
		lo, hi := mesh.Bounds([]mesh.Vec{turn(mesh.Vec{-3, 0, -3}), turn(mesh.Vec{6, 1, 4})})
		d, o := inBox(body, lo, hi), layered(1e-4)
		o.Flat, o.Cells = true, 4000
		m, _ := Recognise(d).Mesh(t.Context(), o)
		checkForSolver(t, m, d, body)
	}
}

func TestLayersLieOnTheWallAndLeaveTheTrailingEdge(t *testing.T) {
	const first = 1e-4
	o := layered(first)
	o.Flat, o.Cells = true, 0
	m, _ := Recognise(inBox(plank(), mesh.Vec{-3, 0, -3}, mesh.Vec{6, 1, 3})).Mesh(t.Context(), o)
	under, _ := m.Under()
	for q, quad := range m.Quads {
		centre, normal := m.Centre(quad[:]), m.Normal(quad)
		if math.Abs(normal[1]) > 0.5 || centre.Len() > 2 {
			continue
		}
		if height := 2 * centre.Sub(m.Centre(m.Cells[under[q].Cell()][:])).Dot(normal); math.Abs(height/first-1) > 0.05 {
			t.Errorf("the first layer at %.3f is %.3g high", centre, height)
		}
	}
	atEdge := 0
	for _, c := range m.Cells {
		for _, v := range c {
			if m.Points[v].Dist(mesh.Vec{1, 0, 0}) < 1e-9 {
				atEdge++
			}
		}
	}
	if atEdge != 4 {
		t.Errorf("%d cells meet at the trailing edge", atEdge)
	}
}

func TestOtherBodiesAreLeftToTheMesher(t *testing.T) {
	for _, body := range []*mesh.Mesh{shapes.Box(3, 2, 1), shapes.Torus(30, 12, 0.3)} {
		if Recognise(inBox(body, mesh.Vec{-9, -9, -9}, mesh.Vec{9, 9, 9})) != nil {
			t.Errorf("a body of %d triangles passed for a wing", len(body.Triangles))
		}
	}
	if m, _ := Recognise(inBox(plank(), mesh.Vec{-3, 0, -0.07}, mesh.Vec{6, 1, 3})).Mesh(t.Context(), layered(1e-4)); m != nil {
		t.Error("the pattern went into a gap of a hundredth of the chord")
	}
}
