package primal

import (
	"context"
	"slices"

	"loopcube/core/mesh"
)

// clearance is how near to an end of an edge a path may cross it. Nearer cuts make slivers.
const clearance = 0.1

// thinnestCut is the height, over length, of the thinnest triangle that smoothing cuts off another.
const thinnestCut = 0.003

// The fidelity that a border may give up to be smooth, per diagonal of its length off the curves. An organic shape has
// about fifteen of those. A part has few, but they cross slanted planes, where any move costs much.
const organicFairPrice, partFairPrice = 1.5e-4, 5e-3

// fairWidths are the widths of fair that a border tries in turn, in diagonals.
var fairWidths = [...]float64{0.04, 0.02, 0.01}

// smoother moves paths onto their fair curves, through the inside of faces.
type smoother struct {
	*router
	within bool // it leaves alone what lies next to a loop
}

// smoothBorders smooths the fresh chains, each as far as it can afford.
func (sm *smoother) smoothBorders(ctx context.Context) {
	for i := 0; i < len(sm.chains) && ctx.Err() == nil; i++ {
		if c := &sm.chains[i]; c.fresh {
			curve := sm.straighten(c)
			c.vertices, c.edges = sm.follow(c.vertices, curve), c.edges[:0]
		}
	}
}

// straighten routes a chain along the smoothest fair curve that is worth its price, and returns that curve.
func (sm *smoother) straighten(c *chain) fairCurve {
	old, before, length, free := c.vertices, sm.measureChain(c), 0.0, false
	for i, v := range old[1:] {
		if !sm.sharp(sm.Between(old[i], v)) {
			length, free = length+sm.Points[v].Dist(sm.Points[old[i]]), true
		}
	}
	allowance := organicFairPrice * length
	if sm.surface.prices.Part {
		allowance = partFairPrice * length
	}
	sm.occupy(old, false)
	defer func() { sm.occupy(c.vertices, true) }()
	for i := 0; free && i < len(fairWidths); i++ {
		curve := sm.fair(old, fairWidths[i])
		if c.vertices = sm.finders[0].along(sm.router, c, curve); c.vertices == nil {
			continue
		}
		if after := sm.measureChain(c); after.fidelity-after.loss > before.fidelity-before.loss-allowance {
			return curve
		}
	}
	c.vertices = old
	return sm.fair(old, 0)
}

// smoothPaths takes the staircase out of the chosen paths.
func (sm *smoother) smoothPaths(paths [][]mesh.Vertex, chosen func(path int) bool) {
	for g, path := range paths {
		if len(path) > 2 && chosen(g) {
			paths[g] = sm.follow(path, sm.fair(path, fairWidths[1]))
		}
	}
}

// follow returns a path moved onto a curve that is near it. One step does that among even triangles; among long, thin
// ones it leaves teeth, which further steps take off.
func (sm *smoother) follow(path []mesh.Vertex, curve fairCurve) []mesh.Vertex {
	const moreSteps, tooth = 2, 0.15 // in typical edges
	path = sm.approach(path, curve, 0)
	for range moreSteps {
		path = sm.approach(path, curve, tooth*sm.surface.edge)
	}
	return path
}

// approach moves a path toward a curve by less than an edge, wherever it is over some distance off.
func (sm *smoother) approach(path []mesh.Vertex, curve fairCurve, near float64) []mesh.Vertex {
	moved, at := []mesh.Vertex{path[0]}, foot{}
	sm.occupy(path, false)
	for i := 1; i < len(path)-1; i++ {
		if at = curve.footOf(sm.Points[path[i]], at); at.distance <= near || sm.within && sm.nextToLoop(path[i]) {
			moved = append(moved, path[i])
		} else {
			moved = sm.sidestep(moved, path[i], path[i+1], at.at, curve[at.piece+1].Sub(curve[at.piece]))
		}
	}
	moved = append(moved, path[len(path)-1])
	sm.occupy(moved, true)
	return slices.Clip(moved)
}

func (sm *smoother) nextToLoop(v mesh.Vertex) bool {
	for h := range sm.Spokes(v) {
		if sm.passes[h] > 0 {
			return true
		}
	}
	return false
}

// sidestep extends a path past v, toward next. It goes through v if a line, given by a point and a direction, passes
// near v, and otherwise round v where that line crosses its spokes.
func (sm *smoother) sidestep(path []mesh.Vertex, v, next mesh.Vertex, on, ahead mesh.Vec) []mesh.Vertex {
	var normal mesh.Vec
	for h := range sm.Spokes(v) {
		normal = normal.Add(sm.AreaNormal(h.Face()))
	}
	left := normal.Cross(ahead).Unit()
	offset, reach := on.Sub(sm.Points[v]).Dot(left), 0.0
	if offset < 0 {
		left = left.Scale(-1)
	}
	for h := range sm.Spokes(v) {
		reach = max(reach, sm.Points[sm.To(h)].Sub(sm.Points[v]).Dot(left))
	}
	// Passing v on its left means turning clockwise around it.
	clockwise, offset, previous := offset > 0, max(offset, -offset), path[len(path)-1]
	if offset <= clearance*reach/2 {
		return append(path, v)
	}
	// A path keeps a vertex in each of its regions, and off the edges of others.
	if h := sm.Between(previous, next); h >= 0 && (sm.used[h] || sm.region[v] != sm.region[previous] && sm.region[v] != sm.region[next]) {
		return append(path, v)
	}
	at := func(w mesh.Vertex) float64 {
		if aside := sm.Points[w].Sub(sm.Points[v]).Dot(left); aside > 0 {
			return min(max(offset/aside, clearance), 1-2*clearance)
		}
		return clearance
	}
	for h := sm.turned(sm.Between(v, previous), clockwise); sm.To(h) != next; h = sm.turned(h, clockwise) {
		for _, g := range [2]mesh.HalfEdge{h, sm.Twin(h)} {
			if _, height := shape(&sm.Points[v], &sm.Points[sm.To(h)], &sm.Points[sm.From(g.Prev())]); height*at(sm.To(h)) < thinnestCut {
				return append(path, v)
			}
		}
	}
	return sm.skirt(path, v, next, clockwise, at)
}
