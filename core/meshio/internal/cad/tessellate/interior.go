package tessellate

import (
	"math"
	"slices"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/cad/cdt"
)

// Lengths in a chart's metric, in which the wanted edge is 1.
const (
	seedRoom = 0.55 // between a point of the lattice and anything else
	maxEdge  = 1.6  // a little above the lattice's diagonal
	minSplit = 0.2  // an edge that is shorter is not split for its error, which then is the file's own
)

// maxRadius bounds a triangle's circumradius over its shortest edge: no angle is under 11.5 degrees.
const maxRadius = 2.5

// maxPasses bounds the sweeps over a face's triangles.
const maxPasses = 12

// fill adds the inner vertices of a face.
func (b *builder) fill(c *chart) {
	c.normal = make([]mesh.Vec, len(c.plane.Nodes))
	for n := cdt.Frame; n < len(c.plane.Nodes); n++ {
		s := c.shapeAt(c.plane.Nodes[n].Point)
		c.normal[n], c.plane.Nodes[n].Metric = s.normal, s.metric
	}
	c.plane.Relax()
	b.seed(c)
	for pass, before := 0, 0; pass < maxPasses && before < len(c.vertex); pass++ {
		before = len(c.vertex)
		c.plane.Relax()
		for i, nodes := range c.triangles {
			if b.spent() {
				return
			}
			b.refine(c, i, nodes)
		}
	}
	b.unfold(c)
}

// insert adds a vertex on the surface, if it has that much room in the metric.
func (b *builder) insert(c *chart, p cdt.Point, fromNodes, fromWalls float64) bool {
	if !c.plane.Inside(p) {
		return false
	}
	s := c.shapeAt(p)
	if !c.plane.HasRoom(p, s.metric, fromNodes, fromWalls) {
		return false
	}
	_, added := c.plane.Insert(p, s.metric)
	if added {
		c.vertex, c.normal = append(c.vertex, b.add(c.point(p))), append(c.normal, s.normal)
	}
	return added
}

// seed lays a lattice along the parameter lines. On cylinders, tori and most fillets those are the lines of
// curvature, along which the fewest triangles meet the bounds.
func (b *builder) seed(c *chart) {
	const probes = 7 // lines across the chart, of which the most demanding one counts
	cuts := func(at func(along, across float64) cdt.Point) []float64 {
		all := divide(weigh(func(from, to float64) (weight float64) {
			for k := range probes {
				across := (float64(k) + 0.5) / probes
				weight = max(weight, c.shapeAt(at((from+to)/2, across)).metric.Distance(at(from, across), at(to, across)))
			}
			return weight
		}), 1)
		return all[1 : len(all)-1]
	}
	at := func(x, y float64) cdt.Point { return cdt.Point{X: int64(x * cdt.Span), Y: int64(y * cdt.Span)} }
	columns, rows := cuts(at), cuts(func(y, x float64) cdt.Point { return at(x, y) })
	for _, y := range rows {
		for _, x := range columns {
			if b.spent() {
				return
			}
			b.insert(c, at(x, y), seedRoom, seedRoom*0.8)
		}
		slices.Reverse(columns) // keeps each search short
	}
}

// refine adds a vertex if a triangle is too large, too far from the surface or too thin. The boundary stays as it is.
func (b *builder) refine(c *chart, triangle int, nodes [3]int) {
	metric := c.plane.Mean(nodes[:]...)
	shortest, longest, middle := math.Inf(1), 0.0, cdt.Point{}
	for k, n := range nodes {
		p, q := c.plane.Nodes[n].Point, c.plane.Nodes[nodes[(k+1)%3]].Point
		length := metric.Distance(p, q)
		if shortest = min(shortest, length); length > longest && !c.plane.IsWall(3*triangle+k) {
			longest, middle = length, cdt.Midpoint(p, q)
		}
	}
	coarse := longest > maxEdge || longest > minSplit && !c.face.Flat && b.strays(c, nodes)
	centre, radius, onGrid := metric.Circumcircle(c.corners(nodes))
	thin := radius > maxRadius*shortest && b.longestSide(c, nodes) > maxRadius*minStep*b.diagonal
	if (coarse || thin) && onGrid && b.insert(c, centre, radius/2, radius/3) {
		return
	}
	if coarse {
		b.insert(c, middle, longest/6, longest/10)
	}
}

func (b *builder) longestSide(c *chart, nodes [3]int) float64 {
	p, q, r := b.Points[c.vertex[nodes[0]]], b.Points[c.vertex[nodes[1]]], b.Points[c.vertex[nodes[2]]]
	return max(p.Dist(q), q.Dist(r), r.Dist(p))
}

