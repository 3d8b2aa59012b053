package hexmesh

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/nearest"
	"loopcube/core/internal/sets"
)

// A polycube edge has one cell along it. Where the model is smooth there, that cell has an angle near 180°.
// A layer of cells over both faces (pillowing) splits the angle in two. But a layer around a sharp edge
// splits a good angle into two poor ones, so layers end at sharp, convex edges where they can.

// bare marks a quad that gets no layer.
const bare = -1

// across returns, for side k of each quad, the quad on its other side.
func (b *block) across() [][4]int32 {
	owner := make(map[[2]int32]int32, 4*len(b.quads))
	for i, q := range b.quads {
		for k := range q {
			owner[[2]int32{q[k], q[(k+1)%4]}] = int32(i)
		}
	}
	across := make([][4]int32, len(b.quads))
	for i, q := range b.quads {
		for k := range q {
			across[i][k] = owner[[2]int32{q[(k+1)%4], q[k]}]
		}
	}
	return across
}

func (b *block) normal(q [4]int32) r3.Vec {
	return unit(r3.Cross(r3.Sub(b.x.At(q[2]), b.x.At(q[0])), r3.Sub(b.x.At(q[3]), b.x.At(q[1]))))
}

// rule says when a seam asks for a layer: if the model turns by less than angle along more than a share of it.
type rule struct{ angle, share float64 }

// seam is all the polycube edges of one kind between two charts, each named by one of its quads.
type seam struct {
	charts [2]int32
	convex bool
}

// bluntSeams joins the quads of each chart, and returns for each seam whether it asks for a layer.
func (b *block) bluntSeams(lattice [][3]int32, r rule, charts sets.Union) map[seam]bool {
	across := b.across()
	for i, others := range across {
		for _, j := range others {
			if b.labels[i] == b.labels[j] {
				charts.Join(int32(i), j)
			}
		}
	}
	excess := map[seam]float64{}
	for i, q := range b.quads {
		for k, j := range across[i] {
			if b.labels[i] >= b.labels[j] {
				continue
			}
			a := b.labels[j].Axis()
			s := seam{[2]int32{charts.Find(int32(i)), charts.Find(j)}, (lattice[q[k]][a] > lattice[q[(k+3)%4]][a]) != b.labels[j].Negative()}
			n, m := b.normal(q), b.normal(b.quads[j])
			turn := math.Atan2(r3.Dot(r3.Cross(n, m), unit(r3.Sub(b.x.At(q[(k+1)%4]), b.x.At(q[k])))), r3.Dot(n, m))
			// The three cells along a concave edge bear bluntness better than the one along a convex edge.
			if excess[s] -= r.share; s.convex && turn < r.angle || !s.convex && -turn < r.angle/2 {
				excess[s]++
			}
		}
	}
	blunt := map[seam]bool{}
	for s, e := range excess {
		blunt[s] = e > 0
	}
	return blunt
}

// planLayers returns the layer that covers each quad, or bare.
func (b *block) planLayers(lattice [][3]int32, r rule) []int32 {
	groups := sets.New(len(b.quads))
	var asking []int32
	for s, blunt := range b.bluntSeams(lattice, r, groups) {
		if blunt || !s.convex {
			groups.Join(s.charts[0], s.charts[1])
		}
		if blunt {
			asking = append(asking, s.charts[0])
		}
	}
	// A layer that ended at a saddle, where six quads meet, could pass it twice.
	around := make([][]int32, len(lattice))
	for i, q := range b.quads {
		for _, v := range q {
			if around[v] = append(around[v], int32(i)); len(around[v]) == 6 {
				for _, j := range around[v] {
					groups.Join(int32(i), j)
				}
			}
		}
	}
	covered, layers := make([]bool, len(b.quads)), slices.Repeat([]int32{bare}, len(b.quads))
	for _, i := range asking {
		covered[groups.Find(i)] = true
	}
	for i := range int32(len(layers)) {
		if covered[groups.Find(i)] {
			layers[i] = groups.Find(i)
		}
	}
	return layers
}

// pillow adds the planned layers, one after the other.
func (b *block) pillow(layers []int32) {
	layers = slices.Clone(layers)
	for _, layer := range slices.Compact(slices.Sorted(slices.Values(layers))) {
		if layer != bare {
			layers = b.cover(layers, layer)
		}
	}
}

// cover sinks the quads of one layer into the solid, and puts new cells in their place. Where the layer
// ends, the sides of those cells widen the neighbouring face; the plan is returned with them added.
func (b *block) cover(layers []int32, layer int32) []int32 {
	const depth = 0.7 // of the way to the centres of the cells below
	across := b.across()
	below := b.sinkTargets(layers, layer, across)
	outer := slices.Repeat([]int32{-1}, int(b.vertices()))
	for i := range across {
		if layers[i] != layer {
			continue
		}
		q, top := b.quads[i], [4]int32{}
		for k, v := range q {
			if outer[v] < 0 {
				outer[v] = b.add(b.x.At(v))
				b.x.Set(v, lerp(b.x.At(v), below.At(v), depth))
			}
			top[k] = outer[v]
		}
		b.quads[i] = top
		b.cells = append(b.cells, [8]int32{q[0], q[1], q[2], q[3], top[0], top[1], top[2], top[3]})
		for k, j := range across[i] {
			if layers[j] != layer {
				b.quads = append(b.quads, [4]int32{q[k], q[(k+1)%4], top[(k+1)%4], top[k]})
				b.labels, layers = append(b.labels, b.labels[j]), append(layers, layers[j])
			}
		}
	}
	return layers
}

// sinkTargets returns where each vertex under a layer should head: into its cells, or, at the layer's
// rim, along the boundary.
func (b *block) sinkTargets(layers []int32, layer int32, across [][4]int32) nearest.Coordinates {
	sum, weight := make(nearest.Coordinates, len(b.x)), make([]float64, b.vertices())
	// Each kind of target outweighs the one before it.
	vote := func(v int32, p r3.Vec, w float64) {
		sum.Add(v, r3.Scale(w, p))
		weight[v] += w
	}
	for _, c := range b.cells {
		centre := b.centre(c[:])
		for _, v := range c {
			vote(v, centre, 1)
		}
	}
	for i, q := range b.quads {
		for k, v := range q {
			if layers[i] == layer {
				break
			}
			vote(v, b.centre(q[:]), 1e6)
			if layers[across[i][k]] != layer {
				vote(v, lerp(b.x.At(v), b.x.At(q[(k+1)%4]), 0.5), 1e12)
			}
		}
	}
	for v, w := range weight {
		sum.Set(int32(v), r3.Scale(1/w, sum.At(int32(v))))
	}
	return sum
}
