package adapt

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/model"
	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/nearest"
)

// edit is a change to some cells: a pillow round them, or else the release of their vertices from the model.
type edit struct {
	cells   []int32
	release bool
}

// apply returns an edited copy of a mesh.
func (e edit) apply(ctx context.Context, to *optimize.Optimizer) *optimize.Optimizer {
	copied := *to.Links
	copied.Mesh = to.Clone()
	if e.release {
		o := optimize.New(ctx, copied.Mesh, to.Options)
		o.Release(o.Near(e.cells, 0), model.OnCorner)
		return o
	}
	inside := make([]bool, len(to.Cells))
	for _, c := range e.cells {
		inside[c] = true
	}
	copied.Pillow(inside)
	return optimize.New(ctx, copied.Mesh, to.Options)
}

// editsAt returns those that may help the first cell of a mesh, which begins a cluster of so many costly ones.
// A pillow round any part of the star of a vertex changes the number of cells there.
func editsAt(l *topology.Links, cluster int) (edits []edit) {
	pillow := func(seed []int32) {
		cells := l.Enclose(seed)
		slices.Sort(cells)
		if cells != nil && !splitsWall(l, cells) && !onSeam(l, cells) && !slices.ContainsFunc(edits, func(e edit) bool { return slices.Equal(e.cells, cells) }) {
			edits = append(edits, edit{cells: cells})
		}
	}
	var all, stars []int32
	for c := range int32(cluster) {
		v, _ := worstCorner(l.Mesh, c)
		all, stars = append(all, c), append(stars, l.Stars.Of(v)...)
	}
	v, ends := worstCorner(l.Mesh, 0)
	pillow([]int32{0})
	pillow(l.Stars.Of(v))
	for _, w := range ends {
		pillow(slices.DeleteFunc(slices.Clone(l.Stars.Of(v)), func(c int32) bool { return !slices.Contains(l.Cells[c][:], w) }))
	}
	for _, side := range l.Across[:6] {
		if side != volume.None {
			pillow([]int32{0, int32(side.Cell())})
		}
	}
	pillow(all)
	pillow(stars)
	pillow(l.Grow([]int32{0}, 1))
	if slices.ContainsFunc(l.Cells[0][:], func(v int32) bool { return l.Anchors[v].Kind != model.Inside && l.States[v] == topology.Held }) {
		edits = append(edits, edit{cells: all, release: true})
	}
	return edits
}

// splitsWall reports whether a pillow would cut into the sheet under a wall, which must stay one cell deep.
func splitsWall(l *topology.Links, cells []int32) bool {
	for q, side := range l.Under {
		if l.Wall(int32(q)) == 0 {
			continue
		}
		axis, end := side.End()
		if behind := l.Across[6*side.Cell()+volume.Ends[axis][1-end]]; behind != volume.None && slices.Contains(cells, int32(side.Cell())) && !slices.Contains(cells, int32(behind.Cell())) {
			return true
		}
	}
	return false
}

// onSeam reports whether a pillow would change the quads of a face that has to match another.
func onSeam(l *topology.Links, cells []int32) bool {
	for q, region := range l.Region {
		if l.Model.Seam[region] && slices.Contains(cells, l.Owner(int32(q))) {
			return true
		}
	}
	return false
}

// cornerEdges has the three neighbours of each corner of a cell, in right-handed order.
var cornerEdges = [8][3]int{{1, 3, 4}, {2, 0, 5}, {3, 1, 6}, {0, 2, 7}, {7, 5, 0}, {4, 6, 1}, {5, 7, 2}, {6, 4, 3}}

// worstCorner returns the vertex of a cell with the least scaled Jacobian, and the ends of its three edges.
func worstCorner(m *topology.Mesh, c int32) (vertex int32, ends [3]int32) {
	cell, least := &m.Cells[c], math.Inf(1)
	for k, v := range cell {
		var to [3]int32
		var way [3]r3.Vec
		for i, n := range cornerEdges[k] {
			to[i], way[i] = cell[n], nearest.Unit(r3.Sub(m.X.At(cell[n]), m.X.At(v)))
		}
		if scaled := r3.Dot(way[0], r3.Cross(way[1], way[2])); !(scaled >= least) {
			vertex, ends, least = v, to, scaled
		}
	}
	return vertex, ends
}
