package tessellate

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/cad/cdt"
)

// outline is the boundary of a chart: closed rings of chords.
type outline struct {
	points []cdt.Point
	vertex []mesh.Vertex // per point
	chords []chord
}

type chord struct {
	ends  [2]int    // indices of points
	line  *polyline // nil if it bridges a gap between two sides
	index int       // in the line
}

func distance(a, b cdt.Point) float64 { return cdt.Metric{XX: 1, YY: 1}.Distance(a, b) / cdt.Span }

// Distances between the ends of sides at one vertex, as shares of the chart's box.
const (
	samePlace = 1e-5 // rings touch there
	maxGap    = 0.05 // more is no sloppiness, but a pole whose side is missing
)

func (b *builder) outline(c *chart) *outline {
	o := &outline{}
	starts, ends := map[mesh.Vertex][]int{}, []int{} // the first and last chords of sides
	for _, side := range c.face.Sides {
		l, first := b.lineOf[side.Edge], len(o.points)
		for i, t := range l.cuts {
			o.points, o.vertex = append(o.points, c.onGrid(side.Trace(t))), append(o.vertex, l.vertices[i])
		}
		own := make([]chord, len(l.cuts)-1)
		for i := range own {
			if own[i] = (chord{[2]int{first + i, first + i + 1}, l, i}); side.Reversed {
				slices.Reverse(own[i].ends[:])
			}
		}
		if side.Reversed {
			slices.Reverse(own)
		}
		v := o.vertex[own[0].ends[0]]
		starts[v], o.chords = append(starts[v], own[0].ends[0]), append(o.chords, own...)
		ends = append(ends, len(o.chords)-1)
	}
	joints := map[mesh.Vertex][]int{}
	for _, last := range ends {
		end := o.chords[last].ends[1]
		v, p := o.vertex[end], o.points[end]
		if len(starts[v]) == 0 {
			return nil
		}
		start := slices.MinFunc(starts[v], func(i, j int) int { return cmp.Compare(distance(p, o.points[i]), distance(p, o.points[j])) })
		starts[v] = slices.DeleteFunc(starts[v], func(i int) bool { return i == start })
		if distance(p, o.points[start]) > maxGap {
			o.chords = append(o.chords, chord{ends: [2]int{end, start}})
			continue
		}
		o.chords[last].ends[1], o.points[start] = start, cdt.Midpoint(p, o.points[start])
		if i := slices.IndexFunc(joints[v], func(i int) bool { return distance(p, o.points[i]) < samePlace }); i >= 0 {
			o.points[start] = o.points[joints[v][i]]
		}
		joints[v] = append(joints[v], start)
	}
	return o
}

// triangulate gives the chart a triangulation of its outline, or returns the chords that cross or touch others.
func (c *chart) triangulate(o *outline) (crossing []chord) {
	plane, vertex := cdt.New(), make([]mesh.Vertex, cdt.Frame)
	metric := c.shapeAt(cdt.Point{X: cdt.Span / 2, Y: cdt.Span / 2}).metric
	if !(metric.XX > 0) {
		metric = cdt.Metric{XX: 1, YY: 1}
	}
	nodeOf, clash := make([]int, len(o.points)), map[int]bool{}
	// Points in their order round a ring would each flip most edges; these halve the gaps instead.
	width := bits.Len(uint(len(o.chords)))
	for k := range uint(1) << width {
		if i := int(bits.Reverse(k) >> (bits.UintSize - width)); i < len(o.chords) {
			p := o.chords[i].ends[0]
			n, added := plane.Insert(o.points[p], metric)
			if nodeOf[p] = n; added {
				vertex = append(vertex, o.vertex[p])
			} else if vertex[n] != o.vertex[p] {
				clash[n] = true
			}
		}
	}
	blocked := map[[2]int]bool{}
	for _, ch := range o.chords {
		if from, to := nodeOf[ch.ends[0]], nodeOf[ch.ends[1]]; from != to {
			if obstacle, ok := plane.AddWall(from, to); !ok {
				blocked[[2]int{from, to}], blocked[obstacle] = true, true
			}
		}
	}
	for _, ch := range o.chords {
		if from, to := nodeOf[ch.ends[0]], nodeOf[ch.ends[1]]; blocked[[2]int{from, to}] || blocked[[2]int{to, from}] || clash[from] || clash[to] {
			crossing = append(crossing, ch)
		}
	}
	if crossing == nil {
		plane.Enclose()
		c.plane, c.vertex, c.normal, c.rim, c.walls = plane, vertex, nil, len(vertex), map[[2]int]chord{}
		for _, ch := range o.chords {
			from, to := nodeOf[ch.ends[0]], nodeOf[ch.ends[1]]
			c.walls[[2]int{from, to}], c.walls[[2]int{to, from}] = ch, ch
		}
	}
	return crossing
}

// Bounds on the work against boundaries that cross themselves.
const (
	maxHalvings   = 6
	maxSmoothings = 200
)

// bound triangulates the boundary of every face. Where chords cross although their curves do not, as
// between two that nearly touch, it halves them.
func (b *builder) bound() error {
	for round, again := 0, true; again; round++ {
		var halve []chord
		for _, c := range b.charts {
			if c.plane != nil || b.ctx.Err() != nil {
				continue
			}
			o := b.outline(c)
			if o == nil {
				return b.faceError(c, "has an open boundary")
			}
			crossing := c.triangulate(o)
			coarse := slices.DeleteFunc(slices.Clone(crossing), func(ch chord) bool { return round >= maxHalvings || !b.coarse(ch) })
			halve = append(halve, coarse...)
			if len(coarse) == 0 && !c.untangle(o, crossing) {
				return b.faceError(c, "has a boundary that crosses itself")
			}
		}
		b.halve(halve)
		again = len(halve) > 0
	}
	return b.ctx.Err()
}

// coarse reports whether a chord is further from its curve than the curve is exact.
func (b *builder) coarse(ch chord) bool {
	if ch.line == nil || ch.line.Curve == nil {
		return false
	}
	sag, length := ch.line.sag(ch.index)
	return sag > ch.line.Tolerance && length > minStep*b.diagonal
}

// untangle smooths the outline where the file's own curves cross, within their tolerance. That changes
// which vertices the triangles join, and moves none of them in space.
func (c *chart) untangle(o *outline, crossing []chord) bool {
	before, after := make([]int, len(o.points)), make([]int, len(o.points))
	for _, ch := range o.chords {
		after[ch.ends[0]], before[ch.ends[1]] = ch.ends[1], ch.ends[0]
	}
	for round := 0; crossing != nil && round < maxSmoothings; round++ {
		for _, ch := range crossing {
			for _, p := range ch.ends {
				o.points[p] = cdt.Midpoint(o.points[p], cdt.Midpoint(o.points[before[p]], o.points[after[p]]))
			}
		}
		crossing = c.triangulate(o)
	}
	return crossing == nil
}

func (b *builder) faceError(c *chart, fault string) error {
	p := c.at(cdt.Span/2, cdt.Span/2)
	return fmt.Errorf("the face near (%.4g, %.4g, %.4g) %s", p[0], p[1], p[2], fault)
}
