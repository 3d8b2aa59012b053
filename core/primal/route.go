package primal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/base/heap"
	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
)

// A path is searched on the mesh cut open along the paths that have landed. A vertex on one of them
// stands for each of its wedges, the fans of faces between its used edges, so a new path can run
// beside an old one without crossing it. Such a route is then moved off the old path by splitting
// edges. Since a region is a disk, earlier paths can never shut a later one in.

// flank tells on which side of a used edge a route runs.
type flank uint8

const (
	onEdge flank = iota // the edge is not used
	onLeft
	onRight
)

// node is a free vertex v, or the wedge that starts with the used half-edge h, at len(Points)+h.
type node struct {
	cost     float32
	previous int32
	via      mesh.HalfEdge
	flank    flank
}

const (
	// lengthCost is the price of a unit of length, against a shortfall of 1 on one side.
	lengthCost = 0.12
	// veerCost is the price of length that makes no headway along the path's axis.
	veerCost = 0.08
	// crowdCost is the price of length beside another path, which takes new vertices.
	crowdCost = 1.5
	// strayCost is the price of length outside a guide.
	strayCost = 1
	// offCurveCost and turnedCost are, on a part, the prices of length off its curves and beside a turned face.
	offCurveCost, turnedCost = 0.3, 2
	// skirtShare is how far along its spokes a path passes a taken vertex.
	skirtShare = 0.4
	// offLineCost is the price of length at a typical edge's distance from a fair curve, and takenFactor that on the
	// way to a taken vertex.
	offLineCost, takenFactor = 2, 100
	// offChordCost is the same for a flat path and the line between its corners. On a regular mesh many routes are
	// equally long, and this picks the straightest.
	offChordCost = 0.1
	// flatCurveShare is what is left of a flat path's cost on a curve.
	flatCurveShare = 0.15
)

// router finds the routes of chains, and lands them on the mesh.
type router struct {
	*network
	paper   bool      // edges have the paper's weights
	finders []*finder // one per goroutine
}

// finder searches routes on a router's mesh, which it only reads.
type finder struct {
	*router
	nodes []node
	seen  sets.Marks
	queue heap.Min
	place []int32 // per region: its place in the chain being routed, or -1

	curve fairCurve // if set, a route pays only for keeping off it
	feet  []foot    // on it, per vertex that the search has reached
}

// stop is a vertex of a route, and the way round it if it is taken.
type stop struct {
	v         mesh.Vertex
	clockwise bool
}

// unrouted returns the chains that have no route yet, shortest first.
func (rt *router) unrouted() (open []*chain) {
	for i := range rt.chains {
		if c := &rt.chains[i]; len(c.vertices) == 0 {
			open = append(open, c)
		}
	}
	span := func(c *chain) float64 { return rt.Points[rt.corner[c.first()]].Dist(rt.Points[rt.corner[c.last()]]) }
	slices.SortStableFunc(open, func(x, y *chain) int { return cmp.Compare(span(x), span(y)) })
	return open
}

// routeChains routes every chain that has no route yet.
func (rt *router) routeChains() bool {
	for _, c := range rt.unrouted() {
		f := rt.finders[0]
		last := f.searchAlone(rt, c)
		if last < 0 {
			return false
		}
		rt.land(c, f.stops(c, last))
	}
	return true
}

// routeInWaves is routeChains on several goroutines. Every path must be confined to its own regions.
// It also fails if ctx ends.
func (rt *router) routeInWaves(ctx context.Context) bool {
	for _, wave := range rt.waves(rt.unrouted()) {
		routes := make([][]stop, len(wave))
		chunks.EachWith(ctx, &rt.finders, len(wave), 1, func(f *finder, i, _ int) {
			if last := f.searchAlone(rt, wave[i]); last >= 0 {
				routes[i] = f.stops(wave[i], last)
			}
		})
		for i, c := range wave {
			if routes[i] == nil {
				return false
			}
			rt.land(c, routes[i])
		}
	}
	return true
}

// waves sorts chains so that those of one wave share no region, and so cannot meet. Two that do share one keep their order.
func (rt *router) waves(chains []*chain) (waves [][]*chain) {
	free := make([]int, len(rt.corner)) // per region, the first wave in which it is
	for _, c := range chains {
		wave := 0
		for _, r := range c.regions {
			wave = max(wave, free[r])
		}
		for _, r := range c.regions {
			free[r] = wave + 1
		}
		if wave == len(waves) {
			waves = append(waves, nil)
		}
		waves[wave] = append(waves[wave], c)
	}
	return waves
}

