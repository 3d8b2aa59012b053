package document

import (
	"cmp"
	"fmt"
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
)

// Finding is something that is off in a result.
type Finding struct {
	Text   string
	Places [][]mesh.Vec // the worst first; each is a point, or the points of a curve or an area
}

// inspect fills in what the segmentation of a new state lacks.
func (s *State) inspect() {
	if s.Segmentation == nil {
		return
	}
	s.Inspection = s.Model.Inspect(s.Segmentation)
	s.Findings, s.Unmet = s.findings(), nil
	for _, u := range s.Model.Unmet(s.Segmentation) {
		s.Unmet = append(s.Unmet, Finding{u.String(), [][]mesh.Vec{{u.At}}})
	}
}

// findings lists what a segmentation lost.
func (s *State) findings() (list []Finding) {
	if s.Inspection.Overlaps {
		list = append(list, Finding{Text: "The polycube runs into itself, so it cannot be filled with hexes"})
	}
	m := s.Segmentation.Mesh
	for _, loss := range s.Inspection.Lost {
		place := append([]mesh.Vec{loss.At}, loss.Line...)
		for _, f := range loss.Triangles {
			place = append(place, m.Centroid(f))
		}
		list = append(list, Finding{loss.String(), [][]mesh.Vec{place}})
	}
	return list
}

// PoorJacobian is the scaled Jacobian below which a cell spoils a solver's accuracy.
const PoorJacobian = 0.2

// findings lists why a mesh is not faithful, and its poor cells.
func (v *Volume) findings() (list []Finding) {
	if v.Inverted != nil && len(v.Mesh.Flaws) == 0 {
		list = append(list, Finding{fmt.Sprint("Inverted cells, which solvers refuse: ", v.Inverted.Count), eachAlone(v.Inverted.Places)})
	}
	for _, flaw := range v.Mesh.Flaws {
		list = append(list, Finding{flaw.What, eachAlone(flaw.Places)})
	}
	var poor []int
	for cell, j := range v.Jacobians {
		if j < PoorJacobian {
			poor = append(poor, cell)
		}
	}
	if len(poor) == 0 {
		return list
	}
	slices.SortFunc(poor, func(a, b int) int { return cmp.Compare(v.Jacobians[a], v.Jacobians[b]) })
	f := Finding{Text: fmt.Sprintf("Cells with a scaled Jacobian below %v: %d", PoorJacobian, len(poor))}
	for _, cell := range poor {
		f.Places = append(f.Places, []mesh.Vec{centre(v.Mesh, cell)})
	}
	return append(list, f)
}

func eachAlone(points []mesh.Vec) (places [][]mesh.Vec) {
	return slices.Collect(slices.Chunk(points, 1))
}

func centre(m *hexmesh.Mesh, cell int) (c mesh.Vec) {
	for _, v := range m.Cells[cell] {
		c = c.Add(m.Points[v].Scale(1.0 / 8))
	}
	return c
}
