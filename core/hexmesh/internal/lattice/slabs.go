package lattice

import (
	"math"
	"slices"

	"loopcube/core/mesh"
)

// urgency says how far a demand is met.
type urgency uint8

const (
	wanted urgency = iota // for the fit; it is met down to a share of the plain width
	room                  // for curves that would else run into each other
	needed                // by the user; the cells there are meant to be that size
	body                  // its step is the plain width, in a domain whose cells grow away from a body
)

// demand asks that slabs from lo to hi be no wider than step.
type demand struct {
	lo, hi, step float64
	urgency      urgency
}

// demands has those of each axis.
type demands [3][]demand

// add notes d, unless another says as much already.
func (ds *demands) add(a mesh.Axis, d demand) {
	covers := func(by, d demand) bool {
		return by.urgency == d.urgency && by.step+growth*max(by.lo-d.lo, d.hi-by.hi, 0) <= 1.05*d.step
	}
	if !slices.ContainsFunc(ds[a], func(by demand) bool { return covers(by, d) }) {
		ds[a] = append(slices.DeleteFunc(ds[a], func(old demand) bool { return covers(d, old) }), d)
	}
}

const (
	growth        = 0.3  // of a slab's width, per length away from a demand: each is about 1.35 times the last
	roomGrowth    = 1.0  // the same, away from the room for a curve, which should stay small
	outwardGrowth = 0.2  // the same, away from a body
	outermost     = 25   // the widest slab round a body, over those on it
	narrowest     = 0.5  // of the plain width: a slab crosses the whole solid, so finer cells are made locally
	slackness     = 0.35 // of a slab: by how much the space between two planes may overstretch its slabs in all
)

// axisLines is the borders of the slabs along one axis.
type axisLines struct {
	at     []float64
	ofStop []int32 // per stop, its index in at
}

type lines [3]axisLines

// widthAt returns the width of a slab at x, by the demands of at least some urgency.
func widthAt(ds []demand, plain, x float64, least urgency) float64 {
	width, widest := math.Inf(1), plain
	for _, d := range ds {
		step, rate := d.step, growth
		switch d.urgency {
		case wanted:
			step = max(step, narrowest*plain)
		case room:
			rate = roomGrowth
		case body:
			step, rate, widest = plain, outwardGrowth, outermost*plain
		case needed:
		}
		if d.urgency >= least {
			width = min(width, step+rate*max(d.lo-x, x-d.hi, 0))
		}
	}
	return min(width, widest)
}

// cut divides the space between stops into slabs of about the given widths.
func cut(stops []float64, widthAt func(x float64) float64) axisLines {
	const perSlab = 3 // samples of the width
	l := axisLines{at: []float64{stops[0]}, ofStop: []int32{0}}
	var places, slabs []float64
	for i, end := range stops[1:] {
		places, slabs = append(places[:0], stops[i]), append(slabs[:0], 0)
		for x, width := stops[i], widthAt(stops[i]); x < end; {
			next := min(x+width/perSlab, end)
			width = widthAt((x + next) / 2)
			places, slabs, x = append(places, next), append(slabs, slabs[len(slabs)-1]+(next-x)/width), next
		}
		total := slabs[len(slabs)-1]
		count := max(math.Ceil(total-slackness), 1)
		for k, j := 1.0, 1; k < count; k++ {
			for slabs[j] < total*k/count {
				j++
			}
			l.at = append(l.at, places[j-1]+(places[j]-places[j-1])*(total*k/count-slabs[j-1])/(slabs[j]-slabs[j-1]))
		}
		l.at, l.ofStop = append(l.at, end), append(l.ofStop, int32(len(l.at)))
	}
	return l
}

// toSquares takes a point of the polycube to the coordinates in which every slab is 1 wide.
func (l *lines) toSquares(p mesh.Vec) mesh.Vec {
	for a := range p {
		at := l[a].at
		i, _ := slices.BinarySearch(at, p[a])
		i = min(max(i-1, 0), len(at)-2)
		p[a] = float64(i) + (p[a]-at[i])/(at[i+1]-at[i])
	}
	return p
}

// point returns the place on the polycube where three lines meet.
func (l *lines) point(at [3]int32) mesh.Vec {
	return mesh.Vec{l[0].at[at[0]], l[1].at[at[1]], l[2].at[at[2]]}
}
