package loops

import (
	"errors"
	"math"
	"slices"

	"loopcube/core/internal/base/heap"
	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
)

// ErrNoLoop says that the search found no loop that meets a request.
var ErrNoLoop = errors.New("no such loop passes there: try another edge or axis")

// Request describes a loop to route.
type Request struct {
	Axis    mesh.Axis
	Through []mesh.HalfEdge // edges to cross, in this order or its reverse; at least one
	// Free drops the guarantee of validity: the loop only keeps clear of the loops of its own axis.
	Free bool
	// Course, if set, is the topological structure to follow, from Structure.Courses.
	Course []Side
	// Pull draws the loop toward the plane through its first edge, and Spacing keeps it off edges
	// that other loops cross. Both are costs per unit length, Pull's at a tenth of the model's size
	// from the plane; 1 is what a move pays for being one radian off its axis.
	Pull, Spacing float64
	// Limit, if positive, gives up on loops that cost more. Lengths are in model diagonals.
	Limit float64
}

// Router finds well-aligned loops. It holds the scratch space of a search, so each goroutine needs
// its own.
type Router struct {
	weights *Weights

	s                           *Structure
	request                     Request
	moves                       []uint8 // G_V
	home                        RegionID
	level, pull, spacing, limit float32

	// A state is a gap together with the kind of side by which the loop entered the gap's region,
	// since that decides where it may leave.
	states  []state
	reached sets.Marks
	gaps    int32
	queue   heap.Min
	trails  []trail
	passes  []Pass
	visited int
	taken   sets.Marks // faces that the loop so far runs through
}

// entryKinds counts the four kinds that a loop can cross, and the start, where it has crossed none.
const entryKinds = 5

// homing weighs what Pull is yet to charge a loop on its way back to its plane. At 1 the search would find
// the very cheapest loop; above that it keeps to a narrower band, and is that much quicker.
const homing = 3

type state struct {
	cost     float32 // so far, and Router.ahead; negative once the state is expanded
	previous int32
	trail    int32
	gap      gap
}

// trail is a list of the sides by which a search has entered regions. Trail 0 is empty.
type trail struct {
	side     Side
	previous int32
	length   int32
	first    Side   // the side by which it left home
	seen     uint64 // a filter: bit r%64 is set for each region r on the trail
	slot     int32  // which of the entryKinds
	closed   bool   // back in the home region
}

// NewRouter returns a router for structures on the mesh of w, or on one with the same connectivity.
func NewRouter(w *Weights) *Router { return &Router{weights: w} }

// Visited returns how many states all searches so far have expanded: a measure of work that is the
// same on every machine.
func (r *Router) Visited() int { return r.visited }

// Route returns the cheapest loop that it finds through the requested edges. Unless the request is Free,
// s must be valid, and stays valid with the loop added: the search follows only moves of the
// filtered graph G_V and enters no region twice, and the loop has to divide its zone.
func (r *Router) Route(s *Structure, q Request) (*Loop, error) {
	outside := func(h mesh.HalfEdge) bool { return h < 0 || int(h) >= len(s.onEdge) }
	if q.Axis > mesh.Z || len(q.Through) == 0 || slices.ContainsFunc(q.Through, outside) || len(s.onEdge) != len(r.weights.length) {
		return nil, errors.New("a loop needs an axis and at least one edge of the router's mesh")
	}
	if !q.Free && !s.Valid() {
		return nil, errors.New("the structure is not valid yet, so a loop can only be added freely")
	}
	r.s, r.request = s, q
	// A move is half as long as the triangle's third side.
	r.pull, r.spacing, r.limit = float32(10*q.Pull/2), float32(q.Spacing/2), math.MaxFloat32
	if q.Limit > 0 {
		r.limit = float32(q.Limit)
	}
	if !q.Free {
		r.moves = s.allowedMoves(r.moves, q.Axis)
	}
	stops := make([]mesh.HalfEdge, 0, len(q.Through))
	for _, h := range q.Through {
		if h = r.weights.upward(h, q.Axis); !slices.Contains(stops, h) {
			stops = append(stops, h)
		}
	}
	gaps, cost := r.tour(stops)
	if len(stops) > 2 {
		slices.Reverse(stops[1:])
		if other, otherCost := r.tour(stops); other != nil && (gaps == nil || otherCost < cost) {
			gaps = other
		}
	}
	if gaps == nil {
		return nil, ErrNoLoop
	}
	loop := &Loop{Axis: q.Axis, Steps: make([]Step, len(gaps))}
	for i, g := range gaps {
		loop.Steps[i].Edge = g.edge
		loop.Steps[i].At, _ = s.middle(g)
	}
	if !r.simple(loop) {
		return nil, ErrNoLoop
	}
	return loop, nil
}

