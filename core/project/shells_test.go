package project

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"loopcube/core"
	"loopcube/core/hexmesh"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
	"loopcube/core/part"
)

// hollow returns a box with a named floor and a cavity, and a second body. The cavity is in hand.
func hollow(t *testing.T) *Project {
	box := shapes.Box(3, 3, 3)
	names := make([]string, len(box.Triangles))
	for f := range names {
		if box.Centroid(mesh.Face(f))[mesh.Z] == 0 {
			names[f] = "floor"
		}
	}
	moved := func(by float64) *mesh.Mesh {
		return shapes.Map(shapes.Box(1, 1, 1), func(p mesh.Vec) mesh.Vec { return p.Add(mesh.Vec{by, 1, 1}) })
	}
	parts := part.NewAll([]*mesh.Mesh{box, moved(1), moved(5)}, [][]string{names, nil, nil})
	o := core.DefaultOptions()
	o.Features, o.Generations = core.FeaturesOn, 0
	model := must(core.RestoreModel(parts[1].Mesh, len(parts[1].Mesh.Points), mesh.Identity()))(t)
	model = must(model.WithWishes(hollowWishes()))(t)
	r := must(model.Segment(t.Context(), nil, o))(t)
	return &Project{
		Model: r.Model, Loops: r.Loops, Segmentation: r.Segmentation, Options: o, Part: parts[1], Body: "case", Cavity: true,
		Shell: 1, Others: []*Project{{Part: parts[0], Body: "case"}, {Part: parts[2], Body: "peg"}}, Hex: hollowHex3(),
	}
}

func hollowWishes() core.Wishes {
	return core.Wishes{
		Paint:   []core.Paint{{At: mesh.Vec{1.5, 1.5, 2}, Radius: 0.2, Label: 4}},
		Curves:  []core.CurveWish{{At: mesh.Vec{1.5, 1, 1}, Keep: true}},
		Corners: []core.CornerWish{{At: mesh.Vec{2, 2, 2}, Labels: 0b010101}},
		Detail:  []core.DetailWish{{At: mesh.Vec{1, 1, 1}, Radius: 0.5, Factor: 4}},
	}
}

func hollowHex() core.HexSettings {
	return core.HexSettings{
		Size: 0.5, Names: []core.FaceName{{Name: "lid", At: mesh.Vec{1, 1, 3}}}, Sizes: map[string]float64{"lid": 0.2},
		Layers: map[string]int{"floor": 2}, FirstLayer: 0.01, Growth: 1.5, Element: "hex20",
	}
}

// hollowHex3 adds the settings that came with format version 3.
func hollowHex3() core.HexSettings {
	s := hollowHex()
	s.Borders, s.Across, s.Scale, s.Types = core.AllBorders, map[string]int{"lid": 4}, 0.001, map[string]hexmesh.PatchType{"floor": hexmesh.PatchSymmetry}
	s.Resegment = true
	s.Refine = []core.Refinement{{Box: core.Box{Min: mesh.Vec{-1, 0, 0}, Max: mesh.Vec{1, 1, 1}}, Size: 0.25}}
	return s
}

func checkHollow(t *testing.T, p *Project, hex core.HexSettings) {
	t.Helper()
	bodies := p.Bodies()
	if len(bodies) != 2 || bodies[0].Name != "case" || bodies[1].Name != "peg" || len(bodies[0].Shells) != 2 || p.Options.Features != core.FeaturesOn {
		t.Fatalf("got the bodies %+v, and features %v", bodies, p.Options.Features)
	}
	if s := bodies[0].Segmentations; s[0] != nil || s[1] != p.Segmentation || s[1].CornerCount() != 8 {
		t.Errorf("the segmentations are %v", s)
	}
	if diff := cmp.Diff(hex, p.Hex) + cmp.Diff(hollowWishes(), p.Model.Wishes()); diff != "" {
		t.Error(diff)
	}
	faces := must(core.HexFaces(t.Context(), bodies, p.Hex))(t)
	if outer := bodies[0].Shells[0]; len(faces) != 18 || !slices.Contains(faces, "lid") || outer.Faces[outer.FaceOf[0]].Area != 9 || !outer.HasNames() {
		t.Errorf("the faces are %v", faces)
	}
}

func TestKeepsShellsFacesAndHexSettings(t *testing.T) {
	checkHollow(t, reopen(t, hollow(t)), hollowHex3())
}

// The fixture was saved from hollow by format version 2. Never write it anew.
func TestOpensVersion2Whole(t *testing.T) {
	checkHollow(t, must(Load("testdata/version2.loopcube"))(t), hollowHex())
}

// The fixture was saved from hollow by format version 3. Never write it anew.
func TestOpensVersion3Whole(t *testing.T) {
	checkHollow(t, must(Load("testdata/version3.loopcube"))(t), hollowHex3())
}

func TestOpensSettingsBeyondTodaysLimits(t *testing.T) {
	p := hollow(t)
	if p.Hex.Tolerance = 1e-9; p.Hex.Validate() == nil || reopen(t, p).Hex.Tolerance != 1e-9 {
		t.Error("the tolerance should be kept, and refused only for meshing")
	}
}

func TestANewProjectHoldsEveryShell(t *testing.T) {
	var model meshio.Model
	for _, b := range hollow(t).Bodies() {
		model.Bodies = append(model.Bodies, meshio.Body{Name: b.Name, Shells: b.Shells})
	}
	p := reopen(t, must(New(&model, "hollow.obj", core.DefaultOptions()))(t))
	if len(p.Others) != 2 || !p.Others[0].Cavity || p.Others[1].Body != "peg" || p.Others[1].Model != nil || p.Model.Mesh.Volume() < 26.9 {
		t.Errorf("got %+v", p)
	}
}
