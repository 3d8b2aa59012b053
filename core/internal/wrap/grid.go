package wrap

import (
	"context"
	"math"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
)

// band is the distance up to which the grid is exact: enough to interpolate the skin in any cell.
const band = skin + 1.75

// grid holds distances from the input at the points with whole coordinates.
type grid struct {
	size, stride [3]int
	// distance is above skin just where a point can be reached from afar without entering the skin.
	distance []float32
}

func newGrid(ctx context.Context, in *input, extent mesh.Vec) (*grid, error) {
	g := &grid{size: [3]int{int(extent[0]) + 2, int(extent[1]) + 2, int(extent[2]) + 2}}
	g.stride = [3]int{1, g.size[0], g.size[0] * g.size[1]}
	g.distance = slices.Repeat([]float32{band}, g.stride[2]*g.size[2])
	g.measure(ctx, in, [3]int{}, 1<<int(math.Ceil(math.Log2(float64(slices.Max(g.size[:]))))))
	g.fillInside()
	return g, ctx.Err()
}

func (g *grid) index(c [3]int) int { return c[0] + c[1]*g.stride[1] + c[2]*g.stride[2] }

func (g *grid) node(i int) [3]int {
	return [3]int{i % g.size[0], i / g.stride[1] % g.size[1], i / g.stride[2]}
}

func position(c [3]int) mesh.Vec { return mesh.Vec{float64(c[0]), float64(c[1]), float64(c[2])} }

// corner returns the corner of a cube that the bits of k name.
func corner(lo [3]int, k, width int) [3]int {
	return [3]int{lo[0] + k&1*width, lo[1] + k>>1&1*width, lo[2] + k>>2*width}
}

// measure fills a cube of points, unless all are beyond the band.
func (g *grid) measure(ctx context.Context, in *input, lo [3]int, width int) {
	const poll = 8
	if lo[0] >= g.size[0] || lo[1] >= g.size[1] || lo[2] >= g.size[2] || width == poll && ctx.Err() != nil {
		return
	}
	half := float64(width-1) / 2
	switch d := in.distance(position(lo).Add(mesh.Vec{half, half, half})); {
	case d > band+half*math.Sqrt(3):
	case width == 1:
		g.distance[g.index(lo)] = float32(d)
	default:
		for k := range 8 {
			g.measure(ctx, in, corner(lo, k, width/2), width/2)
		}
	}
}

func (g *grid) outside(i int) bool { return g.distance[i] > skin }

// fillInside sets the distance to 0 wherever the skin encloses a point.
func (g *grid) fillInside() {
	reached := make([]bool, len(g.distance))
	reached[0] = true
	for stack := []int32{0}; len(stack) > 0; {
		i := int(stack[len(stack)-1])
		stack = stack[:len(stack)-1]
		// A step off one side of the grid lands on the opposite side, which is outside too.
		for _, step := range g.stride {
			for _, j := range [2]int{i - step, i + step} {
				if 0 <= j && j < len(reached) && !reached[j] && g.outside(j) {
					reached[j], stack = true, append(stack, int32(j))
				}
			}
		}
	}
	for i := range reached {
		if !reached[i] && g.outside(i) {
			g.distance[i] = 0
		}
	}
}

// at interpolates the distance.
func (g *grid) at(p mesh.Vec) float64 {
	var lo [3]int
	for k := range lo {
		if lo[k] = int(p[k]); p[k] < 0 || lo[k]+1 >= g.size[k] {
			return band
		}
	}
	sum := 0.0
	for k := range 8 {
		c := corner(lo, k, 1)
		d := position(c).Sub(p)
		sum += float64(g.distance[g.index(c)]) * (1 - math.Abs(d[0])) * (1 - math.Abs(d[1])) * (1 - math.Abs(d[2]))
	}
	return sum
}

