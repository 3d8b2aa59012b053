package layout

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// Separate is Round for a polycube that must not touch itself. Wherever it does, the order that goes
// least against the wanted coordinates is added, and earlier ones that contradict it are taken back. If that
// does not settle, it is tried again with noise. Separate reports false, and returns Round's coordinates, if every try fails.
func (l *Layout) Separate(want []float64, tries int) (level []int32, apart bool) {
	if level = l.separate(func(orders []order) []int32 { return l.round(want, orders) }, want, tries); level == nil {
		return l.Round(want), false
	}
	return level, true
}

// separate returns what place makes of some orders that keep the polycube off itself, or nil.
func (l *Layout) separate(place func([]order) []int32, want []float64, tries int) []int32 {
	guide, fixed := slices.Clone(want), newRanking(len(want), l.edgeOrders())
	noise := (slices.Max(want) - slices.Min(want)) / 4 / float64(tries)
	random := rand.New(rand.NewPCG(1, 1))
	for try := range tries {
		for p := range guide {
			guide[p] = want[p] + float64(try)*noise*random.NormFloat64()
		}
		level, hopeless := l.addOrders(place, fixed, fixed.clone(), guide)
		if level == nil && try == 0 {
			if nested := l.withSpans(fixed); len(nested.orders) > len(fixed.orders) {
				level, hopeless = l.addOrders(place, fixed, nested, guide)
			}
		}
		if level != nil || hopeless {
			return level
		}
	}
	return nil
}

// withSpans returns some orders and those that keep each hole of a face where the flat paths have it. The model's
// coordinates mislead on round faces: a bolt hole lies outside a hub, but inside the square that the hub becomes.
func (l *Layout) withSpans(r *ranking) *ranking {
	r = r.clone()
	for _, f := range l.Faces {
		for _, o := range f.spans {
			if r.allows(o) && !r.leads(o.low, o.high) {
				r.add(o)
			}
		}
	}
	return r
}

const (
	// separateRounds is how many times one try places the planes and cures their clashes.
	separateRounds = 100
	// A try ends early once the rounds since it last had fewer clashes are over leastStall, and over mostStall when
	// multiplied by those clashes. A few can take long to go; many that stay never do.
	leastStall, mostStall = 8, 400
	// hopelessClashes is how many may stay before noise is no help.
	hopelessClashes = 100
	// revokePrice is what counts against an order for contradicting earlier ones, and for each time that it
	// was taken back itself, as a share of the polycube's size. It leads the search out of circles.
	revokePrice = 0.1
)

// addOrders is one try of separate, from the orders r. It is hopeless if the clashes have no cure that the edges' own orders allow,
// or if very many stay.
func (l *Layout) addOrders(place func([]order) []int32, fixed, r *ranking, guide []float64) (level []int32, hopeless bool) {
	revoked, fewest, stalled := map[order]float64{}, math.MaxInt, 0
	price := revokePrice * (slices.Max(guide) - slices.Min(guide))
	room := func(o order) float64 {
		room := guide[o.high] - guide[o.low] - price*revoked[o]
		if !r.allows(o) {
			room -= price
		}
		return room
	}
	roomiest := func(a, b order) int { return cmp.Compare(room(b), room(a)) }
	for range separateRounds {
		level = place(r.orders)
		clashes, apart := l.clashes(level)
		if apart {
			return level, false
		}
		if stalled++; len(clashes) < fewest {
			fewest, stalled = len(clashes), 0
		}
		if stalled > leastStall && stalled*fewest > mostStall {
			return nil, fewest > hopelessClashes
		}
		var cures []order
		for _, c := range clashes {
			if c = slices.DeleteFunc(c, func(o order) bool { return !fixed.allows(o) }); len(c) > 0 {
				cures = append(cures, slices.MinFunc(c, roomiest))
			}
		}
		if len(cures) == 0 {
			return nil, len(clashes) > 0
		}
		slices.SortStableFunc(cures, roomiest)
		if !r.allows(cures[0]) {
			r = r.overruled(cures[0], fixed, revoked)
		}
		// Orders that go against the guide are added singly: one often ends many clashes.
		for i, o := range cures {
			if (i == 0 || room(o) > 0) && r.allows(o) {
				r.add(o)
			}
		}
	}
	return nil, false
}

// overruled returns the fixed orders and o, with those others of r that still fit. It counts the rest as
// revoked. The more often an order was revoked before, the sooner it stays.
func (r *ranking) overruled(o order, fixed *ranking, revoked map[order]float64) *ranking {
	next, others := fixed.clone(), slices.Clone(r.orders[len(fixed.orders):])
	next.add(o)
	slices.SortStableFunc(others, func(a, b order) int { return cmp.Compare(revoked[b], revoked[a]) })
	for _, other := range others {
		if next.allows(other) {
			next.add(other)
		} else {
			revoked[other]++
		}
	}
	return next
}
