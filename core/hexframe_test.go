package core

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

func solidOf(m *mesh.Mesh, name func(normal mesh.Vec) string) Body {
	names := make([]string, len(m.Triangles))
	for f := 0; name != nil && f < len(names); f++ {
		names[f] = name(m.Normal(mesh.Face(f)))
	}
	return Body{Shells: []*part.Part{part.New(m, names)}}
}

func framedHex(t *testing.T, s HexSettings, bodies ...Body) *hexmesh.Mesh {
	t.Helper()
	m, err := Hex(t.Context(), HexInput{Bodies: bodies, Options: DefaultOptions()}, s)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// unmatched returns how far the image of a point is from the nearest of some others, at most.
func unmatched(from, to []mesh.Vec, image func(mesh.Vec) mesh.Vec) (worst float64) {
	for _, p := range from {
		q, least := image(p), math.Inf(1)
		for _, other := range to {
			least = min(least, q.Dist(other))
		}
		worst = max(worst, least)
	}
	return worst
}

func turnedAboutZ(angle float64) func(mesh.Vec) mesh.Vec {
	sin, cos := math.Sincos(angle)
	return func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0]*cos - p[1]*sin, p[0]*sin + p[1]*cos, p[2]} }
}

func TestRoundPartsGetPolarGrids(t *testing.T) {
	type rz = [2]float64
	for singular, shape := range map[int]*mesh.Mesh{
		0: shapes.Lathe(96, rz{1, 0}, rz{2, 0}, rz{2, 2}, rz{1, 2}),
		8: shapes.Lathe(96, rz{0, 0}, rz{3, 0}, rz{3, 4}, rz{2, 4}, rz{2, 8}, rz{0, 8.3}),
	} {
		m := framedHex(t, HexSettings{Cells: 4000}, solidOf(shapes.Tilted(shape), nil))
		if q := m.Quality; !q.Good || q.Singular != singular || q.MinJacobian < 0.7 || math.Abs(float64(len(m.Cells))/4000-1) > 0.3 {
			t.Errorf("%s: %d cells, %+v", m.Frame, len(m.Cells), q)
		}
	}
}

func TestEqualSectorsGetEqualCellsAndKeepTheirNames(t *testing.T) {
	for _, twist := range []float64{0, 0.25} {
		s := HexSettings{Cells: 3000, Names: []FaceName{{Name: "tip", At: turnedAboutZ(math.Pi/9 + twist/2)(mesh.Vec{10, 0, 2})}}}
		m := framedHex(t, s, solidOf(shapes.Gear(9, twist), nil))
		tip, quads := int32(slices.Index(m.Faces, "tip")), 0
		for q, face := range m.FaceOf {
			if p := m.Points[m.Quads[q][0]]; face == tip {
				if quads++; p.Dist(s.Names[0].At) > 4 {
					t.Fatalf("the named face has a quad at %v", p)
				}
			}
		}
		if gap := unmatched(m.Points, m.Points, turnedAboutZ(2*math.Pi/9)); m.Frame != "polar, 9 equal sectors" || gap > 1e-9 || quads == 0 || !m.Quality.Faithful {
			t.Errorf("twist %v: %s, sectors differ by %v, %d named quads, %+v", twist, m.Frame, gap, quads, m.Quality)
		}
	}
}

func TestTheSidesOfASectorWithSweptBladesMeet(t *testing.T) {
	const sweep = 0.15 // radians per unit of the radius: the flanks lean by 56° at the tips
	swept := shapes.Map(shapes.Gear(7, 0), func(p mesh.Vec) mesh.Vec {
		return turnedAboutZ(sweep * max(math.Hypot(p[0], p[1])-8, 0))(p)
	})
	m := framedHex(t, HexSettings{Cells: 5000, Repeat: 7}, solidOf(swept, nil))
	if gap := unmatched(m.Points, m.Points, turnedAboutZ(2*math.Pi/7)); m.Frame != "polar, 7 equal sectors" || gap > 1e-9 || !m.Quality.Faithful {
		t.Errorf("%s: sectors differ by %v, %+v", m.Frame, gap, m.Quality)
	}
}

func TestMirrorsAreUsedUnlessTurnedOff(t *testing.T) {
	body := solidOf(shapes.Ell(), nil)
	if m := framedHex(t, HexSettings{Cells: 300}, body); !strings.Contains(m.Frame, "mirrored in z") {
		t.Errorf("frame %q", m.Frame)
	}
	if m := framedHex(t, HexSettings{Cells: 300, Repeat: NoRepeat}, body); m.Frame != "fixed" {
		t.Errorf("frame %q", m.Frame)
	}
}

func TestABentBarIsOneBlock(t *testing.T) {
	if m := framedHex(t, HexSettings{Cells: 2000}, solidOf(shapes.Bent(0.15), nil)); m.Quality.Singular != 8 || !m.Quality.Good {
		t.Errorf("%s: %+v", m.Frame, m.Quality)
	}
}

func nameByNormal(names map[mesh.Label]string) func(mesh.Vec) string {
	return func(n mesh.Vec) string {
		if label := mesh.NearestLabel(n); label.Dot(n) > 1-1e-9 {
			return names[label]
		}
		return ""
	}
}

func pointsOfFace(m *hexmesh.Mesh, name string) (points []mesh.Vec) {
	for q, face := range m.FaceOf {
		for k := 0; m.Faces[face] == name && k < 4; k++ {
			points = append(points, m.Points[m.Quads[q][k]])
		}
	}
	return points
}

