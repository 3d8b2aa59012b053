package scene

import (
	"math"

	"loopcube/core/mesh"
)

// GridSpot is a place on a hex mesh, in the model's coordinates.
type GridSpot struct {
	At       mesh.Vec
	From, To mesh.Vec // the nearest edge of the cell's side there
	Size     float64  // the mean length of that side's edges
}

// GridSpot returns the place under the cursor, if the main pane shows a hex mesh whose cells are in their places.
func (s *Scene) GridSpot(c Cursor) (spot GridSpot, ok bool) {
	hit, ok := s.Main.cast(c.ray())
	if !ok || s.Main.quads == nil {
		return spot, false
	}
	q, least := s.Main.quads[hit.Face/2*4:][:4], math.Inf(1)
	for k, from := range q {
		to := q[(k+1)%4]
		if d := toSegment(hit.At, from, to); d < least {
			least, spot.From, spot.To = d, s.Space.back(from), s.Space.back(to)
		}
		spot.Size += from.Dist(to) / s.Space.Scale / 4
	}
	spot.At = s.Space.back(hit.At)
	return spot, true
}

// Toward returns the point of the main pane's surface under the cursor, or beside it the one that is as deep as
// another. Both are in the model's coordinates.
func (s *Scene) Toward(c Cursor, other mesh.Vec) mesh.Vec {
	if at, ok := s.Main.Point(c); ok {
		return s.Space.back(at)
	}
	origin, direction := c.ray()
	back := c.Camera.Axes()[2]
	return s.Space.back(origin.Add(direction.Scale(s.Space.Point(other).Sub(origin).Dot(back) / direction.Dot(back))))
}