// strays reports whether a triangle is further from the surface, or tilted more against it, than the metric
// should allow. It is where the curvature changes within the triangle.
func (b *builder) strays(c *chart, nodes [3]int) bool {
	if b.longestSide(c, nodes) < 4*minStep*b.diagonal {
		return false
	}
	p, q, r := c.corners(nodes)
	origin := c.point(p)
	normal := c.point(q).Sub(origin).Cross(c.point(r).Sub(origin)).Unit()
	if math.Abs(c.point(c.centroid(nodes)).Sub(origin).Dot(normal)) > maxTriangleSag*b.diagonal {
		return true
	}
	return slices.ContainsFunc(nodes[:], func(n int) bool { return c.normal[n].Dot(normal) < math.Cos(1.25*maxTurn) })
}

// tilt returns the cosine of the angle between a triangle and the surface under it.
func (b *builder) tilt(c *chart, nodes [3]int) float64 {
	t, proper := c.triangle(nodes)
	if !proper {
		return 1
	}
	return b.areaNormal(t).Unit().Dot(c.normal[nodes[0]].Add(c.normal[nodes[1]]).Add(c.normal[nodes[2]]).Unit())
}

// unfold flips the edges of triangles that stand up from the surface, as one does between three points of a
// curve that is nearly straight in the chart.
func (b *builder) unfold(c *chart) {
	level := math.Cos(maxTurn / 2)
	for pass, flipped := 0, true; flipped && pass < maxPasses; pass++ {
		flipped = false
		for i, nodes := range c.triangles {
			own := b.tilt(c, nodes)
			for corner := 3 * i; corner < 3*i+3 && own < level; corner++ {
				if !c.plane.CanFlip(corner) {
					continue
				}
				q := c.plane.Quad(corner)
				before := min(own, b.tilt(c, [3]int{q[1], q[0], q[3]}))
				if min(b.tilt(c, [3]int{q[2], q[0], q[3]}), b.tilt(c, [3]int{q[3], q[1], q[2]})) > before && c.vertex[q[2]] != c.vertex[q[3]] {
					c.plane.Flip(corner)
					flipped = true
					break
				}
			}
		}
	}
}

// cramped returns the chords beside triangles that still stand up from the surface. Where a face is narrow,
// or a fillet bends, a chord can sag by more than the triangle on it is wide.
func (b *builder) cramped(c *chart) (chords []chord) {
	for i, nodes := range c.triangles {
		if b.tilt(c, nodes) > math.Cos(maxTurn) {
			continue
		}
		beside := []int{i}
		for k := range 3 {
			if !c.plane.IsWall(3*i + k) {
				beside = append(beside, c.plane.Neighbour(3*i+k))
			}
		}
		for _, j := range beside {
			corners, _ := c.plane.Triangle(j)
			for k, n := range corners {
				if ch := c.walls[[2]int{n, corners[(k+1)%3]}]; b.coarse(ch) {
					chords = append(chords, ch)
				}
			}
		}
	}
	return chords
}

// separate splits inner edges whose two vertices another edge joins already: in a neighbouring face, or the
// other way round a seam. More than two triangles would meet there.
func (b *builder) separate(c *chart) {
	var own map[[2]mesh.Vertex]bool
	for range maxPasses {
		var doubles []cdt.Point
		own = map[[2]mesh.Vertex]bool{}
		for i, nodes := range c.triangles {
			for k, n := range nodes {
				other := nodes[(k+1)%3]
				edge := [2]mesh.Vertex{c.vertex[n], c.vertex[other]}
				if min(n, other) >= c.rim || c.plane.IsWall(3*i+k) {
					continue
				}
				if own[edge] || b.joined[unordered(edge[0], edge[1])] && !c.besidePole(3*i+k) {
					doubles = append(doubles, cdt.Midpoint(c.plane.Nodes[n].Point, c.plane.Nodes[other].Point))
				}
				own[edge] = true
			}
		}
		before := len(c.vertex)
		for _, p := range doubles {
			b.insert(c, p, 0, 0)
		}
		if len(c.vertex) == before {
			break
		}
	}
	for edge := range own {
		b.joined[unordered(edge[0], edge[1])] = true
	}
}

// besidePole reports whether the triangle beyond a corner's edge has no area, so that the edge stands for the next one.
func (c *chart) besidePole(corner int) bool {
	q := c.plane.Quad(corner)
	_, proper := c.triangle([3]int{q[0], q[1], q[3]})
	return !proper
}
