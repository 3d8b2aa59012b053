package hexmesh

import (
	"context"
	"fmt"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/finitevolume"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/nearest"
	"loopcube/core/internal/stop"
)

// foamFaults words each fault as checkMesh names it, with its remedy.
var foamFaults = [finitevolume.Faults]string{
	finitevolume.Flat: `a "small determinant", since they are very flat or span a wall alone; ` +
		"solvers accept flat cells, and a smaller size there passes the check",
	finitevolume.Warped:  `bad "face tets", since their sides are warped, which matters to particle tracking; a smaller size there helps`,
	finitevolume.Concave: "a concave shape; a smaller size there helps",
	finitevolume.Skew:    "a skewness above 4; a smaller size there helps",
	finitevolume.Uneven:  "a neighbour of very different size; more layers or a smaller size there help",
}

// FoamFlaws returns what OpenFOAM's checkMesh -allGeometry would fail the mesh for.
func (m *Mesh) FoamFlaws(ctx context.Context) (flaws []Flaw, err error) {
	const places = 20
	v := m.volume()
	faulty, err := stop.Promptly(ctx, func() ([finitevolume.Faults][]int32, error) { return finitevolume.Check(ctx, v) })
	for fault, cells := range faulty {
		if cells == nil {
			continue
		}
		f := Flaw{What: fmt.Sprintf("for OpenFOAM's checkMesh -allGeometry, %d of the cells have %s", len(cells), foamFaults[fault])}
		for i := range min(places, len(cells)) {
			f.Places = append(f.Places, v.Centre(m.Cells[cells[i*len(cells)/min(places, len(cells))]][:]))
		}
		flaws = append(flaws, f)
	}
	return flaws, err
}

// MendFoamFlaws moves a few inner vertices of a faithful, linear mesh from Build, where that mends one of its
// FoamFlaws. The mesh stays faithful. Finish does the same by itself.
func (m *Mesh) MendFoamFlaws(ctx context.Context) error {
	const sound = 0.5 // a least scaled Jacobian at which no cell is ill-placed, so the search is saved
	if !m.Quality.Faithful || m.Nodes != nil || m.Quality.MinJacobian >= sound {
		return nil
	}
	before := m.volume()
	after, err := stop.Promptly(ctx, func() (*volume.Mesh, error) {
		return finitevolume.Mend(ctx, before, func(int32) bool { return false }), nil
	})
	if err != nil || after == before {
		return err
	}
	m.Points = after.Points
	q, x := &m.Quality, nearest.Flatten(m.Points)
	q.MinJacobian, q.MeanJacobian, q.Taper = 1, 0, 1
	var e cell.Edges
	for c := range m.Cells {
		e.Read(x, &m.Cells[c])
		jacobian := m.ScaledJacobian(c)
		q.MinJacobian, q.MeanJacobian, q.Taper = min(q.MinJacobian, jacobian), q.MeanJacobian+jacobian/float64(len(m.Cells)), min(q.Taper, e.Taper())
	}
	return ctx.Err()
}
