package wing

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/spatial/r2"

	"loopcube/core/mesh"
)

// Turns of a section's outline at one vertex, in radians.
const (
	trailingTurn = 125 * math.Pi / 180 // from here on, layers that wrapped the edge would be too skew for a solver
	smoothTurn   = 75 * math.Pi / 180  // the most anywhere else; the nose of a coarse model comes near it
)

// endPlay is how far, as a share of the wing's diagonal, a point of a flat end may be from its plane.
const endPlay = 1e-5

// shape is a wing in its box. Its sections lie across the span, with x downstream.
type shape struct {
	Domain
	span, along, up mesh.Axis
	downstream      float64    // 1 or -1, along that axis
	ends            [2]float64 // on the span
	play            float64
	lo, hi          r2.Vec    // of the box
	trailing        []float64 // where on the span the trailing edge has vertices, in order
	widest          *section
}

// recognise returns nil unless the wall is a wing along some axis: every section is one smooth loop with one sharp
// corner, and both ends are flat.
func recognise(d Domain) *shape {
	var points []mesh.Vec
	for _, t := range d.Wall {
		points = append(points, d.Points[t[0]], d.Points[t[1]], d.Points[t[2]])
	}
	if points == nil {
		return nil
	}
	lo, hi := mesh.Bounds(points)
	for span := range mesh.Axis(3) {
		s := &shape{Domain: d, span: span, along: (span + 1) % 3, up: (span + 2) % 3, downstream: 1}
		s.ends, s.play = [2]float64{lo[span], hi[span]}, endPlay*lo.Dist(hi)
		if s.widest = s.cut((lo[span] + hi[span]) / 2); s.widest == nil {
			continue
		}
		chord := r2.Sub(s.widest.points[0], s.widest.at(s.widest.nose))
		if math.Abs(chord.Y) > math.Abs(chord.X) {
			s.along, s.up, chord.X = s.up, s.along, chord.Y
		}
		s.downstream = math.Copysign(1, chord.X)
		a, b := s.flat(d.Min), s.flat(d.Max)
		s.lo, s.hi = r2.Vec{X: min(a.X, b.X), Y: a.Y}, r2.Vec{X: max(a.X, b.X), Y: b.Y}
		if s.survey() {
			return s
		}
	}
	return nil
}

// survey cuts the wing all along its span, and reports whether it is one everywhere.
func (s *shape) survey() bool {
	const cuts, leastTaper = 24, 0.05 // a shorter tip than that share of the widest chord is a round or pointed one
	shortest := math.Inf(1)
	s.widest = nil
	for i := range cuts + 1 {
		at := s.ends[0] + (s.ends[1]-s.ends[0])*float64(i)/cuts
		c := s.cut(at)
		if c == nil {
			return false
		}
		if s.widest == nil || c.chord > s.widest.chord+s.play {
			s.widest = c
		}
		shortest, s.trailing = min(shortest, c.chord), append(s.trailing, at)
		for _, v := range c.edge {
			if at := s.Points[v][s.span]; at > s.ends[0]+2*s.play && at < s.ends[1]-2*s.play {
				s.trailing = append(s.trailing, at)
			}
		}
	}
	slices.Sort(s.trailing)
	s.trailing = slices.Compact(s.trailing)
	return shortest > leastTaper*s.widest.chord
}

func (s *shape) flat(p mesh.Vec) r2.Vec { return r2.Vec{X: s.downstream * p[s.along], Y: p[s.up]} }

func (s *shape) inSpace(p r2.Vec, at float64) (q mesh.Vec) {
	q[s.along], q[s.up], q[s.span] = s.downstream*p.X, p.Y, at
	return q
}

// section is an outline, counter-clockwise from the trailing edge and back to it.
type section struct {
	points []r2.Vec
	shares []float64 // per point, of the outline's length
	length float64
	nose   float64 // the share at which it is furthest from the trailing edge
	chord  float64
	edge   edge // of the model, at the trailing edge
}

type edge [2]mesh.Vertex

// cut returns the section at a place on the span, or nil if that is no wing's.
func (s *shape) cut(at float64) *section {
	at = min(max(at, s.ends[0]+s.play), s.ends[1]-s.play)
	var points []r2.Vec
	var edges []edge
	for _, e := range s.loop(at) {
		a, b := s.Points[e[0]], s.Points[e[1]]
		p := s.flat(a.Lerp(b, (at-a[s.span])/(b[s.span]-a[s.span])))
		// The direction of a very short piece is rounding.
		if points == nil || min(distance(p, points[len(points)-1]), distance(p, points[0])) > s.play/1000 {
			points, edges = append(points, p), append(edges, e)
		}
	}
	n, corners, trailing, whole := len(points), 0, -1, 0.0
	for i, p := range points {
		turn := turn(points[(i+n-1)%n], p, points[(i+1)%n])
		if whole += turn; math.Abs(turn) > trailingTurn {
			trailing = i
		}
		if math.Abs(turn) > smoothTurn {
			corners++
		}
	}
	if corners != 1 || trailing < 0 || turn(points[(trailing+n-1)%n], points[trailing], points[(trailing+1)%n])*whole < 0 {
		return nil
	}
	if points = slices.Concat(points[trailing:], points[:trailing+1]); whole < 0 {
		slices.Reverse(points)
	}
	return newSection(points, edges[trailing])
}

