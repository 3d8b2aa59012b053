package core_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"loopcube/core"
	"loopcube/core/hexmesh"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// duct returns a box of 4 × 2 × 2 from a corner, with the faces inlet, outlet and sides.
func duct(corner mesh.Vec) core.Body {
	m := shapes.Box(4, 2, 2)
	names := make([]string, len(m.Triangles))
	for f := range names {
		names[f] = [3]string{"inlet", "sides", "outlet"}[1+int(m.Normal(mesh.Face(f))[0])]
	}
	return core.Body{Shells: []*part.Part{part.New(shapes.Map(m, corner.Add), names)}}
}

func hexOf(t *testing.T, s core.HexSettings, bodies ...core.Body) *hexmesh.Mesh {
	t.Helper()
	o := core.DefaultOptions()
	o.Generations = 0
	m, err := core.Hex(t.Context(), core.HexInput{Bodies: bodies, Options: o}, s)
	if err != nil {
		t.Fatal(err)
	}
	if !m.Quality.Faithful || m.Flaws != nil {
		t.Errorf("quality %+v, flaws %v", m.Quality, m.Flaws)
	}
	return m
}

// faceAreas sums the quads of each face.
func faceAreas(m *hexmesh.Mesh) map[string]float64 {
	areas := map[string]float64{}
	for i, q := range m.Quads {
		areas[m.Faces[m.FaceOf[i]]] += m.Points[q[2]].Sub(m.Points[q[0]]).Cross(m.Points[q[3]].Sub(m.Points[q[1]])).Len() / 2
	}
	return areas
}

func checkAreas(t *testing.T, m *hexmesh.Mesh, want map[string]float64) {
	t.Helper()
	got := faceAreas(m)
	for name, area := range want {
		if math.Abs(got[name]/area-1) > 1e-3 || len(got) != len(want) {
			t.Fatalf("the faces have the areas %v, want %v", got, want)
		}
	}
}

func TestHexMirrorsLayersAndNames(t *testing.T) {
	centre := mesh.Vec{12, 1, 1}
	m := hexOf(t, core.HexSettings{
		Cells: 500, Mirror: core.AutoMirror, Element: hexmesh.Hex20, Layers: map[string]int{"sides": 3}, FirstLayer: 0.02,
		Names: []core.FaceName{{Name: "exit", At: mesh.Vec{15, 1, 1}}},
	}, duct(mesh.Vec{10, 0, 0}))
	checkAreas(t, m, map[string]float64{"inlet": 4, "exit": 4, "sides": 32})
	if wall := slices.Index(m.Walls, true); m.Faces[wall] != "sides" || slices.Contains(m.Walls[wall+1:], true) || len(m.Nodes) != 12*len(m.Cells) {
		t.Errorf("faces %v, walls %v, %d further nodes", m.Faces, m.Walls, len(m.Nodes))
	}
	have := map[[3]int]int{}
	key := func(p mesh.Vec) [3]int {
		p = p.Sub(centre).Scale(1e7)
		return [3]int{int(math.Round(p[0])), int(math.Round(p[1])), int(math.Round(p[2]))}
	}
	for _, p := range m.Points {
		have[key(p)]++
	}
	for at, n := range have {
		for axis := range 3 {
			image := at
			if image[axis] *= -1; n != 1 || have[image] != 1 {
				t.Fatalf("%v occurs %d times, and its image %d times", at, n, have[image])
			}
		}
	}
	first := math.Inf(1)
	for _, cell := range m.Cells {
		for _, v := range cell {
			if z := m.Points[v][2]; z > 1e-9 {
				first = min(first, z)
			}
		}
	}
	if math.Abs(first/0.02-1) > 0.1 {
		t.Errorf("the first layer is %g high", first)
	}
}

func TestHexJoinsBodies(t *testing.T) {
	second := duct(mesh.Vec{0, 5, 0})
	second.Name = "twin"
	m := hexOf(t, core.HexSettings{Cells: 256, Element: hexmesh.Hex27}, duct(mesh.Vec{}), second)
	checkAreas(t, m, map[string]float64{"inlet": 8, "outlet": 8, "sides": 64})
	if !slices.Equal(m.Bodies, []string{"body1", "twin"}) || len(m.Cells) < 180 || len(m.Cells) > 340 {
		t.Errorf("%d cells in the bodies %v", len(m.Cells), m.Bodies)
	}
	for c, cell := range m.Cells {
		for _, v := range append(cell[:], m.Nodes[19*c:19*c+19]...) {
			if (m.Points[v][1] > 4) != (m.BodyOf[c] == 1) {
				t.Fatalf("cell %d of body %d has a node at %v", c, m.BodyOf[c], m.Points[v])
			}
		}
	}
}

