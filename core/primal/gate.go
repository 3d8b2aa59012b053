package primal

import (
	"iter"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// gateOpener makes the route of every path certain. It splits edges between the loops that crowd
// them until every segment has a gate, an edge that crosses nothing else, and every region's corner
// reaches all its gates by edges that cross nothing.
type gateOpener struct {
	*network
	gated []bool    // per segment: it needs a gate
	doors [][3]door // per region and axis
	where locator
}

// locator locates the split mesh inside the faces that the loops are drawn in.
type locator struct {
	origin []mesh.Face  // per face
	next   []mesh.Face  // per face: a later one of the same origin, or 0 after the last
	last   []mesh.Face  // per unsplit face: the last one of that origin
	spot   []loops.Spot // per half-edge: its first vertex
	passes []loops.Pass
	pieces []loops.Piece // of the segments that need a gate
	wanted []uint8       // per unsplit face: not 0 if its edges are worth a look
}

// crossed returns the segments that h crosses, in order. The next call overwrites them.
func (op *gateOpener) crossed(h mesh.HalfEdge) []loops.Pass {
	return op.walk(h.Face(), op.where.spot[h], op.where.spot[h.Next()])
}

func (op *gateOpener) walk(f mesh.Face, from, to loops.Spot) []loops.Pass {
	op.where.passes, _ = op.s.Walk(op.where.passes[:0], op.where.origin[f], from, to)
	return op.where.passes
}

// splitAmongLoops adds a vertex on h, and finds out from the loops themselves where it lies.
func (op *gateOpener) splitAmongLoops(h mesh.HalfEdge, t float64) mesh.Vertex {
	c, twin := &op.where, op.Twin(h)
	v, rest := op.splitEdge(h, t)
	for i, g := range [2]mesh.HalfEdge{h, twin} {
		first := g.Face().HalfEdge(0)
		c.origin, c.spot = append(c.origin, c.origin[g.Face()]), append(c.spot, c.spot[first:first+3]...)
		added, last := rest[i].Face(), &c.last[c.origin[g.Face()]]
		c.next = append(c.next, 0)
		c.next[*last], *last = added, added
		at := c.spot[g].Lerp(c.spot[g.Next()], [2]float64{t, 1 - t}[i])
		c.spot[rest[i]], c.spot[g.Next()] = at, at
	}
	if passes := op.crossed(h); len(passes) > 0 {
		op.region[v] = op.s.RegionAt(passes[len(passes)-1].Onto)
	}
	for g := range op.Spokes(v) {
		op.setPasses(g, len(op.crossed(g)))
	}
	return v
}

// between returns the middle of the stretch between two passes.
func between(p, q loops.Pass) float64 { return (p.At() + q.At()) / 2 }

// openGates gives every segment a gate, and so every region a vertex. A sketch routes no flat path,
// so it can leave those segments out.
func (op *gateOpener) openGates(flatToo bool) {
	op.hasGates, op.gated = true, op.gated[:0]
	for g := range loops.SegmentID(len(op.s.Segments)) {
		op.gated = append(op.gated, flatToo || !flat(op.s, g))
	}
	op.doors = sets.Cleared(op.doors, len(op.s.Regions))
	for g, segment := range op.s.Segments {
		if op.gated[g] {
			op.doors[segment.Regions[1]][segment.Axis] = door{segment.Regions[0], loops.SegmentID(g), true}
		}
	}
	c := &op.where
	c.origin, c.spot = c.origin[:0], c.spot[:0]
	for f := range mesh.Face(len(op.Triangles)) {
		c.origin = append(c.origin, f)
		c.spot = append(c.spot, loops.SpotOn(0, 0), loops.SpotOn(1, 0), loops.SpotOn(2, 0))
	}
	c.next, c.last = sets.Cleared(c.next, len(c.origin)), append(c.last[:0], c.origin...)
	c.pieces = c.pieces[:0]
	pieces := make([]int, len(op.s.Segments))
	for p := range op.s.Pieces() {
		if op.gated[p.Segment] {
			c.pieces = append(c.pieces, p)
			pieces[p.Segment]++
		}
	}
	op.openBorders()
	for _, p := range c.pieces {
		if pieces[p.Segment] == 1 {
			op.pierce(p)
		}
	}
	shut := slices.Clone(op.gated)
	for op.isolate(shut) {
	}
}

// openBorders splits each edge that crosses two segments of one border, which may be a sharp edge
// that the border should not have to leave.
func (op *gateOpener) openBorders() {
	m, onBorder := op.surface.mesh, make([]bool, len(op.s.Regions))
	for g, segment := range op.s.Segments {
		if !flat(op.s, loops.SegmentID(g)) {
			onBorder[segment.Regions[0]], onBorder[segment.Regions[1]] = true, true
		}
	}
	// The low bits hold the axes of a face's pieces on borders, and the high bit says that two share one.
	const twice = 1 << 7
	c := &op.where
	c.wanted = sets.Cleared(c.wanted, len(m.Triangles))
	for _, p := range c.pieces {
		if bit := uint8(1) << op.s.Segments[p.Segment].Axis; !flat(op.s, p.Segment) {
			if c.wanted[p.Face]&bit != 0 {
				bit = twice
			}
			c.wanted[p.Face] |= bit
		}
	}
	for edge := range mesh.HalfEdge(3 * len(m.Triangles)) {
		if c.wanted[edge.Face()]&twice == 0 || op.s.Passes(edge) < 2 || edge > m.Twin(edge) {
			continue
		}
		if !onBorder[op.region[m.From(edge)]] || !onBorder[op.region[m.To(edge)]] {
			continue
		}
		h := op.Between(m.From(edge), m.To(edge))
		passes := slices.Clone(op.crossed(h))
		length := 1.0
		for i := len(passes) - 1; i > 0; i-- {
			g, before := passes[i].Onto.Segment(), passes[i-1].Onto.Segment()
			if !flat(op.s, g) && !flat(op.s, before) && op.s.Segments[g].Axis == op.s.Segments[before].Axis {
				t := between(passes[i-1], passes[i])
				op.splitAmongLoops(h, t/length)
				length = t
			}
		}
	}
}

// pierce makes some edge cross a segment that lies inside one face: it draws an edge from a corner
// of the triangle around the segment's middle, through that middle.
func (op *gateOpener) pierce(p loops.Piece) {
	const middle = 0.4871 // a little off, since a symmetric mesh has edges through the exact one
	x, spot := p.From.Lerp(p.To, middle), op.where.spot
	best, at, room := mesh.HalfEdge(-1), 0.0, -1.0
	try := func(f mesh.Face) bool {
		var weight [3]float64 // of the corner opposite each side
		for k := range weight {
			h := f.HalfEdge(k)
			if op.passes[h] > 0 && slices.ContainsFunc(op.crossed(h), func(q loops.Pass) bool { return q.Onto.Segment() == p.Segment }) {
				return true
			}
			weight[k] = float64(spot[h].Turn(spot[h.Next()], x))
		}
		for k := 0; k < 3 && min(weight[0], weight[1], weight[2]) > 0; k++ {
			h := f.HalfEdge(k)
			t := weight[(k+2)%3] / (weight[(k+1)%3] + weight[(k+2)%3])
			clearance := min(t, 1-t)
			for _, q := range op.crossed(h) {
				clearance = min(clearance, max(t-q.At(), q.At()-t))
			}
			// An edge that runs almost along the segment would leave no room on either side of it.
			apex := spot[h.Prev()]
			sine := float64(p.From.Turn(p.To, apex)) / (spotDistance(p.From, p.To) * spotDistance(apex, x))
			if clearance *= max(sine, -sine); clearance > room {
				best, at, room = h, t, clearance
			}
		}
		return false
	}
	done := try(p.Face)
	for f := op.where.next[p.Face]; f != 0 && !done; f = op.where.next[f] {
		done = try(f)
	}
	if !done && best >= 0 {
		op.splitAmongLoops(best, at)
	}
}

func spotDistance(a, b loops.Spot) float64 {
	return mesh.Vec{float64(a.U - b.U), float64(a.V - b.V)}.Len()
}

// edgesNear returns the half-edges of the faces that some segments run through.
func (op *gateOpener) edgesNear(segments []bool) iter.Seq[mesh.HalfEdge] {
	c := &op.where
	c.wanted = sets.Cleared(c.wanted, len(op.s.Mesh.Triangles))
	for i := range c.pieces {
		if p := &c.pieces[i]; segments[p.Segment] {
			c.wanted[p.Face] = 1
		}
	}
	return func(yield func(mesh.HalfEdge) bool) {
		for f, origin := range c.origin {
			for k := 0; k < 3 && c.wanted[origin] != 0; k++ {
				if !yield(mesh.Face(f).HalfEdge(k)) {
					return
				}
			}
		}
	}
}

// isolate strikes off the shut segments that have a gate, and cuts one for each of the others from the edge
// that has most room around it. Where two want the same edge one has to wait; it reports whether it cut any.
func (op *gateOpener) isolate(shut []bool) bool {
	type offer struct {
		from, to mesh.Vertex
		room     float64
	}
	for h := range op.edgesNear(shut) {
		if op.passes[h] != 1 {
			continue
		}
		if g := op.gateOf(h); g >= 0 {
			shut[g] = false
		}
	}
	if !slices.Contains(shut, true) {
		return false
	}
	offers := make([]offer, len(op.s.Segments))
	for h := range op.edgesNear(shut) {
		if op.passes[h] < 2 || h > op.Twin(h) {
			continue
		}
		passes := op.crossed(h)
		for i, p := range passes {
			lo, hi := around(passes, i)
			if room, o := min(p.At()-lo, hi-p.At()), &offers[p.Onto.Segment()]; shut[p.Onto.Segment()] && room > o.room {
				*o = offer{op.From(h), op.To(h), room}
			}
		}
	}
	before := len(op.splits)
	for g, o := range offers {
		if o.room == 0 {
			continue
		}
		h := op.Between(o.from, o.to)
		if h < 0 {
			continue
		}
		passes := op.crossed(h)
		i := slices.IndexFunc(passes, func(p loops.Pass) bool { return int(p.Onto.Segment()) == g })
		if i < 0 {
			continue
		}
		lo, hi := around(passes, i)
		if hi < 1 {
			op.splitAmongLoops(h, hi)
		}
		if lo > 0 {
			op.splitAmongLoops(h, lo/hi)
		}
	}
	return len(op.splits) > before
}

// door is a segment that needs a gate, as seen from the region on its positive side. A region of a
// valid structure is on the positive side of one segment per axis at most.
type door struct {
	from    loops.RegionID
	segment loops.SegmentID
	open    bool
}

// gateOf returns the segment that h, which crosses one loop, is a needed gate of, in the positive
// direction; or -1. Two regions of a valid structure share one segment at most.
func (op *gateOpener) gateOf(h mesh.HalfEdge) loops.SegmentID {
	from, doors := op.region[op.From(h)], &op.doors[op.region[op.From(h.Next())]]
	for i := range doors {
		if d := &doors[i]; d.open && d.from == from {
			return d.segment
		}
	}
	return -1
}

// around returns where to cut an edge so that one piece crosses only its pass i.
func around(passes []loops.Pass, i int) (lo, hi float64) {
	lo, hi = 0, 1
	if i > 0 {
		lo = between(passes[i-1], passes[i])
	}
	if i+1 < len(passes) {
		hi = between(passes[i], passes[i+1])
	}
	return lo, hi
}

// connectGates joins the ends of one gate of every segment to the cores of its two regions, and
// closes all other vertices to paths. A region's core is what its corner reaches without crossing a
// loop; a region that has no corner yet takes its largest such part.
func (op *gateOpener) connectGates() {
	var parts sets.Union
	parts.Reset(len(op.Points))
	for h, n := range op.passes {
		if n == 0 && mesh.HalfEdge(h) < op.Twin(mesh.HalfEdge(h)) {
			parts.Join(int32(op.From(mesh.HalfEdge(h))), int32(op.To(mesh.HalfEdge(h))))
		}
	}
	size, root := make([]int32, len(op.Points)), slices.Clone(op.corner)
	for v, r := range op.region {
		part := parts.Find(int32(v))
		if size[part]++; op.corner[r] < 0 && (root[r] < 0 || size[part] > size[root[r]]) {
			root[r] = mesh.Vertex(part)
		}
	}
	inCore := func(v mesh.Vertex) bool { return parts.Find(int32(v)) == parts.Find(int32(root[op.region[v]])) }
	gates, score := make([][2]mesh.Vertex, len(op.s.Segments)), make([]int, len(op.s.Segments))
	for h := range op.edgesNear(op.gated) {
		if op.passes[h] != 1 {
			continue
		}
		g := op.gateOf(h)
		if g < 0 || score[g] == 3 {
			continue
		}
		gate, n := [2]mesh.Vertex{op.From(h), op.To(h)}, 1
		for _, v := range gate {
			if inCore(v) {
				n++
			}
		}
		if n > score[g] {
			gates[g], score[g] = gate, n
		}
	}
	for g, gate := range gates {
		if score[g] > 0 {
			op.tunnel(gate[0], &parts, inCore)
			op.tunnel(gate[1], &parts, inCore)
		}
	}
	for v := range mesh.Vertex(len(op.region)) {
		if !inCore(v) {
			op.region[v] = -1
		}
	}
}

// tunnel floods a region from v until it meets the core. Loops cut triangles into convex cells, so
// the cell at a vertex can only go on through the opposite edge; there the flood adds a vertex.
func (op *gateOpener) tunnel(start mesh.Vertex, parts *sets.Union, inCore func(mesh.Vertex) bool) {
	if inCore(start) {
		return
	}
	seen := map[mesh.Vertex]bool{start: true}
	for queue := []mesh.Vertex{start}; len(queue) > 0 && !inCore(start); queue = queue[1:] {
		v := queue[0]
		for h, t := op.opening(v); h >= 0; h, t = op.opening(v) {
			*parts = append(*parts, int32(op.splitAmongLoops(h, t)))
		}
		for h := range op.Spokes(v) {
			if w := op.To(h); op.passes[h] == 0 && !seen[w] {
				parts.Join(int32(v), int32(w))
				seen[w], queue = true, append(queue, w)
			}
		}
	}
}

// opening returns a place between two loops, on an edge opposite v, that v sees without crossing
// a loop; or -1.
func (op *gateOpener) opening(v mesh.Vertex) (mesh.HalfEdge, float64) {
	spot := op.where.spot
	for h := range op.Spokes(v) {
		far := h.Next()
		if op.passes[far] < 2 || op.passes[h] == 0 || op.passes[h.Prev()] == 0 {
			continue
		}
		passes := slices.Clone(op.crossed(far))
		for i := 1; i < len(passes); i++ {
			t := between(passes[i-1], passes[i])
			if len(op.walk(h.Face(), spot[h], spot[far].Lerp(spot[h.Prev()], t))) == 0 {
				return far, t
			}
		}
	}
	return -1, 0
}
