package assemble

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/domain"
	"loopcube/core/internal/frame"
	"loopcube/core/mesh"
)

// ErrNoMatch says that two faces have different patterns of quads.
var ErrNoMatch = errors.New("they got different patterns of cells")

// Match pairs the vertices of two faces that have the same pattern of quads. The motion takes the first face to the
// second, but need not take each vertex to its match.
func Match(m *hexmesh.Mesh, from, to string, motion frame.Motion) (Pairs, error) {
	a, b := quadsOn(m, from), quadsOn(m, to)
	if len(a) != len(b) || len(a) == 0 {
		return nil, ErrNoMatch
	}
	w := matcher{Mesh: m, left: leftOf(m), from: faceIndex(m, from), to: faceIndex(m, to)}
	pairs, theirs := Pairs{}, w.outline(b)
	for _, seed := range w.outline(a) { // one for each piece of the face
		if _, done := pairs[seed[0]]; done {
			continue
		}
		// On a closed outline without corners any start fits, so the nearest in the mean is taken.
		const tries = 8
		image := motion.Apply(m.Points[seed[0]])
		slices.SortStableFunc(theirs, func(e, f edge) int {
			return cmp.Compare(m.Points[e[1]].Dist(image), m.Points[f[1]].Dist(image))
		})
		var best Pairs
		least := math.Inf(1)
		for _, e := range theirs[:min(tries, len(theirs))] {
			piece := w.flood(seed, e.back())
			if gap := w.gap(piece, motion); piece != nil && gap < least {
				best, least = piece, gap
			}
		}
		if best == nil {
			return nil, ErrNoMatch
		}
		maps.Copy(pairs, best)
	}
	return pairs, nil
}

type matcher struct {
	*hexmesh.Mesh
	left     map[edge]int
	from, to int32
}

// outline returns the edges between some quads of one face and other faces.
func (w matcher) outline(quads []int) (edges []edge) {
	for _, i := range quads {
		for k := range 4 {
			if e := sideOf(w.Quads[i], k); w.FaceOf[w.left[e.back()]] != w.FaceOf[i] {
				edges = append(edges, e)
			}
		}
	}
	return edges
}

// flood pairs all that is connected to two matching edges, or returns nil. The faces look opposite ways, so the quad
// on the left of one edge matches that on the right of the other.
func (w matcher) flood(ours, theirs edge) Pairs {
	pairs, seen := Pairs{}, map[int]bool{}
	for stack := [][2]edge{{ours, theirs}}; len(stack) > 0; {
		e, f := stack[len(stack)-1][0], stack[len(stack)-1][1]
		stack = stack[:len(stack)-1]
		i, j := w.left[e], w.left[f.back()]
		if inside := w.FaceOf[i] == w.from; inside != (w.FaceOf[j] == w.to) {
			return nil
		} else if !inside || seen[i] {
			continue
		}
		seen[i] = true
		p, q := w.Quads[i], reversed(w.Quads[j])
		k, l := slices.Index(p[:], e[0]), slices.Index(q[:], f[0])
		for turn := range 4 {
			e, f := sideOf(p, k+turn), sideOf(q, l+turn)
			if match, known := pairs[e[0]]; known && match != f[0] {
				return nil
			}
			pairs[e[0]], stack = f[0], append(stack, [2]edge{e.back(), f.back()})
		}
	}
	return pairs
}

func (w matcher) gap(pairs Pairs, motion frame.Motion) (worst float64) {
	for a, b := range pairs {
		worst = max(worst, motion.Apply(w.Points[a]).Dist(w.Points[b]))
	}
	return worst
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
