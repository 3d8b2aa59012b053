package start

import (
	"math"

	"loopcube/core/mesh"
	"loopcube/core/start/internal/deform"
)

// maxRounds is where a search with time to spare gives up.
const maxRounds = 16

// recipe says how one attempt deforms the surface and how hard it searches.
type recipe struct {
	deformation deform.Recipe
	density     float64 // of the sections in each chart
	refinements int     // rounds of finer sections, where a handle is not followed
	moves       int     // of annealing, per loop
	defect      float64 // the cost of one: the lower, the more is left to mending
	kicks       int     // that mending may take without gain, per defect
	sacrifice   bool    // give up the user's loops, a few at a time, rather than fail
}

// recipesOf returns the attempts of a round. The first round is quick, and suits most shapes. Later
// ones straighten thin limbs and cut them finely. Every third leaves the shape almost as it is, so
// that nothing can collapse, and pays for that with a staircase of loops along each slanted limb.
func recipesOf(round, count int) []recipe {
	r := recipe{density: 12, refinements: 3, moves: 40, defect: 0.7, kicks: 5}
	shapes := []deform.Recipe{
		{Steps: 4, Reach: 1, Stiffness: 10, Press: 10},
		{Smooth: 2, Steps: 8, Reach: 4, Stiffness: 30, Press: 10},
		{Steps: 6, Reach: 2, Stiffness: 10, Press: 4},
		{Stiffness: 3, Press: 20},
		{Tilt: 0.15, Steps: 4, Reach: 1, Stiffness: 10, Press: 10},
		{Tilt: 0.15, Steps: 6, Reach: 2, Stiffness: 10, Press: 4},
		{Steps: 12, Reach: 1, Stiffness: 30, Press: 20},
		{Tilt: 0.1, Smooth: 4, Steps: 8, Reach: 3, Stiffness: 10, Press: 10},
	}[:min(max(count, 2), 8)]
	if round > 0 {
		r.density, r.refinements, r.moves = 12+4*float64(min(round, 6)), 6, 40+30*min(round, 6)
		r.defect, r.kicks, r.sacrifice = 1+float64(min(round, 6))/2, 8+2*round, true
		tilt := min(0.05*float64(round-1), 0.5)
		shapes = []deform.Recipe{
			{Tilt: tilt, Smooth: 4, Steps: 15, Reach: 3, Stiffness: 20, Press: 10},
			{Tilt: tilt, Smooth: 2, Steps: 15, Reach: 2 + float64(round), Stiffness: 5, Press: 10},
		}
		if round%3 == 0 {
			shapes = []deform.Recipe{
				{Tilt: tilt, Smooth: round},
				{Tilt: tilt, Smooth: round / 3, Steps: 8, Reach: 2, Stiffness: 1},
			}
		}
	}
	recipes := make([]recipe, len(shapes))
	for i, shape := range shapes {
		r.deformation = shape
		recipes[i] = r
	}
	return recipes
}

// scaledTo keeps a recipe's reach the same share of the shape on a mesh finer than its genus needs.
func (r recipe) scaledTo(m *mesh.Mesh) recipe {
	r.deformation.Reach *= max(1, math.Sqrt(float64(len(m.Triangles))/float64(4000+400*m.Genus())))
	return r
}
