package scene

import (
	"slices"
	"testing"

	"loopcube/app/document"
	"loopcube/core"
	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
	"loopcube/core/part"
	"loopcube/render"
)

// grid returns n × n × n unit cells, of which only the quads at x = 0 are listed as boundary.
func grid(n int32) *hexmesh.Mesh {
	m := &hexmesh.Mesh{}
	id := func(x, y, z int32) int32 { return x + (n+1)*(y+(n+1)*z) }
	for i := range id(n, n, n) + 1 {
		m.Points = append(m.Points, mesh.Vec{float64(i % (n + 1)), float64(i / (n + 1) % (n + 1)), float64(i / (n + 1) / (n + 1))})
	}
	for i := range n * n * n {
		x, y, z := i%n, i/n%n, i/n/n
		m.Cells = append(m.Cells, [8]int32{
			id(x, y, z), id(x+1, y, z), id(x+1, y+1, z), id(x, y+1, z), id(x, y, z+1), id(x+1, y, z+1), id(x+1, y+1, z+1), id(x, y+1, z+1),
		})
		if x == 0 {
			m.Quads, m.FaceOf = append(m.Quads, [4]int32{id(0, y, z), id(0, y, z+1), id(0, y+1, z+1), id(0, y+1, z)}), append(m.FaceOf, 0)
		}
	}
	return m
}

// gridScene returns a scene and a solid of n × n × n cells in two blocks, the low and the high half along Z.
func gridScene(n int32) (*Scene, *solid, *document.Volume) {
	m := grid(n)
	v := &document.Volume{Mesh: m, Jacobians: make([]float64, len(m.Cells)), Settings: &core.HexSettings{}}
	for cell := range m.Cells {
		v.BlockOf = append(v.BlockOf, int32(2*cell/len(m.Cells)))
	}
	corners := &mesh.Mesh{Points: []mesh.Vec{m.Points[0], m.Points[len(m.Points)-1]}}
	s := &Scene{Space: spaceOf(m.Points, mesh.Identity())}
	s.State = &document.State{Shells: []document.Shell{{Part: &part.Part{Mesh: corners}}}}
	return s, newSolid(m, s.Space), v
}

func TestOnlyTheSkinIsDrawn(t *testing.T) {
	s, body, v := gridScene(4)
	for _, c := range []struct {
		cut         Cut
		apart       float32
		quads, face int
	}{
		{Cut{}, 0, 96, 16}, {Cut{Axis: mesh.X, Hide: 0.25}, 0, 80, 16}, {Cut{Axis: mesh.X, Hide: 0.75, Flip: true}, 0, 48, 0}, {Cut{}, 1, 128, 16},
	} {
		s.Cut, s.Cells.Apart = c.cut, c.apart
		vertices, onFace := s.hexMesh(body, v).Surface.Vertices, 0
		for _, vertex := range vertices {
			onFace += int(vertex.Group)
		}
		if len(vertices) != 6*c.quads || onFace != 6*c.face {
			t.Errorf("%+v: %d quads, %d of them on the face", c, len(vertices)/6, onFace/6)
		}
	}
}

func TestPeelingLeavesTheCoreOrTheWorst(t *testing.T) {
	s, body, v := gridScene(4)
	v.Jacobians, v.Poor = slices.Repeat([]float64{1}, 64), make([]bool, 64)
	v.Jacobians[0], v.Jacobians[63], v.Poor[0] = 0.2, 0.6, true
	for cells, quads := range map[Cells]int{{Peeled: 1}: 24, {Peeled: 2}: 0, {Hidden: 0.3}: 12, {Hidden: 1}: 6, {OnlyPoor: true}: 6, {Singular: true}: 0} {
		s.Cells = cells
		if p := s.hexMesh(body, v); len(p.Surface.Vertices) != 6*quads || p.Glass == nil {
			t.Errorf("%+v: %d quads, or no glass", cells, len(p.Surface.Vertices)/6)
		}
	}
	if got := len(body.singularEdges()); got != 12*4 { // its quads list one side only, so no edge counts as sharp
		t.Errorf("a cube has %d singular edges", got)
	}
}

func TestAFaceIsPickedAndSeenFromOutside(t *testing.T) {
	s, body, v := gridScene(4)
	p, on := s.hexMesh(body, v), s.Space.Point(mesh.Vec{0, 1.5, 2.5})
	if near, far := p.Find(onto(on, mesh.Vec{-1, 0, 0})), p.Find(onto(on, mesh.Vec{1, 0, 0})); near.Face != 0 || far != Nothing() {
		t.Errorf("found %+v, and from behind %+v", near, far)
	}
	if from := p.Vantage([]mesh.Vec{on}, mesh.Vec{1, 0, 0}); from[0] > -0.25 {
		t.Errorf("the face would be seen from %v", from)
	}
	p.Clip = render.Plane{-1, 0, 0, 0}
	if at, ok := p.Point(onto(on, mesh.Vec{1, 0, 0})); !ok || at[0] > -0.5 {
		t.Errorf("through a cut the cursor meets %v", at)
	}
}

// BenchmarkMillionCells measures what a new mesh costs once, and what each move of the cutting plane costs.
func BenchmarkMillionCells(b *testing.B) {
	s, body, v := gridScene(100)
	b.Run("prepare", func(b *testing.B) {
		for b.Loop() {
			newSolid(v.Mesh, s.Space)
		}
	})
	b.Run("cut", func(b *testing.B) {
		for s.Cut.Hide = 0.3; b.Loop(); {
			s.hexMesh(body, v)
		}
	})
}
