package lattice

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/layout"
	"loopcube/core/mesh"
)

// sample is the point of the model that maps to some place on the polycube.
type sample struct {
	at       r3.Vec
	triangle int32
}

// raster has the samples of one chart at the corners, the middles of the sides and the centres of its squares.
type raster struct {
	u, v    mesh.Axis
	first   [2]int32     // the lowest line on each
	along   [2][]float64 // the lines and the middles between them
	samples []sample
	inside  []float64 // per sample, its least weight in the triangle that it came from; +Inf once it is on the model
	faces   *geometry.Regions
	last    sample // that was put on the model
}

// newRaster inverts the map on one chart.
func (s *shell) newRaster(chart int32, l *lines, level []int32, faces *geometry.Regions) *raster {
	face := s.layout.Faces[chart]
	r := &raster{faces: faces, last: sample{triangle: -1}}
	r.u, r.v = layout.Across(face.Label)
	for k, a := range [2]mesh.Axis{r.u, r.v} {
		lo, hi := int32(math.MaxInt32), int32(0)
		for _, i := range face.Edges {
			e := s.layout.Edges[i]
			lo, hi = min(lo, s.layout.Point(level, e.From)[a]), max(hi, s.layout.Point(level, e.To)[a])
		}
		r.first[k], r.along[k] = lo, []float64{l[a].at[lo]}
		for i := lo; i < hi; i++ {
			r.along[k] = append(r.along[k], (l[a].at[i]+l[a].at[i+1])/2, l[a].at[i+1])
		}
	}
	n, first := len(r.along[0])*len(r.along[1]), s.charts[chart][0]
	fallback := sample{faces.Inward(s.Surface.Mesh.Centroid(first)), s.First.Triangle + int32(s.Source[first])}
	r.samples, r.inside = slices.Repeat([]sample{fallback}, n), slices.Repeat([]float64{math.Inf(-1)}, n)
	for _, f := range s.charts[chart] {
		r.draw(s, f)
	}
	return r
}

// draw offers a triangle to the samples in its box. Each keeps the one that it is furthest inside.
func (r *raster) draw(s *shell, f mesh.Face) {
	t := s.Surface.Mesh.Triangles[f]
	a, b, c := &s.image[t[0]], &s.image[t[1]], &s.image[t[2]]
	var from, to [2]int
	for k, axis := range [2]mesh.Axis{r.u, r.v} {
		const margin = 1e-12
		from[k], _ = slices.BinarySearch(r.along[k], min(a[axis], b[axis], c[axis])-margin)
		to[k], _ = slices.BinarySearch(r.along[k], max(a[axis], b[axis], c[axis])+margin)
	}
	bu, bv, cu, cv := b[r.u]-a[r.u], b[r.v]-a[r.v], c[r.u]-a[r.u], c[r.v]-a[r.v]
	det := bu*cv - cu*bv
	if det == 0 || from[0] == to[0] || from[1] == to[1] {
		return
	}
	var on [3]r3.Vec
	for k, v := range t {
		on[k] = r.faces.Inward(s.Surface.Mesh.Points[v])
	}
	for j := from[1]; j < to[1]; j++ {
		for i := from[0]; i < to[0]; i++ {
			pu, pv, at := r.along[0][i]-a[r.u], r.along[1][j]-a[r.v], j*len(r.along[0])+i
			wb, wc := (pu*cv-cu*pv)/det, (bu*pv-pu*bv)/det
			if inside := min(wb, wc, 1-wb-wc); inside > r.inside[at] {
				p := r3.Add(on[0], r3.Add(r3.Scale(wb, r3.Sub(on[1], on[0])), r3.Scale(wc, r3.Sub(on[2], on[0]))))
				r.inside[at], r.samples[at] = inside, sample{p, s.First.Triangle + int32(s.Source[f])}
			}
		}
	}
}

// at returns the sample i and j half slabs from the lowest corner of a square, on the model itself.
func (r *raster) at(square [3]int32, i, j int32) sample {
	const sameSide = 0.9 // the cosine between two normals that are not across a thin wall
	k := int(2*(square[r.v]-r.first[1])+j)*len(r.along[0]) + int(2*(square[r.u]-r.first[0])+i)
	if s := &r.samples[k]; !math.IsInf(r.inside[k], 1) {
		// Among slivers a walk is long, and the last sample's triangle is often the nearer start.
		if last := r.last; last.triangle >= 0 && r.faces.FaceOf[last.triangle] == r.faces.FaceOf[s.triangle] &&
			r3.Dot(r.faces.Normals[last.triangle], r.faces.Normals[s.triangle]) > sameSide &&
			r.faces.On(mesh.Face(last.triangle), s.at).Square < r.faces.On(mesh.Face(s.triangle), s.at).Square {
			s.triangle = last.triangle
		}
		hit, _ := r.faces.Walk(s.triangle, s.at)
		s.at, s.triangle, r.inside[k] = hit.Point, int32(hit.Face), math.Inf(1)
		r.last = *s
	}
	return r.samples[k]
}