// tour joins the stops by shortest paths and returns to the first. It returns nil if it cannot.
func (r *Router) tour(stops []mesh.HalfEdge) ([]gap, float32) {
	s := r.s
	start := s.widestGap(stops[0])
	if len(r.request.Course) > 0 {
		start.index = 0
		if s.regionOfGap(start) != s.RegionAt(r.request.Course[0].Opposite()) {
			start.index = s.onEdge[start.edge].count
		}
	}
	r.home, r.level = s.regionOfGap(start), r.weights.level[r.request.Axis][start.edge]
	r.trails = append(r.trails[:0], trail{})
	r.taken.Reset(len(s.Mesh.Triangles))
	var gaps []gap
	at := state{gap: start}
	for i := range stops {
		goal := start
		if i+1 < len(stops) {
			goal = gap{stops[i+1], -1}
		}
		last := r.search(at, goal)
		if last < 0 {
			return nil, 0
		}
		at = r.states[last]
		first := len(gaps)
		for id := at.previous; id >= 0; id = r.states[id].previous {
			gaps = append(gaps, r.states[id].gap)
			r.taken.Add(int32(r.states[id].gap.edge.Face()))
		}
		slices.Reverse(gaps[first:])
	}
	if !r.request.Free && !s.DividesZone(r.request.Axis, r.course(at.trail)) {
		return nil, 0
	}
	return gaps, at.cost
}

// course returns the sides of a trail, in the order in which it arrived on them.
func (r *Router) course(t int32) []Side {
	sides := make([]Side, r.trails[t].length)
	for ; t != 0; t = r.trails[t].previous {
		sides[r.trails[t].length-1] = r.trails[t].side
	}
	return sides
}

// search runs A* to a gap, or to any gap of its edge if the index is -1. It
// returns the state that arrives, or -1.
func (r *Router) search(from state, goal gap) int32 {
	s := r.s
	r.gaps = int32(s.gapCount())
	n := entryKinds*int(r.gaps) + 1
	r.states = sets.Sized(r.states, n)
	r.reached.Reset(n)
	// State 0 is the origin, so that the search can come back to the same gap.
	from.previous = -1
	r.states[0] = from
	r.queue.Reset()
	r.queue.Push(from.cost, 0)
	for r.queue.Len() > 0 {
		cost, id := r.queue.Pop()
		at := &r.states[id]
		if cost > at.cost {
			continue
		}
		if id != 0 && at.gap.edge == goal.edge {
			if goal.index < 0 || at.gap == goal && (r.request.Free || r.trails[at.trail].closed) {
				return id
			}
		}
		if !r.taken.Has(int32(at.gap.edge.Face())) {
			r.visited++
			r.expand(id)
		}
		at.cost = -1 // its successors rely on its trail
	}
	return -1
}

