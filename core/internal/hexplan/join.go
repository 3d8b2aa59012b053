package hexplan

import (
	"slices"
	"strings"

	"loopcube/core/hexmesh"
)

// mostPoor is the share of poor cells up to which a faithful mesh is good.
const mostPoor = 0.005

// join returns the meshes of a plan's solids as one, with the plan's faces. Its measures are those of the worst
// solid, and the means and the volume those of all.
func (p *Plan) join(meshes []*hexmesh.Mesh) *hexmesh.Mesh {
	all := new(*meshes[0])
	if len(meshes) > 1 {
		all = &hexmesh.Mesh{Element: all.Element, Quality: p.joinQuality(meshes)}
		var frames []string
		for i, m := range meshes {
			appendBody(all, m, p.solids[i].name)
			frames = append(frames, m.Frame)
		}
		slices.Sort(frames)
		all.Frame = strings.Join(slices.Compact(frames), "; ")
	}
	all.Faces, all.Walls, all.FaceOf = p.faces, p.walls(), nil
	var approximated []string
	for _, m := range meshes {
		approximated = append(approximated, m.Approximated...)
		index := make([]int32, len(m.Faces))
		for i, name := range m.Faces {
			index[i] = int32(slices.Index(p.faces, name))
		}
		for _, face := range m.FaceOf {
			all.FaceOf = append(all.FaceOf, index[face])
		}
	}
	for _, pair := range p.Periodic {
		all.Periodic = append(all.Periodic, hexmesh.Periodic{From: int32(slices.Index(p.faces, pair[0])), To: int32(slices.Index(p.faces, pair[1]))})
	}
	all.Notes = append(all.Notes, p.notes...)
	p.joinEdits(all, meshes)
	all.Approximated, all.Types = nil, nil
	for _, face := range p.faces {
		if slices.Contains(approximated, face) {
			all.Approximated = append(all.Approximated, face)
		}
		if len(p.Types) > 0 {
			all.Types = append(all.Types, p.Types[face])
		}
	}
	return all
}

func appendBody(all, m *hexmesh.Mesh, name string) {
	points, cells, quads, nodes, patches := int32(len(all.Points)), len(all.Cells), len(all.Quads), len(all.Nodes), int32(0)
	if quads > 0 {
		patches = slices.Max(all.PatchOf) + 1
	}
	all.Points, all.Nodes = append(all.Points, m.Points...), append(all.Nodes, m.Nodes...)
	all.Cells, all.Quads, all.PatchOf = append(all.Cells, m.Cells...), append(all.Quads, m.Quads...), append(all.PatchOf, m.PatchOf...)
	shift := func(indices []int32, by int32) {
		for i := range indices {
			indices[i] += by
		}
	}
	for c := range m.Cells {
		shift(all.Cells[cells+c][:], points)
		if all.BodyOf = append(all.BodyOf, int32(len(all.Bodies))); m.BodyOf != nil {
			all.BodyOf[cells+c] += m.BodyOf[c]
		}
	}
	for q := range m.Quads {
		shift(all.Quads[quads+q][:], points)
	}
	shift(all.Nodes[nodes:], points)
	shift(all.PatchOf[quads:], patches)
	if all.Bodies = append(all.Bodies, m.Bodies...); m.Bodies == nil {
		all.Bodies = append(all.Bodies, name)
	}
	all.Notes, all.Hurried = append(all.Notes, m.Notes...), all.Hurried || m.Hurried
	for _, flaw := range m.Flaws {
		all.Flaws = append(all.Flaws, hexmesh.Flaw{What: "in " + name + ", " + flaw.What, Places: flaw.Places})
	}
}

func (p *Plan) joinQuality(meshes []*hexmesh.Mesh) hexmesh.Quality {
	all := hexmesh.Quality{MinJacobian: 1, Taper: 1, Sharp: 1, Faithful: true, WithinTolerance: true}
	var cells, points, volume float64
	for i, m := range meshes {
		q, own := m.Quality, p.solids[i].whole.Volume()
		all.MinJacobian, all.Taper, all.Hausdorff = min(all.MinJacobian, q.MinJacobian), min(all.Taper, q.Taper), max(all.Hausdorff, q.Hausdorff)
		all.Inverted, all.Twisted, all.Faithful = all.Inverted+q.Inverted, all.Twisted+q.Twisted, all.Faithful && q.Faithful
		all.Aspect, all.Jump, all.Singular = max(all.Aspect, q.Aspect), max(all.Jump, q.Jump), all.Singular+q.Singular
		all.Poor, all.WithinTolerance = all.Poor+q.Poor*float64(len(m.Cells)), all.WithinTolerance && q.WithinTolerance
		if q.HasSharp {
			all.Sharp, all.HasSharp = min(all.Sharp, q.Sharp), true
		}
		all.MeanJacobian, cells = all.MeanJacobian+q.MeanJacobian*float64(len(m.Cells)), cells+float64(len(m.Cells))
		all.Irregular, points = all.Irregular+q.Irregular*float64(len(m.Points)), points+float64(len(m.Points))
		all.Volume, volume = all.Volume+q.Volume*own, volume+own
	}
	all.MeanJacobian, all.Irregular, all.Volume = all.MeanJacobian/cells, all.Irregular/points, all.Volume/volume
	all.Poor /= cells
	all.Good = all.Faithful && all.Poor <= mostPoor
	return all
}