// searchAlone is search within the chain's own regions.
func (f *finder) searchAlone(rt *router, c *chain) int32 {
	if f.router = rt; len(f.place) < len(rt.corner) {
		f.place = sets.Filled(f.place, len(rt.corner), -1)
	}
	for i, r := range c.regions {
		f.place[r] = int32(i)
	}
	last := f.search(c)
	for _, r := range c.regions {
		f.place[r] = -1
	}
	return last
}

// wedge returns the node of the face left of g, at the vertex that g leaves.
func (rt *router) wedge(g mesh.HalfEdge) int32 {
	if !rt.busy[rt.From(g)] {
		return int32(rt.From(g))
	}
	for !rt.used[g] {
		g = rt.Twin(g).Next()
	}
	return int32(len(rt.Points)) + int32(g)
}

// search runs A* between the chain's corners, and returns the node that arrives, or -1.
func (f *finder) search(c *chain) int32 {
	from, to := f.corner[c.first()], f.corner[c.last()]
	n := len(f.Points) + len(f.used)
	f.nodes = sets.Sized(f.nodes, n)
	f.seen.Reset(n)
	f.queue.Reset()
	for h := range f.Spokes(from) {
		if c.wedge < 0 || c.wedge == f.To(h) {
			f.reach(f.wedge(h), node{previous: -1}, 0)
		}
	}
	for f.queue.Len() > 0 {
		_, id := f.queue.Pop()
		if f.nodes[id].cost < 0 {
			continue
		}
		first := mesh.HalfEdge(int(id) - len(f.Points))
		if first < 0 {
			first = f.Out(mesh.Vertex(id))
		}
		if f.From(first) == to {
			return id
		}
		f.leave(c, id, first)
	}
	return -1
}

// leave tries every edge of a node, from first, and then marks the node done by a negative cost.
func (f *finder) leave(c *chain, id int32, first mesh.HalfEdge) {
	v, cost := f.From(first), f.nodes[id].cost
	rank, goal := f.place[f.region[v]], &f.Points[f.corner[c.last()]]
	f.nodes[id].cost = -1
	for h, begun := first, false; ; h, begun = f.Turn(h), true {
		next := node{previous: id, via: h}
		corner := h.Next()
		switch {
		case f.used[h] && begun:
			next.flank, corner = onRight, f.Twin(h)
		case f.used[h]:
			next.flank = onLeft
		case begun && h == first:
			return
		}
		w := f.From(corner)
		if r := f.region[w]; r >= 0 && f.advances(f.place[r]-rank, f.passes[h]) {
			if target := f.wedge(corner); !f.seen.Has(target) || f.nodes[target].cost > cost {
				next.cost = cost + f.step(c, h, v, w)
				f.reach(target, next, f.leastCost()*float32(distance(&f.Points[w], goal)))
			}
		}
		if next.flank == onRight {
			return
		}
	}
}

func (f *finder) reach(id int32, n node, ahead float32) {
	if !f.seen.Has(id) || n.cost < f.nodes[id].cost {
		f.seen.Add(id)
		f.nodes[id] = n
		f.queue.Push(n.cost+ahead, id)
	}
}

// along returns the free route of a chain that keeps nearest to a curve, or nil.
func (f *finder) along(rt *router, c *chain, curve fairCurve) []mesh.Vertex {
	f.curve, f.feet = curve, sets.Sized(f.feet, len(rt.Points))
	defer func() { f.curve = nil }()
	f.feet[rt.corner[c.first()]] = foot{}
	if last := f.searchAlone(rt, c); last >= 0 {
		return f.freeRoute(last)
	}
	return nil
}

// step returns the cost of running along h, from v to w.
func (f *finder) step(c *chain, h mesh.HalfEdge, v, w mesh.Vertex) float32 {
	if f.curve == nil {
		return f.price(c, h, v, w)
	}
	f.feet[w] = f.curve.footOf(f.Points[w], f.feet[v])
	middle := f.curve.footOf(f.Points[v].Lerp(f.Points[w], 0.5), f.feet[v])
	off := (f.feet[v].distance + 2*middle.distance + f.feet[w].distance) / 4
	cost := distance(&f.Points[v], &f.Points[w]) * (lengthCost + offLineCost*off/f.surface.edge)
	if f.busy[w] && w != f.corner[c.last()] {
		cost *= takenFactor
	}
	return float32(cost)
}

// leastCost is a price per length that no path gets under.
func (rt *router) leastCost() float32 {
	if rt.paper {
		return 1
	}
	return lengthCost
}

