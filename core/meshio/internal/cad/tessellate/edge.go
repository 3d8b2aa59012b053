package tessellate

import (
	"math"
	"slices"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/cad/brep"
)

// polyline is an edge cut into chords. The faces on both sides use its vertices, so they leave no crack.
type polyline struct {
	*brep.Edge
	sides    []chartSide
	cuts     []float64 // parameters, from 0 to 1
	vertices []mesh.Vertex
}

type chartSide struct {
	*chart
	trace brep.Curve
}

// cutEdges gives every edge chords that suit both its own curvature and the faces beside it.
func (b *builder) cutEdges() {
	between := map[[2]mesh.Vertex]int{}
	for _, l := range b.lines {
		between[unordered(b.corner(l.Ends[0]), b.corner(l.Ends[1]))]++
	}
	for _, l := range b.lines {
		if b.ctx.Err() != nil {
			return
		}
		from, to := b.corner(l.Ends[0]), b.corner(l.Ends[1])
		atLeast := min(between[unordered(from, to)], 2) // two edges must not become the same chord
		if from == to {
			atLeast = 3
		}
		l.cuts = divide(weigh(func(t0, t1 float64) float64 { return b.weight(l, t0, t1) }), atLeast)
		l.vertices = slices.Repeat([]mesh.Vertex{from}, len(l.cuts))
		l.vertices[len(l.cuts)-1] = to
		if l.Curve == nil {
			continue
		}
		for i := 1; i < len(l.cuts)-1; i++ {
			l.vertices[i] = b.add(l.Curve(l.cuts[i]))
		}
		// The weights are means, which a sudden bend exceeds.
		const slack = 1.25
		for i := 0; i < len(l.cuts)-1 && len(l.cuts) < maxPieces; {
			if sag, length := l.sag(i); sag > slack*min(maxSag*b.diagonal, length*maxTurn/8) && length > 2*minStep*b.diagonal {
				b.split(l, i)
			} else {
				i++
			}
		}
	}
}

// weight returns the number of chords that a short piece of an edge needs.
func (b *builder) weight(l *polyline, t0, t1 float64) (weight float64) {
	if l.Curve != nil {
		p, q, r := l.Curve(t0), l.Curve((t0+t1)/2), l.Curve(t1)
		if sides := p.Dist(q) * q.Dist(r) * p.Dist(r); sides > 0 {
			curvature := 2 * q.Sub(p).Cross(r.Sub(q)).Len() / sides
			weight = (p.Dist(q) + q.Dist(r)) / b.step(curvature, false)
		}
	}
	for _, s := range l.sides {
		if !s.face.Flat {
			weight = max(weight, s.shapeAt(s.onGrid(s.trace((t0+t1)/2))).metric.Distance(s.onGrid(s.trace(t0)), s.onGrid(s.trace(t1))))
		}
	}
	return weight
}

// sag returns how far the middle of chord i is from the curve, and the chord's length.
func (l *polyline) sag(i int) (sag, length float64) {
	p, q, r := l.Curve(l.cuts[i]), l.Curve((l.cuts[i]+l.cuts[i+1])/2), l.Curve(l.cuts[i+1])
	length = p.Dist(r)
	return q.Sub(p).Cross(r.Sub(p)).Len() / max(length, math.SmallestNonzeroFloat64), length
}

// halve splits chords, of which some may be listed twice.
func (b *builder) halve(chords []chord) {
	slices.SortStableFunc(chords, func(p, q chord) int { return q.index - p.index }) // a split moves the later chords
	done := map[chord]bool{}
	for _, ch := range chords {
		if ch.ends = [2]int{}; !done[ch] {
			done[ch] = true
			b.split(ch.line, ch.index)
		}
	}
}

// split halves chord i, and leaves the faces beside it to be triangulated anew.
func (b *builder) split(l *polyline, i int) {
	t := (l.cuts[i] + l.cuts[i+1]) / 2
	l.cuts, l.vertices = slices.Insert(l.cuts, i+1, t), slices.Insert(l.vertices, i+1, b.add(l.Curve(t)))
	for _, s := range l.sides {
		s.plane = nil
	}
}

func unordered(a, b mesh.Vertex) [2]mesh.Vertex { return [2]mesh.Vertex{min(a, b), max(a, b)} }
