package primal

import (
	"cmp"
	"context"
	"slices"

	"loopcube/core/internal/chunks"
	"loopcube/core/internal/heap"
	"loopcube/core/internal/sets"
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
	// flatCurveShare is what is left of a flat path's cost on a curve.
	flatCurveShare = 0.15
)

// finder searches routes on a builder's mesh, which it only reads.
type finder struct {
	*Builder
	nodes []node
	seen  sets.Marks
	queue heap.Min
	place []int32 // per region: its place in the chain being routed, or -1
}

// stop is a vertex of a route, and the way round it if it is taken.
type stop struct {
	v         mesh.Vertex
	clockwise bool
}

// unrouted returns the chains that have no route yet, shortest first.
func (b *Builder) unrouted() (open []*chain) {
	for i := range b.chains {
		if c := &b.chains[i]; len(c.vertices) == 0 {
			open = append(open, c)
		}
	}
	span := func(c *chain) float64 { return b.Points[b.corner[c.first()]].Dist(b.Points[b.corner[c.last()]]) }
	slices.SortStableFunc(open, func(x, y *chain) int { return cmp.Compare(span(x), span(y)) })
	return open
}

// routeChains routes every chain that has no route yet.
func (b *Builder) routeChains() bool {
	for _, c := range b.unrouted() {
		f := b.finders[0]
		last := f.searchAlone(b, c)
		if last < 0 {
			return false
		}
		b.land(c, f.stops(c, last))
	}
	return true
}

// routeInWaves is routeChains on several goroutines. Every path must be confined to its own regions.
// It also fails if ctx ends.
func (b *Builder) routeInWaves(ctx context.Context) bool {
	for _, wave := range b.waves(b.unrouted()) {
		routes := make([][]stop, len(wave))
		chunks.EachWith(ctx, &b.finders, len(wave), 1, func(f *finder, i, _ int) {
			if last := f.searchAlone(b, wave[i]); last >= 0 {
				routes[i] = f.stops(wave[i], last)
			}
		})
		for i, c := range wave {
			if routes[i] == nil {
				return false
			}
			b.land(c, routes[i])
		}
	}
	return true
}

// waves sorts chains so that those of one wave share no region, and so cannot meet. Two that do share one keep their order.
func (b *Builder) waves(chains []*chain) (waves [][]*chain) {
	free := make([]int, len(b.corner)) // per region, the first wave in which it is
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
func (f *finder) searchAlone(b *Builder, c *chain) int32 {
	if f.Builder = b; len(f.place) < len(b.corner) {
		f.place = sets.Filled(f.place, len(b.corner), -1)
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
func (b *Builder) wedge(g mesh.HalfEdge) int32 {
	if !b.busy[b.From(g)] {
		return int32(b.From(g))
	}
	for !b.used[g] {
		g = b.Twin(g).Next()
	}
	return int32(len(b.Points)) + int32(g)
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
				next.cost = cost + f.price(c, h, v, w)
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

// leastCost is a price per length that no path gets under.
func (b *Builder) leastCost() float32 {
	if b.paper {
		return 1
	}
	return lengthCost
}

// price returns the cost of running along h, from v to w.
func (b *Builder) price(c *chain, h mesh.HalfEdge, v, w mesh.Vertex) float32 {
	length, headway := float32(distance(&b.Points[v], &b.Points[w])), float32(b.Points[w][c.axis]-b.Points[v][c.axis])
	left, right := &b.facets[h.Face()], &b.facets[b.Twin(h).Face()]
	var cost float32
	switch {
	case b.paper:
		cost = length * (paperPenalty(left, c.left) + paperPenalty(right, c.right)) / 2
	case c.left == c.right:
		if cost = length + (length-headway)/2; b.toll(h).curve > 0 && headway > 0 {
			cost *= flatCurveShare
		}
	default:
		cost = length*(lengthCost+left.shortfall(c.left)+right.shortfall(c.right)) + veerCost*(length-headway)
		if b.surface.prices.Part {
			follows, turned := b.follows(c, h)
			cost = float32(1-follows)*(cost+length*(offCurveCost+turnedCost*float32(turned))) + float32(follows)*length*lengthCost
		}
		both := uint8(1)<<c.left | 1<<c.right
		if known := b.trodden[v]&b.trodden[w]&both == both; known && !b.guided {
			cost = length * lengthCost // polished already, so better than it looks from here
		} else if b.guided && b.trodden[w]&both != both {
			cost += length * b.surface.stray
		}
	}
	if b.busy[w] {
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
func (b *Builder) land(c *chain, stops []stop) {
	for i, s := range stops {
		if i == 0 || i == len(stops)-1 || !b.busy[s.v] {
			c.vertices = append(c.vertices, s.v)
		} else {
			c.vertices = b.skirt(c.vertices, s.v, stops[i+1].v, s.clockwise, func(mesh.Vertex) float64 { return skirtShare })
		}
	}
	b.occupy(c.vertices, true)
}

// clockwise tells which way a route turns around a taken vertex to stay in its wedge.
func (b *Builder) clockwise(in, out node) bool {
	if f := max(in.flank, out.flank); f != onEdge {
		return f == onLeft
	}
	h := b.Twin(in.via)
	for h != out.via && !b.used[h] {
		h = b.Turn(h)
	}
	return h != out.via
}

// skirt extends a path, whose last vertex is a neighbour of v, around v until it is a neighbour of
// next. It splits each spoke that it crosses, at the parameter given for the spoke's far end.
func (b *Builder) skirt(path []mesh.Vertex, v, next mesh.Vertex, clockwise bool, at func(mesh.Vertex) float64) []mesh.Vertex {
	for {
		h := b.Between(v, path[len(path)-1])
		if clockwise {
			h = b.Twin(h).Next()
		} else {
			h = b.Turn(h)
		}
		if b.To(h) == next {
			return path
		}
		w, _ := b.splitEdge(h, at(b.To(h)))
		path = append(path, w)
	}
}
