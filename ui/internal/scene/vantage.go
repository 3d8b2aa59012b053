package scene

import (
	"math"

	"loopcube/core/mesh"
)

// Vantage returns the direction from which the least stands in front of some points of the scene. Of equally
// good ones it takes that nearest to the present one.
func (p *Pane) Vantage(points []mesh.Vec, present mesh.Vec) mesh.Vec {
	const (
		tries, samples = 96, 8
		far            = 3    // outside the scene
		slack          = 0.01 // a hit this near a point is the surface that it lies on
		wobble         = 0.3  // radians: the view must be clear this far around, or it would graze the surface
	)
	blocked := func(direction mesh.Vec) (depth float64) {
		for i := 0; i < len(points); i += len(points)/samples + 1 {
			if hit, ok := p.cast(points[i].Add(direction.Scale(far)), direction.Scale(-1)); ok && hit.Distance < far-slack {
				depth += far - hit.Distance + 0.1
			}
		}
		return depth
	}
	best, least := present, math.Inf(1)
	for i := range tries + 1 {
		direction := present
		if i < tries {
			direction = spread(i, tries)
		}
		cost := 4*blocked(direction) + 0.02*direction.Dist(present)
		for l := range mesh.Label(6) {
			cost += blocked(direction.Add(l.Vec().Scale(wobble)).Unit())
		}
		if cost < least {
			best, least = direction, cost
		}
	}
	return best
}

// spread returns the ith of n directions that cover the sphere evenly.
func spread(i, n int) mesh.Vec {
	height := 1 - (2*float64(i)+1)/float64(n)
	sin, cos := math.Sincos(goldenAngle * float64(i))
	radius := math.Sqrt(1 - height*height)
	return mesh.Vec{radius * cos, height, radius * sin}
}
