package finitevolume

import (
	"context"
	"slices"

	shape "loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/mesh"
)

const (
	// mostFaulty is the number of cells above which a fault comes from the sizes that were asked for, and not from
	// a few ill-placed vertices.
	mostFaulty = 150
	// mostTrials bounds the places that are tried for all vertices together: about a second.
	mostTrials = 60_000
	// A cell's scaled Jacobian and taper may fall to these, which leave it faithful.
	leastJacobian, leastTaper = 0.45, 0.15
)

// strides are the shares of an edge by which a vertex tries to move along it.
var strides = [...]float64{0.3, 0.08}

type mender struct {
	*survey
	counts  [Faults]bool
	cellsAt [][]int32 // per vertex that may move
	trials  int
}

// Mend returns a linear mesh with the inner vertices of a few faulty cells moved so that the faults are gone, where
// it finds a way. The first layer of cells on a layered face keeps its height.
func Mend(ctx context.Context, m *volume.Mesh, layered func(face int32) bool) *volume.Mesh {
	s, faulty := check(ctx, m)
	d := mender{survey: s}
	var seeds []int32
	for fault, cells := range faulty {
		if d.counts[fault] = len(cells) <= mostFaulty; d.counts[fault] {
			seeds = append(seeds, cells...)
		}
	}
	if seeds == nil {
		return m
	}
	under, err := m.Under()
	if err != nil || ctx.Err() != nil {
		return m
	}
	d.Mesh = new(*m)
	d.Points = slices.Clone(m.Points)
	d.findFree(under, layered)
	for len(seeds) > 0 && ctx.Err() == nil {
		seeds = d.sweep(seeds)
	}
	return d.Mesh
}

func (d *mender) findFree(under []volume.Side, layered func(face int32) bool) {
	held := make([]bool, len(d.Points))
	for q, side := range under {
		vertices := d.Quads[q][:]
		if layered(d.FaceOf[q]) {
			vertices = d.Cells[side.Cell()][:]
		}
		for _, v := range vertices {
			held[v] = true
		}
	}
	d.cellsAt = make([][]int32, len(d.Points))
	for c, corners := range d.Cells {
		for _, v := range corners {
			if !held[v] {
				d.cellsAt[v] = append(d.cellsAt[v], int32(c))
			}
		}
	}
}

// sweep moves the vertices of those cells that are faulty, and returns the cells that it changed.
func (d *mender) sweep(cells []int32) (changed []int32) {
	var vertices []int32
	for _, c := range cells {
		if d.penalty(c) >= 1 {
			vertices = append(vertices, d.Cells[c][:]...)
		}
	}
	slices.Sort(vertices)
	for _, v := range slices.Compact(vertices) {
		if d.cellsAt[v] != nil && d.trials < mostTrials && d.move(v) {
			changed = append(changed, d.cellsAt[v]...)
		}
	}
	slices.Sort(changed)
	return slices.Compact(changed)
}

// penalty is 0 for a cell that is safely clear of every fault, and at least 1 for one that has any.
func (d *mender) penalty(c int32) (sum float64) {
	for fault, margin := range d.margins(int(c)) {
		if d.counts[fault] && !(margin >= 1) {
			sum += (1 - margin) * (1 - margin)
		}
	}
	return sum
}

// move tries steps toward the neighbours of a vertex, and reports whether it took any.
func (d *mender) move(v int32) (moved bool) {
	const gain = 0.98 // of the penalty, that a step must get below
	floor := d.shapeAt(v).least(shapes{leastJacobian, leastJacobian, leastTaper})
	least, best := d.place(v, d.Points[v]), d.Points[v]
	for _, stride := range strides {
		for _, w := range d.neighbours(v) {
			if least == 0 {
				break
			}
			d.trials++
			p := best.Lerp(d.Points[w], stride)
			d.Points[v] = p
			if d.shapeAt(v).least(floor) == floor {
				if penalty := d.place(v, p); penalty < gain*least {
					least, best, moved = penalty, p, true
				}
			}
		}
	}
	d.place(v, best)
	return moved
}

// place moves a vertex, and returns the penalty of its cells.
func (d *mender) place(v int32, p mesh.Vec) (sum float64) {
	d.Points[v] = p
	for _, c := range d.cellsAt[v] {
		d.cells[c] = measure(sidesOf(d.Mesh, int(c)))
	}
	for _, c := range d.cellsAt[v] {
		sum += d.penalty(c)
	}
	return sum
}

func (d *mender) neighbours(v int32) (ends []int32) {
	for _, c := range d.cellsAt[v] {
		for i := range 12 {
			e := volume.Edges[i/4][i%4]
			if a, b := d.Cells[c][e[0]], d.Cells[c][e[1]]; (a == v || b == v) && !slices.Contains(ends, a+b-v) {
				ends = append(ends, a+b-v)
			}
		}
	}
	return ends
}

// shapes has the least of each measure over some cells. The quality also sees a twist, so it cannot stand in for
// the scaled Jacobian.
type shapes struct{ jacobian, quality, taper float64 }

func (s shapes) least(o shapes) shapes {
	return shapes{min(s.jacobian, o.jacobian), min(s.quality, o.quality), min(s.taper, o.taper)}
}

// shapeAt measures the cells at a vertex.
func (d *mender) shapeAt(v int32) shapes {
	all := shapes{1, 1, 1}
	for _, c := range d.cellsAt[v] {
		e := shape.Of(func(n int) mesh.Vec { return d.Points[d.Cells[c][n]] })
		all = all.least(shapes{e.ScaledJacobian(), e.Quality(), e.Taper()})
	}
	return all
}
