package hexplan

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// duct returns a box of 4 × 2 × 2 from a corner, with the given faces at its low end, round it and at its high end.
func duct(corner mesh.Vec, faces ...string) Body {
	m := shapes.Box(4, 2, 2)
	names := make([]string, len(m.Triangles))
	for f := range names {
		names[f] = faces[1+int(m.Normal(mesh.Face(f))[0])]
	}
	return Body{Shells: []*part.Part{part.New(shapes.Map(m, corner.Add), names)}}
}

func planOf(t *testing.T, s Settings, bodies ...Body) *Plan {
	t.Helper()
	p, err := New(t.Context(), bodies, s)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func box(x0, x1, size float64) []hexmesh.Refinement {
	return []hexmesh.Refinement{{Min: mesh.Vec{x0, -5, -5}, Max: mesh.Vec{x1, 9, 9}, Size: size}}
}

func TestLimitsNeedNoModel(t *testing.T) {
	huge := mesh.Vec{1e300, 1e300, 1e300}
	for limit, s := range map[string]Settings{
		"at least 0.001":                {Tolerance: 1e-9},
		"height is 1e-30":               {FirstLayer: 1e-30},
		"the most is 1e+09":             {Layers: map[string]int{"all": 100}, Growth: 3},
		"within ±1e+20":                 {Outside: &Box{huge.Scale(-1), huge}},
		"is too large":                  {Refine: box(0, 1e300, 1)},
		"the size on a is 1e-200":       {Sizes: map[string]float64{"a": 1e-200}},
		"1e+300: give a value from 1e-": {Size: 1e300},
	} {
		if err := s.Validate(); !errors.As(err, new(*LimitError)) || !strings.Contains(err.Error(), limit) {
			t.Errorf("error %v, want %q", err, limit)
		}
	}
}

func TestRefusals(t *testing.T) {
	type counts = map[string]int
	for phrase, s := range map[string]Settings{
		"choose needed or all":        {Borders: "some"},
		"cells across inlet":          {Across: counts{"inlet": -1}},
		`no face "fillet"`:            {Across: counts{"fillet": 4}},
		`no face "top"`:               {Types: map[string]hexmesh.PatchType{"top": hexmesh.PatchWall}},
		"cannot have the type":        {Types: map[string]hexmesh.PatchType{"inlet": "cyclic"}},
		"the scale is":                {Scale: -1},
		"is empty":                    {Refine: box(1, 1, 1)},
		"holds nothing":               {Refine: box(4, 5, 1)},
		"a box can only be finer":     {Size: 1, Refine: box(0, 1, 2)},
		"4e+09 cells in the box":      {Refine: box(-100, 1, 0.001)},
		"as many cells across":        {Mirror: "x", Across: counts{"inlet": 3}},
		"its image is not":            {Mirror: "x", Refine: box(0, 1, 0.1)},
		"1e-09 of the model's":        {Layers: counts{"sides": 1}, FirstLayer: 1e-12},
		"fewer layers or less growth": {Layers: counts{"sides": 100}},
		"the most is 10000":           {Outside: &Box{mesh.Vec{-1e6, -1, -1}, mesh.Vec{9, 9, 9}}},
	} {
		_, err := New(t.Context(), []Body{duct(mesh.Vec{}, "inlet", "sides", "outlet")}, s)
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("error %v, want %q", err, phrase)
		}
	}
}

func TestMirrorsRespectTheWishes(t *testing.T) {
	body := duct(mesh.Vec{}, "inlet", "face2", "face3")
	p := planOf(t, Settings{Mirror: Auto, Refine: box(-3, 1, 0.1), Across: map[string]int{"face2": 3}, Borders: AllBorders}, body)
	o := p.buildOptions(p.solids[0])
	if len(p.solids[0].mirrors) != 2 || !o.AllBorders || !cmp.Equal(o.Refine, p.Refine) || !cmp.Equal(o.Across, p.Across) {
		t.Errorf("mirrors %v, options %+v", p.solids[0].mirrors, o)
	}
	p = planOf(t, Settings{Mirror: "x", Refine: append(box(-3, 1, 0.1), box(3, 4, 0.1)...)}, body)
	if o = p.buildOptions(p.solids[0]); len(o.Refine) != 1 || !cmp.Equal(o.Across, map[string]int{"face3": 1}) {
		t.Errorf("the half should have one box, and keep the borders of the inlet's image: %+v", o)
	}
}

func TestJoinedMeasuresAreThoseOfAllCells(t *testing.T) {
	p := planOf(t, Settings{Types: map[string]hexmesh.PatchType{"b": hexmesh.PatchSymmetry}},
		duct(mesh.Vec{}, "a", "b", "c"), duct(mesh.Vec{0, 5, 0}, "a", "b", "d"))
	body := func(cells int, q hexmesh.Quality, approximated ...string) *hexmesh.Mesh {
		q.Faithful = true
		return &hexmesh.Mesh{Cells: make([][8]int32, cells), Points: make([]mesh.Vec, 8), Quality: q, Approximated: approximated}
	}
	m := p.join([]*hexmesh.Mesh{
		body(100, hexmesh.Quality{Aspect: 12, Jump: 2, Poor: 0.01, Singular: 8}, "c", "b"),
		body(300, hexmesh.Quality{Aspect: 3, Jump: 4, Singular: 16, Good: true, WithinTolerance: true}, "b"),
	})
	if q := m.Quality; q.Aspect != 12 || q.Jump != 4 || q.Poor != 0.0025 || q.Singular != 24 || !q.Good || q.WithinTolerance {
		t.Errorf("quality %+v", q)
	}
	if !slices.Equal(m.Approximated, []string{"b", "c"}) || !slices.Equal(m.Types, []hexmesh.PatchType{"", hexmesh.PatchSymmetry, "", ""}) {
		t.Errorf("approximated %v, types %v", m.Approximated, m.Types)
	}
}