// contour is marching cubes without a table: the contour crosses each side of a cell in lines that
// cut off its outside corners, and these join into polygons. Neighbours agree on the lines, so
// the result is a manifold.
type contour struct {
	*grid
	points    []mesh.Vec
	triangles [][3]mesh.Vertex
	onEdge    map[[2]int]mesh.Vertex // by the inner and the outer end
}

func (g *grid) contour() ([]*mesh.Mesh, error) {
	c := &contour{grid: g, onEdge: map[[2]int]mesh.Vertex{}}
	var offsets [8]int
	for k := range offsets {
		offsets[k] = g.index(corner([3]int{}, k, 1))
	}
	for i := range len(g.distance) - offsets[7] { // a cell that wraps round the grid is all outside
		if slices.ContainsFunc(offsets[1:], func(o int) bool { return g.outside(i+o) != g.outside(i) }) {
			c.cut(i, &offsets)
		}
	}
	return components(c.points, c.triangles)
}

func (c *contour) vertex(inner, outer int) mesh.Vertex {
	v, ok := c.onEdge[[2]int{inner, outer}]
	if !ok {
		t := (skin - c.distance[inner]) / (c.distance[outer] - c.distance[inner])
		v = mesh.Vertex(len(c.points))
		c.points, c.onEdge[[2]int{inner, outer}] = append(c.points, position(c.node(inner)).Lerp(position(c.node(outer)), float64(t))), v
	}
	return v
}

func (c *contour) cut(cell int, offsets *[8]int) {
	var lines [][2]mesh.Vertex
	for _, side := range [6][4]int{{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}} {
		at := func(k int) int { return cell + offsets[side[k%4]] }
		for k := range side {
			if c.outside(at(k)) || !c.outside(at(k+1)) {
				continue
			}
			last := k + 1
			for c.outside(at(last + 1)) {
				last++
			}
			lines = append(lines, [2]mesh.Vertex{c.vertex(at(last+1), at(last)), c.vertex(at(k), at(k+1))})
		}
	}
	for len(lines) > 0 {
		var ring []mesh.Vertex
		for i := 0; i >= 0; {
			line := lines[i]
			ring, lines = append(ring, line[0]), slices.Delete(lines, i, i+1)
			i = slices.IndexFunc(lines, func(next [2]mesh.Vertex) bool { return next[0] == line[1] })
		}
		c.fan(ring)
	}
}

func (c *contour) fan(ring []mesh.Vertex) {
	// A long ring may cross one side twice, and the neighbour could then choose the same diagonal.
	if len(ring) > 5 {
		var sum mesh.Vec
		for _, v := range ring {
			sum = sum.Add(c.points[v])
		}
		c.points = append(c.points, sum.Scale(1/float64(len(ring))))
		ring = slices.Concat([]mesh.Vertex{mesh.Vertex(len(c.points) - 1)}, ring, ring[:1])
	}
	for k := 2; k < len(ring); k++ {
		c.triangles = append(c.triangles, [3]mesh.Vertex{ring[0], ring[k-1], ring[k]})
	}
}

// components returns a mesh for each connected set of triangles.
func components(points []mesh.Vec, triangles [][3]mesh.Vertex) ([]*mesh.Mesh, error) {
	of := sets.NewOf[mesh.Vertex](len(points))
	for _, t := range triangles {
		of.Join(t[0], t[1])
		of.Join(t[0], t[2])
	}
	parts, index := make([]mesh.Mesh, of.Number()), make([]mesh.Vertex, len(points))
	for v, p := range points {
		m := &parts[of[v]]
		index[v], m.Points = mesh.Vertex(len(m.Points)), append(m.Points, p)
	}
	for _, t := range triangles {
		m := &parts[of[t[0]]]
		m.Triangles = append(m.Triangles, [3]mesh.Vertex{index[t[0]], index[t[1]], index[t[2]]})
	}
	meshes := make([]*mesh.Mesh, len(parts))
	for i, m := range parts {
		var err error
		if meshes[i], err = mesh.New(m.Points, m.Triangles); err != nil {
			return nil, err
		}
	}
	return meshes, nil
}
