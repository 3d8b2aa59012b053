package lattice

import (
	"math"
	"slices"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/mesh"
)

const (
	defaultAround = 16  // cells round a hole: its chords then lie within 2% of its radius
	roundTurn     = 2.6 // radians, about 150°, that a curve turns by before it counts as the rim of a hole or pin
)

// demandRoundness asks for enough slabs along the rims of holes and pins.
func (p *planner) demandRoundness(s *shell) {
	around, how := float64(defaultAround), wanted
	if p.Around > 0 {
		around, how = float64(p.Around), needed
	}
	for c, line := range s.Lines {
		curve := &p.model.Curves[int(s.First.Curve)+c]
		if p.Around == 0 && (p.widened[p.model.FaceOf[curve.Banks[0][0]]] || p.widened[p.model.FaceOf[curve.Banks[0][1]]]) {
			continue
		}
		radii, points := p.radii(curve), s.Surface.Mesh.Points
		if math.IsInf(slices.Min(radii), 1) {
			continue
		}
		if p.Around > 0 && !math.IsInf(slices.Max(radii), 1) {
			r := rim{s: s, line: line}
			for k, radius := range radii {
				r.edges += around * (curve.Along[k+1] - curve.Along[k]) / (2 * math.Pi * radius)
			}
			p.rims = append(p.rims, r)
		}
		// Sides take shares of a rim by their length on the polycube, wherever the map crowds it.
		var length, imageLength, along float64
		for k, v := range line[1:] {
			span := s.image[v].Sub(s.image[line[k]])
			length += points[v].Dist(points[line[k]])
			imageLength += math.Abs(span[0]) + math.Abs(span[1]) + math.Abs(span[2])
		}
		for k, v := range line[1:] {
			from, to, span := s.image[line[k]], s.image[v], points[v].Dist(points[line[k]])
			segment, _ := curve.At((along + span/2) / length * curve.Length())
			along += span
			if a := mesh.NearestLabel(to.Sub(from)).Axis(); !math.IsInf(radii[segment], 1) {
				step := 2 * math.Pi * radii[segment] / around * imageLength / curve.Length()
				p.demands.add(a, demand{min(from[a], to[a]), max(from[a], to[a]), step, how})
			}
		}
	}
}

// radii returns those of a curve where it is the rim of a hole or a pin, and elsewhere +Inf. If Around is set, so is
// a whole curve that is a quarter of a circle, as two mirrors leave it.
func (p *planner) radii(c *geometry.Curve) []float64 {
	const quarter = 1.4 // radians
	if p.Around > 0 {
		if radii := c.Radii(quarter); c.Length() < roundTurn*slices.Min(radii) && !math.IsInf(slices.Max(radii), 1) {
			return radii
		}
	}
	return c.Radii(roundTurn)
}

// rim is a round curve, and the number of edges that it needs.
type rim struct {
	s     *shell
	line  []mesh.Vertex
	edges float64
}

// demandAround narrows the slabs along each rim that rounding has left with too few edges.
func (p *planner) demandAround(l *lines) (short bool) {
	const margin = 0.93
	for _, r := range p.rims {
		var points []mesh.Vec
		edges := 0.0
		for k, v := range r.line {
			if points = append(points, r.s.image[v]); k > 0 {
				span := l.toSquares(points[k]).Sub(l.toSquares(points[k-1]))
				edges += math.Abs(span[0]) + math.Abs(span[1]) + math.Abs(span[2])
			}
		}
		if edges > r.edges-0.5 {
			continue
		}
		lo, hi := mesh.Bounds(points)
		for a, slabs := range l.toSquares(hi).Sub(l.toSquares(lo)) {
			if slabs >= 1 {
				p.demands.add(mesh.Axis(a), demand{lo[a], hi[a], margin * edges / r.edges * (hi[a] - lo[a]) / slabs, needed})
			}
		}
		short = true
	}
	return short
}
