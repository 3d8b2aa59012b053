package primal

import (
	"slices"

	"loopcube/core/mesh"
)

// clearance is how near to an end of an edge a path may cross it. Nearer cuts make slivers.
const clearance = 0.15

// smoothRounds is the number of times that a path is averaged.
const smoothRounds = 4

// smoother moves paths off the edges of the mesh, through the inside of faces.
type smoother struct{ *network }

// smooth takes the staircase out of paths: it averages each one, away from sharp
// edges, and moves it toward that curve through the inside of faces. With within it leaves alone what lies next to a loop or was taken over.
func (sm *smoother) smooth(paths [][]mesh.Vertex, within bool) {
	for g, path := range paths {
		if len(path) < 3 {
			continue
		}
		curve, moved := sm.averaged(path), []mesh.Vertex{path[0]}
		sm.occupy(path, false)
		for i := 1; i < len(path)-1; i++ {
			if within && sm.stays(path[i]) {
				moved = append(moved, path[i])
			} else {
				moved = sm.sidestep(moved, path[i], path[i+1], curve[i-1:i+2])
			}
		}
		paths[g] = append(moved, path[len(path)-1])
		sm.occupy(paths[g], true)
	}
}

// stays reports whether a vertex lies on a border that was taken over, or next to a loop.
func (sm *smoother) stays(v mesh.Vertex) bool {
	if !sm.wideGuide && sm.guide[v] != 0 {
		return true
	}
	for h := range sm.Spokes(v) {
		if sm.passes[h] > 0 {
			return true
		}
	}
	return false
}

// averaged returns a path's points after a few rounds of averaging with their neighbours.
func (sm *smoother) averaged(path []mesh.Vertex) []mesh.Vec {
	curve, held := make([]mesh.Vec, len(path)), make([]bool, len(path))
	for i, v := range path {
		if curve[i] = sm.Points[v]; i > 0 && sm.sharp(sm.Between(path[i-1], v)) {
			held[i-1], held[i] = true, true
		}
	}
	for range smoothRounds {
		old := slices.Clone(curve)
		for i := 1; i < len(path)-1; i++ {
			if !held[i] {
				curve[i] = old[i].Lerp(old[i-1].Lerp(old[i+1], 0.5), 0.5)
			}
		}
	}
	return curve
}

// sidestep extends a path past v, toward next. It goes through v if the curve, given by its three
// points there, passes near v, and otherwise round v where the curve crosses its spokes.
func (sm *smoother) sidestep(path []mesh.Vertex, v, next mesh.Vertex, curve []mesh.Vec) []mesh.Vertex {
	var normal mesh.Vec
	reach, spokes := 0.0, 0.0
	for h := range sm.Spokes(v) {
		normal = normal.Add(sm.AreaNormal(h.Face()))
		reach, spokes = reach+sm.Points[v].Dist(sm.Points[sm.To(h)]), spokes+1
	}
	left := normal.Cross(curve[2].Sub(curve[0])).Unit()
	offset := curve[1].Sub(sm.Points[v]).Dot(left)
	if max(offset, -offset) < clearance*reach/spokes/1.5 {
		return append(path, v)
	}
	// Passing v on its left means turning clockwise around it.
	clockwise, previous := offset > 0, path[len(path)-1]
	if h := sm.Between(previous, next); h >= 0 && sm.used[h] {
		return append(path, v)
	}
	return sm.skirt(path, v, next, clockwise, func(w mesh.Vertex) float64 {
		return min(max(offset/sm.Points[w].Sub(sm.Points[v]).Dot(left), clearance), 1-2*clearance)
	})
}
