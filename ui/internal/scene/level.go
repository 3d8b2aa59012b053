package scene

import (
	"math"

	"loopcube/core/mesh"
)

// levelReach is how far along a loop its zigzag is averaged, in radii of the model.
const levelReach = 0.14

// level takes the zigzag out of a closed line on the surface, which the optimizer's loops inherit
// from the coarse mesh that it searches. Points slide along the axis only, so creases stay sharp.
// Normals holds the surface's normal at each point, and is kept up to date.
func (s *shape) level(points, normals []mesh.Vec, axis mesh.Axis) {
	along := mesh.LabelOf(axis, false).Vec()
	for i, target := range meanLevels(points, axis) {
		p, n := points[i], normals[i]
		uphill := along.Sub(n.Scale(n[axis]))
		if uphill[axis] < 0.3 { // the surface faces the axis, so sliding would not help
			continue
		}
		shift := uphill.Scale((target - p[axis]) / uphill[axis])
		lift := shift.Len()/2 + 1e-3
		hit, ok := s.tree.Cast(p.Add(shift).Add(n.Scale(lift)), n.Scale(-1))
		if ok && hit.Distance < 2*lift && s.faces[hit.Face].Dot(n) > 0.3 {
			points[i], normals[i] = hit.At, s.faces[hit.Face]
		}
	}
}

// withoutSpurs drops the points where a line doubles back on one side of the surface.
func withoutSpurs(points, normals []mesh.Vec) (keptPoints, keptNormals []mesh.Vec) {
	n := 0
	for i, p := range points {
		for n > 1 && normals[n-2].Dot(normals[i]) > 0.7 && points[n-1].Sub(points[n-2]).Dot(p.Sub(points[n-1])) <= 0 {
			n--
		}
		points[n], normals[n] = p, normals[i]
		n++
	}
	return points[:n], normals[:n]
}

// meanLevels returns each point's coordinate, averaged with those near it along the closed line.
func meanLevels(points []mesh.Vec, axis mesh.Axis) []float64 {
	n, total := len(points), 0.0
	steps := make([]float64, n) // from each point to the next, not counting the zigzag itself
	for i, p := range points {
		d := points[(i+1)%n].Sub(p)
		steps[i] = math.Hypot(d[(axis+1)%3], d[(axis+2)%3]) + 1e-9
		total += steps[i]
	}
	reach, levels := min(levelReach, total/5), make([]float64, n)
	for i := range points {
		sum, weights := 0.0, 0.0
		for _, turn := range [2][2]int{{i, 1}, {i + n - 1, n - 1}} {
			for k, far := turn[0]%n, 0.0; far < reach; k = (k + turn[1]) % n {
				weight := steps[k] * (reach - far)
				sum += weight * (points[k][axis] + points[(k+1)%n][axis]) / 2
				weights, far = weights+weight, far+steps[k]
			}
		}
		levels[i] = sum / weights
	}
	return levels
}
