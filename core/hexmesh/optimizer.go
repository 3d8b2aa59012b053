package hexmesh

import (
	"fmt"
	"slices"

	"loopcube/core/internal/nearest"
	"loopcube/core/internal/solve"
	"loopcube/core/mesh"
)

// optimizer moves the vertices of a block. Those of the boundary come first.
type optimizer struct {
	*block
	model     *model
	skin      *mesh.Mesh // the connectivity of the boundary, as triangles
	anchors   []anchor   // per boundary vertex
	tethers   []tether
	around    [][]int32 // per vertex, its cells
	force     nearest.Coordinates
	stiffness []float64
	zoom      [][3]float64 // per cell
	guard     []bool       // per cell, whether it is near to folding
	minimizer solve.Minimizer
}

func newOptimizer(b *block, d *model) (*optimizer, error) {
	outer := b.boundaryFirst()
	skin, err := mesh.New(make([]mesh.Vec, outer), triangles(b.quads))
	if err != nil {
		return nil, fmt.Errorf("the boundary of the hex mesh: %w", err)
	}
	o := &optimizer{
		block: b, model: d, skin: skin, anchors: bind(b, d, outer), around: make([][]int32, b.vertices()),
		guard: make([]bool, len(b.cells)), zoom: make([][3]float64, len(b.cells)), force: make(nearest.Coordinates, len(b.x)), stiffness: make([]float64, b.vertices()),
	}
	for c, cell := range b.cells {
		for _, v := range cell {
			o.around[v] = append(o.around[v], int32(c))
		}
	}
	return o, nil
}

// marked lists the true entries.
func marked(marks []bool) []int32 {
	var list []int32
	for i, mark := range marks {
		if mark {
			list = append(list, int32(i))
		}
	}
	return list
}

func (o *optimizer) everyVertex() []int32 { return marked(slices.Repeat([]bool{true}, len(o.around))) }

func (o *optimizer) cellsAt(vertices []int32) []int32 {
	marks := make([]bool, len(o.cells))
	for _, v := range vertices {
		for _, c := range o.around[v] {
			marks[c] = true
		}
	}
	return marked(marks)
}

// near returns the vertices of some cells, and of as many rings of cells around them.
func (o *optimizer) near(cells []int32, rings int) []int32 {
	marks := make([]bool, len(o.around))
	for _, c := range cells {
		for _, v := range o.cells[c] {
			marks[v] = true
		}
	}
	if rings == 0 {
		return marked(marks)
	}
	return o.near(o.cellsAt(marked(marks)), rings-1)
}

// survey returns the cells whose scaled Jacobian is at most poor, and the least of all.
func (o *optimizer) survey(poor float64) (cells []int32, least float64) {
	least = 1
	for c := range o.cells {
		f := frameOf(o.x, &o.cells[c])
		scaled := f.scaledJacobian()
		if least = min(least, scaled); scaled <= poor {
			cells = append(cells, int32(c))
		}
	}
	return cells, least
}

func (o *optimizer) least() float64 {
	_, least := o.survey(0)
	return least
}

// tangled returns the cells that are inverted or folded, or very nearly.
func (o *optimizer) tangled() (cells []int32) {
	const margin = 1e-3
	for c := range o.cells {
		if f := frameOf(o.x, &o.cells[c]); f.scaledJacobian() < margin || f.twisted() && f.soundness() < margin {
			cells = append(cells, int32(c))
		}
	}
	return cells
}
