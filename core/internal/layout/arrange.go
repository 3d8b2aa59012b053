package layout

import (
	"cmp"
	"math"
	"slices"
)

// Spacing steers Arrange. Its lengths are in the unit of the coordinates.
type Spacing struct {
	Want  []float64 // per plane
	Model []float64 // per plane, where the model has it: the guide to the order of parts that run into each other
	Least []float64 // per edge, its least length
	Thin  float64   // the least distance between two planes that must differ
	Gap   float64   // between parts that had to be pushed apart
	Play  float64   // how far a plane may move to share its coordinate with another
}

// Arrange is Separate for real coordinates. Planes that are close come to share a coordinate, so that a grid
// through all of them has no needlessly thin slab.
func (l *Layout) Arrange(s Spacing) (x []float64, apart bool) {
	const tries = 8
	gaps := map[order]float64{}
	for i, e := range l.Edges {
		o := l.order(e)
		gaps[o] = max(gaps[o], min(s.Want[o.high]-s.Want[o.low], s.Gap), s.Thin, s.Least[i])
	}
	gap := func(o order) float64 {
		if g, ok := gaps[o]; ok {
			return g
		}
		if room := max(s.Want[o.high]-s.Want[o.low], s.Model[o.high]-s.Model[o.low]); room > 0 {
			return min(max(room, s.Thin), s.Gap)
		}
		return s.Gap
	}
	place := func(orders []order) []int32 {
		x = l.gather(spread(s.Want, orders, gap, 1e-2*s.Thin), orders, s)
		level, _ := l.Ranks(x)
		return level
	}
	apart = l.separate(place, s.Want, 1) != nil || l.separate(place, s.Model, tries) != nil
	return x, apart
}

// Ranks returns the distinct coordinates on each axis, in rising order, and each plane's index among them.
func (l *Layout) Ranks(x []float64) (rank []int32, stops [3][]float64) {
	for p, a := range l.Axes {
		stops[a] = append(stops[a], x[p])
	}
	for a := range stops {
		slices.Sort(stops[a])
		stops[a] = slices.Compact(stops[a])
	}
	for p, a := range l.Axes {
		i, _ := slices.BinarySearch(stops[a], x[p])
		rank = append(rank, int32(i))
	}
	return rank, stops
}

// stop is a coordinate that some planes share. Each of them is content with any from lo to hi.
type stop struct {
	planes     []int32
	at, lo, hi float64
}

// gather gives planes as few coordinates as their play allows. A plane moves by less than half of the way
// to any that it is ordered with, so the orders hold.
func (l *Layout) gather(x []float64, orders []order, s Spacing) []float64 {
	const (
		share        = 0.4 // of that way
		thinnestSlab = 0.7 // of s.Thin
	)
	play := slices.Repeat([]float64{s.Play}, len(x))
	for _, o := range orders {
		room := share * (x[o.high] - x[o.low])
		play[o.low], play[o.high] = min(play[o.low], room), min(play[o.high], room)
	}
	planes := make([]int32, len(x))
	for p := range planes {
		planes[p] = int32(p)
	}
	slices.SortStableFunc(planes, func(p, q int32) int { return cmp.Compare(x[p]+play[p], x[q]+play[q]) })
	var stops [3][]*stop
	for _, p := range planes {
		on := &stops[l.Axes[p]]
		var best *stop
		for _, other := range slices.Backward(*on) {
			if other.hi < x[p]-play[p] {
				break
			}
			if best == nil || math.Abs(other.at-x[p]) < math.Abs(best.at-x[p]) {
				best = other
			}
		}
		if best == nil {
			best = &stop{at: x[p], lo: math.Inf(-1), hi: x[p] + play[p]}
			*on = append(*on, best)
		}
		best.planes, best.lo = append(best.planes, p), max(best.lo, x[p]-play[p])
		best.at = min(max(best.at+(x[p]-best.at)/float64(len(best.planes)), best.lo), best.hi)
	}
	for _, on := range stops {
		part(on, thinnestSlab*s.Thin)
		for _, shared := range on {
			for _, p := range shared.planes {
				x[p] = shared.at
			}
		}
	}
	return x
}

// part moves stops at least some distance apart, and keeps their order.
func part(stops []*stop, distance float64) {
	slices.SortStableFunc(stops, func(a, b *stop) int { return cmp.Compare(a.at, b.at) })
	var at []float64
	var orders []order
	for i, s := range stops {
		if at = append(at, s.at); i > 0 {
			orders = append(orders, order{int32(i - 1), int32(i)})
		}
	}
	for i, x := range spread(at, orders, func(order) float64 { return distance }, distance/100) {
		stops[i].at = x
	}
}

// Join returns one layout with the planes, corners, edges and faces of several, in their order. It has no FaceOf.
func Join(parts ...*Layout) *Layout {
	all := &Layout{}
	for _, l := range parts {
		planes, nodes, edges, faces := int32(len(all.Axes)), int32(len(all.Nodes)), int32(len(all.Edges)), int32(len(all.Faces))
		all.Axes = append(all.Axes, l.Axes...)
		for _, node := range l.Nodes {
			for a, p := range node {
				if p >= 0 {
					node[a] += planes
				}
			}
			all.Nodes = append(all.Nodes, node)
		}
		for _, e := range l.Edges {
			all.Edges = append(all.Edges, Edge{e.Axis, e.From + nodes, e.To + nodes, e.Left + faces, e.Right + faces})
		}
		for _, f := range l.Faces {
			f.Plane, f.Edges = f.Plane+planes, slices.Clone(f.Edges)
			for i := range f.Edges {
				f.Edges[i] += edges
			}
			f.spans = slices.Clone(f.spans)
			for i, o := range f.spans {
				f.spans[i] = order{o.low + planes, o.high + planes}
			}
			all.Faces = append(all.Faces, f)
		}
	}
	return all
}
