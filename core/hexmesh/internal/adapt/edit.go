package adapt

import (
	"context"
	"slices"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/padding"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/geom/quads"
)

// edit is a change to some cells: a pillow round them, or else the release of their vertices from the model.
type edit struct {
	cells   []int32
	closed  []int32 // the quads that the pillow runs under
	release bool
}

// apply returns an edited copy of a mesh.
func (e edit) apply(ctx context.Context, to *optimize.Optimizer) *optimize.Optimizer {
	copied := *to.Links
	copied.Mesh = to.Clone()
	if e.release {
		o := optimize.New(ctx, copied.Mesh, to.Options)
		o.Release(o.Near(e.cells, 0), geometry.OnCorner)
		return o
	}
	inside := make([]bool, len(to.Cells))
	for _, c := range e.cells {
		inside[c] = true
	}
	copied.Pillow(inside, e.closed...)
	return optimize.New(ctx, copied.Mesh, to.Options)
}

// editsAt returns those that may help the first cell of a mesh, which begins a cluster of so many costly ones.
//
// Most faults are a vertex or a row of edges with too many cells, or too few, for the angle that the model has
// there. A pillow round some of those cells changes their number. Where it is closed over one face beside a curve
// and open on the other, it leaves the curve to one cell.
func editsAt(o *optimize.Optimizer, cluster int) (edits []edit) {
	l := o.Links
	pillow := func(seed []int32, closes func(q int32) bool) {
		e := edit{cells: l.Enclose(seed)}
		slices.Sort(e.cells)
		for q := range int32(len(l.Quads)) {
			if _, own := slices.BinarySearch(e.cells, l.Owner(q)); own && closes != nil && closes(q) {
				e.closed = append(e.closed, q)
			}
		}
		same := func(other edit) bool {
			return slices.Equal(other.cells, e.cells) && slices.Equal(other.closed, e.closed)
		}
		if e.cells != nil && !slices.ContainsFunc(edits, same) && l.CanClose(e.cells, e.closed) && !e.splitsWall(l) && !l.OnSeam(e.cells) {
			edits = append(edits, e)
		}
	}
	var all, stars []int32
	for c := range int32(cluster) {
		all = append(all, c)
		if v, bound := mostBound(l, c); bound < misfitBound {
			stars = append(stars, l.Stars.Of(v)...)
		}
	}
	if slices.ContainsFunc(all, func(c int32) bool { return o.Quality(c) < releaseBelow }) && slices.ContainsFunc(l.Cells[0][:], func(v int32) bool { return l.Anchors[v].Kind != geometry.Inside && l.States[v] == topology.Held }) {
		edits = append(edits, edit{cells: all, release: true})
	}
	// A pillow that opens on the boundary adds a ring of quads, with which the mesh can reach into a horn.
	if isShort(o, 0) {
		pillow(all, nil)
		pillow(l.Grow(all, 1), nil)
	}
	v, bound := mostBound(l, 0)
	if bound >= misfitBound {
		return edits
	}
	pillow(all, nil)
	pillow(stars, nil)
	tube := l.Grow(stars, 1)
	sectorOf, sectors := sectorsAt(l, tube, v)
	for sector := range sectors {
		var strip []int32
		for q, of := range sectorOf {
			if of == sector {
				strip = append(strip, l.Owner(int32(q)))
			}
		}
		pillow(strip, nil)
		closed, barred := closing(l, tube, func(q int32) bool { return sectorOf[q] == sector })
		for _, cells := range [2][]int32{tube, stars} {
			pillow(slices.DeleteFunc(slices.Clone(cells), func(c int32) bool { return barred[c] }), func(q int32) bool { return closed[q] })
		}
	}
	pillow(tube, func(int32) bool { return true })
	return edits
}

// isShort reports whether a cell stays far from the model.
func isShort(o *optimize.Optimizer, c int32) bool {
	const far = 0.8 // of the tolerance
	return slices.ContainsFunc(o.Gaps(far*o.Tolerance), func(g optimize.Wide) bool { return o.Owner(g.Quad) == c })
}

// releaseBelow is the scaled Jacobian of a cell below which its vertices may leave the model. A cell that is only
// thin has no such excuse: it would thicken the model.
const releaseBelow = 0.3

// misfitBound is the scaled Jacobian that a pillow's own cells reach. One is tried only where the present cells
// cannot reach that, however they move.
const misfitBound = 0.45

// mostBound returns the vertex of a cell at which the number of cells suits the model least, and its bound.
func mostBound(l *topology.Links, c int32) (vertex int32, least float64) {
	least = 1
	for _, v := range l.Cells[c] {
		if l.Anchors[v].Kind == geometry.Inside {
			continue
		}
		if bound := padding.Bound(l, v); bound < least {
			vertex, least = v, bound
		}
	}
	return vertex, least
}

// closing returns the quads that a pillow must run under if it is to run under those of a sector, and the cells
// that it must then keep out of. It can come to the surface at a ridge, which leaves that to one cell. At a hollow
// it has to run on for a row, and dive.
func closing(l *topology.Links, cells []int32, inSector func(q int32) bool) (closed, barred []bool) {
	closed, barred = make([]bool, len(l.Quads)), make([]bool, len(l.Cells))
	var beyond []int32
	for s := range l.Boundary.Sides() {
		if twin := l.Boundary.Twin(s); twin >= 0 && inSector(s.Quad()) {
			closed[s.Quad()] = true
			if _, on := l.CurveOf(s); on && !inSector(twin.Quad()) && !padding.MayEnd(l, s) {
				closed[twin.Quad()], beyond = true, append(beyond, twin.Quad())
			}
		}
	}
	for _, q := range piece(l, cells, beyond) {
		barred[l.Owner(q)] = barred[l.Owner(q)] || !closed[q]
	}
	return closed, barred
}

// piece returns some quads, and those of some cells that can be reached from them without crossing a curve.
func piece(l *topology.Links, cells, from []int32) []int32 {
	own, reached := make([]bool, len(l.Cells)), make([]bool, len(l.Quads))
	for _, c := range cells {
		own[c] = true
	}
	for _, q := range from {
		reached[q] = true
	}
	for i := 0; i < len(from); i++ {
		for k := range quads.Side(4) {
			side := 4*quads.Side(from[i]) + k
			_, parted := l.CurveOf(side)
			if twin := l.Boundary.Twin(side); !parted && twin >= 0 && own[l.Owner(twin.Quad())] && !reached[twin.Quad()] {
				reached[twin.Quad()], from = true, append(from, twin.Quad())
			}
		}
	}
	return from
}

// sectorsAt numbers the pieces into which curves cut the quads of some cells, in their order round a vertex.
// Other quads get -1.
func sectorsAt(l *topology.Links, cells []int32, v int32) (sectorOf []int, count int) {
	sectorOf = slices.Repeat([]int{-1}, len(l.Quads))
	for spoke := range l.Boundary.Spokes(v) {
		if sectorOf[spoke.Quad()] < 0 {
			for _, q := range piece(l, cells, []int32{spoke.Quad()}) {
				sectorOf[q] = count
			}
			count++
		}
	}
	return sectorOf, count
}

// splitsWall reports whether a pillow would cut into the sheet under a wall, which must stay one cell deep.
func (e edit) splitsWall(l *topology.Links) bool {
	cells := e.cells
	if slices.ContainsFunc(e.closed, func(q int32) bool { return l.Wall(q) > 0 }) {
		return true
	}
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
