package start

import (
	"math"
	"slices"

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
	defect      float64 // the cost of one: the lower, the more is left to repair
	largeCharts float64 // atlas.proportional: it keeps more of a part, but leaves more to repair
	kicks       int     // that repair may take without gain, per defect
	sacrifice   bool    // give up the user's loops, a few at a time, rather than fail
}

// Values of deform.Recipe.Stiffness.
const (
	limp  = 3    // only rounds the shape off
	soft  = 10   // leaves charts bent, which forgives labels that no polycube has
	firm  = 100  // flattens them, unless the labels contradict each other
	rigid = 3000 // flattens them to less than the thinnest wall, so that sections run along its rim
)

// The deformations of the first round, the most often useful first. No one suits every shape.
var (
	organicShapes = []deform.Recipe{
		{Steps: 4, Reach: 1, Stiffness: soft, Press: 10},
		{Smooth: 2, Steps: 8, Reach: 4, Stiffness: 3 * soft, Press: 10},
		{Steps: 6, Reach: 2, Stiffness: soft, Press: 4},
		{Stiffness: limp, Press: 20},
		{Tilt: 0.15, Steps: 4, Reach: 1, Stiffness: soft, Press: 10},
		{Tilt: 0.15, Steps: 6, Reach: 2, Stiffness: soft, Press: 4},
		{Steps: 12, Reach: 1, Stiffness: 3 * soft, Press: 20},
		{Tilt: 0.1, Smooth: 4, Steps: 8, Reach: 3, Stiffness: soft, Press: 10},
	}
	// Smoothing and pressing would wipe out a part's small faces.
	partShapes = []deform.Recipe{
		{Steps: 12, Reach: 1, Stiffness: rigid / 3, Unfold: 2},
		{Steps: 12, Reach: 3, Stiffness: rigid, Unfold: 4},
		{Tilt: 0.15, Steps: 6, Reach: 2, Stiffness: 3 * firm, Unfold: 3},
		{Steps: 12, Reach: 1, Stiffness: rigid, Unfold: 5},
		{Steps: 4, Reach: 1, Stiffness: rigid},
		{Steps: 12, Reach: 1, Stiffness: firm},
		{Stiffness: firm, Unfold: 3},
		{Steps: 4, Reach: 1, Stiffness: soft, Press: 10},
	}
)

// The effort of the first round, and how it grows with each later one up to hardestRound.
const (
	firstDensity, moreDensity = 12, 4  // sections across a chart as large as a cube's side
	firstMoves, moreMoves     = 40, 30 // per loop
	firstDefect, moreDefect   = 0.7, 0.55
	partDefect                = 0.6 // more, since the goals of a part earn more
	partMoves                 = 20  // fewer, since the first choice on a part is nearly right
	largeChartShare           = 0.5 // on every other attempt of a part's first round
	firstKicks, moreKicks     = 5, 3
	firstRefinements          = 3
	hardestRound              = 6
	moreTilt, mostTilt        = 0.05, 0.5 // radians
)

// recipesOf returns the attempts of a round. The first round is quick, and suits most shapes.
func recipesOf(round, count int, part bool) []recipe {
	more := min(round, hardestRound)
	r := recipe{
		density: float64(firstDensity + moreDensity*more), moves: firstMoves + moreMoves*more,
		defect: firstDefect + moreDefect*float64(more), kicks: firstKicks + moreKicks*round,
		refinements: firstRefinements * min(1+round, 2), sacrifice: round > 0,
	}
	shapes := organicShapes
	if part {
		shapes, r.defect, r.moves = partShapes, r.defect+partDefect, partMoves+moreMoves*more
	}
	if shapes = shapes[:min(max(count, 2), len(shapes))]; round > 0 {
		shapes = laterShapes(round)
	}
	recipes := slices.Repeat([]recipe{r}, len(shapes))
	for i, shape := range shapes {
		if recipes[i].deformation = shape; part && round == 0 && i%2 == 1 {
			recipes[i].largeCharts = largeChartShare
		}
	}
	return recipes
}

// laterShapes straighten thin limbs. Every third round leaves the shape almost as it is instead, so
// that nothing can collapse, and pays for that with a staircase of loops along each slanted limb.
func laterShapes(round int) []deform.Recipe {
	tilt := min(moreTilt*float64(round-1), mostTilt)
	if round%3 == 0 {
		return []deform.Recipe{
			{Tilt: tilt, Smooth: round},
			{Tilt: tilt, Smooth: round / 3, Steps: 8, Reach: 2, Stiffness: 1},
		}
	}
	return []deform.Recipe{
		{Tilt: tilt, Smooth: 4, Steps: 15, Reach: 3, Stiffness: 2 * soft, Press: 10},
		{Tilt: tilt, Smooth: 2, Steps: 15, Reach: 2 + float64(round), Stiffness: soft / 2, Press: 10},
	}
}

// Reaches are given for a mesh of so many triangles, and so many more per handle.
const usualTriangles, handleTriangles = 4000, 400

// scaledTo keeps a recipe's reach the same share of the shape on a mesh finer than its genus needs.
func (r recipe) scaledTo(m *mesh.Mesh) recipe {
	r.deformation.Reach *= max(1, math.Sqrt(float64(len(m.Triangles))/float64(usualTriangles+handleTriangles*m.Genus())))
	return r
}
