package hexmesh

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/nearest"
	"loopcube/core/internal/sets"
	"loopcube/core/mesh"
)

// model is the surface that the hex mesh must follow, centred, in units of the mean cell's edge.
type model struct {
	mesh    *mesh.Mesh // its points are the input's; surface has the scaled ones
	origin  mesh.Vec
	cell    float64
	surface nearest.Surface
	tree    *nearest.Tree
	normals []r3.Vec
	samples []r3.Vec // vertices, thinned out where they are far denser than the cells
	creases []crease
	tips    []r3.Vec // where creases meet or turn
}

// crease is a line of sharp edges. A closed one repeats its first point.
type crease []r3.Vec

const (
	sharpAngle     = 35 * math.Pi / 180 // between the normals at an edge, or the edges of a crease
	shortestCrease = 5                  // in cells; connected sharp edges shorter than this are noise
)

func newModel(m *mesh.Mesh, cells int) *model {
	lo, hi := mesh.Bounds(m.Points)
	d := &model{mesh: m, origin: lo.Lerp(hi, 0.5), cell: math.Cbrt(m.Volume() / float64(cells))}
	d.surface = nearest.Surface{Points: d.inward(nearest.Flatten(m.Points)), Triangles: m.Triangles}
	d.tree = nearest.NewTree(d.surface, nil)
	for f := range m.Triangles {
		d.normals = append(d.normals, nearest.Vec(m.Normal(mesh.Face(f))))
	}
	d.findCreases()
	d.samples = append(d.samples, d.tips...)
	taken := map[[3]int32]bool{}
	for v := range int32(len(m.Points)) {
		p := d.surface.Points.At(v)
		if box := [3]int32{int32(3 * p.X), int32(3 * p.Y), int32(3 * p.Z)}; !taken[box] {
			taken[box], d.samples = true, append(d.samples, p)
		}
	}
	return d
}

// inward takes points from the input's coordinates to the model's, in place.
func (d *model) inward(x nearest.Coordinates) nearest.Coordinates {
	for i := range x {
		x[i] = (x[i] - d.origin[i%3]) / d.cell
	}
	return x
}

// outward undoes inward.
func (d *model) outward(x nearest.Coordinates) []mesh.Vec {
	points := make([]mesh.Vec, len(x)/3)
	for i := range x {
		points[i/3][i%3] = x[i]*d.cell + d.origin[i%3]
	}
	return points
}

// sharpNeighbours returns, per vertex, those joined to it by a sharp edge that is no noise.
func (d *model) sharpNeighbours() [][]int32 {
	m, x := d.mesh, d.surface.Points
	next, groups := make([][]int32, len(m.Points)), sets.New(len(m.Points))
	for h := range mesh.HalfEdge(3 * len(m.Triangles)) {
		if r3.Dot(d.normals[h.Face()], d.normals[m.Twin(h).Face()]) < math.Cos(sharpAngle) {
			next[m.From(h)] = append(next[m.From(h)], int32(m.To(h)))
			groups.Join(int32(m.From(h)), int32(m.To(h)))
		}
	}
	networks := make([]struct{ length, edges, lines float64 }, len(next))
	for v := range int32(len(next)) {
		n := &networks[groups.Find(v)]
		for _, w := range next[v] {
			n.length += distance(x.At(v), x.At(w)) / 2
			if n.edges += 0.5; d.ends(v, next[v]) {
				n.lines += 0.5
			}
		}
	}
	for v := range int32(len(next)) {
		// The sharp edges of a rough scan turn or branch at almost every vertex.
		n := networks[groups.Find(v)]
		if ragged := n.edges < 3*n.lines && n.length < 2*n.lines; ragged || n.length < shortestCrease {
			next[v] = nil
		}
	}
	return next
}

// ends reports whether creases stop, branch or turn at a vertex with the given sharp neighbours.
func (d *model) ends(v int32, around []int32) bool {
	x := d.surface.Points
	return len(around) != 2 || r3.Cos(r3.Sub(x.At(v), x.At(around[0])), r3.Sub(x.At(around[1]), x.At(v))) < math.Cos(sharpAngle)
}

func (d *model) findCreases() {
	next, x := d.sharpNeighbours(), d.surface.Points
	end := make([]bool, len(next))
	for v, around := range next {
		if end[v] = d.ends(int32(v), around); end[v] && len(around) > 1 {
			d.tips = append(d.tips, x.At(int32(v)))
		}
	}
	walked := map[[2]int32]bool{}
	for _, closed := range [2]bool{false, true} {
		for v := range int32(len(next)) {
			for _, w := range next[v] {
				if walked[[2]int32{v, w}] || !end[v] && !closed {
					continue
				}
				line := crease{x.At(v)}
				for from := v; ; from, w = w, next[w][0]+next[w][1]-from {
					walked[[2]int32{from, w}], walked[[2]int32{w, from}] = true, true
					if line = append(line, x.At(w)); end[w] || w == v {
						break
					}
				}
				d.creases = append(d.creases, line)
			}
		}
	}
}

// on returns the point of segment i that is closest to p.
func (c crease) on(i int32, p r3.Vec) r3.Vec {
	along := r3.Sub(c[i+1], c[i])
	return lerp(c[i], c[i+1], min(max(r3.Dot(r3.Sub(p, c[i]), along)/r3.Norm2(along), 0), 1))
}

// walk goes downhill from a segment to a point of the crease that is locally closest to p.
func (c crease) walk(segment int32, p r3.Vec) (int32, r3.Vec) {
	best, count := c.on(segment, p), int32(len(c)-1)
	for _, step := range [2]int32{1, -1} {
		for {
			i := segment + step
			if c[0] == c[count] {
				i = (i + count) % count
			}
			if i < 0 || i >= count {
				break
			}
			q := c.on(i, p)
			if !(r3.Norm2(r3.Sub(p, q)) < r3.Norm2(r3.Sub(p, best))) {
				break
			}
			segment, best = i, q
		}
	}
	return segment, best
}
