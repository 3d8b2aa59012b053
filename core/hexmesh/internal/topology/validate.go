package topology

import (
	"errors"
	"fmt"
	"slices"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/geom/quads"
)

// Validate returns an error if a whole mesh breaks one of the rules of Mesh. It says nothing of the cells' shapes.
func (m *Mesh) Validate() error {
	if n := int(m.X.Len()); len(m.Anchors) != n || len(m.States) != n || len(m.Sizes) != len(m.Cells) || len(m.Region) != len(m.Quads) {
		return errors.New("its lists differ in length")
	}
	if err := m.conforming(); err != nil {
		return err
	}
	if _, closed := quads.New(m.Quads, m.X.Len()); !closed {
		return errors.New("the boundary is no closed manifold")
	}
	outer, edges := make([]bool, m.X.Len()), map[Edge]bool{}
	for _, q := range m.Quads {
		for k, v := range q {
			outer[v], edges[EdgeOf(v, q[(k+1)%4])] = true, true
		}
	}
	for v, a := range m.Anchors {
		if outer[v] == (a.Kind == geometry.Inside) {
			return fmt.Errorf("vertex %d has the anchor %+v, and is on the boundary: %v", v, a, outer[v])
		}
	}
	for e := range m.Curve {
		if !edges[e] || min(m.Anchors[e[0]].Kind, m.Anchors[e[1]].Kind) < geometry.OnCurve {
			return fmt.Errorf("the edge %v of a curve is not held on the boundary", e)
		}
	}
	return nil
}

// conforming checks that each face is run through once each way, by a cell and another cell or a quad.
func (m *Mesh) conforming() error {
	open := map[[4]int32]bool{}
	pass := func(q [4]int32) {
		k := slices.Index(q[:], slices.Min(q[:]))
		if back := [4]int32{q[k], q[(k+3)%4], q[(k+2)%4], q[(k+1)%4]}; open[back] {
			delete(open, back)
		} else {
			open[[4]int32{q[k], q[(k+1)%4], q[(k+2)%4], q[(k+3)%4]}] = true
		}
	}
	for c := range m.Cells {
		for f := range volume.Sides {
			pass(Face(&m.Cells[c], f))
		}
	}
	for _, q := range m.Quads {
		pass([4]int32{q[3], q[2], q[1], q[0]})
	}
	if len(open) > 0 {
		return fmt.Errorf("%d faces have no partner", len(open))
	}
	return nil
}
