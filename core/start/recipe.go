package start

import "loopcube/core/start/internal/deform"

// maxRounds is where a search with time to spare gives up.
const maxRounds = 16

// recipe says how one attempt deforms the surface and how hard it searches.
type recipe struct {
	shape    deform.Recipe
	density  float64 // of the sections in each chart
	cover    int32   // sections per face and axis, at least
	moves    int     // per loop
	defect   float64 // the cost of one; the lower, the more is left to mending
	maxCover int32
	kicks    int // that mending may take without gain
}

// recipesOf returns the attempts of a round. The first is quick, and suits most shapes. The next
// straighten thin limbs and cut them finely. Every third leaves the shape almost as it is, so that
// nothing can collapse, and pays for that with a staircase of loops along each slanted limb.
func recipesOf(round, count int) []recipe {
	if round == 0 {
		shapes := []deform.Recipe{
			{Steps: 4, Reach: 1, Stiffness: 10, Press: 10},
			{Smooth: 2, Steps: 8, Reach: 4, Stiffness: 30, Press: 10},
			{Steps: 6, Reach: 2, Stiffness: 10, Press: 4},
			{Stiffness: 3, Press: 20},
		}
		recipes := make([]recipe, min(max(count, 2), len(shapes)))
		for i := range recipes {
			recipes[i] = recipe{shape: shapes[i], density: 12, moves: 40, defect: 0.7, maxCover: 1, kicks: 8}
		}
		return recipes
	}
	r := recipe{density: 12 + 2*float64(round), cover: int32(2 + round/2), moves: 30, defect: 1, maxCover: int32(4 + 2*round), kicks: 16 + 4*round}
	a, b, tilt := r, r, min(0.05*float64(round-1), 0.5)
	a.shape = deform.Recipe{Tilt: tilt, Smooth: 4, Steps: 15, Reach: 3, Stiffness: 20, Press: 10}
	b.shape = deform.Recipe{Tilt: tilt, Smooth: 2, Steps: 15, Reach: 2 + float64(round), Stiffness: 5, Press: 10}
	if round%3 == 0 {
		a.shape = deform.Recipe{Tilt: tilt, Smooth: round}
		b.shape = deform.Recipe{Tilt: tilt, Smooth: round / 3, Steps: 8, Reach: 2, Stiffness: 1}
	}
	return []recipe{a, b}
}
