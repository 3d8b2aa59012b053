package chain

import (
	"context"
	"slices"
)

// improve goes over the curves that ran into others, stop short or turn needlessly. Each is routed before its
// neighbours, and with either end on another vertex, and what lowers the price is kept.
func (e *embedder) improve(ctx context.Context, order []int32) {
	const passes = 3
	hopeless := make([]bool, len(e.routes))
	for pass, gained := 0, true; gained && pass < passes; pass++ {
		gained = false
		for _, c := range order {
			r := &e.routes[c]
			if ctx.Err() != nil || e.laid(c) && (hopeless[c] || !r.staircase && r.Joins == [2]bool{}) {
				continue
			}
			hopeless[c] = !e.shift(c)
			gained = gained || !hopeless[c]
		}
	}
}

func (e *embedder) shift(c int32) bool {
	r := e.routes[c]
	stuck := !e.laid(c) || r.Joins != [2]bool{}
	if stuck && e.reroute(c, e.tracks[c].Ends[0], e.corners[e.tracks[c].Ends[0]].vertex) {
		return true
	}
	for _, i := range e.tracks[c].Ends {
		k := &e.corners[i]
		if k.vertex == None || !stuck && whole(k.image) == 3 {
			continue
		}
		for s := range e.Spokes(k.vertex) {
			to := e.To(s)
			if e.cornerAt[to] == None && (stuck || k.price(e.At[to]) < offPlanePrice) && e.reroute(c, i, to) {
				return true
			}
		}
	}
	return false
}

// reroute puts a corner on a vertex, and routes curve c and then all that this may affect. It reports whether
// that lowered their price, and otherwise undoes it.
func (e *embedder) reroute(c, corner, to int32) bool {
	if to == None {
		return false
	}
	k, group := &e.corners[corner], e.affected(c, corner, to)
	from, before := k.vertex, make([]route, len(group))
	gain := k.price(e.At[from]) - k.price(e.At[to])
	for i, d := range group {
		before[i] = e.lift(d)
		gain += before[i].cost
	}
	e.moveCorner(corner, to)
	const worthwhile = 0.1
	for _, d := range group {
		if gain > worthwhile {
			e.lay(d, e.search(d))
			gain -= e.routes[d].cost
		}
	}
	if gain > worthwhile {
		return true
	}
	for _, d := range group {
		e.lift(d)
	}
	e.moveCorner(corner, from)
	for i, d := range group {
		e.lay(d, before[i])
	}
	return false
}

// affected returns c, the curves in its way, those at a corner or through its next vertex, and those that join them.
func (e *embedder) affected(c, corner, to int32) []int32 {
	group := []int32{c}
	add := func(curves ...int32) {
		for _, d := range curves {
			if d != None && !slices.Contains(group, d) {
				group = append(group, d)
			}
		}
	}
	add(e.corners[corner].tracks...)
	add(e.chainAt[to])
	if r := &e.routes[c]; !e.laid(c) || r.Joins != [2]bool{} {
		for _, s := range r.hits {
			add(e.chainAt[e.From(s)])
		}
		add(e.corners[e.tracks[c].Ends[0]].tracks...)
		add(e.corners[e.tracks[c].Ends[1]].tracks...)
	}
	for i := 0; i < len(group); i++ {
		add(e.guests(group[i])...)
	}
	return group
}

// guests returns the curves whose chains end on that of c.
func (e *embedder) guests(c int32) (guests []int32) {
	for _, corner := range e.tracks[c].Ends {
		for _, d := range e.corners[corner].tracks {
			if e.laid(d) && slices.Contains(e.routes[d].hosts[:], c) {
				guests = append(guests, d)
			}
		}
	}
	return guests
}