func TestHexOutside(t *testing.T) {
	for floor, wetted := range map[float64][3]float64{-3: {4, 32, 80}, 0: {4, 24, 72}, 1: {2, 16, 72}} {
		m := hexOf(t, core.HexSettings{Cells: 1000, Outside: &core.Box{Min: mesh.Vec{-3, -3, floor}, Max: mesh.Vec{7, 5, 5}}}, duct(mesh.Vec{}))
		height := 5 - floor
		checkAreas(t, m, map[string]float64{
			"inlet": wetted[0], "outlet": wetted[0], "sides": wetted[1], "zmin": wetted[2], "zmax": 80,
			"xmin": 8 * height, "xmax": 8 * height, "ymin": 10 * height, "ymax": 10 * height,
		})
	}
}

func TestHexOutsideJudgesTheGapByTheBody(t *testing.T) {
	in := core.HexInput{Bodies: []core.Body{{Shells: []*part.Part{part.New(shapes.Sphere(6), nil)}}}, Options: core.DefaultOptions()}
	in.Options.Generations = 0
	m, err := core.Hex(t.Context(), in, core.HexSettings{Cells: 1500, Outside: &core.Box{}})
	if err != nil {
		t.Fatal(err)
	}
	const boxOverBody = 9
	warned := slices.ContainsFunc(m.Flaws, func(f hexmesh.Flaw) bool { return strings.Contains(f.What, "the boundary is") && f.Places != nil })
	if off := m.Quality.Hausdorff*boxOverBody > hexmesh.DefaultTolerance; off != warned || off && m.Quality.Faithful {
		t.Errorf("a gap of %g%% of the box gave the flaws %v", m.Quality.Hausdorff, m.Flaws)
	}
}

func TestHexRefusesWishesThatCannotBeMet(t *testing.T) {
	type layers = map[string]int
	type sizes = map[string]float64
	for phrase, s := range map[string]core.HexSettings{
		`no face "wall"; the faces are`: {Layers: layers{"wall": 2}},
		`no face "xmin"`:                {Sizes: sizes{"xmin": 1}},
		`no face "inlet"`:               {Sizes: sizes{"inlet": 1}, Names: []core.FaceName{{Name: "in", At: mesh.Vec{-1, 1, 1}}}},
		"only be finer":                 {Size: 1, Sizes: sizes{"all": 2}},
		"would take":                    {Size: 0.001},
		"on inlet alone":                {Sizes: sizes{"inlet": 0.0001}},
		"no room on sides":              {Layers: layers{"sides": 5}, FirstLayer: 0.3},
		"give both the same number":     {Layers: layers{"all": 2, "sides": 3}},
		"same size and layers":          {Mirror: "x", Sizes: sizes{"inlet": 0.1}},
		"not symmetric about x":         {Mirror: "x", Outside: &core.Box{Min: mesh.Vec{-1, -1, -1}, Max: mesh.Vec{9, 3, 3}}},
		"is empty":                      {Outside: &core.Box{Max: mesh.Vec{1, 1, 0}}},
		"and so has the box":            {Outside: &core.Box{}, Names: []core.FaceName{{Name: "xmin"}}},
		"choose hex8":                   {Element: "tet4"},
		"give auto, or axes":            {Mirror: "w"},
		"the growth is":                 {Growth: 0.5},
		"give a length":                 {Size: math.NaN()},
	} {
		_, err := core.HexFaces(t.Context(), []core.Body{duct(mesh.Vec{})}, s)
		if !errors.As(err, new(*core.SettingsError)) || !strings.Contains(err.Error(), phrase) {
			t.Errorf("error %v, want %q", err, phrase)
		}
	}
}

func TestHexStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	in := core.HexInput{Bodies: []core.Body{duct(mesh.Vec{})}, Options: core.DefaultOptions(), Progress: func(string, float64) { cancel() }}
	if m, err := core.Hex(ctx, in, core.HexSettings{Cells: 100, Element: hexmesh.Hex20}); m != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func TestHexIgnoresMarkedCurves(t *testing.T) {
	// A box with a roof, whose ridge lies between the lines of a grid of three cells across.
	roofed := shapes.Map(shapes.Box(2, 2, 2), func(p mesh.Vec) mesh.Vec {
		return mesh.Vec{p[0], p[1], p[2] * (1 + 0.2*(1-math.Abs(p[0]-1)))}
	})
	onRidge := func(ignored ...mesh.Vec) (n int) {
		in := core.HexInput{Bodies: []core.Body{{Shells: []*part.Part{part.New(roofed, nil)}, Ignored: ignored}}, Options: core.DefaultOptions()}
		in.Options.Generations = 0
		m, err := core.Hex(t.Context(), in, core.HexSettings{Size: 0.7, Tolerance: 10})
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range m.Points {
			if p[2] > 2.4-1e-9 {
				n++
			}
		}
		return n
	}
	if kept, ignored := onRidge(mesh.Vec{1, 1, 9}), onRidge(mesh.Vec{1, 1, 2.4}); kept < 3 || ignored >= kept {
		t.Errorf("%d vertices lie on the ridge, and %d if it is ignored", kept, ignored)
	}
}

func TestHexOutsideRefusesBodiesThatMeet(t *testing.T) {
	for corner, meet := range map[mesh.Vec]bool{{1.5, 0.5, 0.5}: true, {4, 0.5, 0.5}: true, {4.1, 0.5, 0.5}: false} {
		_, err := core.HexFaces(t.Context(), []core.Body{duct(mesh.Vec{}), duct(corner)}, core.HexSettings{Outside: &core.Box{}})
		if refused := err != nil && strings.Contains(err.Error(), "--wrap"); refused != meet {
			t.Errorf("a second body at %v gave the error %v", corner, err)
		}
	}
}

func TestHexWarnsOfAKnifeEdge(t *testing.T) {
	wedge, err := mesh.New([]mesh.Vec{{0, 0, 0}, {8, 0, 0}, {8, 1, 0}, {0, 0, 4}, {8, 0, 4}, {8, 1, 4}},
		[][3]mesh.Vertex{{0, 2, 1}, {3, 4, 5}, {0, 1, 4}, {0, 4, 3}, {1, 2, 5}, {1, 5, 4}, {2, 0, 3}, {2, 3, 5}})
	if err != nil {
		t.Fatal(err)
	}
	in := core.HexInput{Bodies: []core.Body{{Shells: []*part.Part{part.New(wedge, nil)}}}, Options: core.DefaultOptions()}
	in.Options.Generations = 0
	m, err := core.Hex(t.Context(), in, core.HexSettings{Cells: 300})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.ContainsFunc(m.Flaws, func(f hexmesh.Flaw) bool { return strings.Contains(f.What, "edge of 7°") && f.Places[0][0] < 1 }) {
		t.Errorf("flaws %v", m.Flaws)
	}
}

func TestHexResolvesASlenderBodyAndSuitsOpenFOAM(t *testing.T) {
	blade := shapes.Map(shapes.Box(1, 1, 1), func(p mesh.Vec) mesh.Vec { return mesh.Vec{10 * p[0], p[1], 30 * p[2]} })
	m := hexOf(t, core.HexSettings{Outside: &core.Box{}}, core.Body{Shells: []*part.Part{part.New(blade, nil)}})
	onBody := 0
	for _, face := range m.FaceOf {
		if m.Walls[face] {
			onBody++
		}
	}
	if flaws, err := m.FoamFlaws(t.Context()); flaws != nil || err != nil || onBody < 400 {
		t.Errorf("%d quads on the body; flaws %v, error %v", onBody, flaws, err)
	}
}

func TestQuadsHaveThePatchNumbersOfSegment(t *testing.T) {
	m, o := shapes.Trefoil(80, 10, 0.3), brief(1) // redrawing its loops renumbers its patches
	s := checked(t, m)(core.Segment(t.Context(), m, o)).Segmentation
	in := core.HexInput{Bodies: []core.Body{{Shells: []*part.Part{part.New(m, nil)}}}, Options: o}
	hexes := must(core.Hex(t.Context(), in, core.HexSettings{Cells: 12000}))(t) // enough for the first segmentation to do
	tree := nearest.NewTree(nearest.Surface{Points: nearest.Flatten(s.Mesh.Points), Triangles: s.Mesh.Triangles}, nil)
	points, others := nearest.Flatten(hexes.Points), 0
	for q, quad := range hexes.Quads {
		if s.PatchOf[tree.Closest(points.Centre(quad[:])).Face] != hexes.PatchOf[q] {
			others++
		}
	}
	if others > len(hexes.Quads)/100 {
		t.Errorf("%d of %d quads have another number than the patch under them", others, len(hexes.Quads))
	}
}
