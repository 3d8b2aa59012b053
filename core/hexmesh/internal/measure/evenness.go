package measure

import (
	"math"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/volume"
)

// A cell is poor beyond any of these limits, and a faithful mesh with few poor cells is good.
const (
	PoorJacobian = 0.5
	PoorAspect   = 10
	PoorJump     = 5
	MostPoor     = 0.005 // of the cells
)

// Evenness returns a report with only the aspect, the jump and the share of poor cells, and marks those cells.
func Evenness(h Mesh) (r Report, poor []bool) {
	poor = r.evenness(h)
	return r, poor
}

// evenness measures how stretched the cells are, and how much neighbours differ in volume. It marks the poor cells.
func (r *Report) evenness(h Mesh) []bool {
	volumes, poor := make([]float64, len(h.Cells)), make([]bool, len(h.Cells))
	var e cell.Edges
	for c := range h.Cells {
		e.Read(h.X, &h.Cells[c])
		aspect := e.Aspect()
		volumes[c], r.Aspect = math.Abs(e.Volume())+1e-300, max(r.Aspect, aspect)
		poor[c] = aspect > PoorAspect || e.ScaledJacobian() < PoorJacobian
	}
	r.Jump = 1
	for side, other := range volume.Across(h.Cells, int(h.X.Len())) {
		if a, b := side/6, other.Cell(); other != volume.None {
			jump := max(volumes[a]/volumes[b], volumes[b]/volumes[a])
			r.Jump, poor[a] = max(r.Jump, jump), poor[a] || jump > PoorJump
		}
	}
	for _, is := range poor {
		if is {
			r.Poor++
		}
	}
	r.Poor /= float64(len(h.Cells))
	return poor
}

// singular counts the vertices of the boundary that are not in four of its quads.
func (h Mesh) singular() (count int) {
	valence := make([]uint8, h.X.Len())
	for _, q := range h.Quads {
		for _, v := range q {
			valence[v]++
		}
	}
	for _, n := range valence {
		if n != 0 && n != 4 {
			count++
		}
	}
	return count
}
