package hexmesh

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
	"loopcube/core/surfacemap"
)

// block is a hex mesh in the making.
type block struct {
	x      nearest.Coordinates
	cells  [][8]int32
	quads  [][4]int32   // the boundary, counter-clockwise from outside
	labels []mesh.Label // per quad
}

func (b *block) vertices() int32 { return int32(len(b.x) / 3) }

func (b *block) add(p r3.Vec) int32 {
	b.x = append(b.x, p.X, p.Y, p.Z)
	return b.vertices() - 1
}

func (b *block) centre(vertices []int32) r3.Vec {
	var sum r3.Vec
	for _, v := range vertices {
		sum = r3.Add(sum, b.x.At(v))
	}
	return r3.Scale(1/float64(len(vertices)), sum)
}

func lerp(a, b r3.Vec, t float64) r3.Vec { return r3.Add(a, r3.Scale(t, r3.Sub(b, a))) }

func distance(a, b r3.Vec) float64 { return math.Sqrt(r3.Norm2(r3.Sub(a, b))) }

// unit is r3.Unit, except that zero stays zero.
func unit(a r3.Vec) r3.Vec { return r3.Scale(1/math.Sqrt(r3.Norm2(a)+1e-300), a) }

// fill puts a cell in every unit cube of a polycube that does not overlap itself. The boundary lies on the
// model, and every other vertex at about the mean of its neighbours.
func fill(q *surfacemap.QuadMesh) *block {
	b := &block{x: nearest.Flatten(q.Points), quads: slices.Clone(q.Quads), labels: slices.Clone(q.Labels)}
	index := make(map[[3]int32]int32, len(q.Lattice))
	for v, p := range q.Lattice {
		index[p] = int32(v)
	}
	var caps [][4]int32
	for i, quad := range q.Quads {
		if q.Labels[i].Axis() == mesh.Z {
			caps = append(caps, quad)
		}
	}
	// A quad starts at its lowest corner, so this pairs the floor and the roof of each column of cubes.
	slices.SortFunc(caps, func(a, b [4]int32) int { return slices.Compare(q.Lattice[a[0]][:], q.Lattice[b[0]][:]) })
	for column := range slices.Chunk(caps, 2) {
		floor, roof := column[0], column[1]
		floor[1], floor[3] = floor[3], floor[1]
		bottom, top := q.Lattice[floor[0]][mesh.Z], q.Lattice[roof[0]][mesh.Z]
		below := floor
		for z := bottom + 1; z <= top; z++ {
			var cell [8]int32
			for k, v := range roof {
				p := q.Lattice[v]
				p[mesh.Z] = z
				w, known := index[p]
				if !known {
					w = b.add(lerp(b.x.At(floor[k]), b.x.At(v), float64(z-bottom)/float64(top-bottom)))
					index[p] = w
				}
				cell[k], cell[k+4] = below[k], w
			}
			b.cells, below = append(b.cells, cell), [4]int32(cell[4:])
		}
	}
	b.smoothFrom(int32(len(q.Lattice)))
	return b
}

// smoothFrom solves Laplace's equation for the vertices from first on, by over-relaxation.
func (b *block) smoothFrom(first int32) {
	around := make([][6]int32, b.vertices())
	for _, c := range b.cells {
		around[c[0]][0], around[c[0]][1], around[c[0]][2] = c[1], c[3], c[4]
		around[c[6]][3], around[c[6]][4], around[c[6]][5] = c[7], c[5], c[2]
	}
	for range int(2 * math.Cbrt(float64(len(b.cells)))) {
		for v := first; v < b.vertices(); v++ {
			b.x.Set(v, lerp(b.x.At(v), b.centre(around[v][:]), 1.7))
		}
	}
}

// boundaryFirst renumbers the vertices so that those of the boundary come first, and returns their count.
func (b *block) boundaryFirst() int32 {
	number := make([]int32, b.vertices()) // from 1
	x := make(nearest.Coordinates, len(b.x))
	count := int32(0)
	renumber := func(vertices []int32) {
		for k, v := range vertices {
			if number[v] == 0 {
				x.Set(count, b.x.At(v))
			}
			number[v] = cmp.Or(number[v], count+1)
			count = max(count, number[v])
			vertices[k] = number[v] - 1
		}
	}
	for i := range b.quads {
		renumber(b.quads[i][:])
	}
	outer := count
	for i := range b.cells {
		renumber(b.cells[i][:])
	}
	b.x = x
	return outer
}

// triangles cuts quad i into triangles 2i and 2i+1.
func triangles(quads [][4]int32) [][3]mesh.Vertex {
	t := make([][3]mesh.Vertex, 0, 2*len(quads))
	for _, q := range quads {
		a, c := mesh.Vertex(q[0]), mesh.Vertex(q[2])
		t = append(t, [3]mesh.Vertex{a, mesh.Vertex(q[1]), c}, [3]mesh.Vertex{a, c, mesh.Vertex(q[3])})
	}
	return t
}
