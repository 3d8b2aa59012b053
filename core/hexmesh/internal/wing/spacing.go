package wing

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"loopcube/core/mesh"
)

// Sizes at a coarseness of 1. The lengths are shares of the widest chord.
const (
	plainStep    = 1. / 28
	trailingStep = 1. / 300
	leastStep    = 1. / 1500
	firstHeight  = 1. / 250 // on a wall without layers
	spanStep     = 1. / 12
	wallSag      = 7e-5              // between an edge and the outline
	wallTurn     = 7 * math.Pi / 180 // along one edge
)

// By how much a step rises with the distance from a smaller one, at a coarseness of 1.
const (
	wallGrowth = 0.2
	nearGrowth = 0.25 // in the C, and along the wake
	farGrowth  = 0.4  // outside it, and along the span
)

// The C reaches this share of the chord from the wall, and at most that share of the way to the box.
const reachByChord, reachByGap = 0.7, 0.6

// spacing has the lines of a grid, for the widest section.
type spacing struct {
	*shape
	Options
	coarseness float64
	reach      float64

	wall   []float64 // shares of the outline; the middle one is the nose
	wake   []float64 // distances behind the trailing edge
	levels []float64 // distances from the wall, up to reach
	// Distances from the C's rectangle to the box, as shares: below it, before it and above it.
	outer [3][]float64
	keys  []station
	// The places on the span, and the first and last of them that are on the wing.
	stations    []float64
	first, last int
}

// newSpacing returns nil if there is no room for the pattern.
func newSpacing(s *shape, o Options, coarseness float64) *spacing {
	p := &spacing{shape: s, Options: o, coarseness: coarseness}
	p.divideWall()
	if p.keys = s.keyStations(p.wall, o.Tolerance); p.keys == nil {
		return nil
	}
	gaps := [4]float64{math.Inf(1), math.Inf(1), math.Inf(1), math.Inf(1)} // below, before, above and behind the wing
	for _, key := range p.keys {
		for _, n := range key.nodes {
			for side, gap := range [4]float64{n.Y - s.lo.Y, n.X - s.lo.X, s.hi.Y - n.Y, s.hi.X - n.X} {
				gaps[side] = min(gaps[side], gap)
			}
		}
	}
	chord, tail := s.widest.chord, s.widest.points[0]
	p.reach = min(reachByChord*chord, reachByGap*slices.Min(gaps[:]))
	if p.reach < max(2*p.Layers.height(p.Layers.Skin), plainStep*chord) {
		return nil
	}
	start := distance(tail, s.widest.at(p.wall[1]))
	p.wake = divide(s.hi.X-tail.X, func(d float64) float64 {
		return min(start+p.growth(nearGrowth)*d, p.limit(s.along, s.downstream*(tail.X+d)))
	})
	p.levels = p.fromWall(p.Layers.Skin, p.reach, nearGrowth, func(float64) float64 { return min(p.finest(), coarseness*p.reach/6) })
	outermost := p.reach - p.levels[len(p.levels)-2]
	for side := range p.outer {
		length := gaps[side] - p.reach
		axis, edge, inward := [3]mesh.Axis{s.up, s.along, s.up}[side], [3]float64{s.lo.Y, s.downstream * s.lo.X, s.hi.Y}[side], [3]float64{1, s.downstream, -1}[side]
		p.outer[side] = divide(length, func(d float64) float64 {
			return min(1.3*outermost+p.growth(farGrowth)*d, p.limit(axis, edge+inward*(length-d)))
		})
		floats.Scale(1/length, p.outer[side])
	}
	p.divideSpan()
	return p
}

func (p *spacing) growth(usual float64) float64 {
	const least, most = 0.5, 2.5 // of the usual
	return usual * min(max(p.coarseness, least), most)
}

// limit returns the longest step that the boxes allow at a place on an axis.
func (p *spacing) limit(a mesh.Axis, x float64) float64 {
	step := math.Inf(1)
	for _, b := range p.Boxes {
		step = min(step, b.Size+farGrowth*max(b.Min[a]-x, x-b.Max[a], 0))
	}
	return step
}

// finest returns the size of the finest box, or +Inf.
func (p *spacing) finest() float64 {
	step := math.Inf(1)
	for _, b := range p.Boxes {
		step = min(step, b.Size)
	}
	return step
}

// divideWall gives both sides the same nodes, by their share of the way to the nose, so that a tip can be closed rung by rung.
func (p *spacing) divideWall() {
	const samples, fewest = 1000, 8
	c := p.widest
	side := c.length / 2
	shares := func(t float64) (upper, lower float64) { return t * c.nose, 1 - t*(1-c.nose) }
	steps := make([]float64, samples+1)
	for i := range steps {
		upper, lower := shares(float64(i) / samples)
		steps[i] = min(p.wallStep(upper), p.wallStep(lower), side/float64(max(p.Across, fewest)))
	}
	steps[0] = min(steps[0], p.coarseness*trailingStep*c.chord)
	rise := p.growth(wallGrowth) * side / samples
	for i := 1; i <= samples; i++ {
		steps[i] = min(steps[i], steps[i-1]+rise)
	}
	for i := samples - 1; i >= 0; i-- {
		steps[i] = min(steps[i], steps[i+1]+rise)
	}
	cuts := divide(side, func(d float64) float64 { return steps[int(math.Round(d/side*samples))] })
	p.wall = make([]float64, 2*len(cuts)-1)
	for i, d := range cuts {
		p.wall[i], p.wall[len(p.wall)-1-i] = shares(d / side)
	}
}

