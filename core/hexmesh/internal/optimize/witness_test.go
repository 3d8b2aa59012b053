package optimize

import (
	"math"
	"testing"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/internal/feature"
	"loopcube/core/internal/testkit/shapes"
)

func TestWitnessesLineTheRidgesThatAreNoCurves(t *testing.T) {
	const tolerance = 0.02
	box := shapes.Box(1, 1, 1)
	count := func(g *feature.Graph) float64 {
		return float64(len(Witnesses(geometry.New([]*feature.Graph{g}), tolerance)))
	}
	if n := count(feature.Find(box, feature.Options{})); n != 8 {
		t.Errorf("%v witnesses on a box with its curves, want its corners", n)
	}
	edges := 12 / math.Sqrt(3) // in diagonals
	if n := count(feature.FromEdges(box, make([]bool, 3*len(box.Triangles)))); n < edges/tolerance {
		t.Errorf("%v witnesses on a box without curves, want one in every tolerance of its edges", n)
	}
}