// loop returns the edges of the wall that cross a plane, in order, or nil unless they form one loop.
func (s *shape) loop(at float64) (edges []edge) {
	next := map[edge]edge{}
	var first edge
	for _, t := range s.Wall {
		var in, out edge
		for k, a := range t {
			b := t[(k+1)%3]
			if below := s.Points[a][s.span] < at; below && s.Points[b][s.span] >= at {
				in = edge{a, b}
			} else if !below && s.Points[b][s.span] < at {
				out = edge{b, a}
			}
		}
		if in != out {
			next[in], first = out, in
		}
	}
	for e := first; len(edges) < len(next); e = next[e] {
		edges = append(edges, e)
		if after, known := next[e]; !known || (after == first) != (len(edges) == len(next)) {
			return nil
		}
	}
	return edges
}

func newSection(points []r2.Vec, trailing edge) *section {
	c := &section{points: points, shares: make([]float64, len(points)), edge: trailing}
	for i := 1; i < len(points); i++ {
		c.length += distance(points[i-1], points[i])
		c.shares[i] = c.length
	}
	for i, p := range points {
		if c.shares[i] /= c.length; distance(p, points[0]) > c.chord {
			c.chord, c.nose = distance(p, points[0]), c.shares[i]
		}
	}
	return c
}

// at returns the point at a share of the outline.
func (c *section) at(share float64) r2.Vec {
	share = min(max(share, 0), 1)
	i := min(max(sort.SearchFloat64s(c.shares, share), 1), len(c.shares)-1)
	return lerp(c.points[i-1], c.points[i], (share-c.shares[i-1])/(c.shares[i]-c.shares[i-1]))
}

// sag estimates how far the edges are at most from the smooth outline that they stand for.
func (c *section) sag() (most float64) {
	for i, p := range c.points[1 : len(c.points)-1] {
		before, after := c.points[i], c.points[i+2]
		most = max(most, math.Abs(turn(before, p, after))*min(distance(before, p), distance(p, after))/8)
	}
	return most
}

// station is the wall's nodes at one place on the span.
type station struct {
	at    float64
	nodes []r2.Vec
}

// keyStations returns the fewest stations between which the wing is ruled, or nil if it is no wing somewhere. The
// triangles of a smooth wall are a little rough, and thin layers that followed them would be warped.
func (s *shape) keyStations(shares []float64, mostGap float64) []station {
	const least, sags = 6e-4, 3 // of the chord, above the error of a usual tessellation; or in sags of the edges
	tolerance := least * s.widest.chord
	var all []station
	for _, at := range s.trailing {
		c := s.cut(at)
		if c == nil {
			return nil
		}
		own := station{at: at}
		tolerance = max(tolerance, sags*c.sag())
		for _, share := range shares {
			own.nodes = append(own.nodes, c.at(share))
		}
		all = append(all, own)
	}
	tolerance = min(tolerance, mostGap/2)
	keys := append(simplified(all, tolerance), all[len(all)-1])
	if len(keys) == 2 && keys[0].distance(keys[0], keys[1], 1) < tolerance {
		keys[1].nodes = keys[0].nodes
	}
	return keys
}

// simplified returns the stations that Douglas and Peucker's method keeps, without the last.
func simplified(all []station, tolerance float64) []station {
	first, last := all[0], all[len(all)-1]
	worst := 0
	most := tolerance
	for i := 1; i < len(all)-1; i++ {
		if d := all[i].distance(first, last, (all[i].at-first.at)/(last.at-first.at)); d > most {
			worst, most = i, d
		}
	}
	if worst == 0 {
		return []station{first}
	}
	return append(simplified(all[:worst+1], tolerance), simplified(all[worst:], tolerance)...)
}

// distance returns how far a blend of two stations is from s at most. But for the trailing edge, a node may slide along the wall.
func (s station) distance(a, b station, t float64) float64 {
	const sliding = 0.1 // what a slide counts for
	most := distance(s.nodes[0], lerp(a.nodes[0], b.nodes[0], t))
	for i := 1; i < len(s.nodes)-1; i++ {
		off := r2.Sub(lerp(a.nodes[i], b.nodes[i], t), s.nodes[i])
		most = max(most, sliding*r2.Norm(off), math.Abs(r2.Cross(off, r2.Unit(r2.Sub(s.nodes[i+1], s.nodes[i-1])))))
	}
	return most
}

func lerp(a, b r2.Vec, t float64) r2.Vec { return r2.Add(a, r2.Scale(t, r2.Sub(b, a))) }

func distance(a, b r2.Vec) float64 { return r2.Norm(r2.Sub(a, b)) }

// turn returns the angle by which a path turns left at b.
func turn(a, b, c r2.Vec) float64 {
	in, out := r2.Sub(b, a), r2.Sub(c, b)
	return math.Atan2(r2.Cross(in, out), r2.Dot(in, out))
}
