package assemble

import (
	"context"
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/domain"
	"loopcube/core/internal/frame"
	"loopcube/core/internal/geom/quads"
	"loopcube/core/mesh"
)

// Match pairs the vertices of two faces that have the same pattern of quads. The motion takes the first face to the
// second, but need not take each vertex to its match.
func Match(m *hexmesh.Mesh, from, to string, motion frame.Motion) (Pairs, error) {
	on := func(face string) func(int32) bool {
		index := faceIndex(m, face)
		return func(q int32) bool { return m.FaceOf[q] == index }
	}
	distance := func(a, b int32) float64 { return motion.Apply(m.Points[a]).Dist(m.Points[b]) }
	pairs := quads.Open(m.Quads, int32(len(m.Points))).Match(on(from), on(to), distance)
	if pairs == nil {
		return nil, hexmesh.ErrNoMatch
	}
	return pairs, nil
}

// Meet moves both vertices of each pair in a mesh from hexmesh.Build to halfway, so that the motion takes one to the
// other. Like Build, it may return a mesh together with the error that makes it unfit.
func Meet(ctx context.Context, m *hexmesh.Mesh, pairs Pairs, motion frame.Motion, model *domain.Index) (*hexmesh.Mesh, error) {
	places := map[int32]mesh.Vec{}
	for a, b := range pairs {
		places[a] = slide(model, m.Points[a], m.Points[a].Lerp(motion.Undo(m.Points[b]), 0.5))
		places[b] = motion.Apply(places[a])
	}
	return m.Pin(ctx, places)
}

// slide moves a point of a model toward a goal, along its curve if it is on one.
func slide(model *domain.Index, p, goal mesh.Vec) mesh.Vec {
	const on = 1e-6 // of the diagonal
	if _, distance := model.OnCurve(p); distance > on*model.Size {
		goal, _ = model.OnSurface(goal)
		return goal
	}
	for _, g := range model.Graphs {
		if slices.ContainsFunc(g.Corners, func(v mesh.Vertex) bool { return g.Mesh.Points[v].Dist(p) < on*model.Size }) {
			return p
		}
	}
	goal, _ = model.OnCurve(goal)
	return goal
}

// Impose puts the second vertex of each pair of a finished mesh exactly where the motion takes the first, and likewise
// the further nodes between such vertices.
func Impose(m *hexmesh.Mesh, pairs Pairs, motion frame.Motion) {
	for a, b := range pairs {
		m.Points[b] = motion.Apply(m.Points[a])
	}
	// In VTK's order, each further node lies halfway between two corners. A side has two such pairs.
	between := [][]edge{
		{{0, 1}}, {{1, 2}}, {{2, 3}}, {{3, 0}}, {{4, 5}}, {{5, 6}}, {{6, 7}}, {{7, 4}}, {{0, 4}}, {{1, 5}}, {{2, 6}}, {{3, 7}},
		{{0, 7}, {3, 4}}, {{1, 6}, {2, 5}}, {{0, 5}, {1, 4}}, {{3, 6}, {2, 7}}, {{0, 2}, {1, 3}}, {{4, 6}, {5, 7}}, nil,
	}
	extra, outer, nodeAt := len(m.Nodes)/len(m.Cells), map[int32]bool{}, map[edge]int32{}
	for a, b := range pairs {
		outer[a], outer[b] = true, true
	}
	for i, node := range m.Nodes {
		for _, ends := range between[i%extra] {
			if e := (edge{m.Cells[i/extra][ends[0]], m.Cells[i/extra][ends[1]]}); outer[e[0]] && outer[e[1]] {
				nodeAt[e], nodeAt[e.back()] = node, node
			}
		}
	}
	for e, node := range nodeAt {
		a, first := pairs[e[0]]
		b, second := pairs[e[1]]
		if match, found := nodeAt[edge{a, b}]; first && second && found {
			m.Points[match] = motion.Apply(m.Points[node])
		}
	}
}
