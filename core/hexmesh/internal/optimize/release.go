package optimize

import (
	"math"
	"slices"

	"loopcube/core/hexmesh/internal/model"
)

// A vertex stays exactly on its face, curve or corner, unless a cell at it cannot be made fit otherwise, as in
// a cusp between two curves. Then it is let go by steps: a spring holds it, which each step weakens.
const (
	firstGrip      = 300 // the first spring, per squared size of a cell
	gripStep       = 5   // by which each step divides it
	untiedSteps    = 3
	mostSteps      = 5
	leashShare     = 0.75 // of the tolerance, beyond which a loose vertex is held back hard
	leashStiffness = 2000 // per squared leash
)

// spring returns the stiffness that holds a loose vertex, or 0 if it is not loose.
func (o *optimizer) spring(v int32) float64 {
	if o.Loose[v] == 0 {
		return 0
	}
	size := math.Inf(1)
	for _, c := range o.stars.Of(v) {
		r := o.rest[c]
		size = min(size, math.Cbrt(float64(r[0])*float64(r[1])*float64(r[2])))
	}
	return firstGrip / math.Pow(gripStep, float64(o.Loose[v]-1)) / (size * size)
}

// release lets the vertices of some cells, and of some rings round them, go by one more step, if nothing stricter
// than most holds them.
func (o *optimizer) release(cells []int32, rings int, most model.Kind) {
	for v, marked := range o.near(cells, rings) {
		if kind := o.Anchors[v].Kind; marked && kind != model.Inside && kind <= most {
			o.Loose[v] = min(o.Loose[v]+1, mostSteps)
		}
	}
	for c, ties := range o.ties {
		o.ties[c] = slices.DeleteFunc(ties, func(t tie) bool { return o.untied(t.quad) })
	}
}

// untied reports whether a quad is so loose that it need no longer reach the points of the model, as in a crack.
func (o *optimizer) untied(quad [4]int32) bool {
	return slices.ContainsFunc(quad[:], func(v int32) bool { return o.Loose[v] >= untiedSteps })
}

// reseat puts loose vertices back on the model, wherever their cells stay above some quality, or lose little.
func (o *optimizer) reseat(quality float64) {
	// least rates the cells at a vertex.
	least := func(v int32) float64 {
		least := 1.0
		for _, c := range o.stars.Of(v) {
			least = min(least, o.rate(c))
		}
		return least
	}
	for seated := true; seated; {
		seated = false
		for v := range int32(len(o.Loose)) {
			if o.Loose[v] == 0 {
				continue
			}
			before, was := o.X.At(v), least(v)
			at, foot := o.Model.Foot(o.Anchors[v], before)
			if o.X.Set(v, foot); was > flat && least(v) >= min(quality, 0.995*was) {
				o.Loose[v], o.Anchors[v].At, seated = 0, at, true
			} else {
				o.X.Set(v, before)
				least(v)
			}
		}
	}
}

// tighten takes one step back for every loose vertex, and reports whether there is any.
func (o *optimizer) tighten() bool {
	for v, steps := range o.Loose {
		if steps > 1 {
			o.Loose[v]--
		}
	}
	return slices.Max(o.Loose) > 0
}

// looseCells returns the cells at loose vertices, some of them repeatedly.
func (o *optimizer) looseCells() (cells []int32) {
	for v, steps := range o.Loose {
		if steps > 0 {
			cells = append(cells, o.stars.Of(int32(v))...)
		}
	}
	return cells
}
