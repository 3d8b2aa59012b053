package document

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
	s.Findings, s.Unmet = s.losses(), nil
	for _, u := range s.Model.Unmet(s.Segmentation) {
		s.Unmet = append(s.Unmet, Finding{u.String(), [][]mesh.Vec{{u.At}}})
	}
}

// PoorJacobian is the scaled Jacobian below which a cell spoils a solver's accuracy.
const PoorJacobian = 0.2

// findings lists why a mesh is not faithful, and why it is not good.
func (v *Volume) findings() (list []Finding) {
	if v.Inverted != nil && len(v.Mesh.Flaws) == 0 {
		list = append(list, Finding{fmt.Sprint("Inverted cells, which solvers refuse: ", v.Inverted.Count), eachAlone(v.Inverted.Places)})
	}
	for _, flaw := range v.Mesh.Flaws {
		list = append(list, Finding{flaw.What + onFaces(v.Mesh, flaw.Places), eachAlone(flaw.Places)})
	}
	var poor []int
	for cell, is := range v.Poor {
		if is {
			poor = append(poor, cell)
		}
	}
	if poor == nil {
		return list
	}
	slices.SortStableFunc(poor, func(a, b int) int { return cmp.Compare(v.Jacobians[a], v.Jacobians[b]) })
	places := placesOf(v.Mesh, poor)
	text := fmt.Sprintf("%d of the cells are poor%s", len(poor), onFaces(v.Mesh, places))
	if len(v.Settings.Layers) > 0 {
		text += "; flat wall layers count, though they do no harm"
	}
	return append(list, Finding{text, eachAlone(places)})
}

// placesOf returns the centres of the first few cells that are not near an earlier one.
func placesOf(m *hexmesh.Mesh, cells []int) (places []mesh.Vec) {
	const most, apart = 20, 0.05 // of the diagonal
	lo, hi := mesh.Bounds(m.Points)
	for _, cell := range cells {
		at := centre(m, cell)
		if slices.ContainsFunc(places, func(p mesh.Vec) bool { return p.Dist(at) < apart*lo.Dist(hi) }) {
			continue
		}
		if places = append(places, at); len(places) == most {
			break
		}
	}
	return places
}

// onFaces names the faces that are nearest to some places, as the end of a sentence.
func onFaces(m *hexmesh.Mesh, places []mesh.Vec) string {
	var names []string
	for _, at := range places {
		if name := faceAt(m, at); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if names == nil {
		return ""
	}
	return " (at " + listed(names) + ")"
}

func nearestQuad(m *hexmesh.Mesh, at mesh.Vec) (best int) {
	least := at.Dist(middle(m, 0))
	for q := range m.Quads {
		if d := at.Dist(middle(m, q)); d < least {
			best, least = q, d
		}
	}
	return best
}

func middle(m *hexmesh.Mesh, quad int) mesh.Vec {
	return m.Points[m.Quads[quad][0]].Lerp(m.Points[m.Quads[quad][2]], 0.5)
}

// listed joins the first few names, and counts the rest.
func listed(names []string) string {
	const few = 3
	switch n := len(names); {
	case n == 1:
		return names[0]
	case n <= few:
		return strings.Join(names[:n-1], ", ") + " and " + names[n-1]
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:few-1], ", "), len(names)-few+1)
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
