package core_test

import (
	"math"
	"strings"
	"testing"

	"loopcube/core"
	"loopcube/core/hexmesh"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

func TestHexRoundAWing(t *testing.T) {
	root, tip := shapes.Section{At: mesh.Vec{0, -0.1, 0}, Chord: 1, Thickness: 0.12}, shapes.Section{At: mesh.Vec{0, 1, 0}, Chord: 1, Thickness: 0.12}
	wing := core.Body{Shells: []*part.Part{part.New(shapes.Wing(60, root, tip), nil)}}
	const skin, section = 2.0395, 0.0817
	flat := map[string]hexmesh.PatchType{"ymin": hexmesh.PatchEmpty, "ymax": hexmesh.PatchEmpty}
	for name, c := range map[string]struct {
		width float64
		s     core.HexSettings
		areas map[string]float64
	}{
		"with a tip": {3, core.HexSettings{Cells: 12_000}, map[string]float64{"face1": skin, "face3": section, "ymin": 54 - section, "ymax": 54, "xmax": 18}},
		"flat":       {0.5, core.HexSettings{Cells: 3000, Types: flat}, map[string]float64{"face1": skin / 2, "ymax": 54 - section, "zmin": 4.5}},
	} {
		t.Run(name, func(t *testing.T) {
			c.s.Outside, c.s.Layers, c.s.FirstLayer = &core.Box{Min: mesh.Vec{-3, 0, -3}, Max: mesh.Vec{6, c.width, 3}}, map[string]int{"all": 4}, 1e-3
			m, err := core.Hex(t.Context(), core.HexInput{Bodies: []core.Body{wing}, Options: core.DefaultOptions()}, c.s)
			if err != nil {
				t.Fatal(err)
			}
			if angle, _ := m.NonOrthogonality(t.Context()); !m.Quality.Faithful || !strings.Contains(m.Frame, "C-grid") || angle > 70 {
				t.Errorf("%s: %.0f°, %+v", m.Frame, angle, m.Quality)
			}
			areas := faceAreas(m)
			for face, want := range c.areas {
				if math.Abs(areas[face]/want-1) > 0.01 {
					t.Errorf("%s has the area %g, want %g", face, areas[face], want)
				}
			}
		})
	}
}
