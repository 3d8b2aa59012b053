package scene

import (
	"math"
	"os"
	"testing"

	"loopcube/app/document"
	"loopcube/core/mesh"
	"loopcube/render"
)

// after returns the state of a new document after some actions.
func after(t testing.TB, actions ...document.Action) *document.State {
	woken := make(chan struct{}, 1024)
	d := document.New(document.Config{Wake: func() { woken <- struct{}{} }})
	for _, a := range actions {
		for d.Do(a); !d.Activity().Idle; d.Poll() {
			<-woken
		}
	}
	if d.Problem() != "" {
		t.Fatal(d.Problem())
	}
	return d.State()
}

func build(t testing.TB, state *document.State, c Colouring) *Scene {
	s, err := new(Builder).Build(Request{State: state, Layers: Layers{Colouring: c, Loops: true, Paths: true, Corners: true, Polycube: true}})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// onto returns a cursor on p, seen from a direction.
func onto(p, from mesh.Vec) Cursor {
	c := Cursor{Size: render.Point{X: 800, Y: 800}, Reach: 3}
	c.Camera.Home()
	c.Camera.LookFrom(from)
	c.At, _ = c.Camera.Project(p, c.Size)
	return c
}

func TestScenesOfTheBracket(t *testing.T) {
	state := after(t, document.OpenSample{Name: "bracket"}, document.Initialize{})

	t.Run("regions tile the surface in the polycube's colours", func(t *testing.T) {
		s := build(t, state, ByZoneY)
		area, onModel, onPolycube := 0.0, map[render.Colour]bool{}, map[render.Colour]bool{}
		for v := s.Main.Surface.Vertices; len(v) > 0; v = v[3:] {
			a := double(v[0].Position)
			area += double(v[1].Position).Sub(a).Cross(double(v[2].Position).Sub(a)).Len() / 2
			onModel[v[0].Colour] = true
		}
		for _, v := range s.Side.Surface.Vertices {
			if onPolycube[v.Colour] = true; !onModel[v.Colour] {
				t.Fatalf("the polycube has colour %v, and the model has not", v.Colour)
			}
		}
		if want := s.model.mesh.Area(); math.Abs(area/want-1) > 1e-4 || len(onPolycube) != state.Structure.Zones[mesh.Y] {
			t.Errorf("area %g of %g; %d colours for %d zones", area, want, len(onPolycube), state.Structure.Zones[mesh.Y])
		}
	})

	s := build(t, state, ByLabel)
	t.Run("the dark side of a ribbon is the positive one", func(t *testing.T) {
		for i, l := range state.Structure.Loops {
			for _, p := range []*Pane{s.Main, s.Side} {
				right := 0.0
				for _, stroke := range p.loops[i] {
					right += double(stroke.To).Sub(double(stroke.From)).Cross(double(stroke.Normal))[l.Axis]
				}
				if right <= 0 || p.loops[i][0].Right != Paper.Label(mesh.LabelOf(l.Axis, false)) {
					t.Errorf("loop %d faces the wrong way on the %s", i, p.Title)
				}
			}
		}
	})

	t.Run("sharp edges stay sharp", func(t *testing.T) {
		for h, n := range s.model.normals {
			face := s.model.faces[mesh.HalfEdge(h).Face()]
			if cosine := face.Dot(mesh.Vec{float64(n[0]), float64(n[1]), float64(n[2])}.Unit()); cosine < 0.95 {
				t.Fatalf("a normal leans from its face by a cosine of %g", cosine)
			}
		}
	})

	t.Run("only corners in sight are found", func(t *testing.T) {
		foot, found := s.Space.Point(mesh.Vec{10, 0, 30}), s.Main.Find
		corner := found(onto(foot, mesh.Vec{1, -1, 1})).Corner
		if at, ok := s.Main.Corner(corner); !ok || at.Dist(foot) > 1e-6 {
			t.Errorf("found corner %d at %v, want one at %v", corner, at, foot)
		}
		if behind := found(onto(foot, mesh.Vec{-1, 1, -1})); behind.Corner == corner || behind == Nothing() {
			t.Errorf("from behind, found %+v", behind)
		}
	})
}

func TestSpaceKeepsDetailFarFromTheOrigin(t *testing.T) {
	points := []mesh.Vec{{1e9, 5, 5}, {1e9 + 0.5, 5, 5}, {1e9 + 2, 5, 5}}
	if got := single(spaceOf(points, mesh.Identity()).Point(points[1])); got != [3]float32{-0.5, 0, 0} {
		t.Errorf("got %v", got)
	}
}

// BenchmarkPick points at places all around the mesh in LOOPCUBE_MESH, or the mug.
func BenchmarkPick(b *testing.B) {
	var open document.Action = document.OpenSample{Name: "mug"}
	if path := os.Getenv("LOOPCUBE_MESH"); path != "" {
		open = document.Open{Path: path}
	}
	s := build(b, after(b, open, document.Initialize{}), ByLabel)
	cursor := func(i int) Cursor {
		f := mesh.Face(i * 7919 % len(s.model.faces))
		return onto(s.model.mesh.Centroid(f), s.model.faces[f])
	}
	b.Run("edge", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			spot, _ := s.Spot(cursor(i))
			s.Edge(spot, mesh.X)
		}
	})
	b.Run("corner, loop or patch", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			s.Main.Find(cursor(i))
		}
	})
}
