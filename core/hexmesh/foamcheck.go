package hexmesh

import (
	"context"
	"fmt"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/finitevolume"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/base/stop"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// NonOrthogonality returns the largest angle, in degrees, between the normal of an inner face and the line through
// the centres of its cells, as OpenFOAM's checkMesh defines it. It goes by the corners of quadratic cells.
func (m *Mesh) NonOrthogonality(ctx context.Context) (float64, error) {
	o, err := stop.Promptly(ctx, func() (finitevolume.Orientation, error) { return finitevolume.Orient(ctx, m.volume()) })
	return o.NonOrthogonality, err
}

// FoamFlaws returns what would harm a finite-volume solution, by the limits of OpenFOAM's checkMesh. Flat cells are
// no flaw: thin wall layers are meant to be flat.
func (m *Mesh) FoamFlaws(ctx context.Context) ([]Flaw, error) {
	return stop.Promptly(ctx, func() ([]Flaw, error) { return foamFlaws(ctx, m.volume()) })
}

func foamFlaws(ctx context.Context, v *volume.Mesh) (flaws []Flaw, err error) {
	o, err := finitevolume.Orient(ctx, v)
	if err != nil {
		return nil, err
	}
	faulty, err := finitevolume.Check(ctx, v)
	note := func(count int, place func(i int) mesh.Vec, what string) {
		const places = 20
		if count == 0 {
			return
		}
		f := Flaw{What: fmt.Sprintf("for OpenFOAM, %d of the %s", count, what)}
		for i := range min(places, count) {
			f.Places = append(f.Places, place(i*count/min(places, count)))
		}
		flaws = append(flaws, f)
	}
	noteFaces := func(sides []volume.Side, what string) {
		note(len(sides), func(i int) mesh.Vec { return v.Centre(new(v.Quad(sides[i]))[:]) }, "faces "+what)
	}
	noteCells := func(cells []int32, what string) {
		note(len(cells), func(i int) mesh.Vec { return v.Centre(v.Cells[cells[i]][:]) }, "cells "+what)
	}
	noteFaces(o.Reversed, "are wrongly oriented, which fails checkMesh; a smaller size or a thicker first layer there helps")
	noteFaces(o.Oblique, fmt.Sprintf("have a non-orthogonality above %d°, up to %.0f°; use non-orthogonal correctors, or a smaller size there",
		finitevolume.Severe, o.NonOrthogonality))
	noteCells(faulty[finitevolume.Skew], "have a skewness above 4, which fails checkMesh; a smaller size there helps")
	noteCells(faulty[finitevolume.Uneven], "have a neighbour of very different size; more layers, a thicker first one or a smaller size there help")
	return flaws, err
}

// MendFoamFlaws moves a few inner vertices of a faithful, linear mesh from Build, where that mends a cell that
// checkMesh -allGeometry objects to. The mesh stays faithful. Finish does the same by itself.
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
	even, _ := measure.Evenness(measure.Mesh{X: x, Cells: m.Cells})
	q.Aspect, q.Jump, q.Poor, q.Good = even.Aspect, even.Jump, even.Poor, even.Poor <= measure.MostPoor
	return ctx.Err()
}
