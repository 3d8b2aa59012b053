package start

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"loopcube/core/internal/geom/section"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

const (
	// The limits of a load, for the first sections and with those that follow handles. Each doubles for a
	// mesh of loadTriangles.
	firstLoad, mostLoad, loadTriangles = 150_000, 600_000, 30_000
	// A section keeps this share of its band's width from either side.
	bandMargin = 0.2
	// A chart gets at least leastSections of the density, but no more than all of it for every facesPerDensity faces.
	leastSections, facesPerDensity = 0.2, 16
)

// sample appends sections such that each chart, however small, is crossed by several in both of
// its directions. Density is about how many cross a chart as large as a cube's side. Where
// that would take too many, the charts that are worth least go without.
func (a *atlas) sample(pool []*loops.Loop, density float64, rng *rand.Rand) []*loops.Loop {
	order := upTo(len(a.charts))
	slices.SortStableFunc(order, func(c, d int32) int { return cmp.Compare(a.charts[d].value, a.charts[c].value) })
	for axis := range mesh.Axis(3) {
		b := newBands(a, axis, density)
		for _, c := range order {
			for _, i := range rng.Perm(len(b.crossed[c])) {
				if lo, hi := b.bounds[c][i], b.bounds[c][i+1]; !b.crossed[c][i] && !b.full() {
					pool = b.cut(pool, &a.charts[c], lo+(hi-lo)*(bandMargin+(1-2*bandMargin)*rng.Float64()))
				}
			}
		}
	}
	return pool
}

// load counts the sections of one axis through each face.
type load struct {
	count []int32
	// The crossings are at most the three axes' sums of squared counts, so a limit on that sum bounds
	// time and memory on any mesh.
	squares, limit int
}

func (l *load) full() bool { return l.squares > l.limit }

func (l *load) add(ring *loops.Loop) {
	for _, step := range ring.Steps {
		count := &l.count[step.Edge.Face()]
		l.squares += 2*int(*count) + 1
		*count++
	}
}

func (a *atlas) newLoad(limit int) load {
	return load{count: make([]int32, len(a.chartOf)), limit: limit + limit*len(a.chartOf)/loadTriangles}
}

// bands slices each chart along one axis, and remembers which slices have a section.
type bands struct {
	*atlas
	load
	axis    mesh.Axis
	bounds  [][]float64 // per chart, ascending
	crossed [][]bool    // per chart and band
	level   []float64   // per face: of the last section through it
}

func newBands(a *atlas, axis mesh.Axis, density float64) *bands {
	b := &bands{
		atlas: a, axis: axis, bounds: make([][]float64, len(a.charts)), crossed: make([][]bool, len(a.charts)),
		level: slices.Repeat([]float64{math.Inf(1)}, len(a.chartOf)), load: a.newLoad(firstLoad),
	}
	for i := range a.charts {
		if c := &a.charts[i]; c.label.Axis() != axis && c.hi[axis] > c.lo[axis] {
			b.bounds[i] = c.strips[axis].slice(density * min(float64(len(c.faces))/facesPerDensity, leastSections+2*math.Sqrt(c.area)))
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
		h := section.Entering(b.shape, f, b.axis, level)
		if h < 0 || b.level[f] == level {
			continue
		}
		l, last := section.Ring(b.shape, h, b.axis, level), int32(-1)
		for _, step := range l.Steps {
			b.level[step.Edge.Face()] = level
			if c := b.chartOf[step.Edge.Face()]; c != last {
				last = c
				if i, _ := slices.BinarySearch(b.bounds[c], level); i > 0 && i < len(b.bounds[c]) {
					b.crossed[c][i-1] = true
				}
			}
		}
		b.add(l)
		pool = append(pool, l)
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
			if h := section.Entering(a.shape, l.Steps[k].Edge.Face(), axis, level); h >= 0 {
				pool = append(pool, section.Ring(a.shape, h, axis, level))
			}
		}
	}
	return pool
}
