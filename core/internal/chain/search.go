package chain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/geom/quads"
)

// The prices of a chain, in squared squares, beside its squared distance from its track.
const (
	sidePrice  = 0.02
	anglePrice = 0.8  // per side, and per cube that its edge has too many or too few for the solid's angle
	turnPrice  = 0.9  // for leaving one quad alone between two sides, which then needs a layer
	joinPrice  = 10   // per side that an end stops short of its corner
	hitPrice   = 60   // for running into another chain or corner
	lostPrice  = 1000 // for a curve with no chain at all
)

const (
	corridor  = 3.2 // squares that a chain may stray from its track
	lookAhead = 7   // points of the track that one side may pass
)

// The search tells apart the legs of a track, since a closed one ends by the sides that it starts by.
const legs = 4

// state is a side, as it is passed in one leg.
type state int32

func (s state) side() quads.Side { return quads.Side(s / legs) }

// step is how the search came to a state.
type step struct {
	cost  float64
	prev  state // None at the start
	point int32 // of the track, matched to the side's end
}

// port is a vertex where a chain may end.
type port struct {
	vertex, host int32
	price        float64
}

// ports returns the vertex of a corner, and the vertices next to it on the chains that already end there.
func (e *embedder) ports(corner int32) []port {
	k := &e.corners[corner]
	if k.vertex == None {
		return nil
	}
	ports := []port{{k.vertex, None, 0}}
	for s := range e.Spokes(k.vertex) {
		if host := e.chainAt[e.To(s)]; e.taken[s] && host != None {
			ports = append(ports, port{e.To(s), host, joinPrice})
		}
	}
	return ports
}

// searcher is Dijkstra's algorithm over the sides near one track, each matched to a point of it. The points
// never run backwards, so a chain goes round whatever its track goes round.
type searcher struct {
	*embedder
	track *Track
	goals []port
	best  step // the last step of the cheapest way to a goal
	last  quads.Side
}

// search returns the cheapest route for curve c, through other chains if need be.
func (e *embedder) search(c int32) route {
	t := &e.tracks[c]
	s := searcher{embedder: e, track: t, goals: e.ports(t.Ends[1]), best: step{cost: math.Inf(1)}, last: None}
	starts := e.ports(t.Ends[0])
	e.seen.Reset(len(e.steps))
	e.queue.Reset()
	for _, p := range starts {
		for side := range e.Spokes(p.vertex) {
			s.try(side, step{p.price, None, 0})
		}
	}
	for e.queue.Len() > 0 {
		cost, id := e.queue.Pop()
		in, at := state(id).side(), e.steps[id]
		if at.cost >= s.best.cost {
			break
		}
		if cost > float32(at.cost) {
			continue
		}
		back := e.Twin(in)
		for out := e.Turn(back); out != back; out = e.Turn(out) {
			from := step{at.cost, state(id), at.point}
			if e.turns(in, out) {
				from.cost += turnPrice
			}
			s.try(out, from)
		}
	}
	if s.last == None {
		return route{cost: lostPrice, hits: e.sidesNear(t.points[len(t.points)/2]), hosts: [2]int32{None, None}}
	}
	return s.route(starts)
}

func (e *embedder) turns(in, out quads.Side) bool {
	return out == in.Next() || e.Twin(in) == e.Twin(out).Next()
}

func (e *embedder) sidesNear(p r3.Vec) []quads.Side {
	if v, known := e.vertexAt[round(p)]; known {
		return slices.Collect(e.Spokes(v))
	}
	return nil
}

// try extends a way by one side.
func (s *searcher) try(side quads.Side, from step) {
	points, w := s.track.points, s.To(side)
	a, b := position(s.At[s.From(side)]), position(s.At[w])
	if s.cubes[side] == 0 {
		s.cubes[side] = int8(s.Cubes(side))
	}
	from.cost += sidePrice + anglePrice*math.Abs(s.track.Angle/(math.Pi/2)-float64(s.cubes[side]))
	if s.taken[side] {
		from.cost += hitPrice
	}
	// reach prices the side for ending at a point of the track.
	reach := func(to int32) step {
		cost := from.cost + r3.Norm2(r3.Sub(b, points[to]))
		for _, p := range points[from.point+1 : to+1] {
			cost += spacing * r3.Norm2(r3.Sub(p, nearest.OnSegment(a, b, p)))
		}
		return step{cost, from.prev, to}
	}
	end := int32(len(points) - 1)
	for _, goal := range s.goals {
		if goal.vertex == w && end-from.point <= lookAhead+2 {
			if arrival := reach(end); arrival.cost+goal.price < s.best.cost {
				s.best, s.last = step{arrival.cost + goal.price, from.prev, end}, side
			}
		}
	}
	match, least := from.point, math.Inf(1)
	for i := from.point; i <= min(from.point+lookAhead, end); i++ {
		if square := r3.Norm2(r3.Sub(b, points[i])); square < least {
			match, least = i, square
		}
	}
	if least > corridor*corridor {
		return
	}
	next := reach(match)
	if s.chainAt[w] != None || s.cornerAt[w] != None {
		next.cost += hitPrice
	}
	if id := legs*int32(side) + legs*match/(end+1); !s.seen.Has(id) || next.cost < s.steps[id].cost {
		s.seen.Add(id)
		s.steps[id] = next
		s.queue.Push(float32(next.cost), id)
	}
}

// route reads the cheapest way back from its goal.
func (s *searcher) route(starts []port) route {
	r := route{cost: s.best.cost}
	for side, at := s.last, s.best; ; side, at = at.prev.side(), s.steps[at.prev] {
		r.Sides, r.Along = append(r.Sides, side), append(r.Along, s.track.along[at.point])
		if at.prev == None {
			break
		}
	}
	r.Along = append(r.Along, s.track.along[0])
	slices.Reverse(r.Sides)
	slices.Reverse(r.Along)
	ends := [2]int32{s.From(r.Sides[0]), s.To(s.last)}
	for i, ports := range [2][]port{starts, s.goals} {
		r.hosts[i] = ports[slices.IndexFunc(ports, func(p port) bool { return p.vertex == ends[i] })].host
		r.Joins[i] = r.hosts[i] != None
	}
	s.seen.Reset(len(s.steps))
	for i, side := range r.Sides {
		v := s.From(side)
		if s.taken[side] || s.seen.Has(v) || i > 0 && (s.chainAt[v] != None || s.cornerAt[v] != None) {
			r.hits = append(r.hits, side)
		}
		s.seen.Add(v)
		r.staircase = r.staircase || i > 0 && s.Valence(v) == 4 && s.turns(r.Sides[i-1], side)
	}
	if len(r.hits) > 0 {
		r.cost += hitPrice
	}
	return r
}
