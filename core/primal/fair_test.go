package primal

import (
	"math"
	"slices"
	"testing"

	"loopcube/core/internal/remesh"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

func TestLowPassDropsWigglesAndKeepsAnArc(t *testing.T) {
	const radius, wiggle = 0.3, 0.004
	var line []mesh.Vec
	for i := range 201 {
		angle := math.Pi * float64(i) / 200
		sin, cos := math.Sincos(angle)
		line = append(line, mesh.Vec{cos, sin}.Scale(radius+wiggle*math.Sin(40*angle)))
	}
	smooth := lowPass(line, 0.02)
	for _, p := range smooth[len(smooth)/8 : 7*len(smooth)/8] {
		if off := math.Abs(p.Len() - radius); off > wiggle/5 {
			t.Fatalf("%v is %v off the arc", p, off)
		}
	}
}

func TestAPathOverAFlatFaceBecomesStraight(t *testing.T) {
	m := remesh.Normalize(shapes.Box(20, 20, 1), mesh.Identity())
	none, err := loops.Build(m, nil)
	if err != nil {
		t.Fatal(err)
	}
	b := NewBuilder(NewSurface(m))
	b.begin(none)
	box := shapes.Box(20, 20, 1)
	var stairs []mesh.Vertex
	for x := 2; x < 18; x++ {
		y := 2 + (x-1)/3
		if stairs = append(stairs, mesh.Vertex(slices.Index(box.Points, mesh.Vec{float64(x), float64(y), 1}))); x%3 == 0 {
			stairs = append(stairs, mesh.Vertex(slices.Index(box.Points, mesh.Vec{float64(x), float64(y + 1), 1})))
		}
	}
	detour := func(path []mesh.Vertex) (length float64) {
		for i, v := range path[1:] {
			length += b.Points[v].Dist(b.Points[path[i]])
		}
		return length/b.Points[path[0]].Dist(b.Points[path[len(path)-1]]) - 1
	}
	paths := [][]mesh.Vertex{stairs}
	(&smoother{router: &b.router}).smoothPaths(paths, func(int) bool { return true })
	if before, after := detour(stairs), detour(paths[0]); before < 0.2 || after > 0.01 {
		t.Errorf("the path was %.3f longer than straight, and is %.3f", before, after)
	}
}