// square is one quad of the lattice's boundary, with its nine samples by their half steps along u and v.
type square struct {
	low     [3]int32
	u, v    mesh.Axis
	label   mesh.Label // out of the solid
	samples [3][3]sample
	bulges  [2][3]float64 // of its arcs
}

// boundary is that of the lattice.
type boundary struct {
	lines   lines
	squares []square
	quads   [][4]int32 // per square, counter-clockwise from outside the solid
	at      [][3]int32 // per vertex
	on      []sample   // per vertex
	index   map[uint64]int32
}

// keyOf packs a place into one word, which a map finds twice as fast.
func (k *boundary) keyOf(at [3]int32) uint64 {
	return (uint64(at[0])*uint64(len(k.lines[1].at))+uint64(at[1]))*uint64(len(k.lines[2].at)) + uint64(at[2])
}

// sampleBoundary carries the squares between some lines onto the model.
func (p *planner) sampleBoundary(ctx context.Context, l lines) *boundary {
	_, count := p.size(&l)
	k := &boundary{lines: l, index: make(map[uint64]int32, int(count)), squares: make([]square, 0, int(count))}
	k.quads, k.at, k.on = make([][4]int32, 0, int(count)), make([][3]int32, 0, int(count)+2), make([]sample, 0, int(count)+2)
	for _, s := range p.shells {
		level := s.levels(&l)
		charts := make([][]square, len(s.layout.Faces))
		chunks.Each(context.WithoutCancel(ctx), len(charts), 1, func(chart, _ int) {
			r := s.newRaster(int32(chart), &l, level, p.faces)
			lows, _ := s.layout.Squares(level, int32(chart)) // Arrange leaves only simple faces.
			charts[chart] = make([]square, len(lows))
			for j, low := range lows {
				q := &charts[chart][j]
				q.low, q.u, q.v, q.label = low, r.u, r.v, s.layout.Faces[chart].Label
				for i := range int32(9) {
					q.samples[i%3][i/3] = r.at(low, i%3, i/3)
				}
				q.measure(p.model)
			}
		})
		for _, squares := range charts {
			for _, q := range squares {
				k.add(q, s.cavity)
			}
		}
	}
	return k
}

func (k *boundary) add(q square, cavity bool) {
	var quad [4]int32
	for c, step := range [4][2]int32{{0, 0}, {1, 0}, {1, 1}, {0, 1}} {
		at := q.low
		at[q.u] += step[0]
		at[q.v] += step[1]
		v, known := k.index[k.keyOf(at)]
		if !known {
			v = int32(len(k.at))
			k.index[k.keyOf(at)], k.at, k.on = v, append(k.at, at), append(k.on, q.samples[2*step[0]][2*step[1]])
		}
		quad[c] = v
	}
	if cavity {
		quad[1], quad[3], q.label = quad[3], quad[1], q.label.Opposite()
	}
	k.squares, k.quads = append(k.squares, q), append(k.quads, quad)
}

// arc is three samples in a row along one axis.
type arc [3]sample

// arcs returns the three rows of a square along u or, for direction 1, along v.
func (q *square) arcs(direction int) (mesh.Axis, [3]arc) {
	s := &q.samples
	if direction == 1 {
		return q.v, [3]arc{s[0], s[1], s[2]}
	}
	return q.u, [3]arc{{s[0][0], s[1][0], s[2][0]}, {s[0][1], s[1][1], s[2][1]}, {s[0][2], s[1][2], s[2][2]}}
}

func (q *square) measure(m *geometry.Model) {
	for direction := range q.bulges {
		_, arcs := q.arcs(direction)
		for i := range arcs {
			q.bulges[direction][i] = arcs[i].bulge(m)
		}
	}
}

func (a *arc) length() float64 {
	return nearest.Distance(a[0].at, a[1].at) + nearest.Distance(a[1].at, a[2].at)
}

// bulge returns how far the model stands out beyond the arc's chord; it is negative in a hollow. An arc across
// a curve has none, since a vertex will move there.
func (a *arc) bulge(m *geometry.Model) float64 {
	if face := m.FaceOf[a[1].triangle]; m.FaceOf[a[0].triangle] != face || m.FaceOf[a[2].triangle] != face {
		return 0
	}
	return r3.Dot(r3.Sub(a[1].at, nearest.OnSegment(a[0].at, a[2].at, a[1].at)), m.Normals[a[1].triangle])
}

func (k *boundary) rest(v int32) r3.Vec { return nearest.Vec(k.lines.point(k.at[v])) }