// wallStep returns the longest edge that follows the outline at a share of it. The curvature is taken over
// several edges, since the outline is a polygon.
func (p *spacing) wallStep(share float64) float64 {
	const shrink, edges = 0.9, 2
	c, k := p.widest, p.coarseness
	step := min(k*plainStep*c.chord, p.limit(p.along, p.downstream*c.at(share).X))
	for ; step > k*leastStep*c.chord; step *= shrink {
		window := edges * step / c.length
		middle := min(max(share, window), 1-window)
		angle := math.Abs(turn(c.at(middle-window), c.at(middle), c.at(middle+window))) / edges
		if angle < k*wallTurn && angle*step/8 < min(k*k*wallSag*c.chord, p.Tolerance/2) {
			break
		}
	}
	return step
}

// fromWall returns distances from a wall: its layers, and then cells that grow up to a limit.
func (p *spacing) fromWall(layers int, length, growth float64, limit func(d float64) float64) []float64 {
	cuts, start := []float64{}, p.coarseness*firstHeight*p.widest.chord
	for i := range layers {
		cuts = append(cuts, p.Layers.height(i))
	}
	base := p.Layers.height(layers)
	if layers > 0 {
		start = base - cuts[layers-1]
		start += p.growth(growth) * start / 2
	}
	for _, d := range divide(length-base, func(d float64) float64 { return min(start+p.growth(growth)*d, limit(base+d)) }) {
		cuts = append(cuts, base+d)
	}
	return cuts
}

// divideSpan puts a station on each key, and grades them toward the tips and the layers on the box.
func (p *spacing) divideSpan() {
	if p.Flat {
		p.stations, p.last = p.ends[:], 1
		return
	}
	var beyond [2][]float64
	var from, step [2]float64 // where the plain stations begin, and the step there
	var layers [2][]float64
	for end, at := range p.ends {
		out, box := float64(2*end-1), [2]float64{p.Min[p.span], p.Max[p.span]}[end]
		from[end], step[end] = at, math.Inf(1)
		if gap := out * (box - at); gap > p.play {
			const jump = 4 // from the first cell beyond a tip to the last before it
			cuts := p.fromWall(p.Layers.Tips[end], gap, farGrowth, func(d float64) float64 { return p.limit(p.span, at+out*d) })
			for _, d := range cuts[1:] {
				beyond[end] = append(beyond[end], at+out*d)
			}
			if step[end] = cuts[1]; p.Layers.Tips[end] > 0 {
				step[end] *= jump
			}
			continue
		}
		for i := range p.Layers.Box[p.span][end] {
			layers[end], from[end] = append(layers[end], from[end]), at-out*p.Layers.height(i+1)
			step[end] = (1 + farGrowth) * (p.Layers.height(i+1) - p.Layers.height(i))
		}
	}
	slices.Reverse(beyond[0])
	slices.Reverse(layers[1])
	p.first, p.stations = len(beyond[0]), slices.Concat(beyond[0], layers[0], from[:1])
	for _, key := range p.keys[1:] {
		lo, hi := p.stations[len(p.stations)-1], min(key.at, from[1])
		if hi <= lo {
			continue
		}
		for _, d := range divide(hi-lo, func(d float64) float64 {
			g := p.growth(farGrowth)
			return min(p.coarseness*spanStep*p.widest.chord, p.Size, p.limit(p.span, lo+d), step[0]+g*(lo+d-from[0]), step[1]+g*(from[1]-lo-d))
		})[1:] {
			p.stations = append(p.stations, lo+d)
		}
	}
	p.stations = append(p.stations, layers[1]...)
	p.last, p.stations = len(p.stations)-1, append(p.stations, beyond[1]...)
}

// count returns about the number of cells.
func (p *spacing) count() (all, inLayers int) {
	round, rows := len(p.wall)+2*len(p.wake), len(p.outer[0])+len(p.outer[1])+len(p.outer[2])
	plane, stations := round*(len(p.levels)-1)+rows*round/3, len(p.stations)-1
	tips := min(p.Layers.Tips[0], p.first) + min(p.Layers.Tips[1], stations-p.last)
	return plane * stations, round*p.Layers.Skin*(stations-tips) + plane*tips
}

// maxCuts bounds those of one line. A size that needs more is far beyond any limit on the cells.
const maxCuts = 100_000

// divide cuts a length into pieces no longer than step says, and returns the cuts with both ends.
func divide(length float64, step func(d float64) float64) []float64 {
	const perPiece, slack = 8, 0.1
	places := []float64{0}
	for d := 0.0; d < length && len(places) < perPiece*maxCuts; places = append(places, d) {
		d += step(d) / perPiece
	}
	n := len(places) - 1
	total := float64(n) - max(places[n]-length, 0)/(places[n]-places[n-1])
	pieces := max(math.Ceil(total/perPiece-slack), 1)
	cuts := []float64{0}
	for k := 1.0; k < pieces; k++ {
		i, part := math.Modf(total * k / pieces)
		cuts = append(cuts, places[int(i)]+part*(places[int(i)+1]-places[int(i)]))
	}
	return append(cuts, length)
}