func TestAFlatCaseIsOneExtrudedLayer(t *testing.T) {
	ends := nameByNormal(map[mesh.Label]string{mesh.LabelOf(mesh.Z, false): "ends", mesh.LabelOf(mesh.Z, true): "ends"})
	s := HexSettings{Cells: 900, Types: map[string]hexmesh.PatchType{"ends": hexmesh.PatchEmpty}, Layers: map[string]int{AllFaces: 2}}
	m := framedHex(t, s, solidOf(shapes.DrilledPlate(1, 1, 12, 0.4, 3), ends))
	heights, columns := map[float64]bool{}, map[[2]float64]bool{}
	for _, p := range m.Points {
		heights[p[2]], columns[[2]float64{p[0], p[1]}] = true, true
	}
	if len(heights) != 2 || 2*len(columns) != len(m.Points) || len(pointsOfFace(m, "ends")) != 8*len(m.Cells) || !m.Quality.Faithful {
		t.Errorf("%d heights, %d columns of %d points, %+v", len(heights), len(columns), len(m.Points), m.Quality)
	}
}

func TestPeriodicFacesMatch(t *testing.T) {
	const angle = math.Pi / 2
	sector := shapes.Map(shapes.Box(4, 24, 4), func(p mesh.Vec) mesh.Vec {
		bulge := 1 + 0.1*p[0]*math.Sin(math.Pi*p[1]*p[1]/24/24)/4 // so that the cells on the two faces differ
		return turnedAboutZ(angle * p[1] / 24)(mesh.Vec{(4 + p[0]) * bulge, 0, p[2]})
	})
	cuts := nameByNormal(map[mesh.Label]string{mesh.LabelOf(mesh.Y, true): "a", mesh.LabelOf(mesh.X, true): "b"})
	m := framedHex(t, HexSettings{Cells: 1500, Periodic: [][2]string{{"a", "b"}}}, solidOf(sector, cuts))
	if gap := unmatched(pointsOfFace(m, "a"), pointsOfFace(m, "b"), turnedAboutZ(angle)); gap > 1e-9 || len(m.Periodic) != 1 || !m.Quality.Good {
		t.Errorf("the faces differ by %v: %+v", gap, m.Quality)
	}
}

func TestSymmetriesThatAPartLacksAreRefused(t *testing.T) {
	empty := map[string]hexmesh.PatchType{"face1": hexmesh.PatchEmpty}
	for phrase, s := range map[string]HexSettings{
		"does not have 4 equal sectors": {Repeat: 4},
		"the same shape":                {Periodic: [][2]string{{"face1", "face3"}}},
		"each only once":                {Periodic: [][2]string{{"face1", "face1"}}},
		`no face "left"`:                {Periodic: [][2]string{{"left", "face1"}}},
		"whole front and back":          {Types: empty},
		"can have no layers":            {Types: empty, Layers: map[string]int{"face1": 2}},
	} {
		_, err := HexFaces(t.Context(), []Body{solidOf(shapes.Gear(9, 0), nil)}, s)
		if !errors.As(err, new(*SettingsError)) || !strings.Contains(err.Error(), phrase) {
			t.Errorf("error %v, want %q", err, phrase)
		}
	}
}

func TestARingWithoutSectorsIsStillPolar(t *testing.T) {
	uneven := shapes.Map(shapes.Gear(5, 0.2), func(p mesh.Vec) mesh.Vec {
		if r := math.Hypot(p[0], p[1]); r > 8.5 && p[0] > 1 && p[1] > 1 { // one tooth is longer
			return mesh.Vec{p[0] * (1 + 0.5*(r-8)/r), p[1] * (1 + 0.5*(r-8)/r), p[2]}
		}
		return p
	})
	if m := framedHex(t, HexSettings{Cells: 4000}, solidOf(uneven, nil)); m.Frame != "polar" || m.Quality.Singular != 5*8 || !m.Quality.Good {
		t.Errorf("%s: %+v", m.Frame, m.Quality)
	}
}

func TestAFilletOnAShaftGetsEvenRowsOnItsTrueShape(t *testing.T) {
	const facets = 7
	profile := [][2]float64{{0, -20}, {15, -20}, {15, 0}}
	for k := range facets + 1 {
		sin, cos := math.Sincos(math.Pi / 2 * float64(k) / facets)
		profile = append(profile, [2]float64{12 - 2*sin, 2 - 2*cos})
	}
	shaft := solidOf(shapes.Lathe(72, append(profile, [2]float64{10, 20}, [2]float64{0, 20})...), func(n mesh.Vec) string {
		if n[2] > 0.01 && n[2] < 0.999 {
			return "fillet"
		}
		return ""
	})
	m := framedHex(t, HexSettings{Cells: 3500, Element: hexmesh.Hex20, Across: map[string]int{"fillet": 6}}, shaft)
	// More rows are so thin that they count as poor, which must not cost the shaft its polar grid.
	if thin := framedHex(t, HexSettings{Cells: 3500, Across: map[string]int{"fillet": 16}}, shaft); thin.Frame != "polar, revolved" || thin.Quality.Good {
		t.Errorf("with 16 rows: %s, %+v", thin.Frame, thin.Quality)
	}
	var angles []float64
	for _, p := range pointsOfFace(m, "fillet") {
		x, y := 12-math.Hypot(p[0], p[1]), 2-p[2]
		if angles = append(angles, math.Atan2(x, y)); math.Abs(math.Hypot(x, y)-2) > 1e-3 {
			t.Fatalf("%s: %v is off the torus", m.Frame, p)
		}
	}
	slices.Sort(angles)
	for i, angle := range angles[1:] {
		if step := angle - angles[i]; step > 1.1*math.Pi/2/6 {
			t.Errorf("%s: a row spans %v radians", m.Frame, step)
		}
	}
}
