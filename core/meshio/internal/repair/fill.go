package repair

import (
	"math"
	"slices"

	"loopcube/core/internal/geom/polygon"
	"loopcube/core/mesh"
)

// maxBestRim is the longest rim that gets the best of all triangulations, at cubic cost.
const maxBestRim = 120

type filler struct {
	*Surface
	cutter *polygon.Cutter
	exists map[edge]bool // edges between vertices on rims
}

// Fill closes the holes. A flat hole gets a flat patch, which leaves out the rims that lie in it;
// a bent one the patch that bends least; and where neither can be, a cone.
func (s *Surface) Fill(holes []Hole) {
	s.Tally.Holes += len(holes)
	onRim := make([]bool, len(s.Points))
	for _, hole := range holes {
		for _, v := range hole.Rim {
			onRim[v] = true
		}
	}
	f := filler{s, polygon.NewCutter(s.Points), map[edge]bool{}}
	for h := range mesh.HalfEdge(3 * len(s.Triangles)) {
		if e := s.edge(h); onRim[e[0]] && onRim[e[1]] {
			f.exists[e] = true
		}
	}
	for _, hole := range f.fillRings(holes) {
		if !f.add(f.best(hole), hole.Rim) && !f.add(f.projected(hole.Rim), hole.Rim) {
			f.cone(hole.Rim)
		}
	}
}

// add appends a patch over the rims, unless it is empty or would give some edge a third triangle.
func (f filler) add(patch [][3]mesh.Vertex, rims ...[]mesh.Vertex) bool {
	uses := map[edge]int{}
	for _, t := range patch {
		for k := range t {
			uses[edgeOf(t[k], t[(k+1)%3])]++
		}
	}
	for _, rim := range rims {
		for k, v := range rim {
			e := edgeOf(v, rim[(k+1)%len(rim)])
			if uses[e] != 1 {
				return false
			}
			delete(uses, e)
		}
	}
	for e, n := range uses {
		if n != 2 || f.exists[e] {
			return false
		}
	}
	for e := range uses {
		f.exists[e] = true
	}
	f.attach(patch)
	return true
}

// attach appends the triangles that close one hole.
func (s *Surface) attach(patch [][3]mesh.Vertex) {
	s.Tally.Patches, s.Tally.Filling = s.Tally.Patches+1, s.Tally.Filling+len(patch)
	s.Triangles = append(s.Triangles, patch...)
	s.Origin = append(s.Origin, slices.Repeat([]int32{-int32(s.Tally.Patches)}, len(patch))...)
}

func (f filler) projected(rim []mesh.Vertex) [][3]mesh.Vertex {
	if patch, simple := f.cutter.Cut(nil, rim); simple {
		return patch
	}
	return nil
}

func (f filler) cone(rim []mesh.Vertex) {
	var sum mesh.Vec
	for _, v := range rim {
		sum = sum.Add(f.Points[v].Sub(f.Points[rim[0]]))
	}
	tip := f.addPoint(f.Points[rim[0]].Add(sum.Scale(1 / float64(len(rim)))))
	patch := make([][3]mesh.Vertex, len(rim))
	for k, v := range rim {
		patch[k] = [3]mesh.Vertex{v, rim[(k+1)%len(rim)], tip}
	}
	f.attach(patch)
}

// fillRings closes flat holes around other holes, as a missing face with bores leaves them, and
// returns the holes that are left.
func (f filler) fillRings(holes []Hole) []Hole {
	const tried = 200 // of the largest, since this is quadratic
	done := make([]bool, len(holes))
	for i, outer := range holes[:min(len(holes), tried)] {
		normal := polygon.Normal(f.Points, outer.Rim).Unit()
		inPlane := func(rim []mesh.Vertex) bool {
			return !slices.ContainsFunc(rim, func(v mesh.Vertex) bool {
				return math.Abs(f.Points[v].Sub(f.Points[outer.Rim[0]]).Dot(normal)) > zipGap*f.Size
			})
		}
		if done[i] || !inPlane(outer.Rim) {
			continue
		}
		var inner [][]mesh.Vertex
		var numbers []int
		for j, h := range holes[:min(len(holes), 10*tried)] {
			if j != i && !done[j] && inPlane(h.Rim) && polygon.Normal(f.Points, h.Rim).Dot(normal) < 0 &&
				polygon.Encloses(f.Points, outer.Rim, f.Points[h.Rim[0]]) {
				inner, numbers = append(inner, h.Rim), append(numbers, j)
			}
		}
		if ring := f.cutter.Keyhole(outer.Rim, inner); len(inner) > 0 && ring != nil && f.add(f.projected(ring), append(inner, outer.Rim)...) {
			for _, j := range append(numbers, i) {
				done[j] = true
			}
		}
	}
	var left []Hole
	for i, h := range holes {
		if !done[i] {
			left = append(left, h)
		}
	}
	return left
}

// span is the best patch over the rim from one vertex to a later one.
type span struct {
	cost   float64
	tip    int
	normal mesh.Vec // of its triangle on the chord
}

// best returns the triangulation with the least bending and area, by dynamic programming after
// Liepa, "Filling holes in meshes" (2003); or nil.
func (f filler) best(hole Hole) [][3]mesh.Vertex {
	rim, n := hole.Rim, len(hole.Rim)
	if n > maxBestRim {
		return nil
	}
	if n == 3 {
		return [][3]mesh.Vertex{[3]mesh.Vertex(rim)}
	}
	spans := make([]span, n*n)
	for i := range n - 1 {
		spans[i*n+i+1].normal = hole.beyond[i]
	}
	for width := 2; width < n; width++ {
		for i, j := 0, width; j < n; i, j = i+1, j+1 {
			if spans[i*n+j].cost = math.Inf(1); width == n-1 || !f.exists[edgeOf(rim[i], rim[j])] {
				spans[i*n+j] = f.bestSpan(hole, spans, i, j)
			}
		}
	}
	if math.IsInf(spans[n-1].cost, 1) {
		return nil
	}
	var patch [][3]mesh.Vertex
	for todo := [][2]int{{0, n - 1}}; len(todo) > 0; todo = todo[1:] {
		if i, j := todo[0][0], todo[0][1]; j > i+1 {
			k := spans[i*n+j].tip
			patch, todo = append(patch, [3]mesh.Vertex{rim[i], rim[k], rim[j]}), append(todo, [2]int{i, k}, [2]int{k, j})
		}
	}
	return patch
}

func (f filler) bestSpan(hole Hole, spans []span, i, j int) span {
	rim, n := hole.Rim, len(hole.Rim)
	best := span{cost: math.Inf(1)}
	a, c := f.Points[rim[i]], f.Points[rim[j]]
	chord := a.Dist(c)
	for k := i + 1; k < j; k++ {
		left, right, b := spans[i*n+k], spans[k*n+j], f.Points[rim[k]]
		t := [3]mesh.Vertex{rim[i], rim[k], rim[j]}
		if left.cost+right.cost >= best.cost || f.isFlat(t, true) {
			continue
		}
		normal := f.normal(t)
		area := normal.Len()
		normal = normal.Scale(1 / area)
		// The small term for the chord picks plump triangles where all else is equal.
		cost := left.cost + right.cost + 10*area/hole.Length + 1e-3*chord +
			a.Dist(b)*(1-normal.Dot(left.normal)) + b.Dist(c)*(1-normal.Dot(right.normal))
		if j-i == n-1 {
			cost += chord * (1 - normal.Dot(hole.beyond[n-1]))
		}
		if cost < best.cost {
			best = span{cost, k, normal}
		}
	}
	return best
}
