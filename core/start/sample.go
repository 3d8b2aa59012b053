package start

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// sample appends sections such that each chart, however small, is crossed by several in both of
// its directions. Density is about how many cross a chart as large as a cube's side. Where
// that would take too many, the charts that are worth least go without.
func (a *atlas) sample(pool []*loops.Loop, density float64, cover int32, rng *rand.Rand) []*loops.Loop {
	order := upTo(len(a.charts))
	slices.SortStableFunc(order, func(c, d int32) int { return cmp.Compare(a.charts[d].value, a.charts[c].value) })
	for axis := range mesh.Axis(3) {
		b := newBands(a, axis, density)
		for _, c := range order {
			for _, i := range rng.Perm(len(b.crossed[c])) {
				if lo, hi := b.bounds[c][i], b.bounds[c][i+1]; !b.crossed[c][i] && b.load < b.limit/2 {
					pool = b.cut(pool, &a.charts[c], lo+(hi-lo)*(0.2+0.6*rng.Float64()))
				}
			}
		}
		pool = b.cover(pool, cover, rng)
	}
	return pool
}

// bands slices each chart along one axis, and remembers which slices have a section.
type bands struct {
	*atlas
	axis    mesh.Axis
	bounds  [][]float64 // per chart, ascending
	crossed [][]bool    // per chart and band
	count   []int32     // per face: the sections through it
	level   []float64   // per face: of the last section through it

	// load is the sum of the squared counts. The crossings are at most the sum of the three axes' loads,
	// so its limit bounds time and memory on any mesh.
	load, limit int
}

func newBands(a *atlas, axis mesh.Axis, density float64) *bands {
	b := &bands{
		atlas: a, axis: axis, bounds: make([][]float64, len(a.charts)), crossed: make([][]bool, len(a.charts)),
		level: slices.Repeat([]float64{math.Inf(1)}, len(a.chartOf)), count: make([]int32, len(a.chartOf)),
		limit: 300_000 + 8*len(a.chartOf),
	}
	for i := range a.charts {
		if c := &a.charts[i]; c.label.Axis() != axis && c.hi[axis] > c.lo[axis] {
			b.bounds[i] = c.strips[axis].slice(density * min(float64(len(c.faces))/16, 0.2+2*math.Sqrt(c.area)))
			b.crossed[i] = make([]bool, len(b.bounds[i])-1)
		}
	}
	return b
}

// slice returns the bounds of at least count bands, each within one strip.
func (s strips) slice(count float64) []float64 {
	bounds, width := []float64{s.levels[0]}, s.levels[len(s.levels)-1]-s.levels[0]
	for k, to := range s.levels[1:] {
		from := s.levels[k]
		for i, n := 1.0, math.Ceil(count*(to-from)/width); i <= n; i++ {
			bounds = append(bounds, from+(to-from)*i/n)
		}
	}
	return bounds
}

// cut appends every section at level that passes through the chart.
func (b *bands) cut(pool []*loops.Loop, through *chart, level float64) []*loops.Loop {
	for _, f := range through.faces {
		h := entering(b.shape, f, b.axis, level)
		if h < 0 || b.level[f] == level {
			continue
		}
		l, last := section(b.shape, h, b.axis, level), int32(-1)
		for _, step := range l.Steps {
			b.level[step.Edge.Face()] = level
			if c := b.chartOf[step.Edge.Face()]; c != last {
				last = c
				if i, _ := slices.BinarySearch(b.bounds[c], level); i > 0 && i < len(b.bounds[c]) {
					b.crossed[c][i-1] = true
				}
			}
		}
		pool = b.add(pool, l)
	}
	return pool
}

func (b *bands) add(pool []*loops.Loop, l *loops.Loop) []*loops.Loop {
	for _, step := range l.Steps {
		count := &b.count[step.Edge.Face()]
		b.load += 2*int(*count) + 1
		*count++
	}
	return append(pool, l)
}

// cover appends sections until each face that they should cross has so many. Sections of a thin,
// slanted limb are short, and this is what gives it enough of them to form a chain.
func (b *bands) cover(pool []*loops.Loop, times int32, rng *rand.Rand) []*loops.Loop {
	for round := range times {
		for _, i := range rng.Perm(len(b.count)) {
			f, t := mesh.Face(i), b.shape.Triangles[i]
			if b.count[f] > round || b.load > b.limit || b.charts[b.chartOf[f]].label.Axis() == b.axis {
				continue
			}
			p := b.shape.Centroid(f).Lerp(b.shape.Points[t[rng.IntN(3)]], 0.7*rng.Float64())
			if h := entering(b.shape, f, b.axis, p[b.axis]); h >= 0 {
				pool = b.add(pool, section(b.shape, h, b.axis, p[b.axis]))
			}
		}
	}
	return pool
}

// sampleAcross returns the loops, followed by a few sections across each, however small it is.
func (a *atlas) sampleAcross(ls []*loops.Loop, rng *rand.Rand) []*loops.Loop {
	pool := slices.Clone(ls)
	for _, l := range ls {
		for i := range mesh.Axis(8) {
			k, axis := rng.IntN(len(l.Steps)), (l.Axis+1+i%2)%3
			level := l.Steps[k].Point(a.shape).Lerp(l.Steps[(k+1)%len(l.Steps)].Point(a.shape), rng.Float64())[axis]
			if h := entering(a.shape, l.Steps[k].Edge.Face(), axis, level); h >= 0 {
				pool = append(pool, section(a.shape, h, axis, level))
			}
		}
	}
	return pool
}