// expand tries every way out of the triangle that a state has entered.
func (r *Router) expand(id int32) {
	s, w, axis, at := r.s, r.weights, r.request.Axis, &r.states[id]
	h, slot := at.gap.edge, r.trails[at.trail].slot
	next, prev := h.Next(), h.Prev()
	behind := at.cost - r.ahead(w.level[axis][h]-r.level)
	empty := s.onEdge[next].count+s.onEdge[prev].count == 0
	for k := range 2 {
		exit, third := next, prev
		if k == 1 {
			exit, third = prev, next
		}
		count, drift := s.onEdge[exit].count, w.level[axis][exit]-r.level
		extra := r.pull*math.Float32frombits(math.Float32bits(drift)&^(1<<31)) + r.spacing*float32(count)
		cost := max(behind+w.cost[axis][h][k]+extra*w.length[third]+r.ahead(drift), 0)
		if cost > r.limit {
			continue
		}
		if empty {
			r.relax(slot, gap{s.Mesh.Twin(exit), 0}, cost, id, at.trail)
			continue
		}
		position, ok := s.middle(at.gap)
		for i := int32(0); ok && i <= count; i++ {
			g := gap{exit, i}
			if to, room := s.middle(g); room {
				if t := r.follow(at.trail, h.Face(), SpotOn(h, position), SpotOn(exit, to)); t >= 0 {
					r.relax(r.trails[t].slot, s.reverse(g), cost, id, t)
				}
			}
		}
	}
}

// ahead estimates the cost of returning to the loop's plane from some distance.
func (r *Router) ahead(drift float32) float32 { return homing * r.pull * drift * drift }

func (r *Router) relax(slot int32, g gap, cost float32, previous, trail int32) {
	id := 1 + slot*r.gaps + r.s.gapID(g)
	if !r.reached.Has(id) || cost < r.states[id].cost {
		r.reached.Add(id)
		next := &r.states[id]
		next.cost, next.previous, next.trail, next.gap = cost, previous, trail, g
		r.queue.Push(cost, id)
	}
}

// follow extends a trail by the segments that one chord crosses. It returns -1 if that is not allowed.
func (r *Router) follow(t int32, f mesh.Face, from, to Spot) int32 {
	var clean bool
	if r.passes, clean = r.s.Walk(r.passes[:0], f, from, to); !clean {
		return -1
	}
	for _, p := range r.passes {
		if r.s.Segments[p.Onto>>1].Axis == r.request.Axis {
			return -1
		}
		if !r.request.Free {
			if t = r.enter(t, p.Onto); t < 0 {
				return -1
			}
		}
	}
	return t
}

// enter extends a trail into the region at a side, or returns -1.
func (r *Router) enter(t int32, side Side) int32 {
	s, old := r.s, r.trails[t]
	region, kind := s.RegionAt(side), s.kind(side)
	next := trail{
		side: side, previous: t, length: old.length + 1, first: old.first,
		seen: old.seen | 1<<(region&63), closed: region == r.home,
		slot: (int32(kind)+4-2*int32(r.request.Axis))%6 + 1,
	}
	if t == 0 {
		next.first = side.Opposite()
	} else if old.closed || r.moves[old.side]&(1<<kind.Opposite()) == 0 {
		return -1
	}
	if next.closed && r.moves[side]&(1<<s.kind(next.first)) == 0 {
		return -1
	}
	if course := r.request.Course; len(course) > 0 && (int(old.length) >= len(course) || course[old.length] != side) {
		return -1
	}
	if next.seen == old.seen {
		for i := t; i != 0; i = r.trails[i].previous {
			if s.RegionAt(r.trails[i].side) == region {
				return -1
			}
		}
	}
	r.trails = append(r.trails, next)
	return int32(len(r.trails) - 1)
}

// simple reports whether a loop neither touches nor crosses itself. A shortest cycle can, when its
// first edge is so badly aligned that the loop only goes there and back.
func (r *Router) simple(l *Loop) bool {
	m := r.s.Mesh
	chordAt := func(i int) (from, to Spot) {
		next := l.following(i)
		return SpotOn(l.Steps[i].Edge, l.Steps[i].At), SpotOn(m.Twin(next.Edge), Span-next.At)
	}
	r.taken.Reset(len(m.Triangles))
	for i, step := range l.Steps {
		f := step.Edge.Face()
		if !r.taken.Has(int32(f)) {
			r.taken.Add(int32(f))
			continue
		}
		a, b := chordAt(i)
		for j, earlier := range l.Steps[:i] {
			if earlier.Edge.Face() != f {
				continue
			}
			if c, d := chordAt(j); a == c || a == d || b == c || b == d || a.Turn(b, c) > 0 != (a.Turn(b, d) > 0) {
				return false
			}
		}
	}
	return true
}
