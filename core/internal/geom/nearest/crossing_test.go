package nearest

import (
	"math"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

func TestTwoBallsCrossInAWholeCircle(t *testing.T) {
	ball := shapes.Sphere(30) // enough triangles for several pieces
	radius := ball.Points[0].Len()
	shift := mesh.Vec{0.48, 0.6, 0.64}.Scale(radius)
	s := Surface{Points: Flatten(ball.Points), Triangles: ball.Triangles}
	if found := NewTree(s, nil).Crossings(t.Context()); found != nil {
		t.Fatalf("one ball has %d crossings", len(found))
	}
	n := mesh.Vertex(len(ball.Points))
	for _, p := range ball.Points {
		s.Points.Append(Vec(p.Add(shift)))
	}
	for _, c := range ball.Triangles {
		s.Triangles = append(s.Triangles, [3]mesh.Vertex{n + c[0], n + c[1], n + c[2]})
	}
	length := 0.0
	for _, c := range NewTree(s, nil).Crossings(t.Context()) {
		length += c.Ends[0].Dist(c.Ends[1])
	}
	if want := math.Pi * math.Sqrt(3) * radius; math.Abs(length/want-1) > 0.003 {
		t.Errorf("the crossings are %g long, want %g", length, want)
	}
}

// Nearly all boxes of a fan meet, so its piece needs far more tests than the others.
func TestAFanInALargeMeshIsSearchedToItsEnd(t *testing.T) {
	const blades, pins = 3000, 40
	ball := shapes.Sphere(50)
	s, radius := Surface{Points: Flatten(ball.Points), Triangles: ball.Triangles}, ball.Points[0].Len()/2
	add := func(angle, reach, z float64) mesh.Vertex {
		y, x := math.Sincos(2 * math.Pi * angle)
		return mesh.Vertex(s.Points.Append(Vec(mesh.Vec{x * reach, y * reach, z}.Scale(radius))))
	}
	hub := add(0, 0, 0)
	for i := range blades {
		s.Triangles = append(s.Triangles, [3]mesh.Vertex{hub, add(float64(i)/blades, 1, 0), add(float64(i+1)/blades, 1, 0)})
	}
	for i := range pins {
		angle := float64(i)/pins + 0.5/blades
		s.Triangles = append(s.Triangles, [3]mesh.Vertex{add(angle, 0.5, -0.01), add(angle, 0.6, -0.01), add(angle, 0.55, 0.01)})
	}
	if found := NewTree(s, nil).Crossings(t.Context()); len(found) != pins {
		t.Errorf("%d crossings, want %d", len(found), pins)
	}
}