// price is step where there is no curve to keep to.
func (rt *router) price(c *chain, h mesh.HalfEdge, v, w mesh.Vertex) float32 {
	length, headway := float32(distance(&rt.Points[v], &rt.Points[w])), float32(rt.Points[w][c.axis]-rt.Points[v][c.axis])
	left, right := &rt.facets[h.Face()], &rt.facets[rt.Twin(h).Face()]
	var cost float32
	switch {
	case rt.paper:
		cost = length * (paperPenalty(left, c.left) + paperPenalty(right, c.right)) / 2
	case c.left == c.right:
		if cost = length + (length-headway)/2; rt.cost(h).curve > 0 && headway > 0 {
			cost *= flatCurveShare
		} else {
			chord := sightBetween(rt.Points[rt.corner[c.first()]], rt.Points[rt.corner[c.last()]], c.left.Axis())
			cost += length * float32(offChordCost*math.Sqrt(chord.off(&rt.Points[w]))/rt.surface.edge)
		}
	default:
		cost = length*(lengthCost+left.shortfall(c.left)+right.shortfall(c.right)) + veerCost*(length-headway)
		if rt.surface.prices.Part {
			follows, turned := rt.follows(c, h)
			cost = float32(1-follows)*(cost+length*(offCurveCost+turnedCost*float32(turned))) + float32(follows)*length*lengthCost
		}
		both := uint8(1)<<c.left | 1<<c.right
		if known := rt.guide[v]&rt.guide[w]&both == both; known && !rt.wideGuide {
			cost = length * lengthCost // polished already, so better than it looks from here
		} else if rt.wideGuide && rt.guide[w]&both != both {
			cost += length * rt.surface.stray
		}
	}
	if rt.busy[w] {
		cost += crowdCost * length
	}
	return cost
}

// stops returns the route that arrived at a node.
func (f *finder) stops(c *chain, last int32) []stop {
	stops := []stop{{v: f.corner[c.last()]}}
	for out := f.nodes[last]; out.previous >= 0; out = f.nodes[out.previous] {
		s, in := stop{v: f.From(out.via)}, f.nodes[out.previous]
		if f.busy[s.v] && in.previous >= 0 {
			s.clockwise = f.clockwise(in, out)
		}
		stops = append(stops, s)
	}
	slices.Reverse(stops)
	return stops
}

// land makes a found route a path of the mesh, going round each vertex that is taken.
func (rt *router) land(c *chain, stops []stop) {
	for i, s := range stops {
		if i == 0 || i == len(stops)-1 || !rt.busy[s.v] {
			c.vertices = append(c.vertices, s.v)
		} else {
			c.vertices = rt.skirt(c.vertices, s.v, stops[i+1].v, s.clockwise, func(mesh.Vertex) float64 { return skirtShare })
		}
	}
	rt.occupy(c.vertices, true)
}

// clockwise tells which way a route turns around a taken vertex to stay in its wedge.
func (rt *router) clockwise(in, out node) bool {
	if f := max(in.flank, out.flank); f != onEdge {
		return f == onLeft
	}
	h := rt.Twin(in.via)
	for h != out.via && !rt.used[h] {
		h = rt.Turn(h)
	}
	return h != out.via
}

// reroute searches each border of a part anew, and keeps the better route. Polishing moves a border by
// one face at a time, which never takes it from one curve to another.
func (rt *router) reroute(ctx context.Context) {
	if !rt.surface.prices.Part {
		return
	}
	var chains []*chain
	for i := range rt.chains {
		rt.occupy(rt.chains[i].vertices, true)
		chains = append(chains, &rt.chains[i])
	}
	for _, wave := range rt.waves(chains) {
		chunks.EachWith(ctx, &rt.finders, len(wave), 1, func(f *finder, i, _ int) {
			c := wave[i]
			old, before := c.vertices, rt.measureChain(c)
			rt.occupy(old, false)
			if last := f.searchAlone(rt, c); last >= 0 {
				if c.vertices = f.freeRoute(last); c.vertices == nil || rt.measureChain(c).worth() <= before.worth() {
					c.vertices = old
				}
			}
			rt.occupy(c.vertices, true)
		})
	}
}

// freeRoute returns the vertices of a route that was found, or nil if it touches another path.
func (f *finder) freeRoute(last int32) []mesh.Vertex {
	route := []mesh.Vertex{f.To(f.nodes[last].via)}
	for n := f.nodes[last]; n.previous >= 0; n = f.nodes[n.previous] {
		v := f.From(n.via)
		if n.flank != onEdge || f.busy[v] && f.nodes[n.previous].previous >= 0 {
			return nil
		}
		route = append(route, v)
	}
	slices.Reverse(route)
	return route
}
